/** One version of a file's text, analysed: what every question of the language service is asked of. */
import { analyseParameters, analyseSpecification, type Analysis } from "../check/analysis.ts";
import type { Meaning } from "../check/resolution.ts";
import { fieldsOf, resolve, type Type } from "../check/types.ts";
import { type Diagnostic, guardingStack, UserError } from "../errors.ts";
import type { Name, Statement } from "../syntax/ast.ts";
import { type Token, tokensOf } from "../syntax/lexer.ts";
import { Pieces } from "../syntax/pieces.ts";
import { childrenOf, type SyntaxNode } from "../syntax/schema.ts";
import type { Source, Span } from "../syntax/source.ts";

/** Offsets count UTF-16 code units, as strings do. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Occurrence {
  readonly name: Name;
  readonly meaning: Meaning;
  /** The same for all that name one thing, in a specification and its parameter files. */
  readonly symbol?: string;
  readonly declared?: Span;
}

export type NameKind = "given" | "find" | "letting" | "domain" | "type" | "member" | "field" | "local";

const DECLARED_KINDS: Partial<Record<Statement["kind"], NameKind>> = {
  given: "given",
  find: "find",
  letting: "letting",
  lettingDomain: "domain",
  givenEnum: "type",
  lettingEnum: "type",
  lettingUnnamed: "type",
};

export function kindDeclaredBy({ kind }: Statement): NameKind | undefined {
  return DECLARED_KINDS[kind];
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, at] = ["", 0];
  for (const edit of [...edits].sort((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** The part under a cursor, or else one that ends at it. */
export function partAt<Part>(parts: readonly Part[], offset: number, spanOf: (part: Part) => Omit<Span, "source">) {
  return parts.find((part) => spanOf(part).start <= offset && offset < spanOf(part).end) ??
    parts.find((part) => spanOf(part).end === offset);
}

/** Types are structural, so two records with the same fields share them. */
function fieldSymbol(name: Name, owner: Type): string | undefined {
  const fields = owner.op === "TRecord" || owner.op === "TVariant" ? fieldsOf(owner) : undefined;
  return fields?.has(name.name) ? JSON.stringify([name.name, owner.op, ...fields.keys()]) : undefined;
}

interface Options {
  /** An offset at which to keep the names in scope, for completion. */
  readonly watched?: number;
  /**
   * Another version of a specification, which makes this one quicker to analyse. The two then share nodes, so the
   * spans that one has given out hold only until the other is asked something.
   */
  readonly earlier?: EssenceFile;
}

export class EssenceFile {
  readonly source: Source;
  readonly holdsParameters: boolean;
  /** Of a parameter file. */
  readonly specification: EssenceFile | undefined;
  /** Why the file could not be analysed at all. */
  readonly refusal: readonly Diagnostic[] = [];
  private readonly analysed: Analysis;
  /** Of a specification. */
  private readonly pieces: Pieces | undefined;
  private found: Occurrence[] | undefined;
  private kinds: Map<number, NameKind> | undefined;

  /** A parameter file has `parameters`, with its specification if that is known. */
  constructor(source: Source, parameters?: { of: EssenceFile | undefined }, { watched, earlier }: Options = {}) {
    this.holdsParameters = parameters !== undefined;
    this.specification = parameters?.of;
    this.source = source = { name: source.name, text: source.text.replace(/\r(?!\n)/g, "\n") };
    this.pieces = parameters ? undefined : new Pieces(source, earlier?.pieces);
    const analyse = (source: Source) =>
      parameters
        ? analyseParameters(source, parameters.of?.analysis.specification, watched)
        : analyseSpecification(source, watched, this.pieces);
    try {
      this.analysed = guardingStack(source.name, () => analyse(source));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.refusal = error.diagnostics;
      this.analysed = analyse({ name: source.name, text: "" });
    }
  }

  get analysis(): Analysis {
    (this.specification ?? this).pieces?.claim();
    return this.analysed;
  }

  edited(edits: readonly Edit[], specification = this.specification, watched?: number): EssenceFile {
    const source = { name: this.source.name, text: applyEdits(this.source.text, edits) };
    return new EssenceFile(source, this.holdsParameters ? { of: specification } : undefined, {
      watched,
      earlier: this,
    });
  }

  get hasErrors(): boolean {
    return [...this.refusal, ...this.analysis.diagnostics].some(({ severity }) => severity === "error");
  }

  /** In order of the text. */
  get occurrences(): readonly Occurrence[] {
    // Asked for first, since that puts the nodes of `found` back in this version's places.
    const { names } = this.analysis.resolution;
    if (this.found) return this.found;
    const byStart = new Map<number, Occurrence>();
    const declaredFields = this.specification?.occurrences.filter(isDeclaredField) ?? [];
    for (const [name, meaning] of names) if (isDeclaredField({ name, meaning })) declaredFields.push({ name, meaning });
    for (const [name, meaning] of names) {
      if (name.source !== this.source || name.start === name.end || byStart.has(name.start)) continue;
      if (meaning.kind === "declared") {
        // A letting of a parameter file stands for the given that it values.
        const first = names.get(meaning.binding.declared as Name);
        const { declared } = first?.kind === "declared" ? first.binding : meaning.binding;
        byStart.set(name.start, { name, meaning, declared, symbol: `${declared.start} ${declared.source.name}` });
      } else {byStart.set(name.start, {
          name,
          meaning,
          ...meaning.kind === "field" && fieldOf(name, meaning, declaredFields),
        });}
    }
    return this.found = [...byStart.values()].sort((a, b) => a.name.start - b.name.start);
  }

  occurrenceAt(offset: number): Occurrence | undefined {
    return partAt(this.occurrences, offset, ({ name }) => name);
  }

  /** This file, or its specification. */
  holderOf({ source }: Span): EssenceFile {
    return source === this.source ? this : this.specification ?? this;
  }

  kindOf({ meaning, declared }: Occurrence): NameKind | undefined {
    if (meaning.kind === "field") return "field";
    return declared && this.kindAt(declared);
  }

  kindAt(declared: Span): NameKind {
    return this.holderOf(declared).globalKinds.get(declared.start) ?? "local";
  }

  private get globalKinds(): Map<number, NameKind> {
    if (this.kinds) return this.kinds;
    this.kinds = new Map();
    for (const statement of this.analysis.statements) {
      if ("names" in statement) {
        for (const { start } of statement.names) this.kinds.set(start, kindDeclaredBy(statement)!);
      }
      if ("members" in statement) { for (const { start } of statement.members) this.kinds.set(start, "member"); }
    }
    return this.kinds;
  }

  /** The nodes that hold the character at an offset, outermost first. */
  pathTo(offset: number): SyntaxNode[] {
    const holds = ({ start, end }: Span) => start <= offset && offset < end;
    const path: SyntaxNode[] = [];
    // A salvaged condition lies inside the statement that it was left out of, and comes after it.
    let node: SyntaxNode | undefined = this.analysis.statements.findLast(holds);
    for (; node; node = childrenOf(node).find(holds)) path.push(node);
    return path;
  }

  /** The tokens from the start of the statement that reaches an offset, up to those that start before it. */
  tokensBefore(offset: number): Token[] {
    const statement = this.analysis.statements.findLast(({ start }) => start < offset);
    return tokensOf(this.source, statement?.start ?? 0, offset);
  }

  isInComment(offset: number): boolean {
    return this.analysis.comments.some(({ start, end }) => start < offset && offset <= end);
  }
}

function isDeclaredField({ meaning }: Occurrence): boolean {
  return meaning.kind === "field" && meaning.inDomain;
}

/** The very domain that a type came from, or one like it. A variant literal may know only some of its fields. */
function fieldOf(name: Name, { owner }: { owner: Type }, declaredFields: readonly Occurrence[]): Partial<Occurrence> {
  const symbol = fieldSymbol(name, owner);
  if (!symbol) return {};
  const candidates = declaredFields.filter((each) => each.name.name === name.name)
    .map(({ name, meaning }) => ({ name, owner: (meaning as Meaning & { kind: "field" }).owner }));
  const found = candidates.find((each) => each.owner === resolve(owner)) ??
    candidates.find((each) => fieldSymbol(name, each.owner) === symbol) ??
    candidates.find((each) => "fields" in resolve(owner) && each.owner.op === owner.op);
  return found ? { symbol: fieldSymbol(name, found.owner), declared: found.name } : { symbol };
}
