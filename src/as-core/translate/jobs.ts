/** The jobs of translation, for the one model that this instance has loaded. */
import { keep, Lifetime, pin } from "../base/memory";
import { Reply, Request, sliceOf } from "../base/wire";
import { evaluate } from "../eval/evaluate";
import { keepSolution } from "../eval/solution";
import { Op } from "../generated/op";
import { ONE_SLOT } from "../representations/representation";
import { arg, arity, bind, boundValue, kindOf, opOf, Term, VariableKind } from "../term/arena";
import { Column } from "./column";
import { encode, Measurer } from "./encode";
import { Slots } from "./frame";
import { readColumns } from "./solution-reader";
import { TrailerReader } from "./trailer";

const derived: Term[] = [];
const measures: Term[] = [];
const parameters: Term[] = [];
const finds: Term[] = [];

/** For the present parameters: the slot of each find, and the columns behind them by name. */
let slots: Slots[] = [];
let columns = new Map<string, Column>();

/** Request: the words of the trailer. */
export function loadModel(request: Request, _reply: Reply): void {
  const storage = new TrailerReader(request.text().split(" ")).read();
  for (let i = 0; i < arity(storage); i++) {
    const statement = arg(storage, i);
    if (opOf(statement) == Op.Derived) derived.push(statement);
    else if (opOf(statement) == Op.Measured) measures.push(arg(statement, 0));
    else (kindOf(arg(statement, 0)) == VariableKind.Find ? finds : parameters).push(statement);
  }
  pin();
}

function bindExtraParameters(): void {
  for (let i = 0; i < derived.length; i++) bind(arg(derived[i], 0), evaluate(arg(derived[i], 1)));
  const measurer = Measurer.of(measures);
  for (let i = 0; i < parameters.length; i++) {
    measurer.measure(arg(arg(parameters[i], 1), 1), boundValue(arg(parameters[i], 0)));
  }
}

function frameFinds(): void {
  const all: Column[] = [];
  slots = [];
  for (let i = 0; i < finds.length; i++) slots.push(new Slots(ONE_SLOT, arg(finds[i], 1), arg(finds[i], 0), all));
  columns = new Map<string, Column>();
  for (let i = 0; i < all.length; i++) columns.set(all[i].name, all[i]);
  keep(Lifetime.Parameters);
}

/**
 * Comes after the parameters are set. Request: the line width.
 * Reply: the address and size of each piece of the Essence' parameter file.
 */
export function encodeParameters(request: Request, reply: Reply): void {
  const width = request.int();
  bindExtraParameters();
  frameFinds();
  const pieces = [sliceOf("language ESSENCE' 1.0\n\n")];
  const newline = sliceOf("\n");
  for (let i = 0; i < parameters.length; i++) {
    const statements = encode(arg(parameters[i], 0), arg(parameters[i], 1), width);
    for (let n = 0; n < statements.length; n++) {
      for (let k = 0; k < statements[n].length; k++) pieces.push(statements[n][k]);
      pieces.push(newline);
    }
  }
  reply.int(pieces.length);
  for (let i = 0; i < pieces.length; i++) {
    reply.int(<i32> pieces[i].start);
    reply.int(<i32> pieces[i].length);
  }
}

/** Binds the finds. Request: an Essence' solution. */
export function decodeSolution(request: Request, _reply: Reply): void {
  readColumns(request.bytes(), columns);
  for (let i = 0; i < finds.length; i++) bind(arg(finds[i], 0), slots[i].take());
  keepSolution();
}
