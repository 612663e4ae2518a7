/** Writes the specification that states some of the things and none of the others. */
import type { Specification } from "../check/mod.ts";
import type { Statement } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { printStatement } from "../syntax/printer.ts";
import { atomise, declaredNames, freeNames } from "../check/references.ts";
import type { Evaluator } from "./evaluator.ts";
import { Find, type Loosened, namesCalled } from "./finds.ts";
import { byFamily, conditionOf, listOver, namesUsed, type Thing } from "./things.ts";

export class Drafts {
  readonly finds = new Map<string, Find>();
  private readonly specification: Specification;
  readonly fresh: string;
  private readonly declarations: readonly { statement: Statement; text: string; names: string[] }[];

  constructor(evaluator: Evaluator) {
    this.specification = evaluator.specification;
    this.fresh = evaluator.fresh;
    this.declarations = atomise(this.specification.tree.statements.filter((statement) => "names" in statement))
      .map((statement) => ({ statement, text: printStatement(statement), names: declaredNames(statement) }));
    const called = [...new Set(this.specification.tree.statements.flatMap(namesCalled))];
    for (const { statement, names: [name] } of this.declarations) {
      if (statement.kind !== "find") continue;
      this.finds.set(name, new Find(evaluator, statement.names[0], statement.domain, called));
    }
  }

  /**
   * Finds that nothing uses are left out, unless there is an objective. Gives nothing if a domain cannot do without an
   * attribute that is missing.
   */
  write(things: readonly Thing[], objective = ""): Loosened | undefined {
    const { globals, tree: { language } } = this.specification;
    const used = objective ? globals : this.namesUsed(things);
    const attributes = new Set(things.map(({ attribute }) => attribute));
    const lines = language ? [`language ${language}`] : [];
    let isExact = true;
    for (const { text, names: [name] } of this.declarations) {
      if (globals.get(name)!.dependsOnFinds && !used.has(name)) continue;
      const domain = this.finds.get(name)?.domainWith(attributes);
      if (!domain && this.finds.has(name)) return undefined;
      isExact &&= domain?.isExact ?? true;
      lines.push(domain ? `find ${printName(name)} : ${domain.text}` : text);
    }
    const stated = things.filter(({ kind, attribute }) => kind !== "declaration" && !attribute);
    for (const [family, members] of byFamily(stated)) {
      lines.push(`such that ${listOver(members, conditionOf(family), `${this.fresh}row`)}`);
    }
    return { text: [...lines, objective].join("\n"), isExact };
  }

  /** The names that the things use, directly or through lettings. An attribute alone is no reason to declare a find. */
  private namesUsed(things: readonly Thing[]): Set<string> {
    const used = new Set([...byFamily(things.filter(({ attribute }) => !attribute)).keys()].flatMap(namesUsed));
    for (const { statement, names } of this.declarations.toReversed()) {
      if (used.has(names[0])) freeNames(statement).forEach((name) => used.add(name));
    }
    return used;
  }
}
