/** What is known about the variables of Essence' that a model is made of. */
import { Op } from "../generated/op";
import { arg, opOf, Term } from "../term/arena";

/** An integer, a Boolean or a matrix of them. */
export class Leaf {
  /** The domain as declared. */
  domain: Term = 0;
  /** The domain of one cell as declared, and as it would be had it not been widened to hold `unused`. */
  cells: Term = 0;
  values: Term = 0;
  /** What a cell is fixed to in a slot that is not in use. */
  unused: Term = 0;
  /** The value, for a letting. */
  definition: Term = 0;
  /** A leaf's bounds mention only leaves of a lower rank. */
  rank: i32 = 0;
  /** Lettings for the least and greatest cell of a matrix of parameters. */
  least: Term = 0;
  greatest: Term = 0;

  constructor(public variable: Term) {}
}

const leaves = new Map<Term, Leaf>();

export function newLeaf(variable: Term, rank: i32): Leaf {
  const leaf = new Leaf(variable);
  leaf.rank = rank;
  leaves.set(variable, leaf);
  return leaf;
}

/** The matrix that a chain of Index starts from. */
export function rootOf(term: Term): Term {
  while (opOf(term) == Op.Index) term = arg(term, 0);
  return term;
}

/** The leaf that a term is, or is a part of. */
export function leafOf(term: Term): Leaf | null {
  const root = rootOf(term);
  return leaves.has(root) ? leaves.get(root) : null;
}
