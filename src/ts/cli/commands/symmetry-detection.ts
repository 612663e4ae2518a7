/** `conjure symmetry-detection`: the JSON that a symmetry detector takes. */
import { printJson } from "../../formats/json.ts";
import { withoutExtension, writeWhole } from "../../run/files.ts";
import { symmetryTree } from "../../tools/symmetry.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

export const run: Run<"symmetry-detection"> = ([path], { json, outputFormat, lineWidth }, log) => {
  const tree = symmetryTree(loadSpecification(path, log));
  if (outputFormat === "binary" || outputFormat === "minizinc") {
    log.warn(`this tree has no ${outputFormat} form, so it is written as JSON`);
  }
  const target = json ?? `${withoutExtension(path)}.essence-json`;
  writeWhole(target, printJson(tree, outputFormat === "jsonstream" ? Infinity : lineWidth));
  log.say(`Wrote ${target}`, "logfollow");
};
