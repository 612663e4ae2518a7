/** `conjure completions`: a script for bash, zsh or fish, made from the table of commands. */
import { userError } from "../../errors.ts";
import { print } from "../../run/streams.ts";
import type { Run } from "../command.ts";
import { type Command, COMMANDS, flagsOf, SHELLS } from "../table/commands.ts";
import type { Flag } from "../table/flag.ts";

function eachCommand(write: (name: string, flags: Flag[], command: Command) => string | string[]): string {
  return Object.entries(COMMANDS)
    .flatMap(([name, command]) => write(name, flagsOf(command).map(([, flag]) => flag), command)).join("\n");
}

/** The first clause of a help text, without the characters that are special inside a shell's quotes. */
function brief(help: string): string {
  return help.split(/[.:](?: |$)/)[0].replace(/['`\\[\]]/g, "");
}

const takesPath = (flag: Flag): boolean => flag.placeholder === "FILE" || flag.placeholder === "DIR";

function bash(): string {
  const names = eachCommand((name, flags) => {
    const words = flags.map((flag) => `--${flag.name}${flag.placeholder ? "=" : ""}`);
    return `    ${name}) words="--help ${words.join(" ")}" ;;`;
  });
  const values = eachCommand((name, flags) =>
    flags.filter((flag) => flag.choices).map((flag) =>
      `    "${name} --${flag.name}") words="${flag.choices!.join(" ")}" ;;`
    )
  );
  return `_conjure() {
  local word=\${COMP_WORDS[COMP_CWORD]} flag=\${COMP_WORDS[COMP_CWORD-1]} words=
  # Bash makes the = of --flag=value a word of its own.
  if [[ $word == = ]]; then word=; elif [[ $flag == = ]]; then flag=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then
    words="${Object.keys(COMMANDS).join(" ")} --help --version"
  elif [[ $word == -* ]]; then case \${COMP_WORDS[1]} in
${names}
  esac; else case "\${COMP_WORDS[1]} $flag" in
${values}
  esac; fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  if [[ \${COMPREPLY[0]} == *= ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -o default -F _conjure conjure
`;
}

function zsh(): string {
  const specification = (flag: Flag): string => {
    const action = flag.choices ? `(${flag.choices.join(" ")})` : takesPath(flag) ? "_files" : " ";
    return `'*--${flag.name}${flag.placeholder ? "=" : ""}[${brief(flag.help)}]${
      flag.placeholder ? `:value:${action}` : ""
    }'`;
  };
  return `#compdef conjure
_conjure() {
  local -a names=(
${eachCommand((name, _, { summary }) => `    '${name}:${brief(summary)}'`)}
  )
  if ((CURRENT == 2)); then _describe command names || _files; return; fi
  shift words
  ((CURRENT--))
  case $words[1] in
${
    eachCommand((name, flags) =>
      `    ${name}) _arguments ${[...flags.map(specification), "'*:file:_files'"].join(" \\\n      ")} ;;`
    )
  }
    *) _files ;;
  esac
}
if [[ $funcstack[1] == _conjure ]]; then _conjure "$@"; else compdef _conjure conjure; fi
`;
}

function fish(): string {
  return eachCommand((name, flags, { summary }) => [
    `complete -c conjure -n __fish_use_subcommand -a ${name} -d '${brief(summary)}'`,
    ...flags.map((flag) => {
      const value = flag.choices
        ? ` -x -a '${flag.choices.join(" ")}'`
        : takesPath(flag)
        ? " -r"
        : flag.placeholder
        ? " -x"
        : "";
      const names = `-l ${flag.name}${flag.short ? ` -s ${flag.short}` : ""}`;
      return `complete -c conjure -n '__fish_seen_subcommand_from ${name}' ${names}${value} -d '${brief(flag.help)}'`;
    }),
  ]) + "\n";
}

export const run: Run<"completions"> = ([name]) => {
  const shell = SHELLS.find((shell) => shell === name);
  if (!shell) throw userError(`there are completions for ${SHELLS.join(", ")}, but not for \`${name}\``);
  print({ bash, zsh, fish }[shell]());
};
