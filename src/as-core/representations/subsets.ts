/**
 * A collection of pairs or triples, such as the edges of a graph, or a function of them, as the same of ascending
 * tuples. That gives it a cell for each, and a renaming of the points then only moves the cells.
 */
import { Frame } from "../columns/frame";
import * as mk from "../generated/make";
import { Listed, ToSet } from "../generated/nodes";
import { Op } from "../generated/op";
import { argumentsOf, attributeNamed, newAttribute } from "../rewrite/domains";
import { normalise } from "../rewrite/engine";
import { arity, int, opOf, Term } from "../term/arena";
import { elementOf } from "../term/parts";
import { typeOf } from "../term/typing";
import { intoSet, recanonicalised } from "../value/build";
import { strideOf } from "../value/order";
import { copyAs, countOf, item, setItem, Shape, shapeOf, Value } from "../value/value";
import { favoursCells, Field, isGrid, ONE_SLOT, Place, Representation } from "./representation";
import { hasFewMembers, knownCells, mostOccurrences } from "./sizes";

/** Beyond this many tuples it is better to list the members. */
const MOST_TUPLES: f64 = 20_000;

/** 2 or 3 for a domain of pairs or triples of integers, and otherwise 0. */
export function subsetSize(domain: Term): i32 {
  if (opOf(domain) != Op.DSet || typeOf(elementOf(domain)) != mk.TInt || !isGrid(elementOf(domain))) return 0;
  const least = attributeNamed(domain, "minSize");
  const size = least && least == attributeNamed(domain, "maxSize") ? least : attributeNamed(domain, "size");
  return size == int(2) ? 2 : size == int(3) ? 3 : 0;
}

function keysOf(domain: Term): Term {
  return opOf(domain) == Op.DFunction ? argumentsOf(domain) : elementOf(domain);
}

function tuplesFor(subsets: Term): Term {
  return mk.DTuple(new Array<Term>(subsetSize(subsets)).fill(elementOf(subsets)));
}

export function isKeyedBySubsets(domain: Term): bool {
  const op = opOf(domain);
  if (op != Op.DSet && op != Op.DMSet && op != Op.DFunction || !subsetSize(keysOf(domain))) return false;
  return knownCells(tuplesFor(keysOf(domain))) <= MOST_TUPLES && !hasFewMembers(domain);
}

/** The members of a set that is written out with as many as the keys of the domain have, in order; or no term. */
export function ascendingTuple(set: Term, domain: Term): Term {
  const op = opOf(set);
  if (op != Op.ToSet && op != Op.Listed) return 0;
  const list = normalise(op == Op.ToSet ? ToSet.list(set) : Listed.list(set));
  if (opOf(list) != Op.List || arity(list) != subsetSize(keysOf(domain))) return 0;
  const least = mk.Min(list);
  const greatest = mk.Max(list);
  if (arity(list) == 2) return mk.Tuple([least, greatest]);
  return mk.Tuple([least, mk.Minus(mk.Minus(mk.Sum(list), least), greatest), greatest]);
}

class AscendingTuples extends Representation {
  applies(domain: Term): bool {
    return favoursCells() && isKeyedBySubsets(domain);
  }

  merit(_domain: Term, place: Place): i32 {
    return place == Place.Variable ? 5 : -2;
  }

  fields(domain: Term): Field[] {
    const tuples = tuplesFor(keysOf(domain));
    const none = mk.Attributes([]);
    const inner = opOf(domain) == Op.DFunction
      ? mk.DFunction(none, tuples, elementOf(domain))
      : opOf(domain) == Op.DSet
      ? mk.DSet(none, tuples)
      : mk.DMSet(mk.Attributes([newAttribute("maxOccur", mostOccurrences(domain))]), tuples);
    return [new Field("", ONE_SLOT, inner)];
  }

  encode(frame: Frame, value: Value): void {
    const inner = copyAs(shapeOf(value), value);
    for (let i = 0; i < countOf(inner); i += strideOf(inner)) setItem(inner, i, copyAs(Shape.Tuple, item(inner, i)));
    frame.fields[0].put(inner);
  }

  decode(frame: Frame): Value {
    const value = frame.fields[0].take();
    for (let i = 0; i < countOf(value); i += strideOf(value)) {
      setItem(value, i, intoSet(copyAs(Shape.Set, item(value, i))));
    }
    return frame.checked(recanonicalised(value));
  }
}

export const ASCENDING_TUPLES: Representation = new AscendingTuples("AscendingTuples", 90, Op.BySubsets);
