/** The moves of a partition. Each starts from one value, and its part. */
import { below, coin, smallish } from "../random";
import { Holder } from "../state/holder";
import { Partition } from "../state/partition";
import { asPartition, Move, Trait } from "./move";

abstract class PartitionMove extends Move {
  appliesTo(holder: Holder): bool {
    return holder instanceof Partition && this.suits(asPartition(holder));
  }

  make(holder: Holder, at: i32): bool {
    const partition = asPartition(holder);
    return this.from(partition, at >= 0 ? at : below(partition.labels.length));
  }

  protected suits(partition: Partition): bool {
    return partition.isFlexible;
  }

  protected abstract from(partition: Partition, i: i32): bool;
}

export class Relocate extends PartitionMove {
  constructor() {
    super("relocate", Trait.Small | Trait.Displacing);
  }

  protected from(partition: Partition, i: i32): bool {
    return partition.relocate(i);
  }
}

export class SwapParts extends PartitionMove {
  constructor() {
    super("swap between parts", Trait.Small | Trait.Displacing);
  }

  protected suits(partition: Partition): bool {
    return partition.sizes.length > 1;
  }

  protected from(partition: Partition, i: i32): bool {
    return partition.swapWithAny(i) >= 0;
  }
}

export class TwoForOne extends PartitionMove {
  constructor() {
    super("two for one", Trait.Small);
  }

  protected from(partition: Partition, i: i32): bool {
    const j = partition.swapWithAny(i);
    if (j < 0) return false;
    const giver = coin() ? i : j;
    return partition.change(partition.anyIn(partition.partOf(giver)), partition.partOf(i + j - giver));
  }
}

/** Changes the number of parts. */
abstract class Regrouping extends PartitionMove {
  protected suits(partition: Partition): bool {
    return partition.isFlexible && partition.fewestParts < partition.sizes.length;
  }
}

export class SplitPart extends Regrouping {
  constructor() {
    super("split a part", 0);
  }

  protected from(partition: Partition, i: i32): bool {
    const part = partition.partOf(i);
    const to = partition.emptyPart();
    const spare = partition.sizeOf(part) - 2 * partition.smallest;
    if (to < 0 || spare < 0) return false;
    for (let left = partition.smallest + smallish(spare + 1) - 1; left; left--) {
      partition.put(partition.anyIn(part), to);
    }
    return true;
  }
}

/** Moves all the values of a part: to one other, or with `scatters` each to any. */
export class EmptyPart extends Regrouping {
  constructor(private scatters: bool) {
    super(scatters ? "dissolve a part" : "merge parts", 0);
  }

  protected from(partition: Partition, i: i32): bool {
    const part = partition.partOf(i);
    const joined = partition.anyOutside(part);
    while (joined >= 0 && partition.sizeOf(part)) {
      const to = partition.partOf(this.scatters ? partition.anyOutside(part) : joined);
      if (partition.sizeOf(to) >= partition.largest) return false;
      partition.put(partition.anyIn(part), to);
    }
    return joined >= 0;
  }
}
