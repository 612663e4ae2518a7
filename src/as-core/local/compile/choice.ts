/** Picks one of several forms by a position that depends on the finds, and looks keys up in groups. */
import { mark } from "../../base/memory";
import { countOf, indicesOf, isMapping, item, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { element, guardedSum, plus } from "../network/arithmetic";
import { and, same, some } from "../network/logic";
import { clamp, Form, hasTag, highOf, isConstant, isScalar, lowOf, Tag, tagged, valueOf, WIDE } from "../network/node";
import { setOf } from "./collections";
import { context } from "./context";
import { equalForms } from "./equality";
import { Group, groupOf, isKeyed, isSealedPart } from "./group";
import { unseal } from "./parts";
import { interval, itemsOf, located, Universe, universeOfRanges } from "./universe";

/** A smaller constant may be one of millions that compiling has made, and counts towards the size of the network. */
const FEWEST_IN_DATA = 256;

/** Forms of one type, with what is worked out once for every choice among them. */
export class Options {
  low: i64 = WIDE;
  high: i64 = -WIDE;
  constant: bool = true;
  /** The options opened, once `areAlike` has been asked. */
  groups: Group[] = [];
  private alike: bool = true;
  private columns: Map<i32, Options> | null = null;

  constructor(public forms: Form[]) {
    for (let i = 0; i < forms.length && isScalar(forms[0]); i++) {
      this.low = min(this.low, lowOf(forms[i]));
      this.high = max(this.high, highOf(forms[i]));
      if (!isConstant(forms[i])) this.constant = false;
    }
  }

  /** UNDEFINED if there are none. */
  pick(position: Form): Form {
    const forms = this.forms;
    if (!forms.length) return UNDEFINED;
    if (isConstant(position) || forms.length == 1) return forms[<i32> clamp(lowOf(position), 0, forms.length - 1)];
    if (!isScalar(forms[0])) return tagged(Tag.Choice, changetype<usize>(new Choice(this, position)));
    if (!this.constant) context.proceed(forms.length >> 2);
    return element(forms, position, this.low, this.high, this.constant);
  }

  /** Whether they are tuples, or have the same keys. */
  areAlike(): bool {
    for (let i = this.groups.length; i < this.forms.length; i++) {
      const group = open(this.forms[i]);
      const universe = group.universe;
      this.groups.push(group);
      if (group.shape != Shape.Tuple && (universe === null || !universe.equals(this.groups[0].universe))) {
        this.alike = false;
      }
    }
    return this.alike;
  }

  /** Of options that are alike: the guards or members that they have at one position, or with -1 at all in turn. */
  column(position: i32, guards: bool): Options {
    if (this.columns === null) this.columns = new Map();
    const columns = this.columns!;
    const key = position * 2 + i32(guards);
    if (columns.has(key)) return columns.get(key);
    const start = mark();
    const width = position < 0 ? this.groups[0].length : 1;
    const isCertain = guards && this.groups.every((group: Group) => group.isWhole);
    const forms = new Array<Form>(isCertain ? 1 : this.groups.length * width).fill(1);
    for (let i = 0; i < this.groups.length && !isCertain; i++) {
      const row = guards ? this.groups[i].guards : this.groups[i].members;
      for (let j = 0; j < width; j++) forms[i * width + j] = row[max(position, 0) + j];
    }
    if (position < 0 && isConstant(this.forms[0])) context.dataBytes += mark() - start;
    columns.set(key, new Options(forms));
    return columns.get(key);
  }
}

/** A choice among values that are not scalars. It is put off, so that `m[i][j]` is one step and not a whole row. */
export class Choice {
  private opened: Group | null = null;

  constructor(public options: Options, public position: Form) {}

  get current(): Form {
    return this.options.forms[<i32> clamp(valueOf(this.position), 0, this.options.forms.length - 1)];
  }

  open(): Group {
    if (this.opened === null) this.opened = this.options.areAlike() ? this.byColumn() : this.byOption();
    return this.opened!;
  }

  private byColumn(): Group {
    const first = this.options.groups[0];
    const group = new Group(first.shape);
    for (let i = 0; i < first.length; i++) {
      const guard = this.options.column(i, true).pick(this.position);
      group.push(guard, first.shape == Shape.Set ? 0 : this.options.column(i, false).pick(this.position));
    }
    return first.universe === null ? group : group.over(first.universe!);
  }

  private byOption(): Group {
    const groups = this.options.groups;
    const joined = new Group(groups[0].shape);
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      const chosen = same(this.position, i);
      if (!group.ordered) joined.ordered = false;
      context.proceed(group.length);
      for (let j = 0; j < group.length && chosen != 0; j++) {
        joined.push(and(chosen, group.guards[j]), group.members[j]);
        if (isKeyed(group.shape)) joined.keys.push(group.keys[j]);
      }
    }
    return joined.shape == Shape.Set ? setOf(joined, true) : joined;
  }
}

export function choiceOf(form: Form): Choice {
  return changetype<Choice>(<usize> form);
}

/** `a` if the bit is 1, and `b` if not. */
export function choose(bit: Form, a: Form, b: Form): Form {
  if (isConstant(bit) || a == b) return bit ? a : b;
  return isScalar(a) && isConstant(a) && isConstant(b) && abs(a - b) < WIDE
    ? plus(b, bit, a - b)
    : new Options([b, a]).pick(bit);
}

function openConstant(box: Value): Group {
  const shape = shapeOf(box);
  const group = new Group(shape);
  const paired = isMapping(box) || shape == Shape.Variant;
  group.keys = group.members = paired ? itemsOf(box, 1, 2) : itemsOf(box);
  group.guards = context.certain(group.members.length);
  if (shape == Shape.Matrix) return group.over(universeOfRanges(indicesOf(box)));
  if (shape == Shape.Sequence) return group.over(interval(1, countOf(box)));
  return paired
    ? group.over(new Universe(itemsOf(box, 0, 2)))
    : shape == Shape.Set
    ? group.over(new Universe(group.keys))
    : group;
}

/** Any form that is not a scalar, as a group. */
export function open(form: Form): Group {
  if (hasTag(form, Tag.Group)) return isSealedPart(form) ? unseal(groupOf(form)) : groupOf(form);
  if (hasTag(form, Tag.Choice)) return choiceOf(form).open();
  if (!context.opened.has(form)) {
    const start = mark();
    const group = openConstant(form);
    if (group.length >= FEWEST_IN_DATA) context.dataBytes += mark() - start;
    context.opened.set(form, group);
  }
  return context.opened.get(form);
}

/** How many members a collection has. */
export function sizeOf(form: Form): Form {
  return (isSealedPart(form) ? groupOf(form) : open(form)).size;
}

export function fieldOf(tuple: Form, position: i32): Form {
  if (isConstant(tuple)) return item(tuple, position);
  if (!hasTag(tuple, Tag.Choice)) return groupOf(tuple).members[position];
  const choice = choiceOf(tuple);
  choice.options.areAlike();
  return choice.options.column(position, false).pick(choice.position);
}

/** After `lookUp`: whether the key is there. */
export let found: Form = 0;

/** The member that a mapping has for a key, if `wanted`. It may be UNDEFINED where the key is never there. Sets `found`. */
export function lookUp(mapping: Form, key: Form, wanted: bool = true): Form {
  if (hasTag(mapping, Tag.Choice) && choiceOf(mapping).options.areAlike()) {
    return lookUpInChoice(choiceOf(mapping), key, wanted);
  }
  const group = open(mapping);
  const universe = group.universe;
  if (universe === null) return lookThrough(group, key, wanted);
  const position = universe.positionOf(key);
  const inside = located;
  found = 0;
  if (!inside) return UNDEFINED;
  if (isConstant(position)) {
    found = and(inside, group.guards[<i32> position]);
    return group.members[<i32> position];
  }
  if (group.guardOptions === null) group.guardOptions = new Options(group.guards);
  found = and(inside, group.guardOptions!.pick(position));
  if (!wanted) return UNDEFINED;
  if (group.memberOptions === null) group.memberOptions = new Options(group.members);
  return group.memberOptions!.pick(position);
}

function lookUpInChoice(choice: Choice, key: Form, wanted: bool): Form {
  const options = choice.options;
  const first = options.groups[0];
  const position = first.universe!.positionOf(key);
  const inside = located;
  found = 0;
  if (!inside) return UNDEFINED;
  const column = isConstant(position) ? <i32> position : -1;
  const at = column < 0 ? plus(position, choice.position, first.length) : choice.position;
  found = and(inside, options.column(column, true).pick(at));
  return wanted ? options.column(column, false).pick(at) : UNDEFINED;
}

/** Compares the key with each of the group's. */
function lookThrough(group: Group, key: Form, wanted: bool): Form {
  const matches: Form[] = [];
  const candidates: Form[] = [];
  for (let i = 0; i < group.length && context.proceed(); i++) {
    const match = and(group.guards[i], equalForms(group.keys[i], key));
    if (!match) continue;
    matches.push(match);
    candidates.push(group.members[i]);
  }
  found = some(matches);
  return wanted ? new Options(candidates).pick(guardedSum(matches, interval(0, matches.length).keys)) : UNDEFINED;
}

/** Whether it is a member of a set or multiset, or a key of a mapping. */
export function hasKey(group: Form, key: Form): Form {
  lookUp(group, key, false);
  return found;
}
