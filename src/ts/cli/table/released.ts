/**
 * The names that have been released. An abbreviation that fits one of them keeps that meaning when a newer name comes
 * to fit it too.
 */

const GENERAL = "log-level limit-time diagnostics help version";

/** Each command, with its own flags. */
const RELEASED: Readonly<Record<string, string>> = {
  "solve": `number-of-solutions all-optima pareto print-solutions validate-solutions copy-solutions
    solutions-in-one-file use-existing-models solver backend savilerow-options solver-options threads jobs
    limit-time-per-run runsolver-cpu-time-limit runsolver-wall-time-limit runsolver-memory-limit resume race shard
    slurm sbatch-options wait dry-run strategy-q strategy-a representations representations-finds
    representations-givens representations-auxiliaries representations-quantifieds representations-cuts channelling
    representation-levels unnamed-symmetry-breaking seed limit-models choices follow-model generate-streamliners
    responses responses-representation portfolio output-directory numbering-start smart-filenames output-format
    line-width log-choices verbose-trail rewrites-trail log-rule-attempts log-rule-successes log-rule-fails`,
  "explain": "relax why-not format solver backend savilerow-options solver-options threads",
  "modelling": `strategy-q strategy-a representations representations-finds representations-givens
    representations-auxiliaries representations-quantifieds representations-cuts channelling representation-levels
    unnamed-symmetry-breaking seed limit-models choices follow-model generate-streamliners responses
    responses-representation portfolio estimate-number-of-models output-directory numbering-start smart-filenames
    output-format line-width log-choices verbose-trail rewrites-trail log-rule-attempts log-rule-successes
    log-rule-fails`,
  "translate-parameter": "eprime essence-param eprime-param output-format line-width",
  "translate-solution": "eprime essence-param eprime-solution essence-solution output-format line-width",
  "validate-solution": "essence param solution output-format line-width",
  "show": "out",
  "type-check": "",
  "pretty": "normalise-quantified remove-unused keep-comments output-format line-width",
  "format": "check line-width",
  "diff": "output-format line-width",
  "split": "output-directory output-format line-width",
  "symmetry-detection": "json output-format line-width",
  "parameter-generator": "MININT MAXINT tunable essence-out output-format line-width",
  "autoig": "generator-to-irace remove-aux output-format line-width",
  "boost": "output-format line-width",
  "streamlining": "output-format line-width",
  "ide": "dump-declarations dump-representations representation-levels line-width",
  "playground": "port",
  "lsp": "stdio clientProcessId loglevel limittime",
  "solvers": "",
  "report": "format out",
  "task": "",
  "completions": "",
};

export function releasedCommands(): string[] {
  return Object.keys(RELEASED);
}

/** With their dashes. */
export function releasedFlags(command: string): string[] {
  return Object.hasOwn(RELEASED, command)
    ? `${RELEASED[command]} ${GENERAL}`.match(/\S+/g)!.map((name) => `--${name}`)
    : [];
}
