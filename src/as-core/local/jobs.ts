/** The jobs of local search. `ts/solvers/local/search.ts` is the other side. */
import { keep, Lifetime } from "../base/memory";
import { Reply, Request } from "../base/wire";
import { keepSolution } from "../eval/solution";
import { bind, boundValue } from "../term/arena";
import { Value } from "../value/value";
import { disagreement } from "./audit";
import { Swap } from "./moves/order";
import { propagate, undoMove } from "./network/propagate";
import { seedRandom } from "./random";
import { Search } from "./search/search";

/** Lasts as long as the parameters. */
let search = changetype<Search>(0);

/** Request: the seed, and whether the search will be audited. */
export function startSearch(request: Request, _reply: Reply): void {
  seedRandom(request.long());
  search = new Search(request.bool());
  search.start();
  keep(Lifetime.Parameters);
}

/**
 * Request: how much work to do, and the most moves in all. Reply: the moves in all, and whether there is a better
 * solution to take.
 */
export function continueSearch(request: Request, reply: Reply): void {
  search.run(request.long(), request.long());
  reply.long(search.moves);
  reply.bool(search.hasNews);
}

/** Binds the finds to the best solution. */
export function takeSolution(_request: Request, _reply: Reply): void {
  const values = search.takeBest();
  for (let i = 0; i < values.length; i++) bind(search.model.variables[i], values[i]);
  keepSolution();
}

/** Goes on from the solution that the finds are bound to. */
export function adoptSolution(_request: Request, _reply: Reply): void {
  const variables = search.model.variables;
  const values = new Array<Value>(variables.length);
  for (let i = 0; i < values.length; i++) values[i] = boundValue(variables[i]);
  search.adopt(values);
}

/** Request: how many moves to make, keeping some and undoing others. Reply: the first fault found, or no text. */
export function auditSearch(request: Request, reply: Reply): void {
  let fault = "";
  for (let moves = request.int(); moves > 0 && !fault.length; moves--) {
    search.wander();
    fault = disagreement(search);
  }
  reply.text(fault);
}

/** Request: how many swaps within the first find to work out and undo, for a benchmark. */
export function trySwaps(request: Request, _reply: Reply): void {
  const find = search.model.finds[0];
  const swap = new Swap(false);
  for (let left = request.int(); left > 0 && swap.appliesTo(find); left--) {
    if (swap.make(find, -1)) propagate();
    undoMove();
  }
}
