/**
 * Builds the playground. As a script it writes a site for any static host, to `dist/playground` or the folder named;
 * run it with `npm run playground`. The executable and the package hold the same files as one compressed asset.
 */
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { ISOLATION, type Site } from "../src/ts/playground/site.ts";
import type { Contents, Work } from "../src/ts/playground/work.ts";
import { bundleForBrowser, WASM_FILES } from "./browser.ts";
import { filesUnder, OUT, ROOT, write } from "./files.ts";
import { thirdPartyNotices } from "./notices.ts";

const SOURCE = join(ROOT, "src/ts/playground");
/** What a newcomer sees first. */
const FIRST_EXAMPLE = "roster";

function examples(): Work[] {
  const stems = filesUnder(join(ROOT, "examples/gallery"), ".essence").map((path) => path.replace(/\.essence$/, ""));
  const rank = (stem: string): number => Number(basename(stem) !== FIRST_EXAMPLE);
  return stems.sort((a, b) => rank(a) - rank(b)).map((stem) => {
    const specification = readFileSync(`${stem}.essence`, "utf8");
    const title = /^\$+ *(.*?)\.? *$/m.exec(specification)?.[1] ?? basename(stem);
    const parameters = existsSync(`${stem}.param`) ? readFileSync(`${stem}.param`, "utf8") : "";
    return { title, specification, parameters, choices: [] };
  });
}

export async function buildPlayground(): Promise<void> {
  const files = await bundleForBrowser("./", ["page.ts", "assistant-worker.ts"].map((name) => join(SOURCE, name)));
  for (const name of ["index.html", "page.css", "icon.svg"]) files.set(name, readFileSync(join(SOURCE, name), "utf8"));
  files.set("contents.json", JSON.stringify({ examples: examples() } satisfies Contents));
  const site: Site = { texts: [...files], assets: WASM_FILES };
  write(join(OUT, "playground.site"), gzipSync(JSON.stringify(site)));
}

/** From what the last build left. */
export function writeSite(folder: string): void {
  const { texts, assets }: Site = JSON.parse(String(gunzipSync(readFileSync(join(OUT, "playground.site")))));
  for (const [name, text] of texts) write(join(folder, name), text);
  for (const name of assets) copyFileSync(join(OUT, name), join(folder, name));
  write(join(folder, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices());
  copyFileSync(join(ROOT, "LICENSE"), join(folder, "LICENSE.txt"));
  // Netlify and Cloudflare Pages read this file.
  write(join(folder, "_headers"), `/*\n${Object.entries(ISOLATION).map((pair) => `  ${pair.join(": ")}\n`).join("")}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeSite(resolve(process.argv[2] ?? join(ROOT, "dist/playground")));
}
