/**
 * The structure of an instance, as one value. It is worked out for whichever program is loaded: a specification for
 * local search and `conjure analyse`, or its Essence' model for the flattener.
 */
import { reportAssignments } from "./assignments";
import { CoverRow, findCovers } from "./covers";
import { Derived, findDerived } from "./derived";
import { Findings, StructureKind } from "./finding";
import { Instance } from "./normal/instance";
import { DistinctRow, findDistinctRows, findOneHots, OneHot } from "./rows";

export class Structure {
  findings: Findings = new Findings();
  oneHots: OneHot[] = [];
  distinctRows: DistinctRow[] = [];
  covers: CoverRow[] = [];
  derived: Derived[] = [];
  /** For each find, whether it is a route, holds times or is derived, and so is no assignment. */
  isExplained: bool[] = [];

  constructor(public instance: Instance) {}
}

/** Of the loaded program, whose parameters are bound. It lasts until the job ends, unless the caller keeps it. */
export function findStructure(): Structure {
  const instance = Instance.normalise();
  const structure = new Structure(instance);
  const findings = structure.findings;
  structure.isExplained = new Array<bool>(instance.variables.length);
  structure.oneHots = findOneHots(instance);
  structure.distinctRows = findDistinctRows(instance);
  const derived = structure.derived = findDerived(instance);
  for (let i = 0; i < derived.length; i++) {
    findings.tally(StructureKind.Derived, derived[i].conjunct.statement);
    structure.isExplained[derived[i].cell.find] = true;
  }
  const covers = structure.covers = findCovers(instance);
  for (let i = 0; i < covers.length; i++) findings.tally(StructureKind.Cover, covers[i].conjunct.statement);
  reportAssignments(instance, structure.oneHots, structure.isExplained, findings);
  return structure;
}
