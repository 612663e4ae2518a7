/**
 * A cooling schedule that learns from each run where the next should spend its time: at the temperatures where the goal
 * falls fastest. A goal with costs of two sizes has two such ranges, and little happens between them.
 */

/** Temperatures are cut into bands, each this many times as hot as the next. */
const BAND = 1.4;
const FEWEST_BANDS = 4;
/** Above where the goal has this part of its way still to fall, the walk forgets all that it finds. */
const MOLTEN = 0.6;
/** A band where nothing seemed to happen still gets this part of an even share, as the last run may have been unlucky. */
const LEAST_SHARE = 0.2;

export class Schedule {
  private bands: i32;
  /** For each band: the sum of the goal's values that were seen in it, and how many. Later runs, being longer, count for more. */
  private sums: StaticArray<f64>;
  private counts: StaticArray<f64>;
  /** The logarithm of the goal's usual height in each band, made to fall from one to the next as it does but for noise. */
  private means: StaticArray<f64>;
  /** The progress at which each band ends, and the band that the run is in. */
  private ends: StaticArray<f64>;
  private band: i32 = 0;

  /** `floor` is below every value of the goal. Falls are measured in proportion to the height above it. */
  constructor(private hottest: f64, coldest: f64, private floor: f64) {
    const bands = max(<i32> Math.ceil(Math.log(hottest / coldest) / Math.log(BAND)), FEWEST_BANDS);
    this.sums = new StaticArray<f64>(bands);
    this.counts = new StaticArray<f64>(bands);
    this.means = new StaticArray<f64>(bands);
    this.ends = new StaticArray<f64>(bands);
    this.bands = bands;
  }

  /** Shares out the next run, given the best value of the goal so far. */
  plan(best: f64): void {
    const ends = this.ends;
    ends.fill(1);
    if (this.counts[this.bands - 1]) this.weighBands(Math.log(max(best - this.floor, 1)));
    for (let k = 1; k < this.bands; k++) ends[k] += ends[k - 1];
    for (let k = 0; k < this.bands; k++) ends[k] /= ends[this.bands - 1];
    this.band = 0;
  }

  /** Notes the goal's value at this point of the run, and gives the temperature. */
  advance(progress: f64, goal: f64): f64 {
    const ends = this.ends;
    if (progress > 0) {
      this.sums[this.band] += goal;
      this.counts[this.band] += 1;
    }
    while (this.band + 1 < this.bands && ends[this.band] <= progress) this.band++;
    const start = this.band ? ends[this.band - 1] : 0;
    return this.temperatureAt(this.band + min((progress - start) / (ends[this.band] - start), 1));
  }

  private temperatureAt(band: f64): f64 {
    return this.hottest * Math.exp(-band * Math.log(BAND));
  }

  /** Leaves the weights in `ends`. */
  private weighBands(best: f64): void {
    const last = this.bands - 1;
    const weights = this.ends;
    const means = this.means;
    for (let k = last; k >= 0; k--) {
      means[k] = this.counts[k] ? Math.log(max(this.sums[k] / this.counts[k] - this.floor, 1)) : best;
      if (k < last) means[k] = max(means[k], means[k + 1]);
    }
    const molten = best + MOLTEN * (means[0] - best);
    let first = 0;
    while (first + FEWEST_BANDS <= last && means[first + 1] > molten && means[first + 1] > means[last]) first++;
    let total = 0.0;
    for (let k = 0; k <= last; k++) {
      const fall = means[max(k - 1, 0)] - means[min(k + 1, last)];
      total += weights[k] = k < first ? 0 : Math.sqrt(fall);
    }
    const least = total ? LEAST_SHARE * total / (this.bands - first) : 1;
    for (let k = first; k <= last; k++) weights[k] = max(weights[k], least);
  }
}
