/** The wording of a flag's help, shared by `--help` and the reference page. */
import type { Flag } from "./table/flag.ts";

export function flagSyntax({ name, short, placeholder }: Flag): string {
  return `${short ? `-${short}, ` : ""}--${name}${placeholder ? `=${placeholder}` : ""}`;
}

export function flagDescription(flag: Flag): string {
  // The strategies and counts are explained in their own words.
  const listed = flag.choices && flag.choices.length > 1 && flag.placeholder !== "STRATEGY";
  return [flag.help, listed && `One of ${flag.choices.join(", ")}.`, flag.default && `Default: ${flag.default}.`]
    .filter(Boolean).join(" ");
}

export const CONVENTIONS = "A switch is turned off with =no, =off or =false. " +
  "Commands and long flags may be cut short while they stay unambiguous.";
