/** Lays out the tables that a specification's givens need, for a person to fill in. */
import type { Specification } from "../check/mod.ts";
import { enumVariable } from "../check/types.ts";
import type { Problem } from "../pipeline/problem.ts";
import { NOTES_SHEET } from "./open.ts";
import { ValueRows } from "./rows.ts";
import { type Column, innermost, isScalar, type Subject, subjectsOf } from "./shape.ts";
import { headerKey } from "./spelling.ts";
import type { Guide, Sheet, Written } from "./table.ts";

const YES_OR_NO: Guide = { prompt: "yes or no", takes: { words: ["yes", "no"] } };

/** A sheet, with the givens that it holds and a line on how to fill it in. */
interface Page extends Sheet {
  readonly givens: readonly Subject[];
  readonly advice: string;
}

class Template {
  private readonly specification: Specification;
  private readonly givens: readonly Subject[];
  private readonly values: ValueRows | undefined;
  private readonly taken: Set<string>;

  constructor(specification: Specification, filled?: Problem) {
    this.specification = specification;
    this.givens = subjectsOf(specification, "givens");
    this.values = filled && new ValueRows(filled, "givens");
    this.taken = new Set([NOTES_SHEET, ...this.givens.map(({ name }) => name)].map(headerKey));
  }

  pages(): Page[] {
    const scalars = this.givens.filter(({ isType, variable }) => !isType && isScalar(variable.type));
    const groups = new Map<unknown, Subject[]>();
    for (const given of this.givens.filter((each) => !scalars.includes(each))) {
      const key = this.sharedKey(given) ?? given;
      groups.set(key, [...groups.get(key) ?? [], given]);
    }
    const pages = [...groups.values()].map((group) =>
      group.length > 1 || group[0].isType ? this.shared(group) : this.own(group[0])
    );
    return scalars.length > 0 ? [this.scalars(scalars), ...pages] : pages;
  }

  /** Givens that have one cell for each value of the same named domain share a sheet, a column each. */
  private sharedKey({ name, isType, shape, columns, variable }: Subject): unknown {
    const [key] = columns;
    if (isType) return variable;
    const hasOneKey = shape.kind === "keyed" && shape.key === 0 && shape.inner.kind === "value" &&
      columns.length === 2 &&
      columns[1].name === name && (shape.type.op === "TFunction" || shape.type.op === "TMatrix");
    const domain = this.specification.globals.get(key.name);
    if (domain?.kind !== "domain" || domain.domain.term !== key.domain || !isScalar(key.type!)) return undefined;
    if (headerKey(name) === headerKey(key.name)) return undefined;
    const type = key.type!.op === "TEnum" ? enumVariable(key.type!) : undefined;
    if (type?.name !== key.name) return hasOneKey ? key.domain : undefined;
    return hasOneKey || shape.type.op === "TSet" && shape.kind === "members" && columns.length === 1 ? type : undefined;
  }

  /** A name that is no given's, since a table called after a given holds that given. */
  private freeName(wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.taken.has(headerKey(name)); copy++) name = `${wanted} ${copy}`;
    this.taken.add(headerKey(name));
    return name;
  }

  private guide({ type, domain }: Column): Guide {
    if (type?.op === "TBool") return YES_OR_NO;
    if (type?.op === "TEnum") {
      const variable = enumVariable(type);
      const words = this.specification.enums.get(variable)!.members;
      return { prompt: `a member of ${variable.name}`, takes: words ? { words } : { sheet: variable.name } };
    }
    if (!type) return { prompt: "any label, the same for all the rows of one part", takes: "text" };
    if (type.op !== "TInt") return { prompt: "a list, such as 1, 2, 3; or a value in JSON", takes: "text" };
    const span = domain?.span;
    return {
      prompt: `a whole number${span ? ` in ${span.source.text.slice(span.start, span.end)}` : ""}`,
      takes: "integer",
    };
  }

  private scalars(givens: readonly Subject[]): Page {
    const rows = givens.map((given) => [given.name, this.values?.of(given)[0][0]]);
    return {
      name: this.freeName("values"),
      rows: [["name", "value"], ...rows],
      givens,
      advice: "A value beside each name.",
    };
  }

  private own(given: Subject): Page {
    const { name, columns, shape } = given;
    const last = innermost(shape);
    const keys = columns.slice(0, last.from).map((column) => column.name).join(" and ");
    const advice = last.kind === "members"
      ? `A row for each member${keys && ` of each ${keys}`}.`
      : keys
      ? `A row for each ${keys}${shape.kind === "keyed" && !shape.isTotal ? " that has a value" : ""}.`
      : "One row.";
    const rows = [columns.map((column) => column.name), ...this.values?.of(given) ?? []];
    return { name, rows, guides: columns.map((column) => this.guide(column)), givens: [given], advice };
  }

  private shared(givens: readonly Subject[]): Page {
    const [{ isType, columns: [key] }] = givens;
    const others = givens.filter((given) => !given.isType);
    const known = key.type!.op === "TEnum" && this.specification.enums.get(enumVariable(key.type!))!;
    const members: readonly Written[] = isType
      ? this.values?.of(givens[0]).map(([member]) => member) ?? []
      : known && known.domain.term === key.domain && known.members || [];
    const isSet = ({ shape }: Subject) => shape.kind === "members";
    const blank = (
      member: Written,
    ) => [member, ...others.map((given) => this.values && isSet(given) ? "no" : undefined)];
    const rows = new Map(members.map((member) => [member, blank(member)]));
    others.forEach((given, i) => {
      for (const [member, value = "yes"] of this.values?.of(given) ?? []) {
        (rows.get(member) ?? rows.set(member, blank(member)).get(member)!)[i + 1] = value;
      }
    });
    return {
      name: isType ? key.name : this.freeName(this.taken.has(headerKey(key.name)) ? `by ${key.name}` : key.name),
      rows: [[key.name, ...others.map(({ name }) => name)], ...rows.values()],
      guides: [
        isType ? { prompt: `the name of one ${key.name}`, takes: "text" } : this.guide(key),
        ...others.map((given) => isSet(given) ? YES_OR_NO : this.guide(given.columns[1])),
      ],
      givens,
      advice: isType
        ? `A row for each ${key.name}, in order. The first column lists them.`
        : `A row for each ${key.name}.`,
    };
  }

  /** The declaration of a given, as it is written. */
  declarationOf({ name }: Subject): string {
    const { tree, source } = this.specification;
    const statement = tree.statements.find((each) => "names" in each && each.names.some((own) => own.name === name));
    return statement?.kind === "given"
      ? source.text.slice(statement.domain.start, statement.domain.end).replace(/\s+/g, " ")
      : "new type enum";
  }
}

/** With the parameters that `filled` holds, if it is passed. The first sheet explains the others. */
export function templateSheets(specification: Specification, filled?: Problem): Sheet[] {
  const template = new Template(specification, filled);
  const pages = template.pages();
  const notes = pages.flatMap(({ name, givens, advice }) =>
    givens.map((given, i) => [name, given.name, template.declarationOf(given), i === 0 ? advice : undefined])
  );
  return [{ name: NOTES_SHEET, rows: [["table", "given", "domain", "how to fill it in"], ...notes] }, ...pages];
}
