/** The record of one model's rewriting: the choices between rules and, when tracing, every attempt. */
import { bug } from "../base/failure";
import { Op } from "../generated/op";
import { RULE_NAMES } from "../generated/rules";
import { opOf, Term } from "../term/arena";
import { typeOf } from "../term/typing";

export class RuleChoice {
  constructor(public term: Term, public rules: i32[], public picked: i32) {}
}

export class Attempt {
  /** `after` is 0 if the rule did not apply. */
  constructor(public rule: i32, public before: Term, public after: Term) {}
}

export class Trail {
  choices: RuleChoice[] = [];
  attempts: Attempt[] = [];
  /** Normal forms that hold for this model alone. */
  normalForms: Map<Term, Term> = new Map();
  /** Goes up whenever a choice is made or one of those normal forms is used. */
  dependence: i32 = 0;
  lastApplied: i32 = 0;

  constructor(public answers: i32[], public tracing: bool) {}
}

export let trail = new Trail([], false);

export function startTrail(answers: i32[], tracing: bool): void {
  trail = new Trail(answers, tracing);
}

/** Passes on what a rule gave. @inline */
export function tried(rule: i32, before: Term, after: Term): Term {
  if (after || trail.tracing) record(rule, before, after);
  return after;
}

function record(rule: i32, before: Term, after: Term): void {
  if (after) trail.lastApplied = rule;
  if (!trail.tracing) return;
  trail.attempts.push(new Attempt(rule, before, after));
  if (after && opOf(after) != Op.Empty && typeOf(after) != typeOf(before)) {
    bug(`the rule ${RULE_NAMES[rule]} changed the type of a term`, before);
  }
}

/** Chooses between the result of the rule that just applied and those of its alternatives. */
export function offer(term: Term, usual: Term, alternatives: i32[], results: Term[]): Term {
  const rules = [trail.lastApplied];
  const options = [usual];
  for (let i = 0; i < results.length; i++) {
    if (!results[i] || options.includes(results[i])) continue;
    rules.push(alternatives[i]);
    options.push(results[i]);
  }
  if (options.length == 1) return usual;
  const asked = trail.choices.length;
  const picked = asked < trail.answers.length && trail.answers[asked] < options.length ? trail.answers[asked] : 0;
  trail.choices.push(new RuleChoice(term, rules, picked));
  trail.dependence++;
  return picked ? tried(rules[picked], term, options[picked]) : usual;
}
