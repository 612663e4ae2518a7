/**
 * The first pass over a specification's terms. Lettings go in place, constants are worked out, and what needs only
 * the parameters but is abstract becomes an extra parameter, which the evaluator fills in far faster than Savile Row
 * could unroll it.
 */
import { rangesOf } from "../eval/domains";
import { evaluate } from "../eval/evaluate";
import * as mk from "../generated/make";
import {
  AnyConversion,
  AnyDomainMeasure,
  AnyFold,
  Defined,
  DInt,
  DIntOf,
  DMatrix,
  Each,
  In,
  List,
  Matrix,
  Range,
} from "../generated/nodes";
import {
  isConversionOp,
  isDomainMeasureOp,
  isExpressionOp,
  isFoldOp,
  isPrimitiveOp,
  isTypeOp,
  Op,
} from "../generated/op";
import { isOneRange, upTo } from "../rewrite/domains";
import { containsOperator, isScalar } from "../rewrite/predicates";
import {
  arg,
  argsOf,
  arity,
  bind,
  int,
  kindOf,
  mentions,
  MENTIONS_FIND,
  MENTIONS_GIVEN,
  nameOf,
  newVariable,
  node,
  opOf,
  Term,
  text,
  VariableKind,
} from "../term/arena";
import { erase, sortOf, typeOf } from "../term/typing";
import { isClosed } from "../term/variables";
import { UNDEFINED, Value } from "../value/value";
import { Catalogue } from "./catalogue";
import { domainOfValues, literal, rangesTerm, scalarsIn } from "./constants";
import { definedness, total } from "./definedness";
import { numberedName, takeName } from "./names";
import { Role } from "./subject";

/** A constant with more scalars than this is stored once, as a parameter would be, and not written where it is used. */
const LARGEST_LITERAL = 16;

function isLookup(op: Op): bool {
  return op == Op.Index || op == Op.Image || op == Op.Field;
}

/** Whether Essence' has the operator, for these operands. */
function isPlain(term: Term): bool {
  const op = opOf(term);
  if (isDomainMeasureOp(op)) return isOneRange(AnyDomainMeasure.domain(term));
  if (isFoldOp(op)) return opOf(AnyFold.list(term)) == Op.List;
  return isPrimitiveOp(op) && argsOf(term).every((operand) => isScalar(operand));
}

function isWorthDeriving(term: Term, inDeclaration: bool): bool {
  const op = opOf(term);
  if (isScalar(term)) return !isPlain(term) && (inDeclaration || !isLookup(op));
  const sort = sortOf(term);
  if (sort != Op.TSet && sort != Op.TMSet && sort != Op.TRelation) return false;
  const isLiteral = isConversionOp(op) && opOf(AnyConversion.list(term)) == Op.List;
  return !isLookup(op) && !isLiteral && !containsOperator(typeOf(term), Op.TMatrix);
}

/** `x in defined(f)` is one look-up in a given function, and a search through the set if that is worked out first. */
function asksGivenFunction(term: Term): bool {
  if (opOf(term) != Op.In || opOf(In.collection(term)) != Op.Defined) return false;
  const mapping = Defined.mapping(In.collection(term));
  return opOf(mapping) == Op.Var && kindOf(mapping) == VariableKind.Given;
}

/** The domain of a comprehension of comprehensions, each over one whole range, which is thus a rectangle. Else 0. */
function tableDomain(term: Term): Term {
  if (isScalar(term)) return domainOfValues([], typeOf(term));
  const op = opOf(term);
  const loop = op == Op.ToMatrix ? AnyConversion.list(term) : op == Op.Matrix ? Matrix.list(term) : 0;
  if (!loop || opOf(loop) != Op.Each || opOf(Each.body(loop)) != Op.List || arity(Each.body(loop)) != 1) return 0;
  const index = op == Op.Matrix ? Matrix.domain(term) : Each.domain(loop);
  const element = isClosed(index) && isOneRange(index) ? tableDomain(List.member(Each.body(loop), 0)) : 0;
  if (!element) return 0;
  const isNumbered = op == Op.Matrix || Range.low(DInt.range(index, 0)) == int(1);
  return mk.DMatrix(isNumbered ? index : upTo(mk.DomainSize(index)), element);
}

export class Preparer {
  /** What stands for each letting, wherever it is used. */
  private lettings: Map<Term, Term> = new Map();
  private inConstraints: Map<Term, Term> = new Map();
  private inDeclarations: Map<Term, Term> = new Map();
  private extras: Map<Term, Term> = new Map();

  constructor(private catalogue: Catalogue) {}

  /** A declaration's domain is the same in every model, so it looks up nothing in a parameter. */
  domain(domain: Term): Term {
    return this.prepare(domain, true);
  }

  expression(term: Term): Term {
    return this.prepare(term, false);
  }

  enumeration(variable: Term, size: i32): void {
    bind(variable, size);
    this.lettings.set(variable, int(size));
  }

  letting(variable: Term, name: string, value: Term, mustBeDefined: bool): void {
    if (!mentions(value, MENTIONS_FIND | MENTIONS_GIVEN) && opOf(value) != Op.PowerSet) bind(variable, evaluate(value));
    const kept = isScalar(value) && mentions(value, MENTIONS_GIVEN) && !mentions(value, MENTIONS_FIND);
    let prepared = this.prepare(value, kept, name);
    if (kept && arity(prepared) && opOf(prepared) != Op.Partial) {
      this.catalogue.addLetting(variable, name, total(prepared));
      prepared = partial(definedness(prepared), variable);
    }
    this.lettings.set(variable, mustBeDefined ? total(prepared) : prepared);
  }

  private prepare(term: Term, inDeclaration: bool, name: string | null = null): Term {
    const op = opOf(term);
    if (op == Op.Var) return this.lettings.has(term) ? this.lettings.get(term) : term;
    if (!arity(term)) return term;
    if (isTypeOp(op)) return erase(term);
    const done = inDeclaration ? this.inDeclarations : this.inConstraints;
    if (done.has(term)) return done.get(term);
    let result = !mentions(term, MENTIONS_FIND) && isClosed(term) ? this.known(term, inDeclaration, name) : 0;
    if (!result && asksGivenFunction(term)) {
      const mapping = this.prepare(Defined.mapping(In.collection(term)), inDeclaration);
      result = mk.In(this.prepare(In.value(term), inDeclaration), mk.Defined(mapping));
    } else if (!result) {
      const args = argsOf(term);
      for (let i = 0; i < args.length; i++) args[i] = this.prepare(args[i], inDeclaration);
      result = node(op, args);
    }
    done.set(term, result);
    return result;
  }

  /** What stands for a term that needs no more than the parameters, if anything simpler does. */
  private known(term: Term, inDeclaration: bool, name: string | null): Term {
    const op = opOf(term);
    const isFixed = !mentions(term, MENTIONS_GIVEN);
    if (op == Op.DInt || op == Op.DIntOf) {
      const ranges = isFixed ? rangesOf(term) : UNDEFINED;
      if (ranges != UNDEFINED) return rangesTerm(ranges);
      return op == Op.DIntOf ? mk.DIntOf(mk.Members(this.derived(mk.ToSet(DIntOf.list(term)), null))) : 0;
    }
    // A power set is far larger than what is usually asked of it.
    if (!isExpressionOp(op) || op == Op.PowerSet) return 0;
    // Indexed by a find, the rows of a named table would be picked from one by one.
    const table = !isFixed && name !== null ? tableDomain(term) : 0;
    if (
      table && opOf(table) == Op.DMatrix && opOf(DMatrix.element(table)) == Op.DMatrix && this.hasDefinedIndices(table)
    ) {
      return this.derived(term, name, this.domain(table));
    }
    if (!isFixed) return isWorthDeriving(term, inDeclaration) ? this.derived(term, name) : 0;
    const value = evaluate(term);
    if (value != UNDEFINED) return this.constant(value, term, name);
    return inDeclaration && isScalar(term) ? this.derived(term, name) : 0;
  }

  private hasDefinedIndices(table: Term): bool {
    if (opOf(table) != Op.DMatrix) return true;
    return this.isAlwaysDefined(DMatrix.index(table)) && this.hasDefinedIndices(DMatrix.element(table));
  }

  private constant(value: Value, term: Term, name: string | null): Term {
    const type = typeOf(term);
    const isLookedUp = name !== null && (sortOf(term) == Op.TMatrix || sortOf(term) == Op.TFunction);
    const scalars = scalarsIn(value);
    if (scalars <= (isLookedUp ? 1 : LARGEST_LITERAL)) return literal(value, type);
    const stem = name === null ? takeName(numberedName("constant")) : name;
    const variable = newVariable(text(stem), VariableKind.Given, type);
    bind(variable, value);
    this.catalogue.add(variable, stem, Role.Constant, domainOfValues([value], type));
    return variable;
  }

  private derived(term: Term, name: string | null, domain: Term = 0): Term {
    if (this.extras.has(term)) return this.extras.get(term);
    const variable = this.extraParameter(term, name === null ? takeName(numberedName("derived")) : name, domain);
    const defined = typeOf(term) == mk.TBool || this.isAlwaysDefined(term)
      ? mk.True
      : this.extraParameter(mk.Eq(variable, variable), takeName(`${nameOf(variable)}_IsDefined`));
    const result = partial(defined, variable);
    this.extras.set(term, result);
    return result;
  }

  private isAlwaysDefined(term: Term): bool {
    if (opOf(term) == Op.Var) return !this.lettings.has(term) || definedness(this.lettings.get(term)) == mk.True;
    for (let i = 0; i < arity(term); i++) if (!this.isAlwaysDefined(arg(term, i))) return false;
    return definedness(term) == mk.True;
  }

  private extraParameter(source: Term, name: string, domain: Term = 0): Term {
    const variable = newVariable(text(name), VariableKind.Given, typeOf(source));
    this.catalogue.add(variable, name, Role.Derived, domain ? domain : domainOfValues([], typeOf(source))).source =
      source;
    return variable;
  }
}

function partial(condition: Term, value: Term): Term {
  return condition == mk.True ? value : mk.Partial(condition, value);
}
