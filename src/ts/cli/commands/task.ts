/** `conjure task`. */
import { performTasks } from "../../run/batch.ts";
import { resume } from "../../run/resume.ts";
import { Setups } from "../../run/setups.ts";
import { enterTask } from "../../run/slurm/plan-file.ts";
import { worseCode } from "../../run/summary.ts";
import type { Run } from "../command.ts";

export const run: Run<"task"> = async ([plan, number], _, log) => {
  const { settings, task } = enterTask(plan, number);
  const setups = new Setups(settings);
  try {
    let code = 0;
    // A scheduler may start a task twice, and so may --resume while it is still in the queue.
    if ((await resume(setups, [task], log)).length > 0) {
      if (!settings.meteredAmong) {
        log.say(`Solving ${task.parameters ?? settings.specification} with ${setups.of(task).route.description}`);
      }
      code = await performTasks(setups, [task], log);
    }
    if (!task.part || settings.meteredAmong) return code;
    return worseCode(code, await (await import("../../run/split/mod.ts")).gatherIfLast(setups, task, log));
  } finally {
    setups.close();
  }
};
