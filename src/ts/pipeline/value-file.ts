/**
 * Binds the givens or the finds from a file. The core reads literals straight from the bytes; only what it does not
 * recognise is decoded, and only what it then still does not recognise is parsed.
 */
import { Buffer, isUtf8 } from "node:buffer";
import { checkValues, type Specification } from "../check/mod.ts";
import { type Role, unrequested } from "../check/values.ts";
import type { Core } from "../core/core.ts";
import type { Variable } from "../core/term.ts";
import { Writer } from "../core/wire.ts";
import { type Diagnostic, UserError } from "../errors.ts";
import { readSource } from "../formats/read.ts";
import type { InputFile, Source, Span, UnreadFile } from "../syntax/source.ts";
import { type Excerpt, mistakesOf, readExcerpt, readVerdict, type Verdict } from "./verdict.ts";

interface Reading {
  readonly extras: Excerpt[];
  readonly verdict: Verdict;
}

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
    const { verdict, extras } = raw && bytes.equals(file.bytes) ? raw : this.read({ bytes })!;
    if (verdict.kind === "unread") return this.parse(source);
    const place = spansIn(source, bytes);
    const missing = verdict.kind === "missing" ? verdict.names : [];
    const warnings = extras.map((extra) => unrequested(this.role, extra.name, place(extra)!, missing));
    return this.conclude(verdict, warnings, source.name, place);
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
    const reply = this.core.run("readValues", new Writer().int(address).int(bytes.length).bool(isJson));
    return { extras: reply.list(() => readExcerpt(reply)), verdict: readVerdict(reply, this.core) };
  }

  private parse(source: Source): Diagnostic[] {
    const { program, warnings } = checkValues(this.specification, source, this.role, this.givenMembers());
    this.expect();
    const verdict = readVerdict(this.core.run("bindValues", this.core.writeTerm(new Writer(), program)), this.core);
    const place = ({ name }: Excerpt) =>
      program.args.find(({ args }) => (args[0].payload as Variable).name === name)?.span;
    return this.conclude(verdict, warnings, source.name, place);
  }

  private givenMembers(): Map<Variable, string[]> | undefined {
    if (this.role === "parameters") return undefined;
    const { givens, enums } = this.specification;
    const reply = this.core.run("givenMembers");
    return new Map(givens.filter((given) => enums.has(given)).map((type) => [type, reply.list(() => reply.text())]));
  }

  private conclude(
    verdict: Verdict,
    warnings: Diagnostic[],
    name: string | undefined,
    place: (excerpt: Excerpt) => Span | undefined,
  ): Diagnostic[] {
    if (verdict.kind === "accepted") return warnings;
    throw new UserError([...warnings, ...mistakesOf(verdict, this.specification, { role: this.role, name, place })]);
  }
}

/** Turns offsets in `bytes`, the UTF-8 of the source, into spans. Going on from the last offset keeps many linear. */
function spansIn(source: Source, bytes: Buffer): (excerpt: Excerpt) => Span | undefined {
  let [byte, unit] = [0, 0];
  const unitAt = (offset: number): number => {
    if (offset < byte) [byte, unit] = [0, 0];
    unit += bytes.toString("utf8", byte, byte = offset).length;
    return unit;
  };
  return ({ start, end }) => start < 0 ? undefined : { source, start: unitAt(start), end: unitAt(end) };
}
