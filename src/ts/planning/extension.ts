/**
 * Adds the statements of other files to a specification. They may name the members of given types, and the starting
 * value of a find as `old_NAME`. Each such name becomes a given, so that the model holds no data.
 */
import { checkSpecification, type Specification } from "../check/mod.ts";
import { declaredNames, freeNames } from "../check/references.ts";
import { containsType, enumVariable, printUnboundedDomain, type Type } from "../check/types.ts";
import type { Term, Variable } from "../core/term.ts";
import { joinSources, partsOf } from "../diagnostics/joined.ts";
import { traced } from "../diagnostics/render.ts";
import { type Diagnostic, UserError, userError } from "../errors.ts";
import { joined } from "../pipeline/bytes.ts";
import { fileOf, fromJson, toJson, type Value, type Values } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import { printName } from "../syntax/names.ts";
import { parseOrThrow } from "../syntax/parser.ts";
import { nodesIn } from "../syntax/schema.ts";
import type { InputFile, Source, Span } from "../syntax/source.ts";
import { type Plan, readPlan } from "./plan.ts";
import { essenceOf } from "./values.ts";

/** The name of the part that declares those givens. */
const SUPPLIED = "the names that added statements use";
const OLD = "old_";

/** Only the first file of a text may say which language it is in. */
function withoutLanguage({ name, text }: Source): Source {
  const { language, statements } = parseOrThrow({ name, text });
  const head = language === undefined ? "" : text.slice(0, statements[0]?.start);
  return { name, text: head.replace(/^[^$\n]+/gm, (words) => " ".repeat(words.length)) + text.slice(head.length) };
}

/** The names that the additions use and nothing declares, each with a place where it stands. */
function undeclaredNames(base: Specification, additions: readonly Source[]): Map<string, Span | undefined> {
  const statements = additions.flatMap((source) => parseOrThrow(source).statements);
  const declared = new Set(statements.flatMap(declaredNames));
  return new Map(
    statements.flatMap((statement) =>
      [...freeNames(statement)].filter((name) => !declared.has(name) && !base.globals.has(name))
        .map((name) => [name, nodesIn(statement).find((node) => node.kind === "name" && node.name === name)] as const)
    ),
  );
}

function memberDeclarations(base: Specification, parameters: InputFile, names: ReadonlySet<string>): string[] {
  const problem = new Problem(base);
  try {
    problem.setParameters(parameters);
    const types = new Map(
      Object.entries(problem.givenMembers()).flatMap(([type, members]) =>
        members.filter((name) => names.has(name)).map((name) => [name, type] as const)
      ),
    );
    return [...types].map(([name, type]) => `given ${printName(name)} : ${printName(type)}\n`);
  } finally {
    problem.core.close();
  }
}

/** The parameters say which names are members of given types. Mistakes point into the files themselves. */
export function extend(
  base: Specification,
  additions: readonly Source[],
  hasStart: boolean,
  parameters?: InputFile,
): Specification {
  if (additions.length === 0) return base;
  const undeclared = undeclaredNames(base, additions);
  const declarations = base.finds.filter(({ name }) => undeclared.has(OLD + name)).map(({ name, type }) => {
    if (hasStart) return `given ${printName(OLD + name)} : ${printUnboundedDomain(type)}\n`;
    const message = `\`${OLD}${name}\` is the value of \`${name}\` in the start, and there is no start`;
    throw userError(message, undeclared.get(OLD + name), "name the earlier plan with --start-from");
  });
  const check = (): Specification => {
    const supplied = declarations.length > 0 ? [{ name: SUPPLIED, text: declarations.join("") }] : [];
    try {
      return checkSpecification(joinSources(base.source, [...supplied, ...additions.map(withoutLanguage)]));
    } catch (error) {
      throw error instanceof UserError ? new UserError(error.diagnostics.map(traced)) : error;
    }
  };
  try {
    return check();
  } catch (error) {
    if (!(error instanceof UserError) || !parameters || undeclared.size === 0) throw error;
    declarations.push(...memberDeclarations(base, parameters, new Set(undeclared.keys())));
    return check();
  }
}

/** The givens that `extend` declared, which no parameter file has. */
function suppliedGivens({ source, givens, globals }: Specification): Variable[] {
  const part = partsOf(source).find((part) => part.source.name === SUPPLIED);
  if (!part) return [];
  const isInside = ({ start }: Span): boolean => start >= part.offset && start < part.offset + part.source.text.length;
  return givens.filter(({ name }) => isInside(globals.get(name)!.declared));
}

/** What parameter files and plans are read against: the specification without those givens, or what uses them. */
export function withoutSupplied(specification: Specification): Specification {
  const gone = new Set<unknown>(suppliedGivens(specification));
  if (gone.size === 0) return specification;
  const verdicts = new Map<Term, boolean>();
  const usesOne = (term: Term): boolean =>
    verdicts.get(term) ?? verdicts.set(term, gone.has(term.payload) || term.args.some(usesOne)).get(term)!;
  const { program, givens, finds } = specification;
  const args = program.args.filter((statement) => {
    if (!usesOne(statement)) return true;
    if (statement.args[0].op === "Var" && statement.args.length > 1) gone.add(statement.args[0].payload);
    verdicts.clear();
    return false;
  });
  const isKept = (variable: Variable): boolean => !gone.has(variable);
  return {
    ...specification,
    givens: givens.filter(isKept),
    finds: finds.filter(isKept),
    program: { ...program, args },
  };
}

/** Only the parser of Essence takes the members of unnamed types in parameters. */
function asEssence(problem: Problem, name: string, more: readonly MoreValue[]): InputFile {
  const { givens, enums } = problem.specification;
  const own = fromJson(new TextDecoder().decode(problem.json("givens"))) as Values;
  const lettings = givens.map((given) =>
    enums.has(given)
      ? [given.name, `new type enum {${(own[given.name] as string[]).map(printName).join(", ")}}`]
      : [given.name, essenceOf(own[given.name], given.type, true)]
  ).concat(more.map(({ name, value, type }) => [name, essenceOf(value, type, true)]));
  return fileOf(name, lettings.map(([name, value]) => `letting ${printName(name)} be ${value}\n`).join(""));
}

export interface MoreValue {
  readonly name: string;
  readonly type: Type;
  readonly value: Value;
}

/** The parameters that a problem holds, with more values. */
export function withMoreValues(problem: Problem, name: string, added: readonly MoreValue[]): InputFile {
  const isUnnamed = (type: Type): boolean =>
    type.op === "TEnum" && problem.specification.enums.get(enumVariable(type))!.unnamed;
  if (added.some(({ type }) => containsType(type, isUnnamed))) return asEssence(problem, name, added);
  const values = Object.fromEntries(added.map(({ name, value }) => [name, value]));
  const printed = problem.json("givens");
  const separator = problem.specification.givens.length > 0 && added.length > 0 ? "," : "";
  const more = new TextEncoder().encode(separator + toJson(values).slice(1));
  return { name, bytes: joined([printed.subarray(0, printed.lastIndexOf("}".charCodeAt(0))), more]) };
}

export interface Instance {
  /** With values for the givens that `extend` declared. */
  readonly parameters: InputFile | undefined;
  readonly start: Plan | undefined;
  /** Whether the specification names a value of the start. */
  readonly namesStart: boolean;
  /** Those that reading `parameters` does not give again. */
  readonly warnings: readonly Diagnostic[];
}

/** Takes any specification, extended or not. */
export function instanceOf(specification: Specification, parameters?: InputFile, startFile?: InputFile): Instance {
  const bare = withoutSupplied(specification);
  const start = startFile && readPlan(bare, parameters, startFile);
  const supplied = suppliedGivens(specification);
  if (supplied.length === 0) return { parameters, start, namesStart: false, warnings: start?.warnings ?? [] };
  const finds = new Map(specification.finds.map(({ name }) => [OLD + name, name]));
  const values = supplied.map(({ name, type }): MoreValue => {
    const find = finds.get(name);
    if (find === undefined) return { name, type, value: name };
    if (start && Object.hasOwn(start.values, find)) return { name, type, value: start.values[find] };
    throw userError(`\`${name}\` is used, but ${startFile?.name ?? "the start"} has no value for \`${find}\``);
  });
  const problem = new Problem(bare);
  try {
    const warnings = problem.setParameters(parameters);
    const name = parameters?.name ?? startFile!.name;
    return {
      parameters: withMoreValues(problem, name, values),
      start,
      warnings: [...warnings, ...start?.warnings ?? []],
      namesStart: supplied.some(({ name }) => finds.has(name)),
    };
  } finally {
    problem.core.close();
  }
}
