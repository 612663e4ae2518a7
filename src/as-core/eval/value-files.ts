/** The jobs that bind the givens or the finds from a file. */
import { end, keep, Lifetime } from "../base/memory";
import { setSpare } from "../base/spare";
import { Reply, Request, Slice } from "../base/wire";
import { Op } from "../generated/op";
import { Locator } from "../literals/locator";
import { EssenceReader } from "../literals/read-essence";
import { JsonReader } from "../literals/read-json";
import { Reader, Wanted } from "../literals/reader";
import { arg, arity, bind, nameOf, opOf, Term } from "../term/arena";
import { receiveTerm } from "../term/receive";
import { deepCopy } from "../value/copy";
import { Refusal } from "./admit";
import { evaluate } from "./evaluate";
import { beginParameters, declareMembers, instantiate } from "./parameters";
import { loadedProgram } from "./program";
import { admitSolution } from "./solution";
import { replyRefusal, replyTexts, replyWrong, Verdict } from "./verdict";

/** Whether the next file is a solution, not parameters. */
let solution = false;

/**
 * Request: whether the next file is a solution. As a job of its own, this frees the memory of the last parameters
 * before the next ones arrive.
 */
export function expectValues(request: Request, _reply: Reply): void {
  solution = request.bool();
  end(solution ? Lifetime.File : Lifetime.Parameters);
  if (!solution) setSpare(0, 0);
}

/** Request: the size of the file. Reply: the address where the host is to put it, which saves a copy. */
export function makeRoom(request: Request, reply: Reply): void {
  reply.int(<i32> heap.alloc(request.int()));
  keep(Lifetime.File);
}

function begin(): Wanted {
  if (!solution) beginParameters();
  const wanted = new Wanted();
  const program = loadedProgram();
  for (let i = 0; i < arity(program); i++) {
    const op = opOf(arg(program, i));
    const variable = arg(arg(program, i), 0);
    if (op == (solution ? Op.Find : Op.Given)) wanted.variables.set(nameOf(variable), variable);
    else if (op == Op.GivenEnum && !solution) wanted.enumerations.set(nameOf(variable), variable);
    else if (solution && (op == Op.Unnamed || op == Op.GivenEnum || op == Op.LettingEnum)) {
      wanted.tolerated.add(nameOf(variable));
    }
  }
  return wanted;
}

/** Replies if there are any. */
function reportMissing(reply: Reply, wanted: Wanted, bound: Map<Term, usize>): bool {
  const variables = wanted.enumerations.values().concat(wanted.variables.values());
  const missing: string[] = [];
  for (let i = 0; i < variables.length; i++) if (!bound.has(variables[i])) missing.push(nameOf(variables[i]));
  if (!missing.length) return false;
  reply.int(Verdict.Missing);
  replyTexts(reply, missing);
  return true;
}

function admitAll(): Refusal | null {
  return solution ? admitSolution() : instantiate();
}

/**
 * Request: the address and size of a file in UTF-8, and whether it is JSON.
 * Reply: a list of the names that were not asked for, each with its offsets; a verdict.
 */
export function readValues(request: Request, reply: Reply): void {
  const wanted = begin();
  const file = new Slice(request.int(), request.int());
  const reader: Reader = request.bool() ? new JsonReader(file, wanted) : new EssenceReader(file, wanted);
  if (!solution) setSpare(file.start, file.length);
  const complete = reader.read();
  reply.int(reader.unrequested.length);
  for (let i = 0; i < reader.unrequested.length; i++) {
    reply.text(reader.unrequested[i].message);
    reply.int(<i32> (reader.unrequested[i].place.start - file.start));
    reply.int(<i32> (reader.unrequested[i].place.end - file.start));
  }
  if (!complete) {
    const mistake = reader.mistake!;
    if (!mistake.message.length) return reply.int(Verdict.Unread);
    return replyWrong(
      reply,
      mistake.message,
      "",
      <i32> (mistake.place.start - file.start),
      <i32> (mistake.place.end - file.start),
    );
  }
  if (reportMissing(reply, wanted, reader.starts)) return;
  const refusal = admitAll();
  if (refusal === null || opOf(refusal.culprit) != Op.Var) return replyRefusal(reply, refusal);
  const violation = refusal.violation;
  const place = reader.locate(refusal.culprit, violation === null ? new Locator() : violation.locator);
  replyRefusal(reply, refusal, <i32> (place.start - file.start), <i32> (place.end - file.start));
}

/** Request: a Program of LettingEnums and Lettings from the full parser. Reply: a verdict. */
export function bindValues(request: Request, reply: Reply): void {
  const lettings = receiveTerm(request);
  const wanted = begin();
  const bound = new Map<Term, usize>();
  for (let i = 0; i < arity(lettings); i++) bound.set(arg(arg(lettings, i), 0), 0);
  if (reportMissing(reply, wanted, bound)) return;
  for (let i = 0; i < arity(lettings); i++) {
    const letting = arg(lettings, i);
    if (opOf(letting) == Op.Letting) bind(arg(letting, 0), deepCopy(evaluate(arg(letting, 1))));
    else if (!solution) declareMembers(letting);
  }
  replyRefusal(reply, admitAll());
}
