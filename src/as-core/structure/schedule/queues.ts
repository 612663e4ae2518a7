/**
 * Machines that are written as queues. What the constraints ask of a position, and of two positions, is restated for
 * every item and pair of items, as it would be written with start times and a choice of machine.
 */
import { Op } from "../../generated/op";
import { equal } from "../../value/order";
import { expandRanges, range, sizeOfRanges } from "../../value/ranges";
import { countOf, item, UNDEFINED } from "../../value/value";
import { Certainty } from "../finding";
import { Cell, cellOf, FALSE, Form, hasKind, isConstant, Kind, nodeOf, TRUE } from "../normal/form";
import { Instance } from "../normal/instance";
import { addTermsOf, beginSum, compare, finishSum } from "../normal/linear";
import { connectAll, either, not, partAs, widthAs } from "../normal/logic";
import { Reads } from "../normal/reads";
import { Assumptions, restate } from "../normal/restate";
import { isSame } from "../normal/same";
import { DistinctRow } from "../rows";
import { halfOf, isOrder, laterOf, termOfTime } from "./clauses";
import { Fact, Queue } from "./schedule";

/** Of items, in all the queues. Each takes about 600 bytes. */
const MOST_PAIRS = 250_000;
/** In one queue. One that orders a flow has a rule for each machine. */
const MOST_RULES = 64;

/** What is asked of one position, or of two, with probes in their place. */
class Rule {
  facts: Fact[] = [];
  /** How many of the facts are about neighbours. */
  neighbours: i32 = 0;

  constructor(public form: Form, public isBinary: bool) {}
}

class Line {
  queue: Queue = new Queue();
  rules: Rule[] = [];
  /** If it is a permutation. */
  row: DistinctRow | null = null;

  /** Whether it always holds each of its items. */
  get isWhole(): bool {
    return this.row !== null;
  }

  get orders(): Rule[] {
    const orders: Rule[] = [];
    for (let i = 0; i < this.rules.length; i++) if (this.rules[i].isBinary) orders.push(this.rules[i]);
    return orders;
  }
}

export class Queues {
  all: Queue[] = [];
  private lines: Line[] = [];
  /** For each cell of a queue, its line and position. */
  private places: Map<i32, i64> = new Map();
  private first: Cell = new Cell(-1, -1, range(0, 0), i32.MIN_VALUE, i32.MAX_VALUE);
  private second: Cell = new Cell(-1, -1, range(0, 0), i32.MIN_VALUE, i32.MAX_VALUE);
  private assumptions: Assumptions = new Assumptions();
  private reads: Reads = new Reads();
  private added: Fact[] = [];
  private pairs: i64 = 0;

  constructor(private instance: Instance, rows: DistinctRow[], isExplained: bool[]) {
    for (let i = 0; i < rows.length; i++) {
      if (isExplained[rows[i].cells[0].find] || this.places.has(rows[i].cells[0].number)) continue;
      const line = new Line();
      line.row = rows[i];
      line.queue.collection = rows[i].collection;
      line.queue.cells = rows[i].cells;
      if (isPermutation(rows[i])) this.addLine(line);
    }
    const collections = instance.finds.collections;
    for (let i = 0; i < collections.length; i++) {
      const members = collections[i].members;
      if (collections[i].sort != Op.TSequence || collections[i].isWhole || !hasKind(members[0], Kind.Cell)) continue;
      if (isExplained[cellOf(members[0]).find]) continue;
      const line = new Line();
      line.queue.collection = collections[i];
      for (let j = 0; j < members.length; j++) line.queue.cells.push(cellOf(members[j]));
      this.addLine(line);
    }
  }

  /** Gives the facts, with those about positions restated for items. */
  apply(facts: Fact[]): Fact[] {
    if (!this.lines.length) return facts;
    for (let i = 0; i < facts.length; i++) this.note(facts[i]);
    const shared: Line[] = [];
    for (let i = 0; i < this.lines.length; i++) {
      const line = this.lines[i];
      if (!line.orders.length) continue;
      if (line.isWhole) this.expand([line]);
      else if (!shared.length || shared[0].queue.cells[0].find == line.queue.cells[0].find) {
        shared.push(line);
      }
    }
    if (shared.length) this.expand(shared);
    if (!this.all.length) return facts;
    for (let i = 0; i < facts.length; i++) if (!facts[i].isUsed) this.added.push(facts[i]);
    return this.added;
  }

  private addLine(line: Line): void {
    const cells = line.queue.cells;
    for (let i = 0; i < cells.length; i++) this.places.set(cells[i].number, <i64> this.lines.length << 32 | i);
    this.lines.push(line);
  }

  private note(fact: Fact): void {
    const reads = this.reads.of(fact.form);
    let low = i64.MAX_VALUE;
    let high: i64 = -1;
    let count = 0;
    for (let i = 0; i < reads.cells.length; i++) {
      if (!this.places.has(reads.cells[i].number)) continue;
      low = min(low, this.places.get(reads.cells[i].number));
      high = max(high, this.places.get(reads.cells[i].number));
      count++;
    }
    if (!count || count > 2 || low >> 32 != high >> 32 || count == 2 && !reads.collections.length) return;
    const line = this.lines[<i32> (low >> 32)];
    const collection = line.queue.collection;
    if (collection !== null && hasKind(collection.length, Kind.Cell)) {
      this.assumptions.assume(cellOf(collection.length), line.queue.cells.length);
    }
    this.assumptions.assume(line.queue.cells[<i32> low], this.first.form);
    if (count == 2) this.assumptions.assume(line.queue.cells[<i32> high], this.second.form);
    const form = restate(fact.form);
    this.assumptions.withdraw();
    let at = 0;
    while (at < line.rules.length && !isSame(line.rules[at].form, form)) at++;
    // A queue with a rule of its own for each position is something else.
    if (at == line.rules.length && at < MOST_RULES) line.rules.push(new Rule(form, count == 2));
    if (at == line.rules.length) return;
    line.rules[at].facts.push(fact);
    line.rules[at].neighbours += i32(high == low + 1);
  }

  private about(rule: Rule, a: i64, b: i64): Form {
    this.assumptions.assume(this.first, a);
    this.assumptions.assume(this.second, b);
    const form = restate(rule.form);
    this.assumptions.withdraw();
    return form;
  }

  /** Whether it holds of every position alike. Any other rule is taken to, if it only bounds a time. */
  private isUniform(line: Line, rule: Rule): bool {
    return rule.isBinary
      ? rule.neighbours >= line.queue.cells.length - 1
      : rule.facts.length >= line.queue.cells.length;
  }

  /** Lines that share their items out, or one that has them all. */
  private expand(lines: Line[]): void {
    const items = expandRanges(lines[0].queue.cells[0].ranges);
    if (<i64> countOf(items) * lines.length > MOST_PAIRS) return;
    const before = this.added.length;
    for (let i = 0; i < countOf(items); i++) this.placeItem(lines, item(items, i));
    for (let i = 0; i < lines.length; i++) {
      this.pairs += <i64> lines[i].queue.items.length ** 2 * lines[i].orders.length / 2;
    }
    let isOrdered = this.pairs <= MOST_PAIRS;
    for (let i = 0; i < lines.length && isOrdered; i++) isOrdered = this.pairItems(lines[i]);
    if (!isOrdered) {
      this.added.length = before;
      return;
    }
    for (let i = 0; i < lines.length; i++) {
      this.all.push(lines[i].queue);
      const row = lines[i].row;
      if (row !== null && row.conjunct !== null) row.conjunct!.isRecognised = true;
      for (let j = 0; j < lines[i].rules.length; j++) {
        const rule = lines[i].rules[j];
        const isTaken = this.isUniform(lines[i], rule) || rule.isBinary;
        for (let k = 0; k < rule.facts.length && isTaken; k++) {
          rule.facts[k].isUsed = rule.facts[k].conjunct.isRecognised = true;
        }
      }
    }
  }

  private certaintyOf(line: Line, rule: Rule): Certainty {
    return line.isWhole && this.isUniform(line, rule) ? Certainty.Implied : Certainty.Suggested;
  }

  private mayHold(line: Line, value: i64): bool {
    for (let i = 0; i < line.rules.length; i++) {
      const rule = line.rules[i];
      if (!rule.isBinary && this.isUniform(line, rule) && this.about(rule, value, 0) == FALSE) return false;
    }
    return true;
  }

  /** Makes the item's choice of queue, and says what each asks of it. */
  private placeItem(lines: Line[], value: i64): void {
    const homes: Line[] = [];
    for (let i = 0; i < lines.length; i++) if (this.mayHold(lines[i], value)) homes.push(lines[i]);
    const choice = homes.length > 1 ? this.hiddenChoice(homes) : 0;
    for (let i = 0; i < homes.length; i++) {
      const line = homes[i];
      const holds = choice ? compare(Kind.Equal, choice, i + 2) : TRUE;
      line.queue.items.push(value);
      line.queue.holds.push(holds);
      line.queue.times.push(UNDEFINED);
      line.queue.ends.push(0);
      for (let j = 0; j < line.rules.length; j++) {
        const rule = line.rules[j];
        const form = rule.isBinary ? TRUE : this.about(rule, value, 0);
        if (isConstant(form)) continue;
        const fact = new Fact(form, rule.facts[0].conjunct, this.certaintyOf(line, rule));
        if (!this.isUniform(line, rule)) {
          if (hasKind(form, Kind.Equal) && nodeOf(form).count == 1) {
            fact.form = halfOf(nodeOf(form), -nodeOf(form).weight(0));
          }
          if (!hasKind(fact.form, Kind.AtMost) || nodeOf(fact.form).count > 1 || nodeOf(fact.form).weight(0) > 0) {
            continue;
          }
        }
        this.addUnder(holds, fact);
      }
    }
  }

  /** A cell that no find holds. Its values start at 2, so that it is never taken for a flag. */
  private hiddenChoice(homes: Line[]): Form {
    const cells = this.instance.finds.cells;
    const last = homes.length + 1;
    cells.push(new Cell(cells.length, homes[0].queue.cells[0].find, range(2, last), 2, last));
    return cells[cells.length - 1].form;
  }

  private addUnder(condition: Form, fact: Fact): void {
    for (let i = 0; i < widthAs(Kind.And, fact.form); i++) {
      this.added.push(new Fact(either(not(condition), partAs(Kind.And, fact.form, i)), fact.conjunct, fact.certainty));
    }
  }

  /** The order that a rule puts between two items, or FALSE. An equation is read as "as early as this allows". */
  private orderOf(rule: Rule, a: i64, b: i64, later: Form): Form {
    const form = this.about(rule, a, b);
    for (let sign: i64 = -1; sign <= 1; sign += 2) {
      const half = hasKind(form, Kind.Equal) ? halfOf(nodeOf(form), sign) : form;
      for (let i = 0; i < widthAs(Kind.And, half); i++) {
        const part = partAs(Kind.And, half, i);
        if (
          isOrder(part) &&
          (later == UNDEFINED ? !hasKind(form, Kind.Equal) || nodeOf(part).constant > 0 : laterOf(part).form == later)
        ) {
          return part;
        }
      }
    }
    return FALSE;
  }

  private pairItems(line: Line): bool {
    const queue = line.queue;
    const rules = line.orders;
    let certainty = Certainty.Implied;
    let isChained = false;
    for (let r = 0; r < rules.length; r++) {
      certainty = max(certainty, this.certaintyOf(line, rules[r]));
      if (rules[r].neighbours == rules[r].facts.length) isChained = true;
    }
    const forth = new Array<Form>(rules.length);
    const back = new Array<Form>(rules.length);
    for (let i = 0; i < queue.items.length; i++) {
      for (let j = 0; j < i; j++) {
        for (let r = 0; r < rules.length; r++) {
          forth[r] = this.orderOf(rules[r], queue.items[i], queue.items[j], r ? UNDEFINED : queue.times[j]);
          back[r] = this.orderOf(rules[r], queue.items[j], queue.items[i], r ? UNDEFINED : queue.times[i]);
          if (forth[r] == FALSE || back[r] == FALSE) return false;
        }
        if (!j) placeBy(queue, i, back[0], forth[0]);
        if (i == 1) placeBy(queue, j, forth[0], back[0]);
        const orders = either(connectAll(Kind.And, forth), connectAll(Kind.And, back));
        const fact = new Fact(
          either(either(not(queue.holds[i]), not(queue.holds[j])), orders),
          rules[0].facts[0].conjunct,
          certainty,
        );
        fact.isChained = isChained;
        this.added.push(fact);
      }
    }
    return true;
  }
}

/** Takes an item's time from an order that leads into it, and its end from one that leads out. */
function placeBy(queue: Queue, item: i32, into: Form, outOf: Form): void {
  const start = beginSum();
  addTermsOf(nodeOf(outOf), 1, termOfTime(nodeOf(outOf), -1));
  queue.ends[item] = finishSum(start);
  queue.times[item] = laterOf(into).form;
}

/** Whether the row has as many cells as they have values. */
export function isPermutation(row: DistinctRow): bool {
  const cells = row.cells;
  for (let i = 1; i < cells.length; i++) if (!equal(cells[i].ranges, cells[0].ranges)) return false;
  return sizeOfRanges(cells[0].ranges) == cells.length;
}
