/**
 * What every engine that flattens does around its search. It keeps to the job's allowance of memory, and its outcome
 * says what it had heard of others' solutions, since a proof is relative to that.
 */
import { setAllowance } from "../../core/allowance.ts";
import type { EngineModule } from "./engine.ts";

export function flattening(module: EngineModule): EngineModule {
  return {
    ...module,
    async run(job, link) {
      setAllowance(job.allowance);
      let heard: readonly bigint[] = [];
      const outcome = await module.run(job, {
        ...link,
        news() {
          const news = link.news();
          if (news) heard = news.objective;
          return news;
        },
      });
      return { ...outcome, heard };
    },
  };
}
