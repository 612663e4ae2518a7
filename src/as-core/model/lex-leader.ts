/**
 * Breaks the symmetry of unnamed types at little cost, for a search that rejects isomorphs afterwards: the finds must
 * not be seen to be greater than their image under a swap of two members, or under two swaps at once.
 *
 * A value and its image are compared by a list of pairs of integers. If no pair differs, the two are equal; and if the
 * first that differs descends, the image is the less by DotLt. So the least solution of each class passes, whatever
 * the representations are.
 */
import * as mk from "../generated/make";
import { DMatrix, TFunction, TMatrix } from "../generated/nodes";
import { Op } from "../generated/op";
import { choose } from "../generated/rules";
import { isGrid } from "../representations/representation";
import { knownCells, mostMembers } from "../representations/sizes";
import { isKeyedBySubsets, subsetSize } from "../representations/subsets";
import { argumentsOf, intRange, memberDomain, upTo } from "../rewrite/domains";
import { hasMoved, isScalar } from "../rewrite/predicates";
import { asInt, both, plus, times } from "../rewrite/shapes";
import { arg, arity, int, opOf, Term } from "../term/arena";
import { elementOf } from "../term/parts";
import { memberType, memberTypeOf, typeOf } from "../term/typing";
import { fresh } from "../term/variables";

/** A larger type has only its neighbours swapped, since there are too many pairs. */
const MOST_FOR_ALL_PAIRS = 24;
/** Double swaps leave a third as many graphs on 8 points as single ones do. Their number grows with the cube. */
const MOST_FOR_DOUBLE_SWAPS = 12;
/** A collection that may hold more different members than this is compared by those that it has. */
const MOST_CELLS: f64 = 20_000;

function noPairs(): Term {
  return mk.Empty(mk.TTuple([mk.TInt, mk.TInt]));
}

function pair(left: Term, right: Term): Term {
  return mk.List([mk.Tuple([asInt(left), asInt(right)])]);
}

/** Having a thing comes before lacking it. */
function presence(left: Term, right: Term): Term {
  return pair(mk.Not(left), mk.Not(right));
}

function field(tuple: Term, position: i32): Term {
  return mk.Field(tuple, int(position));
}

function joined(lists: Term[]): Term {
  return lists.length ? mk.Concat(lists) : noPairs();
}

/** Loops over the values of a domain in ascending order, and gives each with its image. */
class Sweep {
  value: Term = 0;
  image: Term = 0;
  private variables: Term[] = [];
  private domains: Term[] = [];

  add(domain: Term): Term {
    this.domains.push(domain);
    this.variables.push(fresh(typeOf(domain)));
    return this.variables[this.variables.length - 1];
  }

  /** The variables of a subset ascend. */
  around(body: Term): Term {
    for (let i = this.variables.length - 1; i >= 0; i--) {
      if (i) body = mk.When(mk.Lt(this.variables[i - 1], this.variables[i]), body);
      body = mk.Each(this.variables[i], this.domains[i], body);
    }
    return body;
  }
}

/** A `shape` is that of a Transform: a type with TMoved where the swaps apply. */
class Swaps {
  /** Each member of `firsts` changes places with that of `seconds`. All differ. */
  constructor(private firsts: Term[], private seconds: Term[]) {}

  /** Compares `a` with the image of `b`. */
  pairs(a: Term, b: Term, domain: Term, shape: Term): Term {
    if (a == b && !hasMoved(shape)) return noPairs();
    if (isScalar(domain)) return pair(a, this.applied(b, shape));
    const op = opOf(domain);
    if (op == Op.DTuple || op == Op.DVariant) return this.fields(a, b, domain, shape);
    if (op == Op.DMatrix) {
      const index = fresh(typeOf(DMatrix.index(domain)));
      const other = mk.Index(b, this.applied(index, TMatrix.index(shape)));
      const elements = this.pairs(mk.Index(a, index), other, elementOf(domain), elementOf(shape));
      return mk.Each(index, DMatrix.index(domain), elements);
    }
    const sweep = this.sweep(domain, shape);
    if (sweep) return sweep.around(this.cell(a, b, domain, shape, sweep));
    if (a != b || op == Op.DPermutation) return this.exactly(a, b, shape);
    // Sorting the images of the members could only make the image less, and is left out.
    const member = fresh(memberTypeOf(a));
    const members = op == Op.DPartition ? mk.DSet(mk.Attributes([]), elementOf(domain)) : memberDomain(domain);
    return mk.For(member, mk.Members(a), this.pairs(member, member, members, memberType(shape)));
  }

  /** Of a scalar, or a tuple of them. */
  private applied(value: Term, shape: Term): Term {
    if (!hasMoved(shape)) return value;
    if (shape == mk.TMoved) {
      let image = value;
      for (let k = 0; k < this.firsts.length; k++) {
        const direction = mk.Minus(mk.ToInt(mk.Eq(value, this.firsts[k])), mk.ToInt(mk.Eq(value, this.seconds[k])));
        image = plus(image, times(mk.Minus(this.seconds[k], this.firsts[k]), direction));
      }
      return image;
    }
    const fields: Term[] = [];
    for (let k = 0; k < arity(shape); k++) fields.push(this.applied(field(value, k), arg(shape, k)));
    return mk.Tuple(fields);
  }

  private fields(a: Term, b: Term, domain: Term, shape: Term): Term {
    const lists: Term[] = [];
    for (let k = 0; k < arity(domain); k++) {
      const inside = this.pairs(field(a, k), field(b, k), arg(domain, k), arg(shape, k));
      if (opOf(domain) == Op.DTuple) lists.push(inside);
      else {
        if (a != b) lists.push(presence(mk.Active(a, int(k)), mk.Active(b, int(k))));
        lists.push(mk.When(mk.Active(a, int(k)), inside));
      }
    }
    return joined(lists);
  }

  /** Over all that a collection may hold, or be applied to, if that is not too much. */
  private sweep(domain: Term, shape: Term): Sweep | null {
    const op = opOf(domain);
    if (op == Op.DPartition) return null;
    const sweep = new Sweep();
    if (op == Op.DSequence) {
      sweep.value = sweep.image = sweep.add(upTo(mostMembers(domain)));
      return sweep;
    }
    const keys = op == Op.DFunction ? argumentsOf(domain) : elementOf(domain);
    const keyShape = op == Op.DFunction ? TFunction.from(shape) : elementOf(shape);
    if (isGrid(keys) && knownCells(keys) <= MOST_CELLS) {
      sweep.value = sweep.add(keys);
      sweep.image = this.applied(sweep.value, keyShape);
      return sweep;
    }
    if (!isKeyedBySubsets(domain)) return null;
    const members: Term[] = [];
    const images: Term[] = [];
    for (let k = 0; k < subsetSize(keys); k++) {
      members.push(sweep.add(elementOf(keys)));
      images.push(this.applied(members[k], elementOf(keyShape)));
    }
    sweep.value = mk.Listed(typeOf(keys), mk.List(members));
    sweep.image = mk.Listed(typeOf(keys), mk.List(images));
    return sweep;
  }

  /** What `a` has at a value, against what `b` has at its image. */
  private cell(a: Term, b: Term, domain: Term, shape: Term, at: Sweep): Term {
    const op = opOf(domain);
    if (op == Op.DSet || op == Op.DRelation) return presence(mk.In(at.value, a), mk.In(at.image, b));
    if (op == Op.DMSet) return pair(mk.Freq(b, at.image), mk.Freq(a, at.value));
    const images = this.pairs(mk.Image(a, at.value), mk.Image(b, at.image), elementOf(domain), elementOf(shape));
    if (op == Op.DPermutation) return images;
    const isDefined = mk.IsArgument(a, at.value);
    return mk.Concat([presence(isDefined, mk.IsArgument(b, at.image)), mk.When(isDefined, images)]);
  }

  private exactly(a: Term, b: Term, shape: Term): Term {
    const moves: Term[] = [];
    for (let k = 0; k < this.firsts.length; k++) {
      moves.push(mk.Tuple([this.firsts[k], this.seconds[k]]));
      moves.push(mk.Tuple([this.seconds[k], this.firsts[k]]));
    }
    const image = mk.Transform(mk.Listed(mk.TPermutation(mk.TInt), mk.List(moves)), b, shape);
    return pair(mk.DotLt(image, a), mk.DotLt(a, image));
  }
}

/** One side of the pairs, in which those that do not apply are 0. */
function side(pairs: Term, position: i32): Term {
  const slots = mk.Guarded(mk.Ordered(pairs));
  const slot = fresh(memberTypeOf(slots));
  return mk.For(slot, slots, mk.List([choose(field(slot, 0), field(field(slot, 1), position), int(0))]));
}

function isLeast(pairs: Term): Term {
  return mk.List([mk.LexLeq(side(pairs, 0), side(pairs, 1))]);
}

/** For the type of this size. `values`, `domain` and `shape` are tuples, with a field for each find. */
export function lexLeader(values: Term, domain: Term, shape: Term, size: Term): Term {
  const i = fresh(mk.TInt);
  const j = fresh(mk.TInt);
  const k = fresh(mk.TInt);
  const afterI = plus(i, int(1));
  const afterK = plus(k, int(1));
  const last = mk.Minus(size, int(1));
  const single = mk.When(
    mk.Or(mk.List([mk.Leq(size, int(MOST_FOR_ALL_PAIRS)), mk.Leq(j, afterI)])),
    isLeast(new Swaps([i], [j]).pairs(values, values, domain, shape)),
  );
  // The second swap is of neighbours.
  const double = mk.When(
    both(mk.Neq(j, k), mk.Neq(j, afterK)),
    isLeast(new Swaps([i, k], [j, afterK]).pairs(values, values, domain, shape)),
  );
  const doubles = mk.When(mk.Leq(size, int(MOST_FOR_DOUBLE_SWAPS)), mk.Each(k, intRange(afterI, last), double));
  const overPairs = mk.Each(j, intRange(afterI, size), mk.Concat([single, doubles]));
  return mk.And(mk.Each(i, upTo(last), overPairs));
}
