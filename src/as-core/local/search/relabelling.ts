/** The excursions among labelled places, such as the customers of depots or the items of bins. */
import { UNDEFINED } from "../../value/value";
import { asPartition, asRow } from "../moves/move";
import { spend } from "../network/propagate";
import { below, smallish } from "../random";
import { Holder } from "../state/holder";
import { Partition } from "../state/partition";
import { Row } from "../state/row";
import { Excursion, Journal } from "./excursion";
import { NOTHING } from "./walk";

/** With fewer places, single moves do all that an excursion could. */
const FEWEST_PLACES = 8;
/** With more labels than this for each place, the scalars are amounts, which few places share. */
const MOST_LABELS_PER_PLACE = 4;
/** These keep one excursion to some thousands of steps. */
const MOST_PLACES = 512;
const MOST_LABELS = 64;
const MOST_PASSES = 2;
const MOST_SCATTERED = 4;
/** One gathering in this many is to a label that is in use. */
const USED_LABEL_ODDS = 4;

/** Whether each of its places takes one of some labels, freely. */
export function isLabelled(holder: Holder): bool {
  const places = holder.labelCount();
  if (places < FEWEST_PLACES) return false;
  if (holder instanceof Partition) return asPartition(holder).isFlexible && asPartition(holder).smallest == 1;
  const row = asRow(holder);
  if (!(holder instanceof Row) || !row.hasOrder || !row.hasScalars || row.injective) return false;
  return row.scalarAt(0).count > 2 && row.scalarAt(0).count <= MOST_LABELS_PER_PLACE * places;
}

abstract class Relabelling extends Excursion {
  private labels: StaticArray<i64> = new StaticArray<i64>(MOST_LABELS);

  appliesTo(holder: Holder): bool {
    return isLabelled(holder);
  }

  make(holder: Holder, at: i32): bool {
    const place = at >= 0 ? at : below(holder.labelCount());
    if (holder.labelAt(place) == UNDEFINED) return false;
    this.from(holder, place);
    return true;
  }

  protected abstract from(holder: Holder, place: i32): void;

  /** Takes a label from every place, and gives each the best of the others. With `lawful`, stops where that breaks something. */
  protected scatter(holder: Holder, label: i64, lawful: bool): void {
    const count = holder.labelCount();
    const others = this.collectLabels(holder, label);
    for (let left = min(count, MOST_PLACES), i = below(count); left && others; left--, i = (i + 1) % count) {
      if (holder.labelAt(i) != label) continue;
      let best = UNDEFINED;
      let least = Infinity;
      for (let k = 0, first = below(others); k < others; k++) {
        const other = this.labels[(first + k) % others];
        const cost = this.journal.trial(holder.relabel(i, other), least);
        if (cost >= least) continue;
        least = cost;
        best = other;
      }
      const isMoved = best != UNDEFINED && this.journal.attempt(holder.relabel(i, best), Infinity, lawful);
      if (lawful && !isMoved) return;
    }
  }

  /** Gives how many different ones it has put in `labels`. */
  private collectLabels(holder: Holder, except: i64): i32 {
    const count = holder.labelCount();
    let found = 0;
    for (let left = min(count, MOST_PLACES), i = below(count); left && found < MOST_LABELS; left--) {
      const label = holder.labelAt(i = (i + 1) % count);
      let k = 0;
      while (k < found && unchecked(this.labels[k]) != label) k++;
      if (k == found && label != except && label != UNDEFINED) this.labels[found++] = label;
      spend(1 + (k >> 3));
    }
    return found;
  }
}

export class Scatter extends Relabelling {
  constructor(journal: Journal) {
    super("scatter", journal);
  }

  protected from(holder: Holder, place: i32): void {
    this.scatter(holder, holder.labelAt(place), false);
  }
}

/** Gives one label to every place that does as well with it, and then tries to do without the labels that lost places. */
export class Gather extends Relabelling {
  private lost: StaticArray<i64> = new StaticArray<i64>(MOST_LABELS);
  private losers: i32 = 0;

  constructor(journal: Journal) {
    super("gather", journal);
  }

  protected from(holder: Holder, place: i32): void {
    const journal = this.journal;
    const count = holder.labelCount();
    const label = below(USED_LABEL_ODDS) ? holder.anyLabel() : holder.labelAt(below(count));
    if (label == UNDEFINED) return;
    place = this.cheapPlace(holder, place, label);
    if (place < 0) return;
    this.losers = 0;
    // The first may cost anything but a constraint.
    if (!this.take(holder, place, label, Infinity)) return;
    for (let pass = 0, changes = 0; pass < MOST_PASSES && changes != journal.changes; pass++) {
      changes = journal.changes;
      for (let left = min(count, MOST_PLACES), i = below(count); left; left--, i = (i + 1) % count) {
        this.take(holder, i, label, NOTHING);
      }
    }
    for (let tries = min(this.losers, MOST_SCATTERED); tries && journal.cost > 0; tries--) {
      const cost = journal.cost;
      const changes = journal.changes;
      this.scatter(holder, this.lost[below(this.losers)], true);
      if (journal.cost > cost) journal.goBack(changes, cost);
    }
  }

  /** Of this place and a few others, the one that takes the label at least cost; or -1. */
  private cheapPlace(holder: Holder, place: i32, label: i64): i32 {
    let best = -1;
    let least = Infinity;
    for (let tries = smallish(MOST_LABELS); tries; tries--, place = below(holder.labelCount())) {
      const own = holder.labelAt(place);
      const cost = own == label || own == UNDEFINED
        ? Infinity
        : this.journal.trial(holder.relabel(place, label), least);
      if (cost >= least) continue;
      least = cost;
      best = place;
    }
    return best;
  }

  /** Gives a place the label if that breaks nothing and costs no more than `most`, and notes the label that loses it. */
  private take(holder: Holder, place: i32, label: i64, most: f64): bool {
    const own = holder.labelAt(place);
    if (own == label || own == UNDEFINED || !this.journal.attempt(holder.relabel(place, label), most, true)) {
      return false;
    }
    if (this.losers < MOST_LABELS) this.lost[this.losers++] = own;
    return true;
  }
}
