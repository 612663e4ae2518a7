/** What the core says of a file of values or of a solution. `as-core/eval/verdict.ts` is the other side. */
import type { Specification } from "../check/mod.ts";
import type { Role } from "../check/values.ts";
import type { Core } from "../core/core.ts";
import type { Reader } from "../core/wire.ts";
import { lineOf } from "../diagnostics/render.ts";
import type { Diagnostic } from "../errors.ts";
import type { Span } from "../syntax/source.ts";

/** Offsets in bytes; -1 where the core does not know the place. */
export interface Excerpt {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export type Verdict =
  | { kind: "accepted" | "unread" }
  | { kind: "wrong"; message: string; at: Excerpt }
  | { kind: "missing"; names: string[] }
  | { kind: "false"; statement: number; bindings: string[]; parts: (Span | undefined)[] };

const KINDS = ["accepted", "unread", "wrong", "missing", "false"] as const;

export function readExcerpt(reply: Reader): Excerpt {
  return { name: reply.text(), start: reply.int(), end: reply.int() };
}

export function readVerdict(reply: Reader, core: Core): Verdict {
  const kind = KINDS[reply.int()];
  const texts = () => reply.list(() => reply.text());
  if (kind === "wrong") return { kind, message: reply.text(), at: readExcerpt(reply) };
  if (kind === "missing") return { kind, names: texts() };
  if (kind !== "false") return { kind };
  return { kind, statement: reply.int(), bindings: texts(), parts: reply.list(() => core.span(reply.int())) };
}

/** The mistakes that a verdict stands for. `place` finds a part of the file, which is called `fileName`. */
export function mistakesOf(
  verdict: Verdict,
  specification: Specification,
  file?: { role: Role; name?: string; place: (excerpt: Excerpt) => Span | undefined },
): Diagnostic[] {
  const declaration = (name: string) => specification.globals.get(name)?.declared;
  if (verdict.kind === "false") return [falsehood(verdict, specification)];
  if (verdict.kind === "wrong") {
    return [{
      severity: "error",
      message: verdict.message,
      span: file?.place(verdict.at) ?? declaration(verdict.at.name),
    }];
  }
  if (verdict.kind !== "missing") return [];
  return verdict.names.map((name) => {
    const isType = [...specification.enums.keys()].some((variable) => variable.name === name);
    const subject = `the ${file?.role === "solution" ? "find" : "given"} \`${name}\``;
    return {
      severity: "error",
      message: file?.name === undefined
        ? `${subject} needs a parameter file`
        : `${file.name} has no value for ${subject}`,
      span: declaration(name),
      hint: `give it one with \`letting ${name} be ${isType ? "new type enum {...}" : "..."}\``,
    };
  });
}

function falsehood(
  { statement, bindings, parts }: Verdict & { kind: "false" },
  { program }: Specification,
): Diagnostic {
  const { op, args, span = args[0].span } = program.args[statement];
  const line = span ? ` on line ${lineOf(span)}` : "";
  if (op !== "Where" && op !== "Constraint") {
    return { severity: "error", message: `the objective${line} is undefined for this solution`, span };
  }
  // A part can lie in a letting, which says less than the place where the letting is used.
  const part = parts.findLast((part) =>
    part && part.source === span?.source && part.start >= span.start && part.end <= span.end
  );
  const subject = op === "Where" ? "the parameters break the `where` condition" : "the solution breaks the constraint";
  const message = `${subject}${line}${bindings.length > 0 ? `, at ${bindings.join(", ")}` : ""}`;
  return { severity: "error", message, span: part ?? span };
}
