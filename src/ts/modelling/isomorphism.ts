/** What `--up-to-isomorphism` refuses and warns of. */
import type { Specification } from "../check/mod.ts";
import { type Diagnostic, userError } from "../errors.ts";
import { countedFinds, mentionsType, unnamedTypes } from "../pipeline/classes.ts";
import { goalOf } from "../pipeline/search.ts";
import { toldApart } from "./interchangeable.ts";
import type { ModellingOptions } from "./options.ts";

interface Flags extends Pick<ModellingOptions, "unnamedSymmetryBreaking"> {
  readonly allOptima?: boolean;
  readonly startFrom?: unknown;
  readonly fewestChanges?: boolean;
}

/** Throws a UserError if the flag cannot apply. Gives the warnings. */
export function checkUpToIsomorphism(specification: Specification, flags: Flags): Diagnostic[] {
  const refuse = (reason: string, hint?: string): never => {
    throw userError(`--up-to-isomorphism ${reason}`, undefined, hint);
  };
  const [{ name }, unnamed, finds] = [specification.source, unnamedTypes(specification), countedFinds(specification)];
  const renames = "renames the members of unnamed types";
  if (unnamed.length === 0) {
    refuse(`${renames}, and ${name} has no unnamed type`, "declare one with `letting Point be new type of size n`");
  }
  if (!unnamed.some((each) => finds.some(({ type }) => mentionsType(type, each)))) {
    const which = finds.length < specification.finds.length ? "that `branching on` names" : `of ${name}`;
    refuse(`${renames}, and no find ${which} has an unnamed type in its domain`);
  }
  if (goalOf(specification).optimising && !flags.allOptima) {
    refuse("lists solutions, and with an objective only one is wanted", "add --all-optima for each class of optima");
  }
  if (flags.startFrom !== undefined || flags.fewestChanges) {
    refuse("does not go with --start-from, since a start tells the members of unnamed types apart");
  }
  if ((flags.unnamedSymmetryBreaking ?? "none") !== "none") {
    refuse("breaks symmetry by itself", "leave out --unnamed-symmetry-breaking");
  }
  return [...toldApart(specification)].map(([type, span]) => ({
    severity: "warning",
    message:
      `a constraint may tell the members of \`${type.name}\` apart, so the model keeps their symmetry and the search is slower`,
    span,
    hint: "each class that has a solution is still given once, though not every renaming of it need be a solution",
  }));
}
