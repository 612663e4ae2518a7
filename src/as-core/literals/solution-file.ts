/** Prints the values bound to the finds as a solution file. */
import { Bytes } from "../base/bytes";
import { Reply, Request } from "../base/wire";
import { statements } from "../eval/program";
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { arg, argsOf, boundValue, declaredTypeOf, kindOf, nameOf, opOf, Term, text, VariableKind } from "../term/arena";
import { arranged, Order } from "../value/order";
import { boxOf, Shape, Value } from "../value/value";
import { EssencePrinter } from "./print-essence";
import { JsonPrinter } from "./print-json";
import { MiniZincPrinter } from "./print-minizinc";

/** In the order of `SOLUTION_FORMATS` in `ts/pipeline/problem.ts`. */
enum Format {
  Plain,
  Json,
  MiniZinc,
}

function byName(a: Term, b: Term): i32 {
  return i32(nameOf(a) > nameOf(b)) - i32(nameOf(a) < nameOf(b));
}

function declared(op: Op): Term[] {
  const variables = statements(op);
  for (let i = 0; i < variables.length; i++) variables[i] = arg(variables[i], 0);
  return variables.sort(byName);
}

function readable(variable: Term): Value {
  return arranged(boundValue(variable), Order.Natural);
}

export function printPlain(out: Bytes, width: i32): void {
  out.text("language Essence 1.3\n\n");
  const printer = new EssencePrinter(out, width);
  const unnamed = declared(Op.Unnamed);
  for (let i = 0; i < unnamed.length; i++) printer.unnamed(unnamed[i]);
  const finds = declared(Op.Find);
  for (let i = 0; i < finds.length; i++) {
    const value = readable(finds[i]);
    printer.letting(nameOf(finds[i]), value, declaredTypeOf(finds[i]));
    printer.grid(nameOf(finds[i]), value, declaredTypeOf(finds[i]));
  }
}

function printJson(out: Bytes, width: i32, variables: Term[]): void {
  const labels: Term[] = [];
  const values: Value[] = [];
  for (let i = 0; i < variables.length; i++) {
    labels.push(mk.Label(text(nameOf(variables[i])), declaredTypeOf(variables[i])));
    values.push(readable(variables[i]));
  }
  new JsonPrinter(out, width).value(boxOf(Shape.Tuple, values), mk.TRecord(labels));
  out.text("\n");
}

function printMiniZinc(out: Bytes, width: i32): void {
  const printer = new MiniZincPrinter(out, width);
  const finds = declared(Op.Find);
  for (let i = 0; i < finds.length; i++) {
    printer.assignment(nameOf(finds[i]), readable(finds[i]), declaredTypeOf(finds[i]));
  }
}

/** Request: the format, the line width. Reply: the file. */
export function printSolution(request: Request, reply: Reply): void {
  const format = request.int();
  const width = request.int();
  const file = reply.open();
  if (format == Format.Plain) printPlain(reply.out, width);
  else if (format == Format.Json) printJson(reply.out, width, declared(Op.Find));
  else printMiniZinc(reply.out, width);
  reply.close(file);
}

function isFind(term: Term): bool {
  return opOf(term) == Op.Var && kindOf(term) == VariableKind.Find;
}

/** Reply: a text that identifies the values of the finds that `branching on` names. */
export function printBranching(_request: Request, reply: Reply): void {
  const key = reply.open();
  printJson(reply.out, i32.MAX_VALUE, argsOf(statements(Op.Branching)[0]).filter((term: Term) => isFind(term)));
  reply.close(key);
}
