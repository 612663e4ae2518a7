/** What each file in `commands/` exports as `run`, and how it is loaded: only when it is the one asked for. */
import type { Log } from "../run/log.ts";
import type { CommandName, Options } from "./table/commands.ts";

/** Gives the exit code, or nothing for 0. Operands have been counted against the table. */
export type Run<N extends CommandName> = (
  operands: readonly string[],
  options: Options<N>,
  log: Log,
) => Promise<number | void> | number | void;

export const LOADERS: { readonly [N in CommandName]: () => Promise<{ run: Run<N> }> } = {
  "solve": () => import("./commands/solve.ts"),
  "explain": () => import("./commands/explain.ts"),
  "analyse": () => import("./commands/analyse.ts"),
  "score": () => import("./commands/score.ts"),
  "modelling": () => import("./commands/modelling.ts"),
  "translate-parameter": () => import("./commands/translate-parameter.ts"),
  "translate-solution": () => import("./commands/translate-solution.ts"),
  "validate-solution": () => import("./commands/validate-solution.ts"),
  "show": () => import("./commands/show.ts"),
  "template": () => import("./commands/template.ts"),
  "type-check": () => import("./commands/type-check.ts"),
  "pretty": () => import("./commands/pretty.ts"),
  "format": () => import("./commands/format.ts"),
  "diff": () => import("./commands/diff.ts"),
  "split": () => import("./commands/split.ts"),
  "symmetry-detection": () => import("./commands/symmetry-detection.ts"),
  "parameter-generator": () => import("./commands/parameter-generator.ts"),
  "autoig": () => import("./commands/autoig.ts"),
  "boost": () => import("./commands/boost.ts"),
  "streamlining": () => import("./commands/streamlining.ts"),
  "ide": () => import("./commands/ide.ts"),
  "lsp": () => import("./commands/lsp.ts"),
  "playground": () => import("./commands/playground.ts"),
  "solvers": () => import("./commands/solvers.ts"),
  "report": () => import("./commands/report.ts"),
  "task": () => import("./commands/task.ts"),
  "notices": () => import("./commands/notices.ts"),
  "completions": () => import("./commands/completions.ts"),
};
