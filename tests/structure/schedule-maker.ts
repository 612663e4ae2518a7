/**
 * Makes a tiny schedule, writes it in one of many ways, and solves it by trying every start and machine. Some of the
 * ways are near misses, which mean something else than the structure that they resemble.
 */
import { Random } from "../random/random.ts";

const HORIZON = 7;

export interface MadeSchedule {
  readonly text: string;
  /** The least cost, or undefined if there is no solution; and how many there are, where no find is spare. */
  readonly optimum: number | undefined;
  readonly count: number | undefined;
  readonly hasObjective: boolean;
}

const list = (items): string => `[${items.map((item) => Array.isArray(item) ? list(item) : item).join(", ")}]`;

/** A constraint as Essence, and as a test of the starts, ends and machines. */
type Rule = [text: string, holds: (s: number[], e: number[], m: number[]) => boolean];

class Maker {
  readonly n: number;
  readonly tasks: number[];
  readonly isFlexible: boolean;
  readonly durations: number[][];
  readonly machines: number[];
  readonly lines: string[] = [];
  readonly tests: Rule[1][] = [];
  /** Whether some find can take several values in one schedule. */
  hasSpare = false;
  start = (i: string) => `s[${i}]`;
  end = (i: string) => `${this.start(i)} + ${this.duration(i)}`;
  duration = (i: string) => `d[${i}, 1]`;
  isOn = (i: string, k: string) => `mc[${i}] = ${k}`;
  same = (i: string, j: string) => `mc[${i}] = mc[${j}]`;
  private storesEnds = false;

  constructor(readonly random: Random) {
    this.isFlexible = random.chance(0.35);
    this.n = random.between(3, 4);
    this.tasks = Array.from({ length: this.n }, (_, i) => i);
    const least = random.chance(0.3) ? 0 : 1;
    this.durations = this.tasks.map(() => [random.between(least, 3), random.between(least, 3)]);
    this.machines = this.tasks.map(() => random.chance(0.7) ? 0 : 1);
    this.lines.push(
      `letting T be domain int(1..${this.n})\nletting M be domain int(1..2)\nletting H be domain int(0..${HORIZON})`,
      `letting d be ${list(this.durations)}\nletting mc be ${list(this.machines.map((m) => m + 1))}`,
    );
  }

  require([text, holds]: Rule): void {
    this.lines.push(`such that ${text}`);
    this.tests.push(holds);
  }

  declareMachines(): void {
    if (!this.isFlexible) return;
    const way = this.random.pick(["function", "flags", "relation"]);
    if (way === "function") {
      this.lines.push("find m : function (total) T --> M");
      this.isOn = (i, k) => `m(${i}) = ${k}`;
      this.same = (i, j) => `m(${i}) = m(${j})`;
      this.duration = (i) => `d[${i}, m(${i})]`;
      return;
    }
    this.isOn = way === "flags" ? (i, k) => `x[${i}, ${k}] = 1` : (i, k) => `x(${i}, ${k})`;
    this.lines.push(
      way === "flags" ? "find x : matrix indexed by [T, M] of int(0..1)" : "find x : relation of (T * M)",
      `such that forAll i : T . ${way === "flags" ? "sum(x[i, ..])" : "|x(i, _)|"} = 1`,
    );
    this.same = (i, j) => `(exists k : M . ${this.isOn(i, "k")} /\\ ${this.isOn(j, "k")})`;
    this.duration = (i) => `(sum q : M . d[${i}, q] * toInt(${this.isOn(i, "q")}))`;
  }

  declareTimes(): void {
    const way = this.random.pick(["matrix", "function", "partial", "record", "ends", "both"]);
    if (way === "function" || way === "partial") {
      this.lines.push(`find s : function ${way === "function" ? "(total) " : ""}T --> H`);
      if (way === "partial") this.lines.push("such that forAll i : T . i in defined(s)");
      this.start = (i) => `s(${i})`;
    } else if (way === "record") {
      this.lines.push("find s : matrix indexed by [T] of record {at : H}");
      this.start = (i) => `s[${i}][at]`;
    } else this.lines.push("find s : matrix indexed by [T] of H");
    if (way === "ends") {
      this.storesEnds = true;
      this.end = (i) => `s[${i}]`;
      this.start = (i) => `(s[${i}] - ${this.duration(i)})`;
      this.require([`forAll i : T . ${this.start("i")} >= 0`, (_, e) => e.every((end) => end <= HORIZON)]);
    } else if (way === "both") {
      this.lines.push("find e : matrix indexed by [T] of H");
      const equation = this.random.pick([`e[i] = ${this.end("i")}`, `e[i] - s[i] = ${this.duration("i")}`]);
      this.require([`forAll i : T . ${equation}`, (_, e) => e.every((end) => end <= HORIZON)]);
      this.end = (i) => `e[${i}]`;
    }
  }

  everyPair(holds: (i: number, j: number) => boolean): boolean {
    return this.tasks.every((i) => this.tasks.every((j) => j <= i || holds(i, j)));
  }

  addMachines(): void {
    const { random, start, end } = this;
    const hasSetups = random.chance(0.25);
    const setups = this.tasks.map(() => this.tasks.map(() => hasSetups ? random.between(0, 2) : 0));
    this.lines.push(`letting gap be ${list(setups)}`);
    const done = (i, j) => `${end(i)} + gap[${i}, ${j}]`;
    const before = (i, j) => `${done(i, j)} <= ${start(j)}`;
    // A pair that is left out makes the machine no clique.
    const [a, b] = random.chance(0.15) ? [0, 1] : [-1, -1];
    const apart = (s, e, i, j) => e[i] + setups[i][j] <= s[j] || e[j] + setups[j][i] <= s[i];
    const holds = (s, e, m) => this.everyPair((i, j) => m[i] !== m[j] || i === a && j === b || apart(s, e, i, j));
    const pairs = `forAll i, j : T, i < j /\\ (i, j) != (${a + 1}, ${b + 1}) .`;
    const ways = [
      `${before("i", "j")} \\/ ${before("j", "i")}`,
      `!(${start("i")} < ${done("j", "i")} /\\ ${start("j")} < ${done("i", "j")})`,
      `(${done("i", "j")} > ${start("j")} -> ${before("j", "i")})`,
      `toInt(${before("i", "j")}) + toInt(${before("j", "i")}) >= 1`,
    ];
    const way = random.between(0, 8);
    if (way < ways.length) {
      const condition = random.chance(0.5)
        ? `${this.same("i", "j")} ->`
        : `forAll k : M . ${this.isOn("i", "k")} /\\ ${this.isOn("j", "k")} ->`;
      return this.require([`${pairs} ${condition} (${ways[way]})`, holds]);
    }
    const disjoint = (s, e, m) =>
      this.everyPair((i, j) => m[i] !== m[j] || Math.min(e[i], e[j]) <= Math.max(s[i], s[j]));
    const overlap = `min([${end("i")}, ${end("j")}]) - max([${start("i")}, ${start("j")}])`;
    if (way === 4) {
      const test = random.pick([`${overlap} <= 0`, `max([0, ${overlap}]) = 0`]);
      return this.require([`forAll i, j : T, i != j . ${this.same("i", "j")} -> ${test}`, disjoint]);
    }
    if (way === 5) {
      const lengths = `[${this.duration("i")} * toInt(${this.isOn("i", "k")}) | i : T]`;
      return this.require([`forAll k : M . disjunctive([${start("i")} | i : T], ${lengths})`, disjoint]);
    }
    if (way === 6 && !this.isFlexible) {
      this.hasSpare = true;
      this.lines.push("find y : matrix indexed by [T, T] of bool");
      const both = random.pick([
        `(y[i, j] -> ${before("i", "j")}) /\\ (!y[i, j] -> ${before("j", "i")})`,
        `${before("i", "j")} + 50 * (1 - toInt(y[i, j])) /\\ ${before("j", "i")} + 50 * toInt(y[i, j])`,
        `(y[i, j] \\/ y[j, i]) /\\ (y[i, j] -> ${before("i", "j")}) /\\ (y[j, i] -> ${before("j", "i")})`,
      ]);
      return this.require([`${pairs} mc[i] = mc[j] -> ${both}`, holds]);
    }
    this.addQueue(done, setups);
  }

  /** All the tasks share one machine, whatever their options. */
  addQueue(done, setups): void {
    this.hasSpare = true;
    const isSequence = this.random.chance(0.5);
    const at = (p) => isSequence ? `queue(${p})` : `queue[${p}]`;
    this.lines.push(
      isSequence
        ? `find queue : sequence (size ${this.n}, injective) of T`
        : "find queue : matrix indexed by [T] of T\nsuch that allDiff(queue)",
    );
    const follows = (s, e, last, rest) =>
      rest.length === 0 ||
      rest.some((next) =>
        (last < 0 || e[last] + setups[last][next] <= s[next]) &&
        follows(s, e, next, rest.filter((task) => task !== next))
      );
    this.require([
      `forAll p : int(2..${this.n}) . ${done(at("p - 1"), at("p"))} <= ${this.start(at("p"))}`,
      (s, e) => follows(s, e, -1, this.tasks),
    ]);
  }

  addResource(): void {
    const { random, start, end } = this;
    const demands = this.tasks.map(() => random.between(0, 3));
    const capacity = random.between(2, 4);
    const room = Array.from({ length: HORIZON + 1 }, () => capacity - Number(random.chance(0.3)));
    this.lines.push(`letting w be ${list(demands)}\nletting room be ${list(room)}`);
    const isClosed = random.chance(0.1);
    const running = (i, t) => `${start(i)} <= ${t} /\\ ${t} ${isClosed ? "<=" : "<"} ${end(i)}`;
    const load = (s, e, t, except = -1) =>
      this.tasks.reduce(
        (sum, i) => sum + (i !== except && s[i] <= t && t < e[i] + Number(isClosed) ? demands[i] : 0),
        0,
      );
    const sumAt = (t) =>
      random.pick([`sum([w[i] | i : T, ${running("i", t)}])`, `(sum i : T . w[i] * toInt(${running("i", t)}))`]);
    const way = random.between(0, 5);
    if (way < 3) {
      const [first, last] = way === 0 ? [random.between(0, 2), random.between(HORIZON - 3, HORIZON)] : [0, HORIZON];
      const moments = Array.from({ length: last - first + 1 }, (_, t) => first + t);
      this.require([
        `forAll t : int(${first}..${last}) . ${sumAt("t")} <= ${way === 1 ? "room[t + 1]" : capacity}`,
        (s, e) => moments.every((t) => load(s, e, t) <= (way === 1 ? room[t] : capacity)),
      ]);
    } else if (way === 3) {
      const checked = random.chance(0.3) ? this.n - 1 : this.n;
      this.require([
        `forAll j : int(1..${checked}) . ${sumAt(start("j"))} <= ${capacity}`,
        (s, e) => this.tasks.every((j) => j >= checked || load(s, e, s[j]) <= capacity),
      ]);
    } else if (way === 4) {
      this.require([
        `forAll j : T . w[j] + (sum i : T, i != j . w[i] * toInt(${running("i", start("j"))})) <= ${capacity}`,
        (s, e) => this.tasks.every((j) => demands[j] + load(s, e, s[j], j) <= capacity),
      ]);
    } else if (!isClosed) {
      this.require([
        `cumulative([${start("i")} | i : T], [${this.duration("i")} | i : T], w, ${capacity})`,
        (s, e) => this.tasks.every((j) => load(s, e, s[j]) <= capacity),
      ]);
    }
  }

  addSideConstraint(): void {
    const { random, start, end } = this;
    const i = random.between(0, this.n - 2);
    const j = random.between(i + 1, this.n - 1);
    const [a, b, k] = [String(i + 1), String(j + 1), random.between(1, 4)];
    this.require(random.pick<Rule>([
      [`${end(a)} <= ${start(b)}`, (s, e) => e[i] <= s[j]],
      [`${start(b)} >= max([${end(a)}, ${k}])`, (s, e) => s[j] >= Math.max(e[i], k)],
      [`${start(b)} = ${end(a)}`, (s, e) => e[i] === s[j]],
      [`${start(b)} <= ${end(a)} + 1`, (s, e) => s[j] <= e[i] + 1],
      [`${start(a)} >= ${k}`, (s) => s[i] >= k],
      [`${end(b)} <= ${k + 2}`, (_, e) => e[j] <= k + 2],
      [`${end(a)} <= ${k} \\/ ${start(a)} >= ${k + 1}`, (s, e) => e[i] <= k || s[i] >= k + 1],
      [`${start(b)} % 2 = 1`, (s) => s[j] % 2 === 1],
      [`${start(a)} + ${start(b)} != ${k}`, (s) => s[i] + s[j] !== k],
      [`!(${this.same(a, b)}) \\/ ${end(a)} <= ${start(b)}`, (s, e, m) => m[i] !== m[j] || e[i] <= s[j]],
    ]));
  }

  /** Gives the cost of a schedule, if there is an objective. */
  addObjective() {
    const { random, end } = this;
    const way = random.between(0, 5);
    const due = this.tasks.map(() => random.between(1, 5));
    this.lines.push(
      [
        `minimising max([${end("i")} | i : T])`,
        `find span : int(0..20)\nsuch that forAll i : T . span >= ${end("i")}\nminimising span`,
        `minimising sum i : T . i * max([0, ${end("i")} - ${list(due)}[i]])`,
        `minimising sum i : T . |${end("i")} - ${list(due)}[i]|`,
      ][way] ?? "",
    );
    if (way < 2) return (e) => Math.max(...e);
    if (way === 2) return (e) => e.reduce((sum, end, i) => sum + (i + 1) * Math.max(0, end - due[i]), 0);
    return way === 3 ? (e) => e.reduce((sum, end, i) => sum + Math.abs(end - due[i]), 0) : undefined;
  }

  solve(cost): { optimum: number | undefined; count: number } {
    let [optimum, count] = [Infinity, 0];
    const [s, e, m] = [[], [], []] as number[][];
    const place = (i: number): void => {
      if (i === this.n) {
        if (!this.tests.every((holds) => holds(s, e, m))) return;
        count++;
        optimum = Math.min(optimum, cost?.(e) ?? 0);
        return;
      }
      for (m[i] of this.isFlexible ? [0, 1] : [this.machines[i]]) {
        const duration = this.durations[i][this.isFlexible ? m[i] : 0];
        for (s[i] = 0; s[i] <= HORIZON - (this.storesEnds ? duration : 0); s[i]++) {
          e[i] = s[i] + duration;
          place(i + 1);
        }
      }
    };
    place(0);
    return { optimum: count > 0 ? optimum : undefined, count };
  }
}

export function makeSchedule(seed: number): MadeSchedule {
  const random = new Random(seed);
  const maker = new Maker(random);
  maker.declareMachines();
  maker.declareTimes();
  const kind = random.between(0, 3);
  if (kind !== 0) maker.addMachines();
  if (kind < 2) maker.addResource();
  for (let left = random.between(0, 2); left > 0; left--) maker.addSideConstraint();
  const cost = maker.addObjective();
  const { optimum, count } = maker.solve(cost);
  return { text: maker.lines.join("\n"), optimum, count: maker.hasSpare ? undefined : count, hasObjective: !!cost };
}
