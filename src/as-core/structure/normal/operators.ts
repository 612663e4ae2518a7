/** Takes apart the operators on collections that structure is commonly written with. */
import { evaluate } from "../../eval/evaluate";
import * as mk from "../../generated/make";
import { AnyBinary, Matrix, Project, Slice } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { opOf, Term } from "../../term/arena";
import { isScalarType, typeOf } from "../../term/typing";
import { compare as compareValues } from "../../value/order";
import { expandRanges, range, sizeOfRanges } from "../../value/ranges";
import { countOf, item, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { isApplicationOf } from "./apply";
import {
  asPlain,
  commonTo,
  containmentOf,
  definedOf,
  inclusionIn,
  intersectionOf,
  isKeyedSet,
  membership,
  NO_FORM,
  preImageOf,
  projectionOf,
  setOfConstants,
  sizeOf,
} from "./collections";
import {
  cellOf,
  Collection,
  collectionOf,
  FALSE,
  Form,
  hasKind,
  isConstant,
  isPartial,
  Kind,
  nodeOf,
  TRUE,
} from "./form";
import { compare } from "./linear";
import { both, connectAll, either, not } from "./logic";

/** Of a cell against a value, in one comparison of sets. Each takes about 150 bytes. */
const MOST_TESTS = 400_000;

function isKnown(form: Form): bool {
  return isConstant(form) && form != UNDEFINED;
}

/** A form with no Apply at its top, or NO_FORM. */
export function simplified(term: Term, args: Form[], isHopeful: bool): Form {
  const op = opOf(term);
  if (!args.length) return NO_FORM;
  if (op == Op.ToMatrix && isHopeful && hasKind(args[0], Kind.Collection) && collectionOf(args[0]).isWhole) {
    const matrix = matrixOf(collectionOf(args[0]), range(1, collectionOf(args[0]).members.length));
    nodeOf(matrix).isPartial = false;
    return matrix;
  }
  if (op == Op.CatchUndef) return isPartial(args[0]) ? NO_FORM : args[0];
  const ofRange = op == Op.Eq || op == Op.SubsetEq ? comparedWithRange(op == Op.Eq, args[0], args[1]) : NO_FORM;
  if (ofRange != NO_FORM) return ofRange;
  if (op == Op.Eq || op == Op.Neq) return comparedWithKnown(op == Op.Eq ? Kind.Equal : Kind.Unequal, args[0], args[1]);
  const last = asPlain(args[args.length - 1]);
  if (op == Op.In) return last === null ? NO_FORM : args[0] == UNDEFINED ? FALSE : membership(args[0], last);
  if (op == Op.Matrix) return last === null ? NO_FORM : matrixOf(last, evaluate(Matrix.domain(term)));
  if (op == Op.Intersect && last !== null && isKeyedSet(last) && isKnown(args[0])) return intersectionOf(last, args[0]);
  if (op == Op.SubsetEq && last !== null && isKeyedSet(last) && isKnown(args[0])) return containmentOf(args[0], last);
  const first = asPlain(op == Op.Card ? withoutConversion(args[0]) : args[0]);
  if (first === null) return NO_FORM;
  switch (op) {
    case Op.ToMatrix:
      return matrixOf(first, range(1, first.members.length));
    case Op.ToSet:
      return first.sort == Op.TList ? setOfConstants(first) : NO_FORM;
    case Op.Slice:
      return sliced(first, term, args);
    case Op.Card:
      return sizeOf(first);
    case Op.Defined:
      return definedOf(first);
    case Op.PreImage:
      return isScalarType(typeOf(AnyBinary.right(term))) && !isPartial(args[1]) ? preImageOf(first, args[1]) : NO_FORM;
    case Op.Intersect:
      if (isKeyedSet(first) && last !== null && isKeyedSet(last)) return commonTo(first, last);
      return isKeyedSet(first) && isKnown(args[1]) ? intersectionOf(first, args[1]) : NO_FORM;
    case Op.SubsetEq:
      return isKeyedSet(first) && isKnown(args[1]) ? inclusionIn(first, args[1]) : NO_FORM;
    case Op.Project:
      return isKeyedSet(first) ? projected(first, term, args) : NO_FORM;
    default:
      return NO_FORM;
  }
}

/** A list has as many members as the matrix, multiset or sequence of them, and as the set if they are distinct constants. */
function withoutConversion(form: Form): Form {
  if (!hasKind(form, Kind.Apply)) return form;
  const op = opOf(nodeOf(form).operator);
  const list = asPlain(nodeOf(form).arg(0));
  if (list === null) return form;
  for (let i = 0; i < list.members.length && op == Op.ToSet; i++) {
    if (!isConstant(list.members[i]) || i > 0 && compareValues(list.members[i - 1], list.members[i]) >= 0) return form;
  }
  return op == Op.ToMatrix || op == Op.ToMSet || op == Op.ToSequence || op == Op.ToSet ? list.form : form;
}

/** The cells of a total function or a list, if the form is the set of their values. */
function cellsOfRange(form: Form): Form[] | null {
  const isRange = isApplicationOf(form, Op.RangeOf) || isApplicationOf(form, Op.ToSet);
  const list = isRange ? asPlain(nodeOf(form).arg(0)) : null;
  if (list === null || !list.isWhole || list.sort == Op.TFunction && isApplicationOf(form, Op.ToSet)) return null;
  for (let i = 0; i < list.members.length; i++) {
    const member = list.members[i];
    if (!hasKind(member, Kind.Cell) || cellOf(member).ranges != cellOf(list.members[0]).ranges) return null;
  }
  return list.members.length ? list.members : null;
}

/** As in `range(depot) subsetEq open`: value by value, the set has each that is taken, and perhaps no other. */
function comparedWithRange(isEquation: bool, a: Form, b: Form): Form {
  const set = asPlain(b);
  if (set === null) return isEquation && asPlain(a) !== null ? comparedWithRange(true, b, a) : NO_FORM;
  const cells = cellsOfRange(a);
  if (cells === null || !isKeyedSet(set)) return NO_FORM;
  const ranges = cellOf(cells[0]).ranges;
  if (sizeOfRanges(ranges) > MOST_TESTS / cells.length) return NO_FORM;
  const values = expandRanges(ranges);
  const parts: Form[] = [];
  const tests = new Array<Form>(cells.length);
  for (let i = 0; i < countOf(values); i++) {
    for (let j = 0; j < cells.length; j++) tests[j] = compare(Kind.Equal, cells[j], item(values, i));
    const isTaken = connectAll(Kind.Or, tests);
    const isMember = membership(item(values, i), set);
    parts.push(isEquation ? compare(Kind.Equal, isTaken, isMember) : either(not(isTaken), isMember));
  }
  if (isEquation) parts.push(inclusionIn(set, values));
  return connectAll(Kind.And, parts);
}

function comparedWithKnown(kind: Kind, a: Form, b: Form): Form {
  if (!isConstant(b)) return isConstant(a) ? comparedWithKnown(kind, b, a) : comparedTuples(kind, a, b);
  const set = asPlain(a);
  if (set === null || !isKeyedSet(set) || !isKnown(b)) return NO_FORM;
  if (!countOf(b)) return compare(kind, sizeOf(set), 0);
  const isEqual = both(inclusionIn(set, b), containmentOf(b, set));
  return kind == Kind.Equal ? isEqual : not(isEqual);
}

/** Tuples of scalars compare field by field. */
function comparedTuples(kind: Kind, a: Form, b: Form): Form {
  const left = asPlain(a);
  const right = asPlain(b);
  if (left === null || right === null || left.sort != Op.TTuple) return NO_FORM;
  const tests = new Array<Form>(left.members.length);
  for (let i = 0; i < tests.length; i++) {
    if (!hasKind(left.members[i], Kind.Cell) || !hasKind(right.members[i], Kind.Cell)) return NO_FORM;
    tests[i] = compare(kind, left.members[i], right.members[i]);
  }
  return connectAll(kind == Kind.Equal ? Kind.And : Kind.Or, tests);
}

function matrixOf(list: Collection, indices: Value): Form {
  if (indices == UNDEFINED || shapeOf(indices) != Shape.Ranges || !list.isWhole) return NO_FORM;
  if (sizeOfRanges(indices) != list.members.length) return UNDEFINED;
  const matrix = new Collection(Op.TMatrix);
  matrix.indices = indices;
  for (let i = 0; i < list.members.length; i++) matrix.push(TRUE, list.members[i]);
  return matrix.form;
}

function sliced(matrix: Collection, term: Term, args: Form[]): Form {
  const hasLow = Slice.low(term) != mk.None;
  const hasHigh = Slice.high(term) != mk.None;
  if (hasLow && !isKnown(args[1]) || hasHigh && !isKnown(args[2])) return NO_FORM;
  const indices = expandRanges(matrix.indices);
  const kept = new Collection(Op.TMatrix);
  for (let i = 0; i < matrix.members.length; i++) {
    const index = item(indices, i);
    if ((!hasLow || index >= args[1]) && (!hasHigh || index <= args[2])) kept.push(TRUE, matrix.members[i]);
  }
  kept.indices = range(1, kept.members.length);
  return kept.form;
}

function projected(relation: Collection, term: Term, args: Form[]): Form {
  const columns = new Array<Value>(Project.columnCount(term));
  for (let i = 0; i < columns.length; i++) {
    const isOpen = Project.column(term, i) == mk.None;
    if (!isOpen && !isKnown(args[i + 1])) return NO_FORM;
    columns[i] = isOpen ? UNDEFINED : args[i + 1];
  }
  return projectionOf(relation, columns);
}
