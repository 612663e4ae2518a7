/**
 * The structure of an instance, as one value. It is worked out for whichever program is loaded: a specification for
 * local search and `conjure analyse`, or its Essence' model for the flattener.
 */
import { reportAssignments } from "./assignments";
import { CoverRow, findCovers } from "./covers";
import { Derived, findDerived } from "./derived";
import { Findings, StructureKind } from "./finding";
import { findFlowByJob } from "./flow/by-job";
import { findFlowByPosition, reportFlow } from "./flow/by-position";
import { Flow } from "./flow/flow";
import { Instance } from "./normal/instance";
import { withPartition } from "./partitions";
import { Encoding } from "./routes/encoding";
import { findRoutes, reportRoutes } from "./routes/routes";
import { DistinctRow, findDistinctRows, findOneHots, OneHot } from "./rows";
import { accountFor, reportSchedule } from "./schedule/account";
import { HopefulRecogniser } from "./schedule/hopeful";
import { ScheduleRecogniser } from "./schedule/recognise";
import { Fact, Schedule } from "./schedule/schedule";
import { withSufficientRows } from "./sufficient";

export class Structure {
  findings: Findings = new Findings();
  oneHots: OneHot[] = [];
  distinctRows: DistinctRow[] = [];
  covers: CoverRow[] = [];
  derived: Derived[] = [];
  routes: Encoding | null = null;
  schedule: Schedule | null = null;
  /** Where there is one, it is a better way to search than the schedule. */
  flow: Flow | null = null;
  /** For each find, whether it is a route, holds times or is derived, and so is no assignment. */
  isExplained: bool[] = [];

  constructor(public instance: Instance) {
    this.isExplained = new Array<bool>(instance.variables.length);
    this.oneHots = findOneHots(instance);
    this.distinctRows = findDistinctRows(instance);
  }
}

/** Gives the facts that it was read from, or null if there is none. */
function findSchedule(structure: Structure, recogniser: ScheduleRecogniser): Fact[] | null {
  if (!recogniser.run(structure.oneHots, structure.distinctRows, structure.isExplained)) return null;
  structure.schedule = recogniser.schedule;
  accountFor(recogniser.schedule, recogniser.facts, structure.instance);
  return recogniser.facts;
}

function findTimes(structure: Structure, isForSearch: bool): void {
  const instance = structure.instance;
  const findings = structure.findings;
  const flow = structure.flow = findFlowByPosition(instance, structure.distinctRows, structure.isExplained, findings);
  if (flow !== null) return reportFlow(flow, findings, structure.isExplained);
  const facts = findSchedule(structure, new HopefulRecogniser(instance, isForSearch));
  if (facts === null) return;
  reportSchedule(structure.schedule!, findings, structure.isExplained);
  structure.flow = findFlowByJob(instance, structure.schedule!, facts);
}

/** Only what an engine that proves may go by. Routes, flows and assignments are suggestions, so it has none. */
export function findSureStructure(): Structure {
  const structure = new Structure(Instance.normalise());
  findSchedule(structure, new ScheduleRecogniser(structure.instance));
  return structure;
}

/** Of the loaded program, whose parameters are bound. It lasts until the job ends, unless the caller keeps it. */
export function findStructure(isForSearch: bool = true): Structure {
  const instance = withPartition(Instance.normalise(null, null, true));
  const structure = new Structure(instance);
  const findings = structure.findings;
  const routes = findRoutes(instance);
  const rows = findCovers(instance);
  structure.oneHots = withSufficientRows(structure.oneHots, rows, instance);
  // An order that only delays what follows, as set-up times do, may be a machine's as well as a route.
  if (routes === null || !routes.countsArcs()) findTimes(structure, isForSearch);
  if (routes !== null && (structure.schedule === null || !structure.schedule!.queues.length)) {
    structure.routes = routes;
    reportRoutes(routes, structure.isExplained, findings);
  }
  const derived = structure.derived = findDerived(instance);
  for (let i = 0; i < derived.length; i++) {
    findings.tally(StructureKind.Derived, derived[i].conjunct.statement);
    structure.isExplained[derived[i].cell.find] = true;
  }
  const covers = structure.covers = rows.filter((row: CoverRow) => !row.conjunct.isRecognised);
  for (let i = 0; i < covers.length; i++) {
    covers[i].conjunct.isRecognised = true;
    findings.tally(StructureKind.Cover, covers[i].conjunct.statement);
  }
  reportAssignments(instance, structure.oneHots, structure.isExplained, findings);
  return structure;
}
