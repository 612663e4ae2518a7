/** The numbers of fields and enumerations in OR-Tools' `cp_model.proto`. */

export enum ModelField {
  Variables = 2,
  Constraints = 3,
  Objective = 4,
  SearchStrategy = 5,
  SolutionHint = 6,
}

export enum HintField {
  Vars = 1,
  Values = 2,
}

export enum VariableField {
  Domain = 2,
}

export enum ConstraintField {
  EnforcementLiteral = 2,
  BoolOr = 3,
  BoolAnd = 4,
  IntDiv = 7,
  IntMod = 8,
  IntProd = 11,
  Linear = 12,
  AllDiff = 13,
  Element = 14,
  Circuit = 15,
  Table = 16,
  Interval = 19,
  NoOverlap = 20,
  Cumulative = 22,
  Routes = 23,
  LinMax = 27,
}

/** Of the messages that are one list: a BoolArgumentProto, an AllDifferentConstraintProto and a NoOverlapConstraintProto. */
export enum ListField {
  Items = 1,
}

/** Of a LinearExpressionProto, which ends in an offset, and a LinearConstraintProto, which ends in a domain. */
export enum LinearField {
  Vars = 1,
  Coeffs = 2,
  Offset = 3,
  Domain = 3,
}

/** Of a LinearArgumentProto. */
export enum FunctionField {
  Target = 1,
  Exprs = 2,
}

export enum ElementField {
  Index = 4,
  Target = 5,
  Exprs = 6,
}

export enum TableField {
  Values = 2,
  Exprs = 4,
}

export enum IntervalField {
  Start = 4,
  End = 5,
  Size = 6,
}

export enum CumulativeField {
  Capacity = 1,
  Intervals = 2,
  Demands = 3,
}

/** Heads and literals are the next two fields. */
export enum TailsField {
  OfRoutes = 1,
  OfCircuit = 3,
}

export enum ObjectiveField {
  Vars = 1,
  Coeffs = 4,
}

export enum StrategyField {
  VariableSelection = 2,
  DomainReduction = 3,
  Exprs = 5,
}

export enum VariableSelection {
  First = 0,
  MinDomainSize = 3,
  MaxDomainSize = 4,
}

export enum DomainReduction {
  MinValue = 0,
  LowerHalf = 2,
}
