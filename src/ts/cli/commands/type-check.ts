/** `conjure type-check`. */
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

export const run: Run<"type-check"> = ([path], _, log) => {
  loadSpecification(path, log);
  log.say(`${path} is well typed.`);
};
