/** Breaks the symmetry of unnamed types: the finds must be no greater than their image under each relabelling. */
import * as mk from "../generated/make";
import { Label, TEnum } from "../generated/nodes";
import { Op } from "../generated/op";
import { intRange, upTo } from "../rewrite/domains";
import { hasMoved } from "../rewrite/predicates";
import { plus } from "../rewrite/shapes";
import { argsOf, declaredTypeOf, int, node, opOf, Term } from "../term/arena";
import { fresh } from "../term/variables";

/** In the order of the host's names for them. */
export enum Breaking {
  None,
  ConsecutiveSwaps,
  AllSwaps,
  EachTypeCompletely,
  Completely,
  /** Also a swap in each of several types at once. */
  ConsecutiveSwapsTogether,
  AllSwapsTogether,
  /** What `lex-leader.ts` finds cheap, for the types that the host names. */
  Cheaply,
}

/** The shape of a Transform that relabels one unnamed type. */
function shapeFor(declared: Term, unnamed: Term): Term {
  const op = opOf(declared);
  if (op == Op.TEnum) return TEnum.declaration(declared) == unnamed ? mk.TMoved : mk.TInt;
  if (op == Op.Label) return shapeFor(Label.type(declared), unnamed);
  const parts = argsOf(declared);
  for (let i = 0; i < parts.length; i++) parts[i] = shapeFor(parts[i], unnamed);
  return node(op == Op.TRecord ? Op.TTuple : op, parts);
}

export class SymmetryBreaker {
  /** The finds that hold a member of some unnamed type. */
  finds: Term[] = [];

  constructor(private unnamed: Term[], private sizes: Term[], allFinds: Term[]) {
    for (let f = 0; f < allFinds.length; f++) {
      let moved = false;
      for (let t = 0; t < unnamed.length; t++) {
        moved = moved || hasMoved(shapeFor(declaredTypeOf(allFinds[f]), unnamed[t]));
      }
      if (moved) this.finds.push(allFinds[f]);
    }
  }

  /** `values` is the Tuple of what stands for `finds`. Every relabelling is defined, so the constraints are total. */
  constraints(breaking: Breaking, values: Term): Term[] {
    if (breaking == Breaking.None || !this.finds.length) return [];
    if (breaking == Breaking.Completely) {
      return [mk.And(this.underEveryPermutation(values, values, 0, this.sizes.length))];
    }
    const together = breaking == Breaking.ConsecutiveSwapsTogether || breaking == Breaking.AllSwapsTogether;
    const allPairs = breaking == Breaking.AllSwaps || breaking == Breaking.AllSwapsTogether;
    const constraints: Term[] = [];
    for (let t = 0; t < this.sizes.length; t++) {
      const list = breaking == Breaking.EachTypeCompletely
        ? this.underEveryPermutation(values, values, t, t + 1)
        : this.underSwaps(values, values, t, together ? this.sizes.length : t + 1, allPairs);
      constraints.push(mk.And(list));
    }
    return constraints;
  }

  /** Of the Tuple of `finds`, for one type. */
  shape(type: i32): Term {
    const shapes: Term[] = [];
    for (let f = 0; f < this.finds.length; f++) {
      shapes.push(shapeFor(declaredTypeOf(this.finds[f]), this.unnamed[type]));
    }
    return mk.TTuple(shapes);
  }

  private relabelled(values: Term, permutation: Term, type: i32): Term {
    return mk.Transform(permutation, values, this.shape(type));
  }

  private underEveryPermutation(values: Term, image: Term, type: i32, end: i32): Term {
    if (type == end) return mk.List([mk.DotLeq(values, image)]);
    const permutation = fresh(mk.TPermutation(mk.TInt));
    const rest = this.underEveryPermutation(values, this.relabelled(image, permutation, type), type + 1, end);
    return mk.Each(permutation, mk.DPermutation(mk.Attributes([]), upTo(this.sizes[type])), rest);
  }

  /** Under a swap in this type, and in any of the later ones before `end`. */
  private underSwaps(values: Term, image: Term, type: i32, end: i32, allPairs: bool): Term {
    const size = this.sizes[type];
    const i = fresh(mk.TInt);
    const j = allPairs ? fresh(mk.TInt) : plus(i, int(1));
    const swap = mk.Listed(mk.TPermutation(mk.TInt), mk.List([mk.Tuple([i, j]), mk.Tuple([j, i])]));
    const swapped = this.relabelled(image, swap, type);
    const conditions = [mk.DotLeq(values, swapped)];
    for (let later = type + 1; later < end; later++) {
      conditions.push(mk.And(this.underSwaps(values, swapped, later, end, allPairs)));
    }
    const body = mk.List(conditions);
    return mk.Each(
      i,
      upTo(mk.Minus(size, int(1))),
      allPairs ? mk.Each(j, intRange(plus(i, int(1)), size), body) : body,
    );
  }
}
