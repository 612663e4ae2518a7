/** A specification loaded into a core, with the parameters and the solution in hand. */
import type { Specification } from "../check/mod.ts";
import { conventions } from "../conventions.ts";
import { Core } from "../core/core.ts";
import { Writer } from "../core/wire.ts";
import { type Diagnostic, InternalError, OutOfMemory, UserError } from "../errors.ts";
import type { InputFile } from "../syntax/source.ts";
import { ValueFiles } from "./value-file.ts";
import { mistakesOf, readVerdict } from "./verdict.ts";

const SOLUTION_FORMATS = ["plain", "json", "minizinc"] as const;
export type SolutionFormat = (typeof SOLUTION_FORMATS)[number];

const WIDEST_LINE = 2 ** 30;

function retraced(file: InputFile | undefined, bind: () => Diagnostic[]): Diagnostic[] {
  const retrace = file?.retrace;
  if (!retrace) return bind();
  try {
    return bind().map(retrace);
  } catch (error) {
    throw error instanceof UserError && !(error instanceof OutOfMemory)
      ? new UserError(error.diagnostics.map(retrace))
      : error;
  }
}

export class Problem {
  readonly core: Core;
  readonly specification: Specification;
  /** Whether `branching on` names some but not all finds. */
  readonly branchesOnSome: boolean;
  private hasParameters = false;

  /** A core that is passed in forgets the problem that it held. */
  constructor(specification: Specification, core = new Core("values")) {
    this.core = core;
    this.specification = specification;
    this.core.run("loadProgram", this.core.writeTerm(new Writer(), specification.program));
    const items = specification.program.args.find(({ op }) => op === "Branching")?.args ?? [];
    const named = specification.finds.filter((find) => items.some(({ payload }) => payload === find));
    this.branchesOnSome = named.length > 0 && named.length < specification.finds.length;
  }

  /** Binds the givens from a file of any format, and checks their domains and `where`. Returns the warnings. */
  setParameters(file?: InputFile): Diagnostic[] {
    this.hasParameters = false;
    const warnings = retraced(file, () => new ValueFiles(this.core, this.specification, "parameters").bind(file));
    this.hasParameters = true;
    return warnings;
  }

  /** Binds the finds, and checks their domains. Returns the warnings. */
  setSolution(file: InputFile): Diagnostic[] {
    return retraced(file, () => new ValueFiles(this.instance, this.specification, "solution").bind(file));
  }

  /** Throws a UserError unless the finds hold a solution. */
  validate(): void {
    const verdict = readVerdict(this.instance.run("validateSolution"), this.core);
    if (verdict.kind !== "accepted") throw new UserError(mistakesOf(verdict, this.specification));
  }

  /** In order of priority. */
  objective(): bigint[] | undefined {
    const reply = this.instance.run("objectiveValue");
    const values = reply.list(() => reply.long());
    return values.length > 0 ? values : undefined;
  }

  /** The finds as a solution file. JSON takes one line if the width allows it. */
  printSolution(format: SolutionFormat, lineWidth: number): Uint8Array {
    const request = new Writer().int(SOLUTION_FORMATS.indexOf(format)).int(Math.min(lineWidth, WIDEST_LINE));
    const printed = this.instance.run("printSolution", request).bytes();
    return format === "json" ? conventions.finishJson(printed, this, "finds", lineWidth) : printed;
  }

  /** The givens as a parameter file. */
  printParameters(format: "json" | "minizinc", lineWidth: number): Uint8Array {
    const request = new Writer().int(SOLUTION_FORMATS.indexOf(format)).int(Math.min(lineWidth, WIDEST_LINE));
    const printed = this.instance.run("printParameters", request).bytes();
    return format === "json" ? conventions.finishJson(printed, this, "givens", lineWidth) : printed;
  }

  /** The givens or the finds in our own JSON, whichever conventions hold for the files that are written. */
  json(of: "givens" | "finds"): Uint8Array {
    const request = new Writer().int(SOLUTION_FORMATS.indexOf("json")).int(WIDEST_LINE);
    return this.instance.run(of === "finds" ? "printSolution" : "printParameters", request).bytes();
  }

  /** The members of each given enumerated type, by its name. Costs nothing for the other givens, however large. */
  givenMembers(): Record<string, string[]> {
    const members = new ValueFiles(this.instance, this.specification, "parameters").givenMembers();
    return Object.fromEntries([...members].map(([{ name }, names]) => [name, names]));
  }

  /** Where `branching on` names some but not all finds: identifies their values. */
  branchingKey(): string | undefined {
    return this.branchesOnSome ? this.instance.run("printBranching").text() : undefined;
  }

  private get instance(): Core {
    if (!this.hasParameters) throw new InternalError("a solution was used before its parameters were set");
    return this.core;
  }
}
