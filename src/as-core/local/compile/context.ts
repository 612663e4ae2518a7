/** What compiling one network keeps track of. */
import { mark } from "../../base/memory";
import { Term } from "../../term/arena";
import { UNDEFINED, Value } from "../../value/value";
import { beginDrafts } from "../network/draft";
import { all, implies } from "../network/logic";
import { Form } from "../network/node";
import { Layout } from "../state/layout";
import { Load } from "../state/partition";
import { Group } from "./group";
import { Universe } from "./universe";

/** Past these, a statement is left to the evaluator. */
const MOST_BYTES: usize = 320 << 20;
const MOST_STEPS = 30_000_000;

export class Context {
  /** What must hold for the terms in hand to be defined. The nearest Boolean takes them. */
  conditions: Form[] = [];
  /** Some part of the term in hand has no incremental form. The nearest scalar falls back on the evaluator. */
  stuck: bool = false;
  /** The network has grown too large. */
  exhausted: bool = false;
  /** Whether the Boolean in hand only says where something else applies, so that its violation does not matter. */
  inGuard: bool = false;
  /** The value of each letting that depends on a find. */
  lettings: Map<Term, Term> = new Map();
  /** For closed terms: the form, and the condition for it to be defined. */
  forms: Map<Term, Form> = new Map();
  definedness: Map<Term, Form> = new Map();
  opened: Map<Value, Group> = new Map();
  intervals: Map<i64, Universe> = new Map();
  /** For the length of a sequence: whether it reaches each position. */
  positions: Map<Form, Form[]> = new Map();
  /** In threes: an equation, a cell that is one side of it, and the other side. */
  equations: Form[] = [];
  spareLists: Group[] = [];
  layout: Layout | null = null;
  /** The loads of partitions, by a hash of the loop and of what it reads. */
  loads: Map<u64, Load> = new Map();
  /** How often it has been asked whether a value is in some part. */
  coverings: i32 = 0;
  /** How many terms have been left to the evaluator, and the statements that they are in. */
  fallbacks: i32 = 0;
  delegated: Term[] = [];
  /** Bytes that went on tables of the parameters. They grow with the data, which is there whatever the network does. */
  dataBytes: usize = 0;
  private certainties: Map<i32, Form[]> = new Map();
  private start: usize = mark();
  private steps: i32 = 0;

  get bytes(): usize {
    return mark() - this.start - this.dataBytes;
  }

  /** That many guards which always hold. They are shared, and not to be changed. */
  certain(count: i32): Form[] {
    if (!this.certainties.has(count)) this.certainties.set(count, new Array<Form>(count).fill(1));
    return this.certainties.get(count);
  }

  /** Counts some work. False if compiling should not go on. */
  proceed(steps: i32 = 1): bool {
    const before = this.steps;
    this.steps += steps;
    if (before >> 8 != this.steps >> 8 && (this.steps > MOST_STEPS || this.bytes > MOST_BYTES)) {
      this.exhausted = this.stuck = true;
    }
    return !this.stuck;
  }

  giveUp(): Form {
    this.stuck = true;
    return UNDEFINED;
  }

  need(condition: Form): void {
    if (condition != 1) this.conditions.push(condition);
  }

  /** Takes away the conditions that have come since there were `from`, and gives their conjunction. */
  takeConditions(from: i32): Form {
    if (this.conditions.length == from) return 1;
    const conjunction = all(this.conditions, from);
    this.conditions.length = from;
    return conjunction;
  }

  /** Makes those conditions apply only where the guard holds. */
  guardConditions(from: i32, guard: Form): void {
    if (guard != 1 && this.conditions.length > from) this.need(implies(guard, this.takeConditions(from)));
  }
}

export let context = changetype<Context>(0);

/** Of the network that was last built, if one has been since `forgetContext`. */
export function delegatedStatements(): Term[] {
  return changetype<usize>(context) ? context.delegated : new Array<Term>();
}

export function forgetContext(): void {
  context = changetype<Context>(0);
}

export function beginContext(): void {
  context = new Context();
  beginDrafts();
}
