/** Streams the members of a list into a sink, each with the guard under which the list has it. */
import { mark, release } from "../../base/memory";
import { memberAt, memberCount } from "../../eval/collections";
import { AnyBinder, DInt, Each, For, List, Members, Range, Subsets, ToMatrix, When } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, arity, bind, boundValue, intValue, opOf, Term } from "../../term/arena";
import { sortOf } from "../../term/typing";
import { isOpen } from "../../value/ranges";
import { countOf, item, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { asPlain, generated, isKeyedSet, tupleOf } from "./collections";
import { cellOf, Collection, FALSE, Form, hasKind, highOf, isConstant, isPartial, Kind, lowOf, TRUE } from "./form";
import { Grounder } from "./ground";
import { compare } from "./linear";
import { both } from "./logic";

/** A range with unknown ends is unrolled over positions, and not over a span of time. */
const WIDEST_HULL = 256;

export enum Unrolled {
  Whole,
  /** A source is surely undefined. */
  Undefined,
  /** A source has no normal form, or the budget is spent. */
  Partly,
}

export abstract class Sink {
  /** Further members cannot change the result. */
  isSettled: bool = false;
  /** Grows whenever it holds on to a form. */
  kept: i32 = 0;

  abstract accept(guard: Form, member: Form): void;

  acceptTerm(grounder: Grounder, guard: Form, member: Term): void {
    this.accept(guard, grounder.ground(member));
  }

  /** A cell that may stand for every value of a loop's variable, so that the body is taken once; or 0. */
  rolledUp(_loop: Term, _ranges: Value): Form {
    return 0;
  }
}

export function unroll(grounder: Grounder, list: Term, guard: Form, sink: Sink): Unrolled {
  switch (opOf(list)) {
    case Op.Empty:
      return Unrolled.Whole;
    case Op.List:
      for (let i = 0; i < arity(list) && !sink.isSettled; i++) {
        const made = grounder.formsMade - sink.kept;
        sink.acceptTerm(grounder, guard, arg(list, i));
        // Most pairs of tasks, say, ask nothing of each other. What was made to find that out need not be kept.
        grounder.formsMade = made + sink.kept;
      }
      return Unrolled.Whole;
    case Op.Concat:
      for (let i = 0; i < arity(list); i++) {
        const unrolled = unroll(grounder, arg(list, i), guard, sink);
        if (unrolled != Unrolled.Whole) return unrolled;
      }
      return Unrolled.Whole;
    case Op.When: {
      const condition = groundInPassing(grounder, When.condition(list));
      return condition == FALSE ? Unrolled.Whole : unroll(grounder, When.body(list), both(guard, condition), sink);
    }
    case Op.Each:
    case Op.For: {
      const variable = AnyBinder.variable(list);
      const outer = boundValue(variable);
      const loop = new Loop(grounder, variable, AnyBinder.body(list), sink);
      const unrolled = opOf(list) == Op.Each ? loop.overDomain(list, guard) : loop.overList(For.list(list), guard);
      bind(variable, outer);
      return unrolled;
    }
    case Op.Members: {
      const collection = Members.collection(list);
      if (opOf(collection) == Op.ToMatrix) return unroll(grounder, ToMatrix.list(collection), guard, sink);
      return overMembers(grounder, grounder.ground(collection), sortOf(collection), guard, sink);
    }
    default:
      if (!grounder.isKnown(list)) return Unrolled.Partly;
      return overMembers(grounder, grounder.ground(list), Op.TList, guard, sink);
  }
}

/** For a form that outlives the turn of a loop only as part of a member, which counts for itself. */
function groundInPassing(grounder: Grounder, term: Term): Form {
  const made = grounder.formsMade;
  const form = grounder.ground(term);
  grounder.formsMade = made;
  return form;
}

function undefinedUnder(guard: Form): Unrolled {
  return guard == TRUE ? Unrolled.Undefined : Unrolled.Partly;
}

function overMembers(grounder: Grounder, form: Form, sort: Op, guard: Form, sink: Sink): Unrolled {
  if (form == UNDEFINED) return undefinedUnder(guard);
  const collection = asPlain(form);
  if (collection === null && !isConstant(form)) return Unrolled.Partly;
  const count = collection === null ? memberCount(form) : collection.members.length;
  for (let i = 0; i < count && !sink.isSettled; i++) {
    if (!grounder.budget.step()) return Unrolled.Partly;
    if (collection !== null && lacksArgument(collection, i)) continue;
    const start = mark();
    const made = grounder.formsMade;
    if (!(sink instanceof Loop)) grounder.formsMade++;
    if (collection === null) sink.accept(guard, memberAt(form, sort, i));
    else sink.accept(both(guard, collection.guards[i]), generated(collection, i));
    if (grounder.formsMade == made) release(start);
  }
  return Unrolled.Whole;
}

/** A partial function is often kept to a few of its arguments, and a loop over its pairs would be too long with all. */
function lacksArgument(collection: Collection, i: i32): bool {
  const guard = collection.guards[i];
  return collection.sort == Op.TFunction && hasKind(guard, Kind.Cell) && cellOf(guard).isDenied;
}

/** Unrolls a body for each value of a variable. */
class Loop extends Sink {
  private unrolled: Unrolled = Unrolled.Whole;

  constructor(private grounder: Grounder, private variable: Term, private body: Term, private sink: Sink) {
    super();
  }

  accept(guard: Form, member: Form): void {
    const grounder = this.grounder;
    bind(this.variable, member);
    const symbolic = i32(!isConstant(member));
    grounder.symbolicBindings += symbolic;
    const start = mark();
    const made = grounder.formsMade;
    const unrolled = unroll(grounder, this.body, guard, this.sink);
    // Most turns of a long loop only find its guard false.
    if (grounder.formsMade == made) release(start);
    grounder.symbolicBindings -= symbolic;
    if (unrolled == Unrolled.Whole) return;
    this.unrolled = unrolled;
    this.isSettled = true;
  }

  overList(source: Term, guard: Form): Unrolled {
    if (opOf(source) == Op.Subsets && intValue(Subsets.size(source)) == 2 && !this.grounder.isKnown(source)) {
      return this.overPairs(asPlain(this.grounder.ground(Subsets.set(source))), guard);
    }
    const collection = opOf(source) == Op.Members ? Members.collection(source) : source;
    // A part of a pattern is bound by a loop over a list of one.
    if (opOf(source) == Op.List && arity(source) == 1) {
      this.accept(guard, groundInPassing(this.grounder, List.member(source, 0)));
      return this.unrolled;
    }
    const sort = collection == source ? Op.TList : sortOf(collection);
    return this.over(groundInPassing(this.grounder, collection), sort, guard);
  }

  private overPairs(set: Collection | null, guard: Form): Unrolled {
    if (set === null || !isKeyedSet(set)) return Unrolled.Partly;
    for (let i = 0; i < set.members.length; i++) {
      for (let j = i + 1; j < set.members.length && !this.isSettled; j++) {
        if (!this.grounder.budget.step()) return Unrolled.Partly;
        this.accept(both(guard, both(set.guards[i], set.guards[j])), tupleOf([set.members[i], set.members[j]]));
      }
    }
    return this.unrolled;
  }

  private over(form: Form, sort: Op, guard: Form): Unrolled {
    const unrolled = overMembers(this.grounder, form, sort, guard, this);
    return unrolled == Unrolled.Whole ? this.unrolled : unrolled;
  }

  overDomain(each: Term, guard: Form): Unrolled {
    const grounder = this.grounder;
    if (!grounder.isKnown(Each.domain(each))) return this.overHull(Each.domain(each), guard);
    const values = grounder.ground(Each.domain(each));
    if (values == UNDEFINED) return undefinedUnder(guard);
    if (shapeOf(values) != Shape.Ranges) return this.over(values, Op.TList, guard);
    if (isOpen(values)) return Unrolled.Partly;
    const moment = this.sink.rolledUp(each, values);
    if (moment) this.accept(guard, moment);
    for (let i = 0; i < countOf(values) && !moment; i += 2) {
      for (let x = item(values, i); x <= item(values, i + 1) && !this.isSettled; x++) {
        if (!grounder.budget.step()) return Unrolled.Partly;
        this.accept(guard, x);
      }
    }
    return this.unrolled;
  }

  /** A range whose ends are not known, as in `int(2..|route|)`: every value that it may have, each under a guard. */
  private overHull(domain: Term, guard: Form): Unrolled {
    if (opOf(domain) != Op.DInt || arity(domain) != 1) return Unrolled.Partly;
    const ends = DInt.range(domain, 0);
    if (opOf(Range.low(ends)) == Op.None || opOf(Range.high(ends)) == Op.None) return Unrolled.Partly;
    const low = this.grounder.ground(Range.low(ends));
    const high = this.grounder.ground(Range.high(ends));
    if (isPartial(low) || isPartial(high)) return Unrolled.Partly;
    if (highOf(high) - lowOf(low) > WIDEST_HULL && !(isConstant(low) && isConstant(high))) return Unrolled.Partly;
    for (let x = lowOf(low); x <= highOf(high) && !this.isSettled; x++) {
      if (!this.grounder.budget.step()) return Unrolled.Partly;
      this.accept(both(guard, both(compare(Kind.AtMost, low, x), compare(Kind.AtMost, x, high))), x);
    }
    return this.unrolled;
  }
}
