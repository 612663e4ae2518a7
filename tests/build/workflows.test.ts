/** The workflows, which no test can run. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, ROOT } from "../../build/files.ts";

/** For each action, a major version that is known to run on Node 24. GitHub's runners have retired Node 20. */
const ON_NODE_24: Record<string, number> = {
  "checkout": 7,
  "setup-node": 7,
  "upload-artifact": 7,
  "download-artifact": 8,
  "upload-pages-artifact": 5,
  "deploy-pages": 5,
};

const workflows = filesUnder(join(ROOT, ".github/workflows"), ".yml").map((path) => readFileSync(path, "utf8")).join(
  "",
);

test("no action is older than its version for Node 24", () => {
  const uses = [...workflows.matchAll(/uses: actions\/([\w-]+)@v(\d+)/g)];
  expect(uses.length).toBeGreaterThan(0);
  expect(uses.filter(([, name, major]) => !(+major >= ON_NODE_24[name])).map(([use]) => use)).toEqual([]);
});

test("a macOS executable's signature is verified before it is uploaded", () => {
  expect(workflows).toMatch(/macOS[^]*codesign --verify --strict[^]*name: release-\$\{\{ matrix\.platform/);
});
