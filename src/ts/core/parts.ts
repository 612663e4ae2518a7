/**
 * The core is built as several modules, because an engine validates all of a module's code at every start. Each has
 * the jobs that it lists, and the common ones.
 */
import type { Root } from "../../../build/out/core.js";

export type Job = keyof Root;

export const COMMON_JOBS = ["lastFailure", "limitMemory", "loadProgram"] as const;

const FILE_JOBS = [
  "expectValues",
  "makeRoom",
  "readValues",
  "bindValues",
  "givenMembers",
  "validateSolution",
  "objectiveValue",
  "printSolution",
  "printBranching",
] as const;

const VALUE_JOBS = [
  ...FILE_JOBS,
  "printParameters",
  "showTerm",
  "loadModel",
  "encodeParameters",
  "encodeSolution",
  "decodeSolution",
  "classifySolution",
] as const;

const REPAIR_JOBS = ["flattenForRepairs", "openRepair", "keepRepair", "relatedSources"] as const;

export const PARTS = {
  modelling: ["planModels", "makeModel"],
  values: VALUE_JOBS,
  solving: [...VALUE_JOBS, "flattenModel", "flattenCpModel", ...REPAIR_JOBS, "estimateSize", "bruteForce"],
  local: [
    ...FILE_JOBS,
    "startSearch",
    "continueSearch",
    "takeSolution",
    "adoptSolution",
    "auditSearch",
    "trySwaps",
    "analyseStructure",
  ],
  data: ["layOutData", "outlineData", "pruneData"],
} as const satisfies Record<string, readonly Job[]>;

export type Part = keyof typeof PARTS;
