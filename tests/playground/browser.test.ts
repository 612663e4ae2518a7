/** The page in Chromium. A browser is slow to start, so the files of tests named here share one. */
import { describe } from "bun:test";
import { CHROMIUM, useChromium } from "./session.ts";

describe.skipIf(!CHROMIUM)("in Chromium (skipped where it is not installed)", async () => {
  useChromium();
  for (const name of ["solving", "editing", "keeping", "planning", "library"]) await import(`./${name}.ts`);
});
