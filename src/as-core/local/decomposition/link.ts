/** A link as a row of the linear programme: a sum, whose cost is made convex and piecewise linear. */
import { Tariff } from "./decomposition";

/** A cost that lies this little above its hull is on it. */
const FLAT = 1e-9;
/** A multiplier goes this much of the way to its price after each sweep. The whole way makes the prices swing. */
const DAMPING = 0.5;

export class Link {
  /** Where the slope changes. Piece `i` ends at corner `i`, and the last piece has no end. */
  corners: f64[] = [];
  slopes: f64[] = [];
  /** How fast its price grows with its sum, near a corner. */
  stiffness: f64 = 1;
  /** Its sum in the present mix, and the estimate of its price at the optimum. */
  private sum: f64 = 0;
  private multiplier: f64 = 0;
  private costs: f64[] = [];

  /** Takes the lower convex hull. A sum that is too low or high has an infinite slope, until `soften`. */
  constructor(tariff: Tariff) {
    const corners = this.corners;
    const costs = this.costs;
    for (let at = 0; at < tariff.costs.length; at++) {
      const sum = <f64> (tariff.low + at);
      const cost = tariff.costs[at];
      if (cost == Infinity) continue;
      for (let last = corners.length - 1; last > 0; last--) {
        if (this.slopeTo(last, sum, cost) > this.slopeTo(last - 1, corners[last], costs[last]) + FLAT) break;
        corners.length = costs.length = last;
      }
      corners.push(sum);
      costs.push(cost);
    }
    this.slopes.push(-Infinity);
    for (let i = 1; i < corners.length; i++) {
      this.slopes.push(this.slopeTo(i - 1, corners[i], costs[i]));
    }
    this.slopes.push(Infinity);
    // No sum can be beyond the tariff's range, so a corner at its end says nothing.
    if (corners.length > 1 && tariff.costs[tariff.costs.length - 1] < Infinity) {
      this.slopes.length = corners.length;
      corners.length = costs.length = corners.length - 1;
    }
    if (corners.length > 1 && tariff.costs[0] < Infinity) {
      this.slopes.shift();
      corners.shift();
      costs.shift();
    }
  }

  /** Gives a sum that is not allowed a price, so that the programme always has a solution. */
  soften(price: f64, stiffness: f64): void {
    this.stiffness = stiffness;
    for (let i = 0; i < this.slopes.length; i++) this.slopes[i] = min(max(this.slopes[i], -price), price);
  }

  /** Gives the new price. @inline */
  add(amount: f64): f64 {
    const sum = this.sum += amount;
    const slopes = this.slopes;
    let price = unchecked(slopes[0]);
    for (let i = 0; i < this.corners.length; i++) {
      const pull = this.multiplier + this.stiffness * (sum - unchecked(this.corners[i]));
      if (pull <= price) break;
      price = select(pull, unchecked(slopes[i + 1]), pull < unchecked(slopes[i + 1]));
    }
    return price;
  }

  /** Takes the price for the new multiplier, and gives the price that follows from that. */
  settle(): f64 {
    this.multiplier += DAMPING * (this.add(0) - this.multiplier);
    return this.add(0);
  }

  /** The least that its cost can be, less that price for each unit of its sum. */
  leastCostAt(price: f64): f64 {
    let least = Infinity;
    for (let i = 0; i < this.corners.length; i++) least = min(least, this.costs[i] - price * this.corners[i]);
    return least;
  }

  /** At its present sum, if what is still amiss with that can be put right at the present price. */
  get cost(): f64 {
    const price = this.add(0);
    return this.leastCostAt(price) + price * this.sum;
  }

  costOf(sum: f64): f64 {
    let piece = 0;
    while (piece < this.corners.length && sum > this.corners[piece]) piece++;
    const corner = max(piece - 1, 0);
    return this.costs[corner] + this.slopes[piece] * (sum - this.corners[corner]);
  }

  private slopeTo(corner: i32, sum: f64, cost: f64): f64 {
    return (cost - this.costs[corner]) / (sum - this.corners[corner]);
  }
}
