/** Makes docs/cli.md from the table of commands. Run it with `npm run docs`. */
import { join } from "node:path";
import { ROOT, write } from "../build/files.ts";
import { CONVENTIONS, flagDescription, flagSyntax } from "../src/ts/cli/help.ts";
import { type Command, COMMANDS } from "../src/ts/cli/table/commands.ts";
import type { Flags } from "../src/ts/cli/table/flag.ts";
import { GENERAL } from "../src/ts/cli/table/groups.ts";

export const REFERENCE = join(ROOT, "docs/cli.md");

function table(heading: string, flags: Flags): string {
  const rows = Object.values(flags).map((flag) => [`\`${flagSyntax(flag)}\``, flagDescription(flag)]);
  return [[heading, ""], ["---", "---"], ...rows].map((row) =>
    `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`
  ).join("\n");
}

function section(name: string, { summary, details, operands, flags, examples }: Command): string {
  const usage = `conjure ${[name, ...operands].join(" ")} [flags]`;
  return [
    `## ${name}`,
    `\`${usage}\``,
    `${summary}.${details ? ` ${details}` : ""}`,
    ["```sh", ...examples.map((example) => `conjure ${name} ${example}`.trimEnd()), "```"].join("\n"),
    ...Object.entries(flags).filter(([, group]) => group !== GENERAL).map(([heading, group]) => table(heading, group)),
  ].join("\n\n");
}

export function reference(): string {
  const commands = Object.entries<Command>(COMMANDS);
  return `<!-- Made by \`npm run docs\` from src/ts/cli/table/. Edit the table, not this page. -->

# Command line

| command | what it does |
| --- | --- |
${commands.map(([name, { summary }]) => `| [\`${name}\`](#${name}) | ${summary} |`).join("\n")}

A flag's value follows \`=\` or a space, or joins a short flag, as in \`-ax\`. ${CONVENTIONS}
Every command takes \`-?\` or \`--help\`, \`-V\` or \`--version\`, and these:

${table("General", GENERAL)}

## Exit codes

| code | meaning |
| --- | --- |
| 0 | Success. That includes \`No solutions found.\`, and a \`solve\` or \`modelling\` that stopped itself at its time limit and kept what it had. |
| 1 | A fault in Conjure. For \`diff\`, the files differ. |
| 2 | A fault in the files or the command line, a solution that does not validate, or a solver that failed or ran out of memory. |
| 124 | The time limit passed in the middle of a step that has no partial result. |
| 129, 130, 143 | Ended by SIGHUP, Ctrl-C or SIGTERM. \`solve\` keeps the solutions that it had. |
| 141 | Standard output was closed. |

## Shell completion

| shell | add to its start-up file |
| --- | --- |
| bash | \`eval "$(conjure completions bash)"\` |
| zsh | \`eval "$(conjure completions zsh)"\`, after \`compinit\` |
| fish | \`conjure completions fish \\| source\` |

${commands.map(([name, command]) => section(name, command)).join("\n\n")}
`;
}

if (import.meta.main) write(REFERENCE, reference());
