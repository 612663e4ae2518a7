/** The jobs of local search. `ts/solvers/local/search.ts` is the other side. */
import { keep, Lifetime } from "../base/memory";
import { Reply, Request } from "../base/wire";
import { spanOf } from "../term/arena";
import { disagreement } from "./audit";
import { delegatedStatements, forgetContext } from "./compile/context";
import { Swap } from "./moves/order";
import { propagate, undoMove } from "./network/propagate";
import { seedRandom } from "./random";
import { Ensemble } from "./specialists/ensemble";

/** Lasts as long as the parameters. */
let ensemble = changetype<Ensemble>(0);

/** Request: the seed, and whether the search will be audited. Reply: a list of the names of its specialists. */
export function startSearch(request: Request, reply: Reply): void {
  seedRandom(request.long());
  forgetContext();
  ensemble = new Ensemble(request.bool());
  ensemble.start();
  keep(Lifetime.Parameters);
  reply.int(ensemble.seats.length);
  for (let i = 0; i < ensemble.seats.length; i++) reply.text(ensemble.seats[i].specialist.name);
}

/**
 * Request: how much work to do, and the most moves in all. Reply: the moves in all, whether there is a better
 * solution to take, and a list of the spans of the statements that are left to the evaluator.
 */
export function continueSearch(request: Request, reply: Reply): void {
  ensemble.run(request.long(), request.long());
  reply.long(ensemble.moves);
  reply.bool(ensemble.hasNews);
  const delegated = delegatedStatements();
  reply.int(delegated.length);
  for (let i = 0; i < delegated.length; i++) reply.int(spanOf(delegated[i]));
}

/** Binds the finds to the best solution. Reply: false if the evaluator refused it, and there is no other. */
export function takeSolution(_request: Request, reply: Reply): void {
  reply.bool(ensemble.take());
}

/** Goes on from the solution that the finds are bound to. */
export function adoptSolution(_request: Request, _reply: Reply): void {
  ensemble.adopt();
}

/** Request: how many moves to make, keeping some and undoing others. Reply: the first fault found, or no text. */
export function auditSearch(request: Request, reply: Reply): void {
  const search = ensemble.general();
  let fault = "";
  for (let moves = request.int(); moves > 0 && !fault.length; moves--) {
    search.wander();
    fault = disagreement(search);
  }
  reply.text(fault);
}

/** Request: how many swaps within the first find to work out and undo, for a benchmark. */
export function trySwaps(request: Request, _reply: Reply): void {
  const find = ensemble.general().model.finds[0];
  const swap = new Swap(false);
  for (let left = swap.appliesTo(find) ? request.int() : 0; left > 0; left--) {
    if (swap.make(find, -1)) propagate();
    undoMove();
  }
}
