/**
 * Shrinks a set of things that cannot all hold until it is minimal: first among whole constraints, then among the
 * parts of those that are left. At every moment the set in hand is known to have no solution.
 */
import { toJson } from "../pipeline/plain-values.ts";
import type { Opener } from "./opening.ts";
import type { Thing } from "./things.ts";
import type { Trials, Verdict } from "./trials.ts";

/** Attributes go last, since a model is smallest while it has them. */
const ORDER: readonly Thing["kind"][] = ["constraint", "declaration", "attribute"];
/** While more of a thing's parts than this are left, the thing itself is the better thing to show. */
const MOST_PARTS_SHOWN = 20;
const MORE_PATIENCE = 4;

export class Conflict {
  /** What happened when a thing was left out. One with no entry has not been tried. */
  readonly reasons = new Map<Thing, Verdict>();
  /** The stated thing that each part was opened from. */
  private readonly origins = new Map<Thing, Thing>();
  private held: readonly Thing[];
  private opened: { readonly whole: Thing; readonly parts: ReadonlySet<Thing> } | undefined;
  private readonly background: readonly Thing[];
  private readonly trials: Trials;
  private readonly opener: Opener;
  private readonly onChange: () => void;
  /** How long a question may take. */
  private seconds: number;

  /** The things cannot all hold together with the background, which is never given up. */
  constructor(
    things: Thing[],
    background: Thing[],
    trials: Trials,
    opener: Opener,
    seconds: number,
    onChange: () => void,
  ) {
    this.seconds = seconds;
    this.held = things;
    this.background = background;
    this.trials = trials;
    this.opener = opener;
    this.onChange = onChange;
  }

  /** The smallest set so far. */
  get things(): readonly Thing[] {
    const { held, opened } = this;
    const others = held.filter((thing) => !opened?.parts.has(thing));
    return opened && held.length - others.length > MOST_PARTS_SHOWN ? [...others, opened.whole] : held;
  }

  /** The stated things of which something is left. Unlike the parts, these only ever get fewer. */
  get suspects(): Thing[] {
    return [...new Set(this.held.map((thing) => this.origins.get(thing) ?? thing))];
  }

  /**
   * A part of a problem can be far harder than the whole. A question that takes too long is put off until
   * the set is smaller, and then given more time. Gives false if the signal came first.
   */
  async minimise(): Promise<boolean> {
    for (;; this.seconds *= MORE_PATIENCE) {
      for (const kind of ORDER) {
        await this.shrinkWholes(kind);
        for (let next; !this.trials.isStopped && (next = this.held.find((t) => t.kind === kind && !t.isWhole));) {
          await this.open(next);
        }
      }
      const slow = this.held.filter((thing) => this.reasons.get(thing)?.kind === "slow");
      if (this.trials.isStopped || slow.length === 0) return !this.trials.isStopped;
      for (const thing of slow) this.reasons.delete(thing);
    }
  }

  get isStopped(): boolean {
    return this.trials.isStopped;
  }

  /** Drops those of one kind that are not needed, and opens none. */
  shrinkWholes(kind: Thing["kind"]): Promise<void> {
    return this.shrink(this.held.filter((thing) => thing.kind === kind && !this.reasons.has(thing)));
  }

  /** Puts the parts of some things in their place. */
  replace(parts: ReadonlyMap<Thing, readonly Thing[]>): void {
    this.held = this.held.flatMap((thing) => parts.get(thing) ?? [thing]);
  }

  private async open(whole: Thing): Promise<void> {
    const reason = this.reasons.get(whole)!;
    let parts = this.opener.open([whole]);
    const replaced = (): Thing[] => this.held.flatMap((thing) => thing === whole ? parts : [thing]);
    // The parts of an attribute are constraints, which leave its domain without it.
    if (whole.attribute && !this.trials.canState(replaced())) parts = [{ ...whole, isWhole: true }];
    for (const part of parts) this.origins.set(part, this.origins.get(whole) ?? whole);
    const guess = this.alike(whole, parts);
    this.held = replaced();
    if (parts.length === 1) return void this.reasons.set(parts[0], reason);
    this.opened = { whole, parts: new Set(parts) };
    const broken = reason.kind === "satisfiable" ? this.trials.brokenBy(reason.witness, parts) : parts;
    if (broken.length === 1) this.reasons.set(broken[0], reason);
    else if (broken.some((part) => guess.has(part)) && guess.size < parts.length) {
      await this.drop(parts.filter((part) => !guess.has(part)));
    }
    const open = this.held.filter((thing) => this.opened!.parts.has(thing) && !this.reasons.has(thing));
    const left = new Set(open);
    await this.shrink(
      open,
      broken.length > 1 ? { suspects: broken.filter((part) => left.has(part)), reason } : undefined,
    );
    if (!this.trials.isStopped) this.opened = undefined;
  }

  /** The things in a conflict tend to be about the same day or person, so parts that are get tried first. */
  private alike(whole: Thing, parts: readonly Thing[]): Set<Thing> {
    const seen = new Set(this.held.flatMap((thing) => thing === whole ? [] : thing.values.map(toJson)));
    const isAlike = ({ values }: Thing) =>
      values.length > whole.values.length && values.slice(whole.values.length).every((each) => seen.has(toJson(each)));
    return new Set(parts.filter(isAlike));
  }

  /**
   * Drops each of the candidates or finds why it must stay. A solution without some of them breaks only a few, the
   * suspects, of which one at least must stay; halving the suspects finds it.
   */
  private async shrink(candidates: Thing[], lead?: { suspects: Thing[]; reason: Verdict }): Promise<void> {
    const count = candidates.length;
    for (let kept = 0, reach = count; candidates.length > 0 && !this.trials.isStopped;) {
      const { suspects = [], reason } = lead ?? {};
      if (reason && suspects.length === 1) {
        this.reasons.set(suspects[0], reason);
        candidates = candidates.filter((thing) => thing !== suspects[0]);
        lead = undefined;
        // Where most must stay, it is quicker to try them a few at a time.
        if (++kept > 2) reach = Math.ceil((count - candidates.length - kept + 1) / kept);
        continue;
      }
      const chunk = suspects.length > 0 ? suspects.slice(suspects.length >> 1) : candidates.slice(-reach);
      const verdict = await this.drop(chunk);
      if (verdict.kind === "unsatisfiable") {
        const gone = new Set(chunk);
        candidates = candidates.filter((thing) => !gone.has(thing));
        if (reason && suspects.length > 0) lead = { suspects: suspects.slice(0, -chunk.length), reason };
        else reach *= 4;
      } else {
        const broken = verdict.kind === "satisfiable" && chunk.length > 1
          ? this.trials.brokenBy(verdict.witness, chunk)
          : [];
        lead = { suspects: broken.length > 0 ? broken : chunk, reason: verdict };
      }
    }
  }

  /** Leaves the things out if the rest still cannot hold. */
  async drop(things: readonly Thing[], seconds = this.seconds): Promise<Verdict> {
    const gone = new Set(things);
    const rest = this.held.filter((thing) => !gone.has(thing));
    const verdict = await this.trials.test([...this.background, ...rest], seconds);
    if (verdict.kind === "unsatisfiable") this.held = rest;
    this.onChange();
    return verdict;
  }
}
