/** In a worker: what the page shows of a plan, which need not be a solution: its pictures and its score. */
import { checkSpecification } from "../check/mod.ts";
import { UserError } from "../errors.ts";
import { Illustrator, type Picture, pictureOf } from "../pictures/mod.ts";
import { fileOf, type Solution, type Values } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import { readPlan } from "../planning/plan.ts";
import { type Score, scoreOf } from "../planning/score.ts";
import { type Mistake, mistakesIn } from "./mistakes.ts";
import { isSameText, type Work } from "./work.ts";

export interface View {
  readonly pictures: readonly Picture[];
  readonly score?: Score;
  /** Why there is no score. */
  readonly mistakes?: readonly Mistake[];
}

interface Instance {
  readonly work: Work;
  readonly problem: Problem;
  readonly illustrator: Illustrator;
}

/** Kept, since a run shows many solutions of one instance. */
let latest: Instance | undefined;

function instanceOf(work: Work): Instance {
  if (latest && isSameText(latest.work, work)) return latest;
  const problem = new Problem(checkSpecification({ name: "specification", text: work.specification }));
  const parameters = fileOf("parameters", work.parameters);
  problem.setParameters(parameters);
  latest?.problem.core.close();
  return latest = { work, problem, illustrator: new Illustrator(problem, parameters) };
}

function readFor(work: Work, text: string): Values {
  const { specification } = instanceOf(work).problem;
  return readPlan(specification, fileOf("parameters", work.parameters), fileOf("the solution", text)).values;
}

export const viewing = {
  /** Of a file in any format, which may have been made for other data. */
  readPlan: (work: Work, text: string): Solution => ({ values: readFor(work, text), text }),

  view(work: Work, { values, text }: Solution, isScored: boolean): View {
    const { problem: { specification }, illustrator } = instanceOf(work);
    const picturesWith = (score?: Score): Picture[] => illustrator.figures(values, score?.violations).map(pictureOf);
    if (!isScored) return { pictures: picturesWith() };
    try {
      const parameters = fileOf("parameters", work.parameters);
      const score = scoreOf(specification, fileOf("the solution", text), { parameters });
      return { pictures: picturesWith(score), score };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { pictures: picturesWith(), mistakes: mistakesIn(error) };
    }
  },
};
