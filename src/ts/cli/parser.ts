/** Binds the table of commands to commander. No other file knows that library. */
import { Command as Commander, CommanderError, Option } from "commander";
import { userError } from "../errors.ts";
import { print } from "../run/streams.ts";
import { VERSION_LINE } from "../version.ts";
import { CONVENTIONS, flagDescription, flagSyntax } from "./help.ts";
import { type Command, type CommandName, COMMANDS, flagsOf } from "./table/commands.ts";
import { findCommand, regularise } from "./words.ts";

export interface Invocation {
  readonly name: CommandName;
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, unknown>>;
}

/** Called last, so that these flags come last in the help. */
function finish(parser: Commander, usage: string, after: string): Commander {
  return parser.usage(usage).addHelpText("after", `\n${after}`).exitOverride().optionsGroup("General:")
    .version(VERSION_LINE, "-V, --version", "Show the version.").helpOption("-?, --help", "Show this help.")
    .configureOutput({ writeOut: (text) => print(text), writeErr: () => {} });
}

function overview(): Commander {
  const parser = new Commander("conjure").helpCommand(false)
    .description("Conjure turns Essence specifications into constraint models, and solves them.");
  for (const [name, { summary }] of Object.entries(COMMANDS)) parser.command(name).description(summary);
  return finish(
    parser,
    "<command> [files] [flags]",
    "Example:\n  conjure solve knapsack.essence knapsack.param\n\n`conjure <command> --help` explains a command.",
  );
}

/** Commander only collects the uses of each flag. The table reads them. */
function parserFor(name: CommandName, uses: Map<string, string[]>): Commander {
  const command: Command = COMMANDS[name];
  const parser = new Commander(`conjure ${name}`).description(
    `${command.summary}. ${command.details ?? ""}\n\n${CONVENTIONS}`,
  );
  const syntax = new Map<Option, string>();
  for (const operand of command.operands) parser.argument(operand);
  for (const [heading, flags] of Object.entries(command.flags)) {
    for (const [key, flag] of Object.entries(flags)) {
      const option = new Option(`--${flag.name} <value>`, flagDescription(flag)).helpGroup(`${heading}:`);
      uses.set(key, []);
      syntax.set(option, flagSyntax(flag));
      parser.addOption(option.argParser((text) => void uses.get(key)!.push(text)));
    }
  }
  const examples = command.examples.map((example) => `  conjure ${name} ${example}`.trimEnd());
  parser.configureHelp({ optionTerm: (option) => syntax.get(option) ?? option.flags, minWidthToWrap: 20 });
  return finish(parser, [...command.operands, "[flags]"].join(" "), `Examples:\n${examples.join("\n")}`);
}

/** Gives nothing when the words asked for help or the version, which has then been printed. */
export function parseCommandLine(words: readonly string[]): Invocation | undefined {
  const { name, rest } = findCommand(words);
  const uses = new Map<string, string[]>();
  const parser = name ? parserFor(name, uses) : overview();
  const regular = name ? regularise(name, rest) : rest;
  // A suggestion is made for a flag's name alone.
  const known = new Set(parser.options.map((option) => option.long));
  const bare = regular.map((word) => /^--.+=/.test(word) && !known.has(word.split("=")[0]) ? word.split("=")[0] : word);
  try {
    parser.parse(bare, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    const [message, suggestion] = error.message.replace(/^error: /, "").split("\n");
    const hint = suggestion?.replace(/^\(D(.*)\)$/, "d$1") ?? `see \`${parser.name()} --help\``;
    throw userError(message.replace("option", "flag"), undefined, hint);
  }
  const values = flagsOf(COMMANDS[name!]).map(([key, flag]) => [key, flag.read(uses.get(key)!)]);
  return { name: name!, operands: parser.args, options: Object.fromEntries(values) };
}
