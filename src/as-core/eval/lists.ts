/** Streams the members of a list into a sink, so that a long loop needs no memory of its own. */
import { fail } from "../base/failure";
import { mark, release } from "../base/memory";
import { AnyBinder, Each, For, Members, Subsets, When } from "../generated/nodes";
import { Op } from "../generated/op";
import { arg, arity, bind, boundValue, intValue, opOf, Term } from "../term/arena";
import { sortOf } from "../term/typing";
import { isClosed } from "../term/variables";
import { Collector } from "../value/build";
import { isOpen } from "../value/ranges";
import { countOf, isBox, item, newBox, setItem, Shape, shapeOf, UNDEFINED, Value } from "../value/value";
import { memberAt, memberCount } from "./collections";
import { isSurelyDefined } from "./definedness";
import { evaluate, evaluateIn, operand } from "./evaluate";

/** How often loops have turned, by which a search measures its work. */
export let loopTurns: i64 = 0;

export abstract class Sink {
  /** Further members cannot change the result, though an undefined source still can. Only for Boolean members. */
  settled: bool = false;
  /** Grows whenever the sink holds on to memory that was allocated while it was being filled. */
  retained: i32 = 0;

  /** False stops the stream. */
  abstract accept(member: Value): bool;

  /** Takes one member of a List. */
  acceptTerm(list: Term, index: i32): bool {
    const member = operand(list, index);
    return member != UNDEFINED && this.accept(member);
  }

  /** Told of each binding in force, innermost first, when the stream stops. */
  stoppedAt(_variable: Term): void {}
}

class Collecting extends Sink {
  members: Collector = new Collector();

  accept(member: Value): bool {
    if (isBox(member) || this.members.count == countOf(this.members.box)) this.retained++;
    this.members.push(member);
    return true;
  }
}

/** The members as a Sequence, or UNDEFINED. */
export function collect(list: Term): Value {
  const sink = new Collecting();
  return pour(list, sink) ? sink.members.finish(Shape.Sequence) : UNDEFINED;
}

/** False if the list is undefined, or the sink stopped it. */
export function pour(list: Term, sink: Sink): bool {
  switch (opOf(list)) {
    case Op.Empty:
      return true;
    case Op.List:
      for (let i = 0; i < arity(list) && !sink.settled; i++) if (!sink.acceptTerm(list, i)) return false;
      return true;
    case Op.Concat:
      for (let i = 0; i < arity(list); i++) if (!pour(arg(list, i), sink)) return false;
      return true;
    case Op.When:
      return !evaluateIn(list, When.condition(list)) || pour(When.body(list), sink);
    case Op.Members:
    case Op.Subsets:
      return new Loop(0, 0, sink).overList(list, list);
    case Op.Each:
    case Op.For: {
      const variable = AnyBinder.variable(list);
      const outer = boundValue(variable);
      const loop = new Loop(variable, AnyBinder.body(list), sink);
      const finished = opOf(list) == Op.Each ? loop.overDomain(list) : loop.overList(For.list(list), list);
      bind(variable, outer);
      return finished;
    }
    default:
      return new Loop(0, 0, sink).overMembers(evaluate(list), Op.TList);
  }
}

/** Pours the body once for each value of the variable, or without a variable pours the values themselves. */
class Loop {
  /** Whether the remaining values may be skipped once the sink is settled: unknown (-1), no (0) or yes (1). */
  private skippable: i32 = -1;
  private stopped: bool = false;

  constructor(private variable: Term, private body: Term, private sink: Sink) {}

  overDomain(each: Term): bool {
    const values = evaluateIn(each, Each.domain(each));
    if (values == UNDEFINED) return false;
    if (shapeOf(values) != Shape.Ranges) return this.overMembers(values, Op.TList);
    if (isOpen(values)) fail("cannot go through the values of an infinite domain", Each.domain(each));
    for (let i = 0; i < countOf(values); i += 2) {
      for (let x = item(values, i); x <= item(values, i + 1); x++) if (!this.step(mark(), x)) return !this.stopped;
    }
    return true;
  }

  overList(source: Term, parent: Term): bool {
    const op = opOf(source);
    if (source != parent && (op != Op.Members && op != Op.Subsets || isClosed(source) && !isClosed(parent))) {
      return this.overMembers(evaluateIn(parent, source), Op.TList);
    }
    if (op == Op.Members) {
      const collection = Members.collection(source);
      return this.overMembers(evaluateIn(source, collection), sortOf(collection));
    }
    const set = evaluateIn(source, Subsets.set(source));
    return set != UNDEFINED && this.overSubsets(set, <i32> intValue(Subsets.size(source)));
  }

  overMembers(collection: Value, sort: Op): bool {
    if (collection == UNDEFINED) return false;
    for (let i = 0, count = memberCount(collection); i < count; i++) {
      if (!this.step(mark(), memberAt(collection, sort, i))) return !this.stopped;
    }
    return true;
  }

  private overSubsets(set: Value, size: i32): bool {
    const spare = countOf(set) - size;
    if (spare < 0) return true;
    const chosen = new StaticArray<i32>(size);
    for (let i = 0; i < size; i++) chosen[i] = i;
    while (true) {
      const start = mark();
      const subset = newBox(Shape.Tuple, size);
      for (let i = 0; i < size; i++) setItem(subset, i, item(set, chosen[i]));
      if (!this.step(start, subset)) return !this.stopped;
      let last = size - 1;
      while (last >= 0 && chosen[last] == spare + last) last--;
      if (last < 0) return true;
      chosen[last]++;
      for (let i = last + 1; i < size; i++) chosen[i] = chosen[i - 1] + 1;
    }
  }

  /** Whether to go on. Frees what was allocated since `start` unless the sink holds some of it. */
  private step(start: usize, value: Value): bool {
    const sink = this.sink;
    const retained = sink.retained;
    loopTurns++;
    if (this.variable) bind(this.variable, value);
    if (this.variable ? !pour(this.body, sink) : !sink.settled && !sink.accept(value)) {
      if (this.variable) sink.stoppedAt(this.variable);
      this.stopped = true;
      return false;
    }
    if (sink.retained == retained) release(start);
    if (!sink.settled) return true;
    if (this.skippable < 0) this.skippable = i32(!this.body || isSurelyDefined(this.body));
    return !this.skippable;
  }
}
