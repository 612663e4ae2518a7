/** What several commands do first: read a specification and report its warnings. */
import { checkSpecification, type Specification } from "../check/mod.ts";
import { readSource } from "../formats/read.ts";
import { readInput } from "../run/files.ts";
import type { Log } from "../run/log.ts";

export function loadSpecification(path: string, log: Log): Specification {
  const specification = checkSpecification(readSource(readInput(path)));
  log.report(specification.warnings);
  return specification;
}
