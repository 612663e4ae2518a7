/** The library for a browser. It is `../mod.ts`, bundled with the modules of `platform`. */
import { coreFile, hasSimd } from "../core/module.ts";
import { fetchAhead } from "./platform/assets.ts";

export * from "../mod.ts";

// Most functions answer at once, so the parts of the core that they use must be here before they are called.
await Promise.all(["modelling", "values"].map((part) => fetchAhead(coreFile(part, hasSimd()))));
