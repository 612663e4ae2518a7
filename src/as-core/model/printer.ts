/** Writes terms in normal form as Essence'. Anything else is an error of ours, and never reaches a model. */
import { bug } from "../base/failure";
import { rangesOf } from "../eval/domains";
import * as mk from "../generated/make";
import {
  Abs,
  AnyComparison,
  AnyFold,
  AnyUnary,
  DMatrix,
  Index,
  InDomain,
  Inside,
  Lex,
  List,
  Loop,
  Negate,
  Product,
  Range,
  Vector,
} from "../generated/nodes";
import { isFoldOp, Op } from "../generated/op";
import { isConstantDomain } from "../representations/sizes";
import { ALL_INTEGERS, comparisonsFor, upTo } from "../rewrite/domains";
import { normalise } from "../rewrite/engine";
import { conditionOf } from "../rewrite/lists";
import { isScalar } from "../rewrite/predicates";
import { isQuantified, OUTSIDE } from "../rewrite/proofs";
import { arg, argsOf, arity, int, intValue, nameOf, opOf, Term } from "../term/arena";
import { dump } from "../term/dump";
import { bodyOf } from "../term/parts";
import { typeOf } from "../term/typing";
import { fresh } from "../term/variables";
import { conjunctsOf } from "./conjuncts";
import { rangesTerm } from "./constants";
import { Lines } from "./lines";
import { isTaken, plainName } from "./names";

/** How tightly a term binds. An operand that binds less tightly than its place asks gets brackets. */
const enum Level {
  Imply,
  Or,
  And,
  Compare,
  Sum,
  Product,
  Prefix,
  Power,
  Atom,
}

const ONCE = fresh(mk.TInt);

export class Printer extends Lines {
  /** The declared variables that the text mentions. */
  uses: Set<Term> = new Set();
  private bound: Term[] = [];
  private boundNames: string[] = [];

  /** `origin` is the statement to blame for what cannot be printed. */
  constructor(private origin: Term) {
    super();
  }

  term(term: Term, place: Level = Level.Imply): void {
    const op = opOf(term);
    const list = isFoldOp(op) && opOf(AnyFold.list(term)) == Op.List ? AnyFold.list(term) : 0;
    switch (op) {
      case Op.Int:
        this.bracket(intValue(term) < 0 && place > Level.Sum, "(");
        this.number(intValue(term));
        return this.bracket(intValue(term) < 0 && place > Level.Sum, ")");
      case Op.True:
        return this.text("true");
      case Op.False:
        return this.text("false");
      case Op.Var:
        return this.variable(term);
      case Op.Inside:
        return this.term(Inside.condition(term), place);
      case Op.InDomain:
        return this.term(normalise(comparisonsFor(InDomain.value(term), InDomain.domain(term))), place);
      case Op.And:
        return list ? this.infix(conjunctsOf(term), "/\\", Level.And, place) : this.call("and", term);
      case Op.Or:
        return list ? this.infix(argsOf(list), "\\/", Level.Or, place) : this.call("or", term);
      case Op.Sum:
        return list ? this.sum(list, place) : this.call("sum", term);
      case Op.Product:
        return list ? this.infix(argsOf(list), "*", Level.Product, place) : this.call("product", term);
      case Op.Imply:
        return this.infix(argsOf(term), "->", Level.Imply, place);
      case Op.Eq:
      case Op.Neq:
      case Op.Lt:
      case Op.Leq:
        if (!isScalar(AnyComparison.left(term))) break;
        return this.infix(
          argsOf(term),
          op == Op.Eq ? "=" : op == Op.Neq ? "!=" : op == Op.Lt ? "<" : "<=",
          Level.Compare,
          place,
        );
      case Op.Lex:
        return this.infix(
          [Lex.a(term), Lex.b(term)],
          Lex.strict(term) == mk.True ? "<lex" : "<=lex",
          Level.Compare,
          place,
        );
      case Op.Div:
      case Op.Mod:
        return this.infix(argsOf(term), op == Op.Div ? "/" : "%", Level.Product, place);
      case Op.Power:
        return this.infix(argsOf(term), "**", Level.Power, place);
      case Op.Not:
      case Op.Negate:
        this.bracket(place > (op == Op.Not ? Level.Compare : Level.Sum), "(");
        this.text(op == Op.Not ? "!" : "-");
        this.term(AnyUnary.operand(term), Level.Atom);
        return this.bracket(place > (op == Op.Not ? Level.Compare : Level.Sum), ")");
      case Op.Abs:
        this.text("|");
        this.term(Abs.operand(term));
        return this.text("|");
      case Op.Index:
        this.indexed(term);
        this.close();
        return this.text("]");
      case Op.Vector:
        return this.list(Vector.list(term), false);
      case Op.Empty:
      case Op.List:
      case Op.Concat:
      case Op.Loop:
      case Op.When:
        return this.list(term, true);
    }
    const name = functionName(op);
    if (name === null) bug(`could not refine this statement: ${dump(term, 4)} is left`, this.origin);
    this.call(name!, term);
  }

  private bracket(needed: bool, bracket: string): void {
    if (needed) this.text(bracket);
  }

  private infix(operands: Term[], symbol: string, level: Level, place: Level): void {
    if (operands.length == 1) return this.term(operands[0], place);
    this.bracket(place > level, "(");
    this.open();
    for (let i = 0; i < operands.length; i++) {
      if (i) {
        this.gap();
        this.text(`${symbol} `);
      }
      this.term(operands[i], level + 1);
    }
    this.close();
    this.bracket(place > level, ")");
  }

  private sum(list: Term, place: Level): void {
    this.bracket(place > Level.Sum, "(");
    this.open();
    this.term(List.member(list, 0), Level.Sum);
    for (let i = 1; i < arity(list); i++) {
      const member = arg(list, i);
      const opposite = opOf(member) == Op.Negate
        ? Negate.operand(member)
        : opOf(member) == Op.Int && intValue(member) < 0
        ? int(-intValue(member))
        : 0;
      this.gap();
      this.text(opposite ? "- " : "+ ");
      this.term(opposite ? opposite : member, Level.Product);
    }
    this.close();
    this.bracket(place > Level.Sum, ")");
  }

  separated(terms: Term[]): void {
    this.open();
    for (let i = 0; i < terms.length; i++) {
      if (i) this.comma();
      this.term(terms[i]);
    }
    this.close();
  }

  private comma(): void {
    this.text(",");
    this.gap();
  }

  private call(name: string, term: Term): void {
    this.text(`${name}(`);
    this.separated(argsOf(term));
    this.text(")");
  }

  private indexed(term: Term): void {
    if (opOf(Index.matrix(term)) == Op.Index) {
      this.indexed(Index.matrix(term));
      this.comma();
    } else {
      this.term(Index.matrix(term), Level.Atom);
      this.text("[");
      this.open();
    }
    const index = Index.index(term);
    this.term(
      typeOf(index) == mk.TInt && multipliesLoop(index, false)
        ? mk.Sum(mk.Loop(ONCE, upTo(int(1)), mk.List([index])))
        : index,
    );
  }

  private variable(variable: Term): void {
    if (!isQuantified(variable)) this.uses.add(variable);
    else if (!this.bound.includes(variable)) bug("a quantified variable is used outside its scope", this.origin);
    this.text(isQuantified(variable) ? this.boundNames[this.bound.lastIndexOf(variable)] : nameOf(variable));
  }

  private bind(variable: Term): void {
    const stem = nameOf(variable).length ? plainName(nameOf(variable)) : "q";
    let name = nameOf(variable).length ? stem : "q1";
    for (let n = 2; isTaken(name) || this.boundNames.includes(name); n++) name = `${stem}${n}`;
    this.bound.push(variable);
    this.boundNames.push(name);
  }

  /** As a matrix of one dimension: indexed from 1, unless `anyIndices`. */
  private list(list: Term, anyIndices: bool): void {
    const op = opOf(list);
    if (op == Op.Empty) return this.list(mk.Loop(ONCE, upTo(int(0)), mk.List([int(0)])), false);
    if (op == Op.When) return this.list(mk.Loop(ONCE, upTo(int(1)), list), false);
    if (op == Op.Loop) {
      return anyIndices && wholeMatrix(list) ? this.variable(wholeMatrix(list)) : this.comprehension(list);
    }
    this.text(op == Op.List ? "[" : "flatten([");
    this.open();
    for (let i = 0; i < arity(list); i++) {
      if (i) this.comma();
      if (op == Op.List) this.term(arg(list, i));
      else this.list(arg(list, i), false);
    }
    this.close();
    this.text(op == Op.List ? "]" : "])");
  }

  /** Savile Row reads no generator after a condition, and no name that one of the generators around it also binds. */
  private comprehension(loop: Term): void {
    const outer = this.bound.length;
    const domains: Term[] = [];
    const conditions: Term[] = [];
    let body = loop;
    for (; opOf(body) == Op.Loop || opOf(body) == Op.When; body = bodyOf(body)) {
      if (opOf(body) == Op.When) conditions.push(conditionOf(body));
      else if (conditions.length && mayNeedGuard(Loop.domain(body))) break;
      else {
        domains.push(Loop.domain(body));
        this.bind(Loop.variable(body));
      }
    }
    const single = opOf(body) == Op.List && arity(body) == 1;
    this.text(single ? "[" : "flatten([");
    this.open();
    if (single) this.term(List.member(body, 0));
    else this.list(body, false);
    this.gap();
    this.text("| ");
    // A generator sees only the variables before it, but the names of all are taken.
    const variables = this.bound.slice(outer);
    this.bound.fill(0, outer);
    this.open();
    for (let i = 0; i < domains.length; i++) {
      if (i) this.comma();
      this.text(`${this.boundNames[outer + i]} : `);
      this.domain(domains[i]);
      this.bound[outer + i] = variables[i];
    }
    for (let i = 0; i < conditions.length; i++) {
      this.comma();
      // A bare name would be read as the start of one more generator.
      this.bracket(opOf(conditions[i]) == Op.Var, "(");
      this.term(conditions[i]);
      this.bracket(opOf(conditions[i]) == Op.Var, ")");
    }
    this.close();
    this.close();
    this.text(single ? "]" : "])");
    this.bound.length = outer;
    this.boundNames.length = outer;
  }

  domain(domain: Term): void {
    if (opOf(domain) == Op.DMatrix) {
      this.text("matrix indexed by [");
      this.open();
      for (let first = true; opOf(domain) == Op.DMatrix; domain = DMatrix.element(domain), first = false) {
        if (!first) this.comma();
        this.domain(DMatrix.index(domain));
      }
      this.close();
      this.text("] of");
      this.gap();
    }
    if (domain == mk.DBool) return this.text("bool");
    if (isConstantDomain(domain)) domain = rangesTerm(rangesOf(domain));
    if (domain == ALL_INTEGERS) return this.text("int");
    this.text("int(");
    this.open();
    for (let i = 0; i < arity(domain); i++) {
      const part = arg(domain, i);
      if (i) this.comma();
      if (opOf(part) != Op.Range) this.list(part, true);
      else if (Range.low(part) == Range.high(part)) this.term(Range.low(part));
      else {
        if (Range.low(part) != mk.None) this.term(Range.low(part));
        this.text("..");
        if (Range.high(part) != mk.None) this.term(Range.high(part));
      }
    }
    this.close();
    this.text(")");
  }
}

/**
 * Savile Row never finishes working out the values of an index in which something is multiplied by a comprehension's
 * sum, minimum or the like. It does not try if the index is a sum over a comprehension of one member.
 */
function multipliesLoop(term: Term, inProduct: bool): bool {
  const op = opOf(term);
  if (op == Op.Loop || op == Op.When) return inProduct;
  for (let i = 0; op != Op.ToInt && i < arity(term); i++) {
    if (multipliesLoop(arg(term, i), inProduct || op == Op.Product && opOf(Product.list(term)) == Op.List)) return true;
  }
  return false;
}

/** Whether a domain could be undefined where a condition before its generator is false. */
function mayNeedGuard(term: Term): bool {
  const op = opOf(term);
  if (op == Op.Index || op == Op.Div || op == Op.Mod || op == Op.Power || op == Op.Factorial || op == Op.Loop) {
    return true;
  }
  for (let i = 0; i < arity(term); i++) if (mayNeedGuard(arg(term, i))) return true;
  return false;
}

/** The declared matrix whose cells a loop lists, if it does no more than that. */
function wholeMatrix(loop: Term): Term {
  const body = Loop.body(loop);
  const cell = opOf(body) == Op.List && arity(body) == 1 ? List.member(body, 0) : 0;
  if (
    !cell || opOf(cell) != Op.Index || Index.index(cell) != Loop.variable(loop) || opOf(Index.matrix(cell)) != Op.Var
  ) return 0;
  const domain = OUTSIDE.domainOf(Index.matrix(cell));
  return domain && DMatrix.index(domain) == Loop.domain(loop) ? Index.matrix(cell) : 0;
}

function functionName(op: Op): string | null {
  switch (op) {
    case Op.Xor:
      return "xor";
    case Op.Min:
      return "min";
    case Op.Max:
      return "max";
    case Op.ToInt:
      return "toInt";
    case Op.Factorial:
      return "factorial";
    case Op.CatchUndef:
      return "catchUndef";
    case Op.AllDiff:
      return "allDiff";
    case Op.AllDiffExcept:
      return "alldifferent_except";
    case Op.Counted:
      return "gcc";
    case Op.CountedAtLeast:
      return "atleast";
    case Op.CountedAtMost:
      return "atmost";
    case Op.Sequenced:
      return "disjunctive";
    case Op.Cumulated:
      return "cumulative";
    case Op.Tabled:
      return "table";
    case Op.Cells:
      return "flatten";
    default:
      return null;
  }
}
