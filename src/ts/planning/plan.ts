/** Reads a plan: a file of values for the finds, which need not be a solution, or even complete. */
import type { Specification } from "../check/mod.ts";
import { NONE, type Term, term, type Variable } from "../core/term.ts";
import { type Diagnostic, OutOfMemory, UserError } from "../errors.ts";
import { Evaluator } from "../explain/evaluator.ts";
import { readSource } from "../formats/read.ts";
import { fromJson, type Value, type Values } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import type { Expression } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { parseOrThrow } from "../syntax/parser.ts";
import { printDomain } from "../syntax/printer.ts";
import type { InputFile } from "../syntax/source.ts";
import { Fitter, innerDomains, type Misfit, wholeFind, WrongShape } from "./fitting.ts";
import { integerOf } from "./values.ts";

export interface Plan {
  /** What the file has that still means something. */
  readonly values: Values;
  readonly misfits: readonly Misfit[];
  readonly warnings: readonly Diagnostic[];
}

export function declaredDomain({ program }: Specification, find: Variable): Term {
  return program.args.find(({ op, args }) => op === "Find" && args[0].payload === find)!.args[1];
}

const ALL_INTEGERS = term("DInt", [term("Range", [NONE, NONE])]);

function holdsPartition(domain: Term): boolean {
  return innerDomains(domain).some((each) => each.op === "DPartition" || holdsPartition(each));
}

function loosened(domain: Term, keepsIndices: boolean): Term {
  if (domain.op === "DInt" || domain.op === "DIntOf") return ALL_INTEGERS;
  // To see that a partition covers its members they are counted, and partitions are counted by listing them.
  if (domain.op === "DPartition" && holdsPartition(domain)) {
    return term(domain.op, [term("Attributes"), domain.args[1]]);
  }
  const inner = innerDomains(domain).map((each, i) =>
    domain.op === "DMatrix" && i === 0 && keepsIndices ? each : loosened(each, keepsIndices)
  );
  return term(domain.op, inner.length < domain.args.length ? [term("Attributes"), ...inner] : inner, domain.span);
}

/**
 * The specification with finds that take any value of their types. A matrix that is written without its indices can
 * only be read if they are kept.
 */
export function withAnyValues(specification: Specification, keepsIndices = false): Specification {
  const statements = specification.program.args.map((statement) => {
    const { op, args, span } = statement;
    return op === "Find" ? term(op, [args[0], loosened(args[1], keepsIndices)], span) : statement;
  });
  return { ...specification, program: term("Program", statements) };
}

/** A literal as JSON would have it. */
function plain(literal: Expression, evaluator: Evaluator): Value {
  const each = (members: readonly Expression[]): Value[] => members.map((member) => plain(member, evaluator));
  switch (literal.kind) {
    case "name":
      return literal.name;
    case "bool":
      return literal.value;
    case "int":
      return integerOf(literal.value);
    case "typed":
      return plain(literal.value, evaluator);
    case "collection":
      return each(literal.members);
    case "function":
      return literal.maplets.map(({ from, to }) => each([from, to]));
    case "record":
      return Object.fromEntries(literal.fields.map(({ name, value }) => [name.name, plain(value, evaluator)]));
    case "matrix": {
      const { index, members } = literal;
      const keys = index && evaluator.list(`[i | i : ${printDomain(index)}]`);
      if (keys?.length !== members.length) return each(members);
      return Object.fromEntries(each(members).map((member, i) => [keys[i], member]));
    }
    case "unary":
      if (literal.operator === "-" && literal.operand.kind === "int") return integerOf(-literal.operand.value);
  }
  throw new WrongShape();
}

/** The literals of a file, without regard to the specification. */
function literalsIn(file: InputFile, evaluator: Evaluator): Values {
  const source = readSource(file);
  if (source.text.trimStart().startsWith("{")) {
    // Our JSON may end a list in a comma.
    return fromJson(source.text.replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, "$1").trim()) as Values;
  }
  const finds = new Set(evaluator.specification.finds.map(({ name }) => name));
  return Object.fromEntries(
    parseOrThrow(source).statements.flatMap((statement) =>
      statement.kind !== "letting" ? [] : statement.names.filter(({ name }) => finds.has(name))
        .map(({ name }) => [name, plain(statement.value, evaluator)])
    ),
  );
}

function fitted(
  specification: Specification,
  values: Values,
  evaluator: Evaluator,
  warnings: readonly Diagnostic[],
): Plan {
  const fitter = new Fitter(evaluator);
  const kept = specification.finds.flatMap((find): [string, Value][] => {
    const { name, type } = find;
    const part = wholeFind(name);
    const written = Object.hasOwn(values, name) ? values[name] : null;
    const value = fitter.fit(written, type, declaredDomain(specification, find), part);
    if (value !== undefined) return [[name, value]];
    fitter.misfits.push({ kind: "missing", part, message: `${part.text} has no value` });
    return [];
  });
  return { values: Object.fromEntries(kept), misfits: fitter.misfits, warnings };
}

/** Throws a UserError if the file is not one of values for these finds. */
export function readPlan(specification: Specification, parameters: InputFile | undefined, file: InputFile): Plan {
  const problem = new Problem(withAnyValues(specification, true));
  try {
    problem.setParameters(parameters);
    const evaluator = new Evaluator(problem);
    try {
      const warnings = problem.setSolution(file);
      const values = specification.finds.map(({ name }) => [name, evaluator.value(printName(name))]);
      return fitted(specification, Object.fromEntries(values), evaluator, warnings);
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof OutOfMemory) throw error;
      return salvage(specification, file, evaluator, error);
    }
  } finally {
    problem.core.close();
  }
}

/** The core refuses a file that lacks a find or a cell, or names a member that has gone. For anything else it is right. */
function salvage(specification: Specification, file: InputFile, evaluator: Evaluator, refusal: UserError): Plan {
  try {
    const values = literalsIn(file, evaluator);
    const plan = fitted(
      specification,
      values,
      evaluator,
      refusal.diagnostics.filter(({ severity }) => severity === "warning"),
    );
    const hasAFind = specification.finds.some(({ name }) => Object.hasOwn(values, name));
    if (hasAFind && plan.misfits.some(({ kind }) => kind !== "outside")) return plan;
  } catch (error) {
    if (!(error instanceof WrongShape || error instanceof SyntaxError || error instanceof UserError)) throw error;
  }
  throw refusal;
}
