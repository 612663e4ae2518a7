/** Routes as a flag for each arc, or for each arc and vehicle: a matrix, a function, a relation or a set of pairs. */
import { Value } from "../../value/value";
import { FlagGrid } from "../flag-grid";
import { Cell, Form, isFlag, isOpaque } from "../normal/form";
import { Instance } from "../normal/instance";
import { Assumptions } from "../normal/restate";
import { FEWEST_PLACES } from "./cells";
import { brokenAmong, DEPOT, emptyPlan, Encoding, Plan, SOME_RULES, View } from "./encoding";
import { tokenOf } from "./pieces";

class Arcs extends Encoding {
  private places: Value[];
  /** Where each stop, and each vehicle's start and end, is among the places. */
  private slots: i32[] = [];
  private starts: i32[] = [];
  private ends: i32[] = [];
  /** Whether a stop on no route has an arc to itself, and whether an unused vehicle has one from its start to its end. */
  private isIdleLooped: bool = false;
  private isUnusedLinked: bool = false;
  private tailStride: i32;
  private headStride: i32;
  private vehicleStride: i32;

  /** `vehicleAxis` is -1 if the flags say nothing of vehicles. */
  constructor(instance: Instance, find: i32, private grid: FlagGrid, private vehicleAxis: i32) {
    super(instance, find);
    const tailAxis = i32(vehicleAxis == 0);
    this.places = grid.axes[tailAxis];
    this.tailStride = grid.strideOf(tailAxis);
    this.headStride = grid.strideOf(tailAxis + 1);
    this.vehicleStride = vehicleAxis < 0 ? 0 : grid.strideOf(vehicleAxis);
  }

  study(): bool {
    if (!this.isChained()) return false;
    this.pieces.cut();
    this.areAlike = this.vehicleAxis < 0;
    this.mayOmit = true;
    this.settle([], []);
    const found = this.breaksInChains();
    if (2 * found.length >= this.places.length + 2) return false;
    const depots: i32[] = found.length ? [] : [0];
    for (let i = 0; i < found.length; i++) depots.push(this.places.indexOf(found[i]));
    const rules = this.rulesOnArcs();
    this.chooseEnds(depots, rules);
    if (this.stops.length < FEWEST_PLACES || !this.hasArcAmounts()) return false;
    const whole = this.brokenBy(this.spread(), rules);
    if (this.vehicleAxis < 0 && this.starts.length == 1 && this.brokenBy(this.spread(2), rules) > whole) {
      this.vehicles = 1;
    }
    const shorter = this.spread();
    shorter[0].pop();
    const bare = this.brokenBy(shorter, rules);
    this.isIdleLooped = true;
    this.isIdleLooped = this.brokenBy(shorter, rules) < bare;
    return this.mindsExtraArc(rules, true) && this.mindsExtraArc(rules, false);
  }

  show(vehicle: i32, tail: i32, head: i32): View {
    const from = tail == DEPOT ? this.startOf(vehicle) : this.slots[tail];
    const flag = this.flagOf(vehicle, from, head == DEPOT ? this.endOf(vehicle) : this.slots[head]);
    flag.value = 1;
    return this.view.arc(tokenOf(flag));
  }

  lay(plan: Plan): void {
    const flags = this.grid.flags;
    for (let i = 0; i < flags.length; i++) unchecked(flags[i]).value = 0;
    for (let i = 0; this.isIdleLooped && i < this.slots.length; i++) {
      this.flagOf(0, this.slots[i], this.slots[i]).value = 1;
    }
    for (let v = 0; v < plan.length; v++) {
      let from = this.startOf(v);
      for (let i = 0; i < plan[v].length; i++) {
        const to = this.slots[plan[v][i]];
        this.flagOf(0, to, to).value = 0;
        this.flagOf(v, from, to).value = 1;
        from = to;
      }
      if (plan[v].length || this.isUnusedLinked) this.flagOf(v, from, this.endOf(v)).value = 1;
    }
  }

  protected trace(): Plan {
    const plan = emptyPlan(this.vehicles);
    const isTaken = new StaticArray<bool>(this.slots.length);
    for (let v = 0; v < plan.length; v++) {
      for (let from = this.startOf(v), stop = 0; stop < this.slots.length; stop++) {
        if (isTaken[stop] || !this.flagOf(v, from, this.slots[stop]).value) continue;
        isTaken[stop] = true;
        plan[v].push(stop);
        from = this.slots[stop];
        stop = -1;
      }
    }
    return plan;
  }

  /** A flag that the arcs define, such as whether a place is visited, is put in. */
  private rulesOnArcs(): Form[] {
    const definitions = this.pieces.definitions;
    const assumptions = new Assumptions();
    for (let i = 0; i < definitions.length; i++) {
      if (isFlag(definitions[i].cell.form)) assumptions.assume(definitions[i].cell, definitions[i].form);
    }
    const rules = this.rules(SOME_RULES, definitions.length > 0);
    assumptions.withdraw();
    return rules;
  }

  private flagOf(vehicle: i32, from: i32, to: i32): Cell {
    const layer = min(vehicle, this.vehicles - 1) * this.vehicleStride;
    return this.grid.flags[layer + from * this.tailStride + to * this.headStride];
  }

  private startOf(vehicle: i32): i32 {
    return this.starts[vehicle % this.starts.length];
  }

  private endOf(vehicle: i32): i32 {
    return this.ends[vehicle % this.ends.length];
  }

  private settle(starts: i32[], ends: i32[]): void {
    this.starts = starts;
    this.ends = ends;
    this.slots = [];
    const depots: Value[] = [];
    for (let i = 0; i < this.places.length; i++) {
      if (starts.includes(i) || ends.includes(i)) depots.push(this.places[i]);
      else this.slots.push(i);
    }
    this.nameStops(this.places, depots);
    this.vehicles = this.vehicleAxis < 0 ? this.slots.length : this.grid.axes[this.vehicleAxis].length;
    this.areAlike = this.vehicleAxis < 0 && starts.length < 2;
  }

  /** Routes go back to where they began, or on to the last depot or the last place: whichever breaks the fewest rules. */
  private chooseEnds(depots: i32[], rules: Form[]): void {
    const last = depots.length > 1 ? depots[depots.length - 1] : this.places.length - 1;
    let fewest = i32.MAX_VALUE;
    let best = 0;
    for (let trial = 0; trial <= 4; trial++) {
      const way = trial < 4 ? trial : best;
      if (way & 1 && this.vehicleAxis < 0 || way & 2 && (depots.length > 2 || last == depots[0])) continue;
      this.settle(way & 2 ? [depots[0]] : depots, way & 2 ? [last] : depots);
      this.isUnusedLinked = (way & 1) != 0;
      const broken = this.brokenBy(this.spread(), rules);
      if (broken >= fewest) continue;
      fewest = broken;
      best = way;
    }
  }

  private brokenBy(plan: Plan, rules: Form[]): i32 {
    this.lay(plan);
    return brokenAmong(rules);
  }

  /** Whether a rule forbids a second arc into a stop, or out of one. A tree or a flow allows one of them. */
  private mindsExtraArc(rules: Form[], isInward: bool): bool {
    const plan = this.spread();
    const route = plan[0];
    const broken = this.brokenBy(plan, rules);
    const last = route.length - 1;
    const from = this.slots[route[isInward ? last : 0]];
    const to = this.slots[route[isInward ? 1 : 2]];
    if (isInward) this.flagOf(0, from, this.endOf(0)).value = 0;
    else this.flagOf(0, this.slots[route[1]], to).value = 0;
    this.flagOf(0, from, to).value = 1;
    return brokenAmong(rules) > broken;
  }

  /** Whether an arc bears on some follower, without which nothing rules out separate loops. */
  private isChained(): bool {
    const conjuncts = this.instance.conjuncts;
    let links = 0;
    for (let i = 0; i < conjuncts.length && links < this.places.length; i++) {
      const scan = this.pieces.scan.of(conjuncts[i].form);
      links += i32(!isOpaque(conjuncts[i].form) && scan.spelling.length > 0 && scan.readsFollowers);
    }
    return links == this.places.length;
  }
}

function areSame(a: Value[], b: Value[]): bool {
  for (let i = 0; i < a.length; i++) if (a.length != b.length || a[i] != b[i]) return false;
  return a.length > FEWEST_PLACES;
}

export function asArcs(instance: Instance, find: i32): Encoding | null {
  const grid = new FlagGrid();
  if (instance.variables.length < 2 || !grid.add(instance.finds.forms[find], 0)) return null;
  const axes = grid.axes;
  if (axes.length < 2 || axes.length > 3) return null;
  const vehicleAxis = axes.length == 2 ? -1 : areSame(axes[0], axes[1]) ? 2 : 0;
  if (!areSame(axes[i32(!vehicleAxis)], axes[1 + i32(!vehicleAxis)])) return null;
  const arcs = new Arcs(instance, find, grid, vehicleAxis);
  return arcs.study() ? arcs : null;
}
