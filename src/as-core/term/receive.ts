/** Reads terms from a request, as `ts/core/core.ts` writes them. */
import { pin } from "../base/memory";
import { Request } from "../base/wire";
import { Op } from "../generated/op";
import { inheritMentions, int, Memo, newVariable, node, setMemo, spanOf, Term, text } from "./arena";

/** Every variable that the host has sent, by the host's number for it. */
const received: Term[] = [];

/** Nodes come children first, and name their children by position. The last is the root. */
export function receiveTerm(request: Request): Term {
  const terms: Term[] = [];
  for (let op = request.int(); op >= 0; op = request.int()) {
    const span = request.int();
    const term = receiveNode(request, op, terms);
    if (!spanOf(term)) setMemo(term, Memo.Span, span);
    terms.push(term);
  }
  return terms[terms.length - 1];
}

function receiveNode(request: Request, op: Op, terms: Term[]): Term {
  if (op == Op.Int) return int(request.long());
  if (op == Op.Text) return text(request.text());
  if (op == Op.Var) {
    const id = request.int();
    if (id == received.length) {
      received.push(newVariable(text(request.text()), request.int(), terms[request.int()]));
      pin();
    }
    return received[id];
  }
  const args = new Array<Term>(request.int());
  for (let i = 0; i < args.length; i++) args[i] = terms[request.int()];
  if (op == Op.Letting || op == Op.Unnamed) inheritMentions(args[0], args[1]);
  return node(op, args);
}
