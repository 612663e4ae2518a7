/** Bundles the command and the library for the npm package. Run by `npm pack`, and on installing from a git URL. */
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { bundleForBrowser } from "./browser.ts";
import { OUT, ROOT, write } from "./files.ts";
import { thirdPartyNotices } from "./notices.ts";

/** As deep as `src/ts`, so that `assets.ts` finds `build/out` from either. */
const PACKAGE = join(ROOT, "dist/package");
const COMMAND = join(OUT, "conjure.js");
const LIBRARY = "src/ts/mod.ts";

/** Keeps standard output clear for npm, which names the tarball there. */
function run(program: string, args: string[]): void {
  execFileSync(program, args, { cwd: ROOT, stdio: ["ignore", "ignore", "inherit"] });
}

// npm also runs this when it installs a checkout's dependencies, for which `bin/conjure` wants no package.
if (process.env.CONJURE_SKIP_PACKAGE) process.exit(0);

run(process.execPath, ["build/main.ts", "--no-executable"]);
rmSync(PACKAGE, { recursive: true, force: true });
write(COMMAND, `#!/usr/bin/env node\nimport { main } from "../../src/ts/cli/main.ts";\nawait main();\n`);
run(process.execPath, [
  ...["build", COMMAND, LIBRARY, "--outdir", PACKAGE, "--entry-naming=[name].js"],
  ...["--target=node", "--splitting"],
]);
chmodSync(join(PACKAGE, "conjure.js"), 0o755);
for (const [name, text] of await bundleForBrowser("../../../build/out/")) write(join(PACKAGE, "browser", name), text);
// Types are checked elsewhere, which leaves this quick.
run("node", [
  ...["node_modules/typescript/bin/tsc", LIBRARY, "--rootDir", ".", "--outDir", join(PACKAGE, "types")],
  ...["--declaration", "--emitDeclarationOnly", "--noCheck", "--strict", "--allowImportingTsExtensions"],
  ...["--target", "esnext", "--module", "nodenext"],
]);
write(join(PACKAGE, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices());
