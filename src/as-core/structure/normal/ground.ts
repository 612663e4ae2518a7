/** Puts a term in normal form, under the values or forms that its quantified variables are bound to. */
import { keep, Lifetime, mark, release } from "../../base/memory";
import { evaluate } from "../../eval/evaluate";
import { invariantValue } from "../../eval/invariants";
import * as mk from "../../generated/make";
import { AnyBinary, AnyFold, AnyUnary, InDomain, MapMatrix, Members, Range } from "../../generated/nodes";
import { isListOp, Op } from "../../generated/op";
import { arg, arity, bind, boundValue, intValue, mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { isScalarType, typeOf } from "../../term/typing";
import { freeVariables, isClosed } from "../../term/variables";
import { isBox, UNDEFINED } from "../../value/value";
import { apply, isFixedArgument, isSelection, operatorOf, selected } from "./apply";
import { Budget } from "./budget";
import { asPlain, imagesOf, NO_FORM, tupleOf } from "./collections";
import {
  Collection,
  collectionOf,
  FALSE,
  Form,
  hasKind,
  isConstant,
  isPartial,
  Kind,
  nodeOf,
  opaque,
  TRUE,
} from "./form";
import {
  abandonSum,
  addTerm,
  beginSum,
  compare,
  finishComparison,
  finishSum,
  guarded,
  maximum,
  minimum,
  plus,
  product,
} from "./linear";
import { both, connectAll, connectTwo, either, not } from "./logic";
import { simplified } from "./operators";
import { Sink, unroll, Unrolled } from "./unroll";

class Listing extends Sink {
  list: Collection = new Collection(Op.TList);

  accept(guard: Form, member: Form): void {
    this.list.push(guard, member);
    this.kept++;
  }
}

/** Whether a sum that takes this term needs nothing that was made for it: it is a constant, or a multiple of a cell. */
function isOfFinds(term: Form): bool {
  const isMultiple = hasKind(term, Kind.Sum) && nodeOf(term).count == 1;
  return isConstant(term) || hasKind(isMultiple ? nodeOf(term).arg(0) : term, Kind.Cell);
}

class Adding extends Sink {
  constructor(private weight: i64) {
    super();
  }

  accept(guard: Form, member: Form): void {
    const term = guarded(guard, member);
    if (term) addTerm(term, this.weight);
    this.kept += i32(!isOfFinds(term));
  }
}

class Connecting extends Sink {
  parts: Form[] = [];

  constructor(private kind: Kind) {
    super();
  }

  accept(guard: Form, member: Form): void {
    const part = this.kind == Kind.And ? either(not(guard), member) : both(guard, member);
    if (part != i64(this.kind == Kind.And)) this.kept = this.parts.push(part);
  }
}

export class Grounder {
  budget: Budget = new Budget();
  /** The forms of the finds, and of those lettings that mention finds and have been used. */
  forms: Map<Term, Form> = new Map();
  lettings: Map<Term, Term> = new Map();
  isHopeful: bool = false;
  /** How many quantified variables stand for forms that are not constants. */
  symbolicBindings: i32 = 0;
  /** Grows whenever something is made that must outlive the turn of a loop. */
  formsMade: i32 = 0;

  /** Whether the evaluator can give its value. */
  isKnown(term: Term): bool {
    if (mentions(term, MENTIONS_FIND)) return false;
    if (!this.symbolicBindings) return true;
    const free = freeVariables(term);
    for (let i = 0; i < arity(free); i++) if (!isConstant(boundValue(arg(free, i)))) return false;
    return true;
  }

  ground(term: Term): Form {
    const op = opOf(term);
    if (op == Op.Int) return intValue(term);
    if (op == Op.Var) return mentions(term, MENTIONS_FIND) ? this.named(term) : boundValue(term);
    if (!this.isKnown(term)) {
      const form = this.compound(term);
      return form == UNDEFINED && typeOf(term) == mk.TBool ? FALSE : form;
    }
    if (isClosed(term)) return invariantValue(term);
    const start = mark();
    const value = evaluate(term);
    if (!isBox(value)) release(start);
    return value;
  }

  private named(variable: Term): Form {
    if (this.forms.has(variable)) return this.forms.get(variable);
    const form = this.ground(this.lettings.get(variable));
    this.forms.set(variable, form);
    keep(Lifetime.Job);
    return form;
  }

  private compound(term: Term): Form {
    const op = opOf(term);
    switch (op) {
      case Op.ToInt:
        return this.ground(AnyUnary.operand(term));
      case Op.Not:
        return not(this.ground(AnyUnary.operand(term)));
      case Op.And:
      case Op.Or:
        return this.connective(op == Op.And ? Kind.And : Kind.Or, AnyFold.list(term));
      case Op.Imply: {
        const condition = this.ground(AnyBinary.left(term));
        return condition == FALSE ? TRUE : either(not(condition), this.ground(AnyBinary.right(term)));
      }
      case Op.Lt:
      case Op.Leq:
        return this.comparison(Kind.AtMost, term);
      case Op.Iff:
      case Op.Eq:
      case Op.Neq:
        if (!isScalarType(typeOf(AnyBinary.left(term)))) break;
        return this.comparison(op == Op.Neq ? Kind.Unequal : Kind.Equal, term);
      case Op.Sum:
      case Op.Minus:
      case Op.Negate: {
        const start = beginSum();
        this.add(term, 1);
        return finishSum(start);
      }
      case Op.Abs: {
        const operand = this.ground(AnyUnary.operand(term));
        return maximum([operand, plus(0, operand, -1)]);
      }
      case Op.Product:
      case Op.Min:
      case Op.Max:
        return this.fold(term);
      case Op.InDomain:
        if (opOf(InDomain.domain(term)) != Op.DInt) break;
        return this.within(this.ground(InDomain.value(term)), InDomain.domain(term));
      case Op.MapMatrix:
        return this.mapped(term);
      case Op.Subsets:
        return opaque(false);
    }
    if (isListOp(op)) return this.listed(term);
    return this.applied(term);
  }

  private connective(kind: Kind, list: Term): Form {
    if (opOf(list) == Op.List && arity(list) == 2) {
      let form = i64(kind == Kind.And);
      for (let i = 0; i < 2 && form != i64(kind == Kind.Or); i++) {
        form = connectTwo(kind, form, this.ground(arg(list, i)));
      }
      return form;
    }
    const sink = new Connecting(kind);
    const unrolled = unroll(this, list, TRUE, sink);
    return unrolled == Unrolled.Whole
      ? connectAll(kind, sink.parts)
      : unrolled == Unrolled.Partly
      ? opaque(true)
      : FALSE;
  }

  private comparison(kind: Kind, term: Term): Form {
    const start = beginSum();
    this.add(AnyBinary.left(term), 1);
    this.add(AnyBinary.right(term), -1);
    if (opOf(term) == Op.Lt) addTerm(1);
    return finishComparison(kind, start);
  }

  /** Adds to the innermost sum, with no form for the sums in between. */
  private add(term: Term, weight: i64): void {
    const op = this.isKnown(term) ? Op.None : opOf(term);
    if (op == Op.Negate) this.add(AnyUnary.operand(term), -weight);
    else if (op == Op.Minus) {
      this.add(AnyBinary.left(term), weight);
      this.add(AnyBinary.right(term), -weight);
    } else if (op != Op.Sum) addTerm(this.ground(term), weight);
    else if (opOf(AnyFold.list(term)) == Op.List) {
      for (let i = 0; i < arity(AnyFold.list(term)); i++) this.add(arg(AnyFold.list(term), i), weight);
    } else {
      const start = beginSum();
      const unrolled = unroll(this, AnyFold.list(term), TRUE, new Adding(weight));
      if (unrolled == Unrolled.Whole) return;
      abandonSum(start);
      addTerm(unrolled == Unrolled.Partly ? opaque(false) : UNDEFINED);
    }
  }

  private listed(list: Term): Form {
    const sink = new Listing();
    const unrolled = unroll(this, list, TRUE, sink);
    return unrolled == Unrolled.Whole ? sink.list.form : unrolled == Unrolled.Partly ? opaque(false) : UNDEFINED;
  }

  /** For a fold that repeats cannot change, to which the range of a function is as good as its images. */
  private listedWithRepeats(list: Term): Form {
    const set = opOf(list) == Op.Members ? Members.collection(list) : mk.None;
    const isRange = opOf(set) == Op.RangeOf && !this.isKnown(set);
    const mapping = isRange ? asPlain(this.ground(AnyUnary.operand(set))) : changetype<Collection | null>(0);
    return mapping !== null && mapping.isWhole ? imagesOf(mapping).form : this.listed(list);
  }

  private fold(term: Term): Form {
    const list = AnyFold.list(term);
    const op = opOf(term);
    if (op == Op.Product && opOf(list) == Op.List) {
      let total: Form = 1;
      for (let i = 0; i < arity(list); i++) {
        total = i ? product(total, this.ground(arg(list, i))) : this.ground(arg(list, i));
      }
      return total;
    }
    const form = op == Op.Product ? this.listed(list) : this.listedWithRepeats(list);
    const members = wholeMembers(form);
    if (members === null || op == Op.Product) return apply(operatorOf(term), [form]);
    return op == Op.Max ? maximum(members) : minimum(members);
  }

  private within(value: Form, domain: Term): Form {
    const tests = new Array<Form>(arity(domain));
    for (let i = 0; i < tests.length; i++) {
      const low = Range.low(arg(domain, i));
      const high = Range.high(arg(domain, i));
      const least = low == mk.None ? value : this.ground(low);
      const most = high == mk.None ? value : this.ground(high);
      // One undefined bound undoes the whole domain.
      if (tests.length > 1 && (isPartial(least) || isPartial(most))) return opaque(true);
      tests[i] = both(compare(Kind.AtMost, least, value), compare(Kind.AtMost, value, most));
    }
    return connectAll(Kind.Or, tests);
  }

  private mapped(term: Term): Form {
    const matrix = asPlain(this.ground(MapMatrix.matrix(term)));
    if (matrix === null) return opaque(false);
    const variable = MapMatrix.variable(term);
    const outer = boundValue(variable);
    const mapped = new Collection(Op.TMatrix);
    mapped.keys = matrix.keys;
    mapped.indices = matrix.indices;
    this.symbolicBindings++;
    for (let i = 0; i < matrix.members.length; i++) {
      bind(variable, matrix.members[i]);
      mapped.push(TRUE, this.ground(MapMatrix.body(term)));
    }
    this.symbolicBindings--;
    bind(variable, outer);
    return mapped.form;
  }

  private applied(term: Term): Form {
    const op = opOf(term);
    if (isSelection(op)) {
      const from = this.ground(AnyBinary.left(term));
      const key = this.ground(AnyBinary.right(term));
      const member = selected(from, key);
      return member != NO_FORM ? member : apply(operatorOf(term), [from, key]);
    }
    const args = new Array<Form>(arity(term));
    for (let i = 0; i < args.length; i++) {
      const part = arg(term, i);
      if (!isFixedArgument(part)) args[i] = this.ground(part);
      else if (opOf(part) == Op.Int) args[i] = intValue(part);
      else if (mentions(part, MENTIONS_FIND) || !isClosed(part)) return opaque(typeOf(term) == mk.TBool);
    }
    if (op == Op.Tuple) return tupleOf(args);
    const form = simplified(term, args, this.isHopeful);
    return form != NO_FORM ? form : apply(operatorOf(term), args);
  }
}

/** The members of a list that surely has each of them, and has some. */
function wholeMembers(form: Form): Form[] | null {
  if (!hasKind(form, Kind.Collection)) return null;
  const list = collectionOf(form);
  return list.members.length && list.isWhole ? list.members : null;
}
