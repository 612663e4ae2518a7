/** Matrix domains: a matrix of fresh variables, and a search for the values that pass a comprehension's guards. */
import { tooLarge } from "../../base/failure";
import { mark, pin, release } from "../../base/memory";
import { rangesOf } from "../../eval/domains";
import * as mk from "../../generated/make";
import { AnyComparison, DMatrix, Each, Tuple, When } from "../../generated/nodes";
import { isGlobalOp, isListOp, isPrimitiveOp, Op } from "../../generated/op";
import { arg, arity, bind, mentions, MENTIONS_FIND, nameOf, opOf, Term } from "../../term/arena";
import { isScalarType, typeOf } from "../../term/typing";
import { substitute } from "../../term/variables";
import { sizeOfRanges } from "../../value/ranges";
import { countOf, indicesOf, isBox, item, newMatrix, setItem, UNDEFINED, Value } from "../../value/value";
import { boundTimes } from "../network/interval";
import { FALSE, network, newDecision } from "../network/node";
import { literalOf } from "./booleans";
import { definedOnlyIf } from "./definedness";
import { standIn } from "./guards";
import { Sink, unroll } from "./lists";

const MOST_CELLS: i64 = 20_000_000;

/** The domain of a scalar or of a matrix, evaluated. */
export class Layout {
  /** The Ranges of each index, and of the cells. */
  indices: Value[] = [];
  cellRanges: Value;
  cellDomain: Term;
  /** For each cell, in order: the innermost matrix that holds it, and its position there. */
  private rows: Value[] = [];
  private positions: i32[] = [];

  constructor(domain: Term) {
    let inner = domain;
    while (opOf(inner) == Op.DMatrix) inner = DMatrix.element(inner);
    this.cellDomain = inner;
    this.cellRanges = rangesOf(inner);
    for (; domain != inner; domain = DMatrix.element(domain)) this.indices.push(rangesOf(DMatrix.index(domain)));
  }

  isDefined(): bool {
    return this.cellRanges != UNDEFINED && !this.indices.includes(UNDEFINED);
  }

  get size(): i32 {
    return this.rows.length;
  }

  /** A matrix for `variable` whose cells are yet to be set. It is wrapped in a matrix of one, as a scalar needs. */
  allocate(variable: Term): Value {
    let cells: i64 = 1;
    for (let i = 0; i < this.indices.length && cells <= MOST_CELLS; i++) {
      cells = boundTimes(cells, sizeOfRanges(this.indices[i]));
    }
    if (cells > MOST_CELLS) tooLarge(`\`${nameOf(variable)}\` is too large: it has over ${MOST_CELLS} cells`, variable);
    return this.build(UNDEFINED, 1, 0);
  }

  private build(ranges: Value, count: i64, depth: i32): Value {
    const matrix = newMatrix(ranges, count);
    for (let i = 0; i < count; i++) {
      if (depth < this.indices.length) {
        setItem(matrix, i, this.build(this.indices[depth], sizeOfRanges(this.indices[depth]), depth + 1));
      } else {
        this.rows.push(matrix);
        this.positions.push(i);
      }
    }
    return matrix;
  }

  set(cell: i32, value: Value): void {
    setItem(this.rows[cell], this.positions[cell], value);
  }

  /** A variable with the bounds of a cell, whose domain is not empty. */
  newCell(): Value {
    return newDecision(item(this.cellRanges, 0), item(this.cellRanges, countOf(this.cellRanges) - 1));
  }
}

/** Whether an operator works on the scalars, matrices and lists that Essence' has. */
function isOverMatrices(op: Op): bool {
  if (isPrimitiveOp(op) || isGlobalOp(op) || isListOp(op)) return true;
  const builds = op == Op.ToMatrix || op == Op.Matrix || op == Op.MapMatrix;
  return builds || op == Op.Index || op == Op.ElementId || op == Op.LexLt || op == Op.LexLeq;
}

/** Whether a condition can be flattened while its finds are open, with no risk of being refused. */
function isFlattenable(term: Term): bool {
  if (!mentions(term, MENTIONS_FIND) || opOf(term) == Op.Var) return true;
  const op = opOf(term);
  if (op == Op.When && mentions(When.condition(term), MENTIONS_FIND)) return false;
  if (op == Op.DInt || op == Op.DIntOf || op == Op.Slice || op == Op.Pow || op == Op.Factorial) return false;
  if ((op == Op.Eq || op == Op.Neq) && !isScalarType(typeOf(AnyComparison.left(term)))) return false;
  // A remainder constrains its own bounds, which would bring the open cells into the FlatZinc.
  if (op == Op.Mod || !isOverMatrices(op)) return false;
  for (let i = 0; i < arity(term); i++) if (!isFlattenable(arg(term, i))) return false;
  return true;
}

/** By Each: a Tuple of a stand-in for its variable, and its guards in terms of that. */
const filters = new Map<Term, Term>();

function filterOf(each: Term): Term {
  if (filters.has(each)) return filters.get(each);
  const filter = [standIn(Each.variable(each))];
  for (let body = Each.body(each); opOf(body) == Op.When; body = When.body(body)) {
    const guard = substitute(When.condition(body), Each.variable(each), filter[0]);
    if (isFlattenable(guard)) filter.push(guard);
  }
  filters.set(each, mk.Tuple(filter));
  pin();
  return filters.get(each);
}

/** Sets cells in order. The rest hold variables, so a guard that flattens to false rules out every completion. */
class Enumeration {
  private open: Value[] = [];

  constructor(private each: Term, private layout: Layout, private matrix: Value, private sink: Sink) {
    for (let i = 0; i < layout.size; i++) {
      this.open.push(layout.newCell());
      layout.set(i, this.open[i]);
    }
  }

  private isHopeless(): bool {
    const filter = filterOf(this.each);
    const region = mark();
    bind(Tuple.field(filter, 0), this.matrix);
    let passed = 1;
    while (passed < Tuple.fieldCount(filter) && literalOf(Tuple.field(filter, passed)) != FALSE) passed++;
    release(region);
    return passed < Tuple.fieldCount(filter);
  }

  from(cell: i32): void {
    if (cell == this.layout.size) {
      bind(Each.variable(this.each), copyOf(this.matrix));
      return unroll(Each.body(this.each), this.sink);
    }
    if (this.isHopeless()) return;
    const ranges = this.layout.cellRanges;
    for (let i = 0; i < countOf(ranges); i += 2) {
      for (let value = item(ranges, i); value <= item(ranges, i + 1) && !network.failed; value++) {
        this.layout.set(cell, value);
        this.from(cell + 1);
      }
    }
    this.layout.set(cell, this.open[cell]);
  }
}

function copyOf(value: Value): Value {
  if (!isBox(value)) return value;
  const copy = newMatrix(indicesOf(value), countOf(value));
  for (let i = 0; i < countOf(value); i++) setItem(copy, i, copyOf(item(value, i)));
  return copy;
}

/** Unrolls an Each over a matrix domain. */
export function unrollMatrices(each: Term, sink: Sink): void {
  const layout = new Layout(Each.domain(each));
  if (!layout.isDefined()) return definedOnlyIf(FALSE);
  const matrix = item(layout.allocate(Each.variable(each)), 0);
  if (!layout.size || countOf(layout.cellRanges)) new Enumeration(each, layout, matrix, sink).from(0);
}
