/** A schedule as a Gantt chart: a lane for each machine, one for each task that has none, and the use of each resource. */
import type { Choice, Outline, Use } from "../pipeline/outline.ts";
import type { Values } from "../pipeline/plain-values.ts";
import { locate, type Located } from "./cells.ts";
import type { Marks } from "./marks.ts";
import { memberName, type Name, Namer } from "./naming.ts";
import type { Shapes } from "./shapes.ts";
import { type Drawing, hue, noted } from "./svg.ts";
import { type Bar, type Lane, timelineOf } from "./timeline.ts";

/** More groups than this are the cliques of some graph of conflicts, and no planner's machines. */
const MOST_MACHINES = 100;
/** More tasks than this that have no machine share one lane. */
const MOST_LONE_LANES = 150;

const BY_NUMBER = new Intl.Collator("en", { numeric: true });

/** Numbers the sets of tasks that precedences join, which are the jobs of a shop. */
function jobsOf({ tasks }: Outline, isHeld: (task: number) => boolean): number[] {
  const parents = [...tasks.keys()];
  const rootOf = (task: number): number => {
    while (parents[task] !== task) task = parents[task] = parents[parents[task]];
    return task;
  };
  tasks.forEach(({ successors }, from) => {
    for (const { task } of successors) if (isHeld(from) && isHeld(task)) parents[rootOf(task)] = rootOf(from);
  });
  return parents.map((_, task) => rootOf(task));
}

export class Gantt {
  private readonly outline: Outline;
  private readonly tasks: readonly Located[];
  private readonly cells = new Map<Choice, readonly Located[]>();
  private readonly names: Readonly<Record<"machines" | "resources", readonly Name[]>>;
  private readonly uses: readonly Use[][];
  /** The tasks that are drawn, with their colours. A makespan is a time too, but no task to a planner. */
  private readonly colours = new Map<number, string>();
  /** The finds that hold their times. */
  private readonly finds: readonly string[];

  constructor(whole: Outline, shapes: Shapes) {
    const outline = this.outline = whole.machines.length > MOST_MACHINES ? { ...whole, machines: [] } : whole;
    const tasks = this.tasks = outline.tasks.map(({ cell }) => locate(cell, shapes.finds.get(cell.find)!));
    for (const { choice } of outline.tasks) {
      if (choice && !this.cells.has(choice)) {
        this.cells.set(choice, choice.cells.map((cell) => locate(cell, shapes.finds.get(cell.find)!)));
      }
    }
    const namer = new Namer(outline, tasks, (choice) => this.cells.get(choice)!, shapes);
    this.names = { machines: namer.machines(), resources: namer.resources() };
    this.uses = tasks.map(() => []);
    for (const use of [...whole.machines, ...whole.resources].flatMap(({ uses }) => uses)) {
      this.uses[use.task].push(use);
    }

    const isHeld = (task: number): boolean => this.uses[task].length > 0;
    const isAnyHeld = this.uses.some(({ length }) => length > 0);
    const kindOf = (task: number): string => [tasks[task].find, ...tasks[task].fields].join("\n");
    const all = [...tasks.keys()];
    const kinds = new Set(all.filter((task) => isAnyHeld ? isHeld(task) : this.lengthOf(task) > 0).map(kindOf));
    const drawn = all.filter((task) => kinds.has(kindOf(task))).sort((a, b) => this.compare(a, b));
    this.finds = [...new Set(drawn.map((task) => tasks[task].find))];
    const jobs = jobsOf(outline, isHeld);
    const isByJob = outline.machines.length > 0 && outline.tasks.some((_, task) => jobs[task] !== task) &&
      new Set(drawn.map((task) => jobs[task])).size > 1;
    const places = new Map<unknown, number>();
    for (const task of drawn) {
      const family = isByJob ? jobs[task] : tasks[task].keys[0] ?? tasks[task].find;
      this.colours.set(task, hue(places.get(family) ?? places.set(family, places.size).size - 1));
    }
  }

  /** Nothing if the solution has no task. */
  draw(values: Values, marksOf: (find: string) => Marks): Drawing | undefined {
    const { outline: { machines, resources }, tasks, names } = this;
    const times = tasks.map((task) => task.read(values));
    const options = this.outline.tasks.map(({ choice }) => choice && this.optionOf(choice, values));
    const holds = ({ task, option }: Use): boolean =>
      times[task] !== undefined && (option ?? options[task]) === options[task];
    const intervalOf = ({ task, offset, length }: Omit<Use, "demand">) => ({
      start: times[task]! + offset,
      end: times[task]! + offset + length,
    });
    const barOf = (use: Omit<Use, "demand">, text: string): Bar => ({
      ...intervalOf(use),
      text,
      title: this.labelOf(use.task),
      fill: this.colours.get(use.task)!,
      isMarked: marksOf(tasks[use.task].find).cover(tasks[use.task].keys),
    });

    const lanes = machines.map(({ uses }, i): Lane => {
      const { text: name, axis } = names.machines[i];
      return {
        kind: "tasks",
        name,
        bars: uses.filter(holds).map((use) => barOf(use, this.labelOf(use.task, axis, true))),
      };
    });
    // The groups are in the order of their first tasks, which is no order for numbered machines.
    if (lanes.every(({ name }) => /\d$/.test(name))) lanes.sort((a, b) => BY_NUMBER.compare(a.name, b.name));
    const placed = new Set(machines.flatMap(({ uses }) => uses.filter(holds).map(({ task }) => task)));
    // A task that has uses and none that holds is optional, and left out.
    const isLeftOut = (task: number): boolean => this.uses[task].length > 0 && !this.uses[task].some(holds);
    const lone = [...this.colours.keys()].filter((task) =>
      !placed.has(task) && times[task] !== undefined && !isLeftOut(task)
    );
    const isPacked = lone.length > MOST_LONE_LANES;
    const bars = lone.map((task) =>
      barOf(
        this.uses[task].find(holds) ?? { task, offset: 0, length: this.lengthOf(task) },
        isPacked ? this.labelOf(task, -1, true) : "",
      )
    );
    if (isPacked) lanes.push({ kind: "tasks", name: "", bars });
    else lanes.push(...bars.map((bar): Lane => ({ kind: "tasks", name: bar.title, bars: [bar] })));
    if (placed.size + lone.length === 0) return undefined;

    lanes.push(...resources.map(({ capacity, uses, shortages }, i): Lane => ({
      kind: "usage",
      name: names.resources[i].text,
      capacity,
      uses: [
        ...uses.filter(holds).map((use) => ({ ...intervalOf(use), amount: use.demand })),
        ...shortages.map(({ start, length, amount }) => ({ start, end: start + length, amount })),
      ],
    })));
    const missing = this.colours.size - placed.size - lone.length;
    return noted(
      timelineOf(lanes),
      lone.some((task) => this.uses[task].length === 0) &&
        "A task that holds nothing is drawn until the next may start.",
      resources.some(({ shortages }) => shortages.length > 0) && "What is unavailable is counted as in use.",
      missing > 0 && `Not drawn, as they hold nothing in this plan: ${missing} of ${this.colours.size} tasks.`,
    );
  }

  /** In the order of the finds, and of the members of their axes. */
  private compare(a: number, b: number): number {
    const [first, second] = [this.tasks[a], this.tasks[b]];
    if (first.find !== second.find) return first.find < second.find ? -1 : 1;
    return first.axes.reduce(
      (order, axis, d) => order || axis.compare(first.keys[d], second.keys[d] ?? first.keys[d]),
      0,
    );
  }

  private optionOf(choice: Choice, values: Values): number {
    const held = this.cells.get(choice)!.map((cell) => cell.read(values));
    return choice.options.findIndex((option) => option.every((value, i) => value === (held[i] ?? value)));
  }

  /** Of a task that holds nothing. */
  private lengthOf(task: number): number {
    const { successors, tail } = this.outline.tasks[task];
    const lags = [tail, ...successors.map(({ lag }) => lag)].filter((lag) => lag > 0);
    return lags.length > 0 ? Math.min(...lags) : 0;
  }

  private labelOf(task: number, withoutAxis = -1, isShort = false): string {
    const { find, keys, axes, fields } = this.tasks[task];
    const parts = keys.map((key, d) => isShort ? key : memberName(axes[d].name, axes[d], key))
      .filter((_, d) => d !== withoutAxis);
    const isNamed = keys.length === 0 || this.finds.length > 1;
    return [...isNamed ? [[find, ...fields].join(".")] : [], parts.join(", ")].join(" ").trim();
  }
}
