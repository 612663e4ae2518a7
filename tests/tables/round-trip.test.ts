/** Any value that is written as tables reads back as itself. `TABLE_SEEDS=5000` tries more. */
import { expect, test } from "bun:test";
import process from "node:process";
import { Core } from "../../src/ts/core/core.ts";
import { check, readSolutionTables, readTables, template, validate, writeSolutionTables } from "../../src/ts/mod.ts";
import { phraseOf } from "../random/domain.ts";
import { essence, render } from "../random/phrase.ts";
import { SpecificationMaker } from "../random/specification.ts";
import { valuesOf } from "./support.ts";

const SEEDS = Number(process.env.TABLE_SEEDS ?? 120);

test("random values come back from a solution's tables, and from a filled template", async () => {
  const core = new Core();
  for (let seed = 0; seed < SEEDS; seed++) {
    const maker = new SpecificationMaker(seed, core);
    const { domain, value } = maker.sample(1 + seed % 3, 300);
    const instance = maker.instance(essence`given g : ${phraseOf(domain)} find x : ${phraseOf(domain)}`);
    const text = render(instance.specification);
    const [specification, format] = [check(text), seed % 2 ? "csv" : "xlsx"] as const;
    const [parameters, solution] = [`${instance.parameters}\nletting g be ${value}`, `letting x be ${value}`];
    try {
      const tables = await writeSolutionTables(specification, solution, { parameters, format });
      const read = await readSolutionTables(specification, tables, { parameters });
      expect(read.warnings).toEqual([]);
      expect(validate(specification, read.text, parameters)).toEqual(validate(specification, solution, parameters));
      const filled = await template(specification, { parameters, format });
      // Beside a parameter file in Essence, the tables become Essence too.
      for (const rest of [undefined, "$ nothing more"]) {
        const { text, warnings } = await readTables(specification, filled, rest);
        expect(warnings).toEqual([]);
        expect(valuesOf(specification, text)).toEqual(valuesOf(specification, parameters));
      }
    } catch (cause) {
      throw new Error(`seed ${seed}\n${text}\n${parameters}\n${cause}`, { cause });
    }
  }
});
