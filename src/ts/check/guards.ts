/**
 * Tests each condition that mentions no find as soon as its variables are bound, so that no stage goes through tuples
 * that it rules out. The antecedents of a `forAll` and the conjuncts of an `exists` count as conditions. Models are
 * checked too, so this serves the flattener as it does the evaluator and local search.
 */
import { type Op, PARTIAL } from "../core/operators.ts";
import { type Term, term, type Variable } from "../core/term.ts";

/** A term, as `guards -> rest` or as `guards /\ rest`. Without a rest, the guards decide it. */
interface Split {
  readonly guards: readonly Term[];
  readonly rest?: Term;
}

const isLoop = ({ op }: Term): boolean => op === "Each" || op === "For";
const variableOf = (variable: Term): Variable => variable.payload as Variable;

function isSame(a: Term, b: Term): boolean {
  return a === b || (a.op === b.op && a.payload === b.payload && a.args.length === b.args.length &&
    a.args.every((part, i) => isSame(part, b.args[i])));
}

function withArgs(whole: Term, args: readonly Term[]): Term {
  return args.every((part, i) => part === whole.args[i]) ? whole : term(whole.op, args, whole.span);
}

function under(guards: readonly Term[], list: Term): Term {
  return guards.reduceRight((inner, guard) => term("When", [guard, inner], guard.span), list);
}

function negated(condition: Term): Term {
  return condition.op === "Not" ? condition.args[0] : term("Not", [condition], condition.span);
}

/** Whether any part of a term passes a test. Shared parts are asked once. */
function somePart(test: (part: Term) => boolean): (whole: Term) => boolean {
  const known = new Map<Term, boolean>();
  const ask = (whole: Term): boolean => {
    if (whole.args.length === 0) return test(whole);
    if (!known.has(whole)) known.set(whole, test(whole) || whole.args.some(ask));
    return known.get(whole)!;
  };
  return ask;
}

class Hoister {
  /** The lettings and quantified variables whose values depend on finds. */
  private readonly open = new Set<Variable>();
  private readonly partialLettings = new Set<Variable>();
  /** What the loops around the term in hand have evaluated, and so is defined. */
  private readonly defined: Term[] = [];
  private readonly hasLoop = somePart(isLoop);
  private readonly isOpen = somePart((part) =>
    part.op === "Var" && (["find", "auxiliary"].includes(variableOf(part).kind) || this.open.has(variableOf(part)))
  );
  /** These overflow so readily that a condition before them may be there to prevent it. */
  private readonly mayOverflow = somePart(({ op }) => op === "Pow" || op === "Factorial");

  statement(statement: Term): Term {
    const rewritten = this.rewrite(statement);
    if (statement.op === "Letting") {
      const [variable, value] = statement.args;
      if (this.isOpen(value)) this.open.add(variableOf(variable));
      if (!this.isDefined(value)) this.partialLettings.add(variableOf(variable));
    }
    return rewritten;
  }

  /** `fold` is the operator that combines the members of the term, if it is a list. */
  private rewrite(whole: Term, fold?: Op): Term {
    if (!this.hasLoop(whole)) return whole;
    if (isLoop(whole)) return this.loop(whole, fold);
    const passed = whole.op === "When" ? fold : whole.op;
    return withArgs(whole, whole.args.map((part) => this.rewrite(part, passed)));
  }

  private loop(loop: Term, fold?: Op): Term {
    const [variable, source] = [loop.args[0], this.rewrite(loop.args[1])];
    if (this.isOpen(source)) this.open.add(variableOf(variable));
    // A loop over something undefined makes its list undefined, which skipping the loop would hide.
    const canSkip = this.isDefined(source);
    const known = [source, ...source.op === "DInt" ? source.args.flatMap((range) => range.args) : []];
    this.defined.push(...known);
    const body = this.rewrite(loop.args[2], fold);
    this.defined.length -= known.length;
    const mentionsVariable = somePart((part) => part.payload === variable.payload);
    const moves = (condition: Term) =>
      !mentionsVariable(condition) && !this.isOpen(condition) && !this.mayOverflow(condition);
    const { guards, rest } = canSkip ? new Splitter(moves).list(body, fold) : { guards: [], rest: body };
    return under(guards, withArgs(loop, [variable, source, rest!]));
  }

  /** May say no of a term that is in fact always defined. */
  private isDefined(whole: Term): boolean {
    const { op, args } = whole;
    if (op === "Int" || this.defined.some((known) => isSame(known, whole))) return true;
    if (op === "Var") return !this.partialLettings.has(variableOf(whole));
    const isSafe = op === "Div" || op === "Mod"
      ? args[1].op === "Int" && args[1].payload !== 0n
      : op === "Field"
      ? args[0].op === "Var" && variableOf(args[0]).type.op === "TTuple"
      : !PARTIAL[op] || PARTIAL[op].unless === args[0].op;
    return isSafe && args.every((part) => this.isDefined(part));
  }
}

/** Takes out of the body of one loop the conditions that can move ahead of it. */
class Splitter {
  private readonly moves: (condition: Term) => boolean;

  constructor(moves: (condition: Term) => boolean) {
    this.moves = moves;
  }

  /** The rest is always a list. */
  list(list: Term, fold?: Op): Split {
    if (list.op === "When") {
      const [condition, body] = [this.condition(list.args[0], "And"), this.list(list.args[1], fold)];
      const rest = condition.rest ? withArgs(list, [condition.rest, body.rest!]) : body.rest;
      return { guards: [...condition.guards, ...body.guards], rest };
    }
    if (list.op !== "List" || list.args.length > 1 || (fold !== "And" && fold !== "Or")) {
      return { guards: [], rest: list };
    }
    const { guards, rest } = this.condition(list.args[0], fold === "And" ? "Or" : "And");
    return rest ? { guards, rest: withArgs(list, [rest]) } : { guards: [], rest: list };
  }

  /** As a disjunction the condition is `guards -> rest`, and as a conjunction `guards /\ rest`. */
  private condition(whole: Term, as: "And" | "Or"): Split {
    const { op, args, span } = whole;
    const opposite = as === "And" ? "Or" : "And";
    if (op === "Not") {
      const { guards, rest } = this.condition(args[0], opposite);
      return { guards, rest: rest && withArgs(whole, [rest]) };
    }
    if (op === "Imply" && as === "Or") {
      const [left, right] = [this.condition(args[0], "And"), this.condition(args[1], "Or")];
      const rest = left.rest && right.rest
        ? withArgs(whole, [left.rest, right.rest])
        : right.rest ?? (left.rest && negated(left.rest));
      return { guards: [...left.guards, ...right.guards], rest };
    }
    if (op === as && args[0].op === "List") {
      const parts = args[0].args.map((part) => this.condition(part, as));
      const [guards, rests] = [parts.flatMap((part) => part.guards), parts.flatMap((part) => part.rest ?? [])];
      if (guards.length === 0) return { guards, rest: whole };
      return { guards, rest: rests.length > 1 ? term(op, [term("List", rests, span)], span) : rests[0] };
    }
    if (op === opposite && args[0].op === "When") {
      // An inner quantifier, whose own guards have moved ahead of its loops.
      const { guards, rest } = this.list(args[0]);
      return { guards, rest: withArgs(whole, [rest!]) };
    }
    return this.moves(whole) ? { guards: [as === "And" ? whole : negated(whole)] } : { guards: [], rest: whole };
  }
}

export function withEarlyGuards(program: Term): Term {
  const hoister = new Hoister();
  return withArgs(program, program.args.map((statement) => hoister.statement(statement)));
}
