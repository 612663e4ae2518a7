/**
 * Loops over the positions of a Chain, turned into loops over elements. Finding the element at a position takes a sum
 * over all of them, whereas an element knows its position and its neighbour.
 */
import * as mk from "../generated/make";
import {
  And,
  AnyBinary,
  AnyBinder,
  AnyFold,
  CatchUndef,
  Chain,
  Chains,
  DInt,
  DMatrix,
  Each,
  For,
  Imply,
  List,
  Loop,
  Minus,
  Product,
  Range,
  Sum,
  ToInt,
  When,
} from "../generated/nodes";
import { isBinderOp, isDomainOp, isFoldOp, Op } from "../generated/op";
import { elementsOfChains, masked } from "../generated/rules";
import { arg, argsOf, arity, int, intValue, node, opOf, smallNode, Term } from "../term/arena";
import { bodyOf, withBody } from "../term/parts";
import { memberTypeOf } from "../term/typing";
import { fresh, isFreeIn, substitute } from "../term/variables";
import { intRange, isOneRange } from "./domains";
import { Leaf, leafOf } from "./leaves";
import { Linear } from "./linear";
import { both, times } from "./shapes";

const UNRELATED = i64.MIN_VALUE;
const LONGEST_STEP: i64 = 1 << 20;

/** The constant `k` if the term is written as `base + k`. */
function offsetFrom(base: Term, term: Term): i64 {
  if (term == base) return 0;
  let rest: Term = 0;
  let step: Term = 0;
  if (opOf(term) == Op.Minus) {
    rest = Minus.left(term);
    step = Minus.right(term);
  } else if (opOf(term) == Op.Sum && opOf(Sum.list(term)) == Op.List && List.memberCount(Sum.list(term)) == 2) {
    const at = i32(opOf(List.member(Sum.list(term), 0)) != Op.Int);
    step = List.member(Sum.list(term), at);
    rest = List.member(Sum.list(term), 1 - at);
  }
  if (rest != base || opOf(step) != Op.Int || abs(intValue(step)) > LONGEST_STEP) return UNRELATED;
  return opOf(term) == Op.Minus ? -intValue(step) : intValue(step);
}

/** The constant `k` if the condition says that `index + k <= length`. */
function reachOf(condition: Term, index: Term, length: Term): i64 {
  if (opOf(condition) != Op.Leq && opOf(condition) != Op.Lt) return UNRELATED;
  const left = offsetFrom(index, AnyBinary.left(condition));
  const right = offsetFrom(length, AnyBinary.right(condition));
  return left == UNRELATED || right == UNRELATED ? UNRELATED : left - right + i64(opOf(condition) == Op.Lt);
}

function shapesDomain(variable: Term, term: Term): bool {
  if (!isFreeIn(variable, term)) return false;
  if (isDomainOp(opOf(term))) return true;
  for (let i = 0; i < arity(term); i++) if (shapesDomain(variable, arg(term, i))) return true;
  return false;
}

/** Rewrites the parts of a term that mention a sequence. */
abstract class SequenceRewriter {
  private done: Map<Term, Term> = new Map();

  constructor(protected sequence: Term, protected chain: Term) {}

  /** What to put for a term whose arguments have been rewritten. */
  protected abstract replace(term: Term): Term;

  protected hides(variable: Term): bool {
    return variable == this.sequence;
  }

  apply(term: Term): Term {
    if (!arity(term) || !isFreeIn(this.sequence, term)) return term;
    if (isBinderOp(opOf(term)) && this.hides(AnyBinder.variable(term))) return term;
    if (this.done.has(term)) return this.done.get(term);
    const args = argsOf(term);
    for (let i = 0; i < args.length; i++) args[i] = this.apply(args[i]);
    const result = this.replace(node(opOf(term), args));
    this.done.set(term, result);
    return result;
  }

  protected before(element: Term): Term {
    return mk.Index(Chains.previous(Chain.chains(this.chain)), element);
  }

  /** The argument, if the term applies the sequence or asks whether it can. */
  protected argumentOf(term: Term): Term {
    const isApplied = opOf(term) == Op.Image || opOf(term) == Op.IsArgument;
    return isApplied && AnyBinary.left(term) == this.sequence ? AnyBinary.right(term) : 0;
  }
}

/** How far back from an element it pays to follow its neighbours. */
const MOST_STEPS_BACK = 3;

/** Reads the sequence near `index + reach`, where `element` is. The index is no less than `least`. */
class NearElement extends SequenceRewriter {
  found: bool = false;

  constructor(
    sequence: Term,
    chain: Term,
    private index: Term,
    private least: i64,
    private reach: i64,
    private element: Term,
  ) {
    super(sequence, chain);
  }

  protected hides(variable: Term): bool {
    return variable == this.sequence || variable == this.index;
  }

  protected replace(term: Term): Term {
    const argument = this.argumentOf(term);
    const offset = argument ? offsetFrom(this.index, argument) : UNRELATED;
    if (offset == UNRELATED || offset > this.reach || this.reach - offset > MOST_STEPS_BACK) return term;
    this.found = true;
    if (opOf(term) == Op.IsArgument) return this.least + offset >= 1 ? mk.True : mk.Leq(int(1), argument);
    let element = this.element;
    for (let step = offset; step < this.reach; step++) element = this.before(element);
    return element;
  }
}

class ByElement extends SequenceRewriter {
  protected replace(term: Term): Term {
    if (this.argumentOf(term) == mk.Card(this.sequence)) {
      return opOf(term) == Op.Image ? this.before(Chain.head(this.chain)) : mk.True;
    }
    if (!isFoldOp(opOf(term))) return term;
    const isConjunction = opOf(term) == Op.And;
    const each = opOf(AnyFold.list(term)) == Op.For
      ? this.overPositions(AnyFold.list(term), isConjunction)
      : AnyFold.list(term);
    const list = opOf(each) == Op.Each ? this.overElements(each, isConjunction) : 0;
    return list ? smallNode(opOf(term), list) : term;
  }

  /** A loop `(i, x) <- route` that also reads the route near `i`, as one over its positions. Any other is left alone. */
  private overPositions(loop: Term, isConjunction: bool): Term {
    if (For.list(loop) != mk.Members(this.sequence)) return loop;
    const index = fresh(mk.TInt);
    const member = For.variable(loop);
    const whole = withPosition(For.body(loop), member, index);
    const guarded = isConjunction ? asGuardedList(whole) : whole;
    const length = mk.Card(this.sequence);
    const reach = max(reachOfGuard(guarded, index, length), 0);
    const near = new NearElement(this.sequence, this.chain, index, 1, reach, index);
    near.apply(whole);
    if (!near.found) return loop;
    const body = substitute(
      reach ? When.body(guarded) : whole,
      member,
      mk.Tuple([index, mk.Image(this.sequence, index)]),
    );
    const last = reach ? mk.Minus(length, int(reach)) : length;
    return mk.Each(index, intRange(int(1), last), body);
  }

  /** The same members in another order, if the loop stops at the end of the sequence and reads it on the way. */
  private overElements(each: Term, isConjunction: bool): Term {
    const index = Each.variable(each);
    let body = Each.body(each);
    if (!isOneRange(Each.domain(each)) || shapesDomain(index, body)) return 0;
    const low = Range.low(DInt.range(Each.domain(each), 0));
    let high = Range.high(DInt.range(Each.domain(each), 0));
    const length = mk.Card(this.sequence);
    let reach = reachOf(mk.Leq(index, high), index, length);
    if (reach != UNRELATED) high = mk.None;
    else {
      if (isConjunction) body = asGuardedList(body);
      reach = reachOfGuard(body, index, length);
      if (reach == UNRELATED) return 0;
      body = When.body(body);
    }
    if (opOf(low) != Op.Int || intValue(low) + reach < 1) return 0;

    const chains = Chain.chains(this.chain);
    const element = fresh(mk.TInt);
    const near = new NearElement(this.sequence, this.chain, index, intValue(low), reach, element);
    body = near.apply(body);
    if (!near.found) return 0;
    const position = mk.Minus(mk.Index(Chains.position(chains), element), int(reach));
    const isMember = mk.Eq(mk.Index(Chains.first(chains), element), Chain.head(this.chain));
    const guard = both(isMember, mk.InDomain(position, intRange(low, high)));
    return mk.Each(element, elementsOfChains(Chains.domain(chains)), mk.When(guard, substitute(body, index, position)));
  }
}

/** For a conjunction, to which a false guard and a true member are the same. */
function asGuardedList(body: Term): Term {
  if (opOf(body) != Op.List || List.memberCount(body) != 1 || opOf(List.member(body, 0)) != Op.Imply) return body;
  return mk.When(Imply.left(List.member(body, 0)), mk.List([Imply.right(List.member(body, 0))]));
}

function reachOfGuard(body: Term, index: Term, length: Term): i64 {
  return opOf(body) == Op.When ? reachOf(When.condition(body), index, length) : UNRELATED;
}

/** Puts the index for the position of a sequence's member, and takes away the loops that only name its two parts. */
function withPosition(term: Term, member: Term, index: Term): Term {
  if (!arity(term) || !isFreeIn(member, term)) return term;
  if (term == mk.Field(member, int(0))) return index;
  if (opOf(term) == Op.For && opOf(For.list(term)) == Op.List && List.memberCount(For.list(term)) == 1) {
    const part = List.member(For.list(term), 0);
    const isPart = part == mk.Field(member, int(0)) || part == mk.Field(member, int(1));
    if (isPart) return withPosition(substitute(For.body(term), For.variable(term), part), member, index);
  }
  const args = argsOf(term);
  for (let i = 0; i < args.length; i++) args[i] = withPosition(args[i], member, index);
  return node(opOf(term), args);
}

/** The body, which is not yet normal, for a variable that is about to become the Chain. */
export function byElement(body: Term, sequence: Term, chain: Term): Term {
  return new ByElement(sequence, chain).apply(body);
}

/** Whether a list in normal form has a Chain, and is more than that Chain. */
export function listsChains(list: Term): bool {
  return opOf(list) != Op.List && opOf(list) != Op.Empty && opOf(memberTypeOf(list)) == Op.TSequence && hasChain(list);
}

function hasChain(list: Term): bool {
  const op = opOf(list);
  if (op == Op.Loop || op == Op.When) return hasChain(bodyOf(list));
  for (let i = 0; (op == Op.Concat || op == Op.List) && i < arity(list); i++) if (hasChain(arg(list, i))) return true;
  return op == Op.Chain;
}

function factorsOf(term: Term): Term[] {
  const isProduct = opOf(term) == Op.Product && opOf(Product.list(term)) == Op.List;
  return isProduct ? List.members(Product.list(term)) : [term];
}

/** The one member of each turn of a loop. */
function turnOf(loop: Term): Term {
  if (opOf(loop) != Op.Loop || opOf(Loop.body(loop)) != Op.List) return 0;
  return List.memberCount(Loop.body(loop)) == 1 ? List.member(Loop.body(loop), 0) : 0;
}

/** A sum over the elements whose first is `head`, as a sum over all that are in a sequence. */
function overAllElements(sum: Term, head: Term, positions: Leaf): Term {
  const turn = opOf(sum) == Op.Sum ? turnOf(Sum.list(sum)) : 0;
  if (!turn || Loop.domain(Sum.list(sum)) != DMatrix.index(positions.domain)) return 0;
  const element = Loop.variable(Sum.list(sum));
  const factors = factorsOf(turn);
  const at = i32(opOf(factors[0]) == Op.Int && factors.length > 1);
  if (opOf(factors[at]) != Op.ToInt) return 0;
  const guard = ToInt.operand(factors[at]);
  const guards = opOf(guard) == Op.And && opOf(And.list(guard)) == Op.List ? List.members(And.list(guard)) : [guard];
  const which = guards.indexOf(mk.Eq(mk.Index(positions.firsts, element), head));
  if (which < 0) return 0;
  guards[which] = mk.Leq(int(1), mk.Index(positions.variable, element));
  factors[at] = mk.ToInt(mk.And(mk.List(guards)));
  const whole = mk.Sum(withBody(Sum.list(sum), mk.List([mk.Product(mk.List(factors))])));
  return isFreeIn(head, whole) ? 0 : whole;
}

/** The sum of a loop over every Chain, with each inner sum over its elements taken once for them all. */
export function summedOnce(loop: Term): Term {
  const turn = turnOf(loop);
  const factors = turn ? factorsOf(turn) : [];
  if (factors.length != 2 || opOf(factors[0]) != Op.ToInt || opOf(ToInt.operand(factors[0])) != Op.Eq) return 0;
  const head = Loop.variable(loop);
  const positions = leafOf(AnyBinary.left(ToInt.operand(factors[0])));
  if (!positions || !positions.firsts || Loop.domain(loop) != DMatrix.index(positions.domain)) return 0;
  if (ToInt.operand(factors[0]) != mk.Eq(mk.Index(positions.variable, head), int(1))) return 0;
  const isMasked = opOf(factors[1]) == Op.CatchUndef && CatchUndef.fallback(factors[1]) == int(0);
  const rest = Linear.of(isMasked ? CatchUndef.value(factors[1]) : factors[1]);
  const sums: Term[] = [];
  for (let i = 0; i < rest.atoms.length; i++) {
    const whole = overAllElements(rest.atoms[i], head, positions);
    if (!whole) continue;
    sums.push(times(int(rest.coefficients[i]), masked(whole)));
    rest.coefficients[i] = 0;
  }
  if (!sums.length) return 0;
  sums.push(mk.Sum(withBody(loop, mk.List([times(factors[0], masked(rest.toTerm()))]))));
  return mk.Sum(mk.List(sums));
}
