/** The worker's side of a call: does it, and sends its news as fast as the caller reads them. */
import { traced } from "../diagnostics/render.ts";
import { UserError } from "../errors.ts";
import { InvalidSolution } from "../pipeline/search.ts";
import { shareMachine } from "../solvers/cores.ts";
import { failureOf } from "../solvers/engines/protocol.ts";
import { enginesAtRest } from "../solvers/engines/threads.ts";
import { within } from "../solvers/pace.ts";
import { type Ending, MOST_UNREAD, type News, type Order, type Request, weightOf } from "./messages.ts";
import type { PlannedSolution } from "./options.ts";
import { explainHere, solveHere } from "./work.ts";

/** Waiting this long for the last call's engines is quicker than starting others. */
const ENGINES_RETURN_MS = 150;

/** Its diagnostics point into added statements by their own names. */
function endingFor(error: unknown): Ending {
  if (error instanceof UserError) Object.assign(error, { diagnostics: error.diagnostics.map(traced) });
  return error instanceof InvalidSolution
    ? { kind: "invalid", diagnostics: error.diagnostics }
    : { kind: "failed", failure: failureOf(error) };
}

/** Gives the function that takes each order. */
export function serveLibrary(send: (news: News) => void): (order: Order) => void {
  let stop = new AbortController();
  let unread = 0;
  let wake = (): void => {};

  async function give(solution: PlannedSolution): Promise<void> {
    while (unread >= MOST_UNREAD && !stop.signal.aborted) await new Promise<void>((resolve) => wake = resolve);
    unread += weightOf(solution);
    send({ kind: "solution", solution });
  }

  async function perform(request: Request): Promise<void> {
    [stop, unread] = [new AbortController(), 0];
    const { signal } = stop;
    try {
      // A search ends with its last solution, a moment before its engine does.
      await within(enginesAtRest(), ENGINES_RETURN_MS);
      const ending: Ending = request.kind === "solve"
        ? { kind: "solved", outcome: await solveHere(request.subject, { ...request.options, signal }, send, give) }
        : { kind: "explained", explanation: await explainHere(request.source, { ...request.options, signal }, send) };
      send({ kind: "end", ending });
    } catch (error) {
      send({ kind: "end", ending: endingFor(error) });
    }
  }

  return (order) => {
    if (order.kind === "stop") stop.abort();
    else if (order.kind === "read") unread -= order.weight;
    else if (order.kind === "share") shareMachine(order.place, order.searches);
    else void perform(order);
    wake();
  };
}
