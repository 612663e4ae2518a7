/**
 * Binds the givens or the finds from a file. The core reads literals straight from the bytes; only what it does not
 * recognise is decoded, and only the lettings that it then still does not recognise are parsed.
 */
import { Buffer, isUtf8 } from "node:buffer";
import { checkValues, type Specification } from "../check/mod.ts";
import { tagOf } from "../check/types.ts";
import { type Role, unrequested } from "../check/values.ts";
import type { Core } from "../core/core.ts";
import { type Term, term, textTerm, type Variable, varTerm } from "../core/term.ts";
import { Writer } from "../core/wire.ts";
import { type Diagnostic, OutOfMemory, UserError } from "../errors.ts";
import { readSource } from "../formats/read.ts";
import type { InputFile, Source, Span, UnreadFile } from "../syntax/source.ts";
import { Extract } from "./extract.ts";
import { withJsonPath } from "./json-path.ts";
import { type Excerpt, mistakesOf, readExcerpt, readVerdict, type Verdict } from "./verdict.ts";

interface Reading {
  readonly extras: (Excerpt & { valueEnd: number })[];
  /** The lettings that are left to the parser, if the others were read. */
  readonly deferred: Excerpt[];
  readonly bound: string[];
  readonly verdict: Verdict;
}

type Place = (excerpt: Excerpt) => Span | undefined;

const OPEN_CURLY = 0x7b;
const SPACE = 0x20;

export class ValueFiles {
  private readonly core: Core;
  private readonly specification: Specification;
  private readonly role: Role;

  constructor(core: Core, specification: Specification, role: Role) {
    this.core = core;
    this.specification = specification;
    this.role = role;
  }

  /** Returns the warnings. No file is as an empty one. */
  bind(file: InputFile | UnreadFile | undefined): Diagnostic[] {
    if (!file) return this.conclude(this.read({ bytes: new Uint8Array() })!.verdict, [], undefined, () => undefined);
    const raw = this.read(file);
    if (raw?.verdict.kind === "accepted" && raw.extras.length === 0) return [];
    const source = readSource(file);
    const bytes = Buffer.from(source.text);
    const reading = raw && bytes.equals(file.bytes) ? raw : this.read({ bytes })!;
    const { verdict, extras } = reading;
    const place = spansIn(source, bytes);
    if (verdict.kind === "unread") return this.parseDeferred(source, reading, place) ?? this.parse(source);
    const missing = verdict.kind === "missing" ? verdict.names : [];
    const warnings = extras.map((extra) => unrequested(this.role, extra.name, place(extra)!, missing));
    const span = verdict.kind === "wrong" && /^\s*\{/.test(source.text) && place(verdict.at);
    const named = span ? { ...verdict, message: withJsonPath(verdict.message, span, this.specification) } : verdict;
    return this.conclude(named, warnings, source.name, place);
  }

  private expect(): void {
    this.core.run("expectValues", new Writer().bool(this.role === "solution"));
  }

  /** Gives nothing unless the file is in UTF-8. */
  private read(file: Pick<InputFile, "bytes"> | UnreadFile): Reading | undefined {
    const size = "readInto" in file ? file.size : file.bytes.length;
    this.expect();
    const address = this.core.run("makeRoom", new Writer().int(Math.min(size, 2 ** 31 - 1))).int();
    let bytes = this.core.view(address, size);
    if ("readInto" in file) bytes = bytes.subarray(0, file.readInto(bytes));
    else bytes.set(file.bytes);
    if (!isUtf8(bytes)) return undefined;
    const isJson = bytes.find((byte) => byte > SPACE) === OPEN_CURLY;
    const request = new Writer().int(address).int(bytes.length).bool(isJson);
    const wanted = this.role === "solution" ? this.specification.finds : this.specification.givens;
    const tagged = wanted.filter(({ type }) => withTags(type) !== type);
    request.int(tagged.length);
    for (const each of tagged) this.core.writeTerm(this.core.writeTerm(request, varTerm(each)), withTags(each.type));
    const reply = this.core.run("readValues", request);
    return {
      extras: reply.list(() => ({ ...readExcerpt(reply), valueEnd: reply.int() })),
      deferred: reply.list(() => ({ name: "", start: reply.int(), end: reply.int() })),
      bound: reply.list(() => reply.text()),
      verdict: readVerdict(reply, this.core),
    };
  }

  private parse(source: Source): Diagnostic[] {
    const members = this.role === "solution" ? this.givenMembers() : undefined;
    const { program, warnings } = checkValues(this.specification, source, this.role, members);
    this.expect();
    return this.bindParsed(program, warnings, source.name, () => undefined);
  }

  /** Parses only the lettings that the core left, with those that they name. Gives nothing if they cannot stand apart. */
  private parseDeferred(source: Source, { deferred, extras, bound }: Reading, place: Place): Diagnostic[] | undefined {
    if (deferred.length === 0) return undefined;
    const spans = deferred.map((letting) => place(letting)!);
    const unused = new Map(extras.map((extra) => [extra, place({ ...extra, end: extra.valueEnd })!]));
    for (const { start, end } of spans) {
      const text = source.text.slice(start, end);
      for (const [extra, span] of unused) {
        if (text.includes(extra.name.split(/["\\]/)[0]) && unused.delete(extra)) spans.push(span);
      }
    }
    const extract = new Extract(source, spans);
    const ignored = [...unused.keys()].map((extra) => unrequested(this.role, extra.name, place(extra)!, []));
    const read = new Set(bound);
    try {
      const { program, warnings } = checkValues(this.specification, extract, this.role, this.givenMembers(), read);
      if (program.args.some((letting) => read.has(nameOf(letting)))) return undefined;
      return extract.inOriginal(this.bindParsed(program, [...ignored, ...warnings], source.name, place));
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof OutOfMemory) throw error;
      throw new UserError(extract.inOriginal(error.diagnostics));
    }
  }

  private bindParsed(program: Term, warnings: Diagnostic[], fileName: string, placeRead: Place): Diagnostic[] {
    const bind = (asWritten: boolean) =>
      this.core.run("bindValues", this.core.writeTerm(new Writer().bool(asWritten), program));
    let verdict: Verdict;
    try {
      verdict = readVerdict(bind(false), this.core);
    } catch (error) {
      // Equal terms share the span of the first. Copies with their own are never freed, so they are made only for this.
      if (error instanceof UserError && error.diagnostics[0].span?.source.name !== fileName) bind(true);
      throw error;
    }
    const place: Place = (at) => placeRead(at) ?? program.args.find((letting) => nameOf(letting) === at.name)?.span;
    return this.conclude(verdict, warnings, fileName, place);
  }

  givenMembers(): Map<Variable, string[]> {
    const { givens, enums } = this.specification;
    const reply = this.core.run("givenMembers");
    return new Map(givens.filter((given) => enums.has(given)).map((type) => [type, reply.list(() => reply.text())]));
  }

  private conclude(
    verdict: Verdict,
    warnings: Diagnostic[],
    name: string | undefined,
    place: Place,
  ): Diagnostic[] {
    if (verdict.kind === "accepted") return warnings;
    throw new UserError([...warnings, ...mistakesOf(verdict, this.specification, { role: this.role, name, place })]);
  }
}

/** The core knows no tags, so its reader is told of each as a Label. */
function withTags(type: Term): Term {
  const tag = tagOf(type);
  if (tag !== undefined) return term("Label", [textTerm(tag), term("TInt")]);
  const args = type.args.map(withTags);
  return args.every((arg, i) => arg === type.args[i]) ? type : term(type.op, args);
}

function nameOf(letting: Term): string {
  return (letting.args[0].payload as Variable).name;
}

/** Turns offsets in `bytes`, the UTF-8 of the source, into spans. Going on from the last offset keeps many linear. */
function spansIn(source: Source, bytes: Buffer): Place {
  let [byte, unit] = [0, 0];
  const unitAt = (offset: number): number => {
    if (offset < byte) [byte, unit] = [0, 0];
    unit += bytes.toString("utf8", byte, byte = offset).length;
    return unit;
  };
  return ({ start, end }) => start < 0 ? undefined : { source, start: unitAt(start), end: unitAt(end) };
}
