/** `conjure ide`. */
import { userError } from "../../errors.ts";
import { printJson } from "../../formats/json.ts";
import { listRepresentations } from "../../modelling/models.ts";
import { describeDeclarations } from "../../tools/describe.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

export const run: Run<"ide"> = ([path], options, log) => {
  if (options.dumpDeclarations === options.dumpRepresentations) {
    throw userError("`ide` takes one of --dump-declarations and --dump-representations");
  }
  const specification = loadSpecification(path, log);
  const answer = options.dumpDeclarations
    ? describeDeclarations(specification.tree, options.lineWidth)
    : listRepresentations(specification, options);
  log.write(printJson(answer, options.lineWidth));
};
