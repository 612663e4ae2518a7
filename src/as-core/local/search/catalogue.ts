/** Every move that the search has. Their order means nothing. */
import { Add, Exchange, Remove, Renew } from "../moves/members";
import { Move } from "../moves/move";
import { ReverseToNeighbour, ShiftToNeighbour, SwapToNeighbour } from "../moves/neighbours";
import { Reverse, Shift, Swap } from "../moves/order";
import { EmptyPart, Relocate, SplitPart, SwapParts, TwoForOne } from "../moves/partitions";
import { Cross, Give, Merge, Split, Trade } from "../moves/passing";
import { Change, Copy, Nudge, Step, Transfer } from "../moves/scalars";
import { Journal } from "./excursion";
import { Gather, Scatter } from "./relabelling";

export function allMoves(journal: Journal): Move[] {
  return [
    new Nudge(),
    new Change(),
    new Step(),
    new Copy(),
    new Transfer(),
    new Swap(false),
    new Swap(true),
    new Reverse(false),
    new Reverse(true),
    new Shift(false),
    new Shift(true),
    new SwapToNeighbour(),
    new ReverseToNeighbour(),
    new ShiftToNeighbour(),
    new Add(),
    new Remove(),
    new Exchange(),
    new Renew(),
    new Give(),
    new Trade(),
    new Cross(),
    new Merge(),
    new Split(),
    new Relocate(),
    new SwapParts(),
    new TwoForOne(),
    new SplitPart(),
    new EmptyPart(false),
    new EmptyPart(true),
    new Gather(journal),
    new Scatter(journal),
  ];
}
