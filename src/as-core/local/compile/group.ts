/** Values that are not scalars and depend on the finds, as forms. */
import { Collector, recanonicalised } from "../../value/build";
import { rangesOfSorted } from "../../value/ranges";
import { boxOf, setIndices, Shape, UNDEFINED, Value } from "../../value/value";
import { guardedSum } from "../network/arithmetic";
import { clamp, Form, hasTag, isConstant, isNode, Node, nodeOf, Tag, tagged, valueOf, WIDE } from "../network/node";
import { Partition } from "../state/partition";
import { choiceOf, open, Options } from "./choice";
import { Universe } from "./universe";

/**
 * The members that a value may have, each with a guard that says whether it has it. Matrices, sequences and variants
 * are mappings like functions, from indices, positions and fields. The keys of a set or multiset are its members. No
 * two keys whose guards hold are equal, except in a multiset or a list. A list has the shape Ranges.
 */
export class Group {
  guards: Form[] = [];
  members: Form[] = [];
  keys: Form[] = [];
  /** The keys, where they are ascending constants. */
  universe: Universe | null = null;
  /** Whether the keys whose guards hold ascend. For a list: whether it is in the order that the evaluator gives. */
  ordered: bool = true;
  /** For a partition: the part of each of the values that it covers, as a Function. */
  labels: Group | null = null;
  /** For a whole find that is a partition, and for each of its parts until its guards are needed: where it is held. */
  partition: Partition | null = null;
  /** The number of such a part. */
  part: i32 = -1;
  /** For a permutation: whether a point that is not moved has itself as its member. */
  listsFixed: bool = false;
  // Remembered once worked out.
  count: Form = UNDEFINED;
  hash: Form = UNDEFINED;
  pairs: Form[] | null = null;
  guardOptions: Options | null = null;
  memberOptions: Options | null = null;

  constructor(public shape: Shape) {
    if (!isKeyed(shape)) this.keys = this.members;
  }

  get form(): Form {
    return tagged(Tag.Group, changetype<usize>(this));
  }

  get length(): i32 {
    return this.guards.length;
  }

  /** Whether every guard always holds. */
  get isWhole(): bool {
    for (let i = 0; i < this.length; i++) if (this.guards[i] != 1) return false;
    return true;
  }

  /** How many guards hold. */
  get size(): Form {
    if (this.count == UNDEFINED) this.count = guardedSum(this.guards, new Array<Form>(this.length).fill(1));
    return this.count;
  }

  push(guard: Form, member: Form): void {
    this.guards.push(guard);
    this.members.push(member);
  }

  /** Takes the universe's keys as its own. */
  over(universe: Universe): Group {
    this.universe = universe;
    this.keys = universe.keys;
    if (!isKeyed(this.shape)) this.members = universe.keys;
    return this;
  }
}

/** Whether it is a part whose guards have yet to be made. */
export function isSealedPart(form: Form): bool {
  return hasTag(form, Tag.Group) && groupOf(form).partition !== null && groupOf(form).part >= 0;
}

export function isKeyed(shape: Shape): bool {
  return shape != Shape.Set && shape != Shape.MSet && shape != Shape.Ranges && shape != Shape.Tuple;
}

export function groupOf(form: Form): Group {
  return changetype<Group>(<usize> form);
}

export function newList(): Group {
  return new Group(Shape.Ranges);
}

export function tupleOf(fields: Form[]): Form {
  let constant = true;
  for (let i = 0; i < fields.length; i++) if (!isConstant(fields[i])) constant = false;
  if (constant) return boxOf(Shape.Tuple, fields);
  const tuple = new Group(Shape.Tuple);
  for (let i = 0; i < fields.length; i++) tuple.push(1, fields[i]);
  return tuple.form;
}

/** The value that a form has now. It is UNDEFINED for a function that, against its domain, maps a key twice. */
export function currentValue(form: Form): Value {
  if (isConstant(form)) return form;
  if (isNode(form)) return clamp(nodeOf(form).value, -WIDE, WIDE);
  if (hasTag(form, Tag.Choice)) return currentValue(choiceOf(form).current);
  const group = groupOf(form);
  const shape = group.shape;
  const items = new Collector();
  if (isSealedPart(form)) {
    const labels = group.partition!.labels;
    for (let i = 0; i < labels.length; i++) if (unchecked(labels[i]).value == group.part) items.push(group.members[i]);
  }
  const indices = shape == Shape.Matrix ? new Collector() : items;
  for (let i = 0; i < group.length; i++) {
    if (!valueOf(group.guards[i])) continue;
    const member = currentValue(group.members[i]);
    const key = isKeyed(shape) && shape != Shape.Sequence ? currentValue(group.keys[i]) : 0;
    if (member == UNDEFINED || key == UNDEFINED) return UNDEFINED;
    if (isKeyed(shape) && shape != Shape.Sequence) indices.push(key);
    items.push(member);
  }
  if (shape != Shape.Matrix) return recanonicalised(items.finish(shape));
  return setIndices(items.finish(shape), rangesOfSorted(indices.finish(Shape.Set)));
}

/** Adds the nodes on which the form's value depends. */
export function gatherNodes(form: Form, nodes: Node[]): void {
  if (isConstant(form) || form == UNDEFINED) return;
  if (isNode(form)) nodes.push(nodeOf(form));
  else if (hasTag(form, Tag.Choice)) {
    const choice = choiceOf(form);
    gatherNodes(choice.position, nodes);
    for (let i = 0; i < choice.options.forms.length; i++) gatherNodes(choice.options.forms[i], nodes);
  } else {
    const group = open(form);
    if (group.partition !== null) gatherNodes(group.labels!.form, nodes);
    for (let i = 0; i < group.length; i++) {
      gatherNodes(group.guards[i], nodes);
      if (group.partition === null || !isSealedPart(group.members[i])) gatherNodes(group.members[i], nodes);
      if (isKeyed(group.shape)) gatherNodes(group.keys[i], nodes);
    }
  }
}
