/** Tells which things the user has said must never be given up. */
import { lineOf } from "../diagnostics/render.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { userError } from "../errors.ts";
import type { Opener } from "./opening.ts";
import { placeOf } from "./places.ts";
import type { Thing } from "./things.ts";

/** A line of the specification, `file:line` for any file, or the name of a constraint. */
export type Mention = number | string;

function isMentioned({ family }: Thing, mention: Mention, specification: string): boolean {
  const [, file = specification, line] = /^(?:(.+):)?(\d+)$/.exec(`${mention}`) ?? [];
  if (line === undefined) return family.name?.toLowerCase() === `${mention}`.toLowerCase();
  const { span } = placeOf(family.wording?.span ?? family.body);
  const isInFile = span.source.name === file || span.source.name.replaceAll("\\", "/").endsWith(`/${file}`);
  return isInFile && lineOf(span) <= +line && +line <= lineOf({ ...span, start: span.end });
}

/**
 * The things again, as those that are kept and the others. A constraint is opened only where a part of it is named, as
 * in a letting. Throws a UserError for a mention of nothing.
 */
export function setApart(
  things: readonly Thing[],
  mentions: readonly Mention[],
  specification: string,
  opener: Opener,
): { kept: Thing[]; others: Thing[] } {
  const unmatched = new Set(mentions);
  const names = new Set<string>();
  const verdicts = new Map<Thing["family"], boolean>();
  const isKept = (thing: Thing): boolean => {
    if (thing.family.name) names.add(thing.family.name);
    if (!verdicts.has(thing.family)) {
      const matched = mentions.filter((mention) => isMentioned(thing, mention, specification));
      matched.forEach((mention) => unmatched.delete(mention));
      verdicts.set(thing.family, matched.length > 0);
    }
    return verdicts.get(thing.family)!;
  };
  const all = things.flatMap((thing) => {
    const parts = thing.kind === "constraint" && mentions.length > 0 ? opener.openFully([thing]) : [];
    const hasKeptParts = parts.filter(isKept).length > 0;
    return !isKept(thing) && hasKeptParts ? parts : [thing];
  });
  for (const mention of unmatched) {
    const hint = didYouMean(`${mention}`, names) ?? "give a line, FILE:LINE, or the comment above a constraint";
    throw userError(`\`${mention}\` is to be kept, but no constraint has that line or name`, undefined, hint);
  }
  return { kept: all.filter(isKept), others: all.filter((thing) => !isKept(thing)) };
}
