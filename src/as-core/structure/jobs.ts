/** The job behind `conjure analyse`. `ts/pipeline/structure.ts` is the other side. */
import { Reply, Request } from "../base/wire";
import { arg, spanOf } from "../term/arena";
import { writtenProgram } from "../term/places";
import { writeOutline } from "./outline";
import { findStructure, Structure } from "./structure";

function spanAt(statement: i32): i32 {
  return spanOf(arg(writtenProgram(), statement));
}

/** For each statement, how many of its conjuncts no structure accounts for. One that gave a finding has none. */
function leftOver(structure: Structure): i32[] {
  const instance = structure.instance;
  const counts = new Array<i32>(instance.steps.length);
  for (let i = 0; i < instance.conjuncts.length; i++) {
    if (!instance.conjuncts[i].isRecognised) counts[instance.conjuncts[i].statement]++;
  }
  for (let i = 0; i < structure.findings.all.length; i++) counts[structure.findings.all[i].statement] = 0;
  return counts;
}

/**
 * Request: whether the outline is wanted, which is then all of the reply.
 *
 * Reply: a list of findings, each its kind, span and size; then a list of the constraints that have no structure, each
 * its span and the turns of loops that it took.
 */
export function analyseStructure(request: Request, reply: Reply): void {
  const isOutlined = request.bool();
  const structure = findStructure(false);
  if (isOutlined) return writeOutline(structure, reply);
  const findings = structure.findings.all;
  reply.int(findings.length);
  for (let i = 0; i < findings.length; i++) {
    reply.int(findings[i].kind);
    reply.int(spanAt(findings[i].statement));
    reply.int(findings[i].size);
  }
  const counts = leftOver(structure);
  const plain: i32[] = [];
  for (let i = 0; i < counts.length; i++) if (counts[i]) plain.push(i);
  reply.int(plain.length);
  for (let i = 0; i < plain.length; i++) {
    reply.int(spanAt(plain[i]));
    reply.long(structure.instance.steps[plain[i]]);
  }
}
