/** The jobs of modelling. All that they allocate stays, since each model builds on the work of those before it. */
import { pin } from "../base/memory";
import { Reply, Request } from "../base/wire";
import { loadedProgram } from "../eval/program";
import { ruleName } from "../generated/rules";
import { describeChoice } from "../representations/choices";
import { startTrail, trail } from "../rewrite/trail";
import { nameOf, spanOf } from "../term/arena";
import { dump } from "../term/dump";
import { TrailerWriter } from "../translate/trailer";
import { Assembly } from "./assembly";
import { Catalogue } from "./catalogue";
import { Plan } from "./plan";
import { Role } from "./subject";

let plan: Plan | null = null;
let width = 0;

/**
 * Request: whether representation levels are on, the Breaking, the line width, the interchangeable types.
 * Reply: for each subject, its role or -1, name, span, options, compact and sparse option, and occurrences.
 */
export function planModels(request: Request, reply: Reply): void {
  const levels = request.bool();
  const breaking = request.int();
  width = request.int();
  const made = new Plan(new Catalogue(levels, width));
  made.read(loadedProgram(), breaking, request.ints());
  plan = made;
  pin();
  const subjects = made.catalogue.subjects;
  reply.int(subjects.length);
  for (let i = 0; i < subjects.length; i++) {
    const subject = subjects[i];
    reply.int(subject.role < Role.Derived ? subject.role : -1);
    reply.text(nameOf(subject.variable));
    reply.int(spanOf(subject.variable));
    reply.int(subject.options.length);
    for (let n = 0; n < subject.options.length; n++) reply.text(describeChoice(subject.options[n]));
    reply.int(subject.compact);
    reply.int(subject.sparse);
    reply.int(subject.occurrences.length);
    for (let n = 0; n < subject.occurrences.length; n++) {
      reply.int(spanOf(subject.occurrences[n].statement));
      reply.bool(subject.occurrences[n].inCut);
    }
  }
}

/**
 * Request: for each subject the option of each occurrence, the answers to rule choices, whether to trace.
 * Reply: the model with its origins, the words of its trailer, the rule choices met, the rules attempted.
 */
export function makeModel(request: Request, reply: Reply): void {
  const options = new Array<i32[]>(request.int());
  for (let i = 0; i < options.length; i++) options[i] = request.ints();
  startTrail(request.ints(), request.bool());
  const assembly = new Assembly(plan!, options, width);
  const model = assembly.text();
  const trailer = new TrailerWriter();
  trailer.write(assembly.storage());
  pin();
  model.send(reply);
  reply.text(trailer.words.join(" "));
  reply.int(trail.choices.length);
  for (let i = 0; i < trail.choices.length; i++) {
    const choice = trail.choices[i];
    reply.text(dump(choice.term));
    reply.int(choice.rules.length);
    for (let n = 0; n < choice.rules.length; n++) reply.text(ruleName(choice.rules[n]));
    reply.int(choice.picked);
    reply.bool(choice.echoes);
  }
  reply.int(trail.attempts.length);
  let before = "";
  for (let i = 0; i < trail.attempts.length; i++) {
    const attempt = trail.attempts[i];
    if (!i || attempt.before != trail.attempts[i - 1].before) before = dump(attempt.before);
    reply.text(ruleName(attempt.rule));
    reply.text(before);
    reply.text(attempt.after ? dump(attempt.after) : "");
  }
}
