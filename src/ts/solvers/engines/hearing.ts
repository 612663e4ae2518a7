/** Has an exact engine's outcome say what it had heard of others' solutions, since its proof is relative to that. */
import type { EngineModule } from "./engine.ts";

export function hearing(module: EngineModule): EngineModule {
  return {
    ...module,
    async run(job, link) {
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
