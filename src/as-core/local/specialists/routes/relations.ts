/** Finds which stops must share a route, must not, or must come in order. */
import { mark, release } from "../../../base/memory";
import { Op } from "../../../generated/op";
import { isApplicationOf } from "../../../structure/normal/apply";
import { cellOf, Form, hasKind, isConstant, isOpaque, Kind, nodeOf } from "../../../structure/normal/form";
import { brokenAmong, DEPOT, Encoding } from "../../../structure/routes/encoding";
import { Facts, ORIGIN } from "../../../structure/routes/facts";
import { Lineup } from "../../../structure/routes/lineup";
import { namesIn } from "../../../structure/routes/naming";
import { Role } from "../../../structure/routes/scan";
import { Followers } from "./followers";
import { RoutingProblem, Tie } from "./problem";

/** Conditions that name no stop are tried on every pair, if that takes no more nodes of them than this. */
const MOST_NODES: i64 = 60_000_000;

/** How many stops are tried between two others. */
const SPACERS = 6;

/** From comparisons between what two stops have: `vehicle[a] = vehicle[b]`, `time[a] < time[b]`. */
class Comparisons {
  constructor(
    private encoding: Encoding,
    private followers: Followers,
    private directions: StaticArray<i32>,
    private problem: RoutingProblem,
  ) {}

  relate(): void {
    const encoding = this.encoding;
    const roles = encoding.roles.slice();
    for (let find = 0; find < roles.length; find++) if (encoding.describesStops(find)) roles[find] = Role.Follower;
    const facts = new Facts(encoding.instance, roles);
    const conjuncts = encoding.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      const form = conjuncts[i].form;
      if (isConstant(form) || !this.comparesTwoCells(form)) continue;
      const node = nodeOf(form);
      const a = this.stopOf(cellOf(node.arg(0)).number);
      const b = this.stopOf(cellOf(node.arg(1)).number);
      const find = cellOf(node.arg(0)).find;
      if (a == DEPOT || b == DEPOT) continue;
      if (node.kind == Kind.AtMost) this.order(facts.of(form), this.directions[find]);
      else if (!node.constant && !this.directions[find] && find != encoding.find) {
        this.problem.relate(a, node.kind == Kind.Equal ? Tie.Together : Tie.Apart, b);
      }
    }
  }

  private comparesTwoCells(form: Form): bool {
    const node = nodeOf(form);
    return (node.kind == Kind.AtMost || node.kind == Kind.Equal || node.kind == Kind.Unequal) && node.count == 2 &&
      hasKind(node.arg(0), Kind.Cell) && hasKind(node.arg(1), Kind.Cell) && node.weight(0) == -node.weight(1);
  }

  private stopOf(cell: i32): i32 {
    const followers = this.followers;
    if (cell < 0 || followers.isByPosition[this.encoding.instance.finds.cells[cell].find]) return DEPOT;
    return this.encoding.stopCalled(followers.owners[cell]);
  }

  /** A negative gap only says that one stop is not too long after the other. */
  private order(facts: Facts, direction: i32): void {
    if (facts.count != 1 || facts.tails[0] == ORIGIN || facts.gaps[0] < 0) return;
    const cell = this.encoding.instance.finds.cells[facts.tails[0]];
    if (cell.high - cell.low < 2 || this.encoding.roles[cell.find] == Role.Companion) return;
    this.problem.relate(
      this.stopOf(facts.tails[0]),
      direction < 0 ? Tie.After : Tie.Before,
      this.stopOf(facts.heads[0]),
    );
  }
}

/** From conditions on the positions themselves, by trying them on routes of one or two stops. */
class Trials {
  constructor(private lineup: Lineup, private problem: RoutingProblem) {}

  relate(): void {
    const lineup = this.lineup;
    const conjuncts = lineup.instance.conjuncts;
    const scan = lineup.pieces.scan;
    const isLimit = new StaticArray<bool>(lineup.instance.steps.length);
    for (let i = 0; i < lineup.pieces.limits.length; i++) isLimit[lineup.pieces.limits[i].statement] = true;
    let general: Form[] = [];
    let nodes: i64 = 0;
    for (let i = 0; i <= conjuncts.length; i++) {
      if (i == conjuncts.length || i && conjuncts[i].statement != conjuncts[i - 1].statement) {
        if (general.length && nodes * this.problem.count * this.problem.count <= MOST_NODES) this.tryAll(general);
        general = [];
        nodes = 0;
      }
      const form = i < conjuncts.length ? conjuncts[i].form : 0;
      if (isConstant(form) || isOpaque(form) || scan.of(form).readsFollowers || scan.moment !== null) continue;
      if (!scan.isWide && !lineup.isTried(scan.spelling) || !lineup.canTry(form)) continue;
      const named = this.stopsNamedIn(form);
      if (named.length == 2) this.tryPair([form], named[0], named[1]);
      else if (!named.length && !isLimit[conjuncts[i].statement] && !isCoverage(form)) {
        general.push(form);
        nodes += nodeOf(form).size;
      }
    }
  }

  private stopsNamedIn(form: Form): i32[] {
    const names = namesIn(form, this.lineup.pieces.scan);
    const stops: i32[] = [];
    for (let i = 0; i < names.length; i++) {
      if (this.lineup.stopCalled(names[i]) != DEPOT) stops.push(this.lineup.stopCalled(names[i]));
    }
    return stops;
  }

  /** Whether `b` may come after `a` at all. Stops in between tell that from a forbidden arc, or from a rule on sums. */
  private mayFollow(conditions: Form[], a: i32, b: i32): bool {
    if (this.holds(conditions, a, b, DEPOT)) return true;
    for (let between = 0; between < min(this.problem.count, SPACERS); between++) {
      if (between != a && between != b && this.holds(conditions, a, between, b)) return true;
    }
    return false;
  }

  private holds(conditions: Form[], a: i32, b: i32, c: i32, other: i32 = DEPOT): bool {
    const start = mark();
    this.lineup.layTrial(a, b, c, other);
    const holds = !brokenAmong(conditions);
    release(start);
    return holds;
  }

  private tryPair(conditions: Form[], a: i32, b: i32, mayNeedOther: bool = true): void {
    const problem = this.problem;
    const forwards = this.mayFollow(conditions, a, b);
    const backwards = this.mayFollow(conditions, b, a);
    if (forwards != backwards) problem.relate(a, forwards ? Tie.Before : Tie.After, b);
    if (!this.lineup.mayOmit || forwards && backwards && !mayNeedOther) return;
    const isApartAllowed = this.holds(conditions, a, DEPOT, DEPOT, b) && this.holds(conditions, b, DEPOT, DEPOT, a);
    if (isApartAllowed != (forwards || backwards)) problem.relate(a, isApartAllowed ? Tie.Apart : Tie.Together, b);
  }

  private tryAll(conditions: Form[]): void {
    const count = this.problem.count;
    const isFineAlone = new StaticArray<bool>(count);
    for (let a = 0; a < count; a++) isFineAlone[a] = this.holds(conditions, a, DEPOT, DEPOT);
    for (let a = 0; a < count; a++) {
      let partner = DEPOT;
      let partners = 0;
      for (let b = 0; b < count && partners < 2; b++) {
        if (a == b) continue;
        if (isFineAlone[a]) { if (b > a && isFineAlone[b]) this.tryPair(conditions, a, b, false); }
        else if (this.holds(conditions, a, b, DEPOT) || this.holds(conditions, b, a, DEPOT)) {
          partner = b;
          partners++;
        }
      }
      if (partners == 1) this.tryPair(conditions, a, partner);
    }
  }
}

/** Such a condition is about all the stops, and says nothing of a pair. */
function isCoverage(form: Form): bool {
  return hasKind(form, Kind.Equal) && nodeOf(form).count > 2 || isApplicationOf(form, Op.AllDiff) ||
    isApplicationOf(form, Op.AllDiffExcept);
}

/** A pickup and its delivery are tied to each other, and in order to nothing else. On one route, order is enough. */
function pairUp(problem: RoutingProblem): void {
  const ties = new StaticArray<i32>(problem.count);
  for (let stop = 0; stop < problem.count; stop++) {
    const relations = problem.relations[stop];
    for (let i = 0; i < relations.length; i++) ties[stop] += i32(relations[i].tie != Tie.Apart);
  }
  for (let stop = 0; stop < problem.count; stop++) {
    const relations = problem.relations[stop];
    for (let i = 0; i < relations.length; i++) {
      const other = relations[i].other;
      const expected = problem.isTied(stop, Tie.Together, other) ? 2 : problem.vehicles == 1 ? 1 : 0;
      if (relations[i].tie != Tie.Before || ties[stop] != expected || ties[other] != expected) continue;
      problem.partners[stop] = other;
      problem.partners[other] = stop;
    }
  }
}

/** `directions` says for each find whether it rises along a route (1), falls (-1) or does neither. */
export function findRelations(
  encoding: Encoding,
  followers: Followers,
  directions: StaticArray<i32>,
  problem: RoutingProblem,
): void {
  new Comparisons(encoding, followers, directions, problem).relate();
  if (encoding instanceof Lineup) new Trials(<Lineup> encoding, problem).relate();
  pairUp(problem);
}
