/** What a representation provides. It lowers one level: its fields are laid out in turn, so nesting composes. */
import { Codec } from "../columns/frame";
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { isBounded } from "../rewrite/domains";
import { isGridType } from "../rewrite/predicates";
import { node, Term } from "../term/arena";
import { typeOf } from "../term/typing";

/** What is being represented. A parameter's size is known, so it is best stored no larger than it is. */
export enum Place {
  Variable,
  /** Every assignment to its representation is tried in turn. */
  Quantified,
  Parameter,
  InsideParameter,
}

export const ONE_SLOT = mk.DTuple([]);

let areCellsFavoured = false;

/**
 * For a model that breaks symmetry cell by cell. It changes the options and the order of solutions, so other models
 * go without.
 */
export function favourCells(favoured: bool): void {
  areCellsFavoured = favoured;
}

export function favoursCells(): bool {
  return areCellsFavoured;
}

export class Field {
  /**
   * @param name What follows the representation's name in the name of the variable; may be empty.
   * @param indices The field has one slot for each value of this scalar domain, or tuple of them.
   * @param optional Whether a slot can be unused.
   */
  constructor(public name: string, public indices: Term, public domain: Term, public optional: bool = false) {}
}

export abstract class Representation extends Codec {
  /** The second level is offered only where the first does not apply, unless levels are off. */
  level: i32 = 1;
  /** Whether it holds only sets whose members share no element, so that a constraint must ask for that. */
  onlyDisjoint: bool = false;
  /** Whether its size follows the value, not the domain. */
  sparse: bool = false;
  /** Whether its name is part of the names of its variables. */
  named: bool = true;

  /**
   * @param rank Its place among the options for a domain.
   * @param viewOp The view that its `.rules` file declares.
   */
  constructor(public name: string, public rank: i32, public viewOp: Op) {
    super();
  }

  abstract applies(domain: Term): bool;

  abstract fields(domain: Term): Field[];

  /** The compact strategy takes the option with the most. */
  merit(_domain: Term, _place: Place): i32 {
    return 0;
  }

  view(domain: Term, fields: Term[]): Term {
    return node(this.viewOp, [domain].concat(fields));
  }
}

/** Whether a matrix can have one cell for each value of the domain. */
export function isGrid(domain: Term): bool {
  return isGridType(typeOf(domain)) && isBounded(domain);
}
