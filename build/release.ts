/** Builds an executable for each platform named, or for all, into `dist/release`. Only this one's is machine code. */
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { buildAsBytecode, buildForThisMachine } from "./executable.ts";
import { OUT, ROOT, write } from "./files.ts";
import { blankTinyCcLibrary } from "./gpl.ts";
import { thirdPartyNotices } from "./notices.ts";

const RELEASE = join(ROOT, "dist/release");

/** Our name for each platform, and Bun's. */
const PLATFORMS: Readonly<Record<string, string>> = {
  "linux-x64": "bun-linux-x64",
  "linux-arm64": "bun-linux-aarch64",
  "linux-x64-musl": "bun-linux-x64-musl",
  "linux-arm64-musl": "bun-linux-aarch64-musl",
  "macos-x64": "bun-darwin-x64",
  "macos-arm64": "bun-darwin-aarch64",
  "windows-x64": "bun-windows-x64",
};

function thisPlatform(): string {
  if (process.platform !== "linux") return `${process.platform === "win32" ? "windows" : "macos"}-${process.arch}`;
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return `linux-${process.arch}${header.glibcVersionRuntime ? "" : "-musl"}`;
}

function digest(algorithm: string, path: string, encoding: "hex" | "base64"): string {
  return createHash(algorithm).update(readFileSync(path)).digest(encoding);
}

/** Bun for another platform, from the package and with the checksum that the lock file gives. */
function fetchRuntime(target: string, ending: string): string {
  const lock = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  const { version, integrity } = lock.packages[`node_modules/@oven/${target}`];
  const directory = join(OUT, "runtimes", `${target}-${version}`);
  const runtime = join(directory, `bun${ending}`);
  if (existsSync(runtime)) return runtime;
  mkdirSync(directory, { recursive: true });
  const run = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { cwd: directory, encoding: "utf8" }).trim();
  const archive = join(directory, run("npm", "pack", "--loglevel=error", `@oven/${target}@${version}`));
  if (`sha512-${digest("sha512", archive, "base64")}` !== integrity) {
    throw new Error(`${archive} does not match its checksum in package-lock.json`);
  }
  run("tar", "xzf", archive);
  rmSync(archive);
  const unpacked = join(directory, `package/bin/bun${ending}`);
  // Before Bun signs the executable, which for another platform cannot be done again.
  blankTinyCcLibrary(unpacked);
  renameSync(unpacked, runtime);
  return runtime;
}

/** Adding the program to Bun's executable can leave its signature invalid. An ad hoc one needs no certificate. */
function signIfBroken(path: string): void {
  if (spawnSync("codesign", ["--verify", "--strict", path]).status === 0) return;
  execFileSync("codesign", ["--force", "--sign", "-", path], { stdio: "inherit" });
}

const platforms = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PLATFORMS);
if (!platforms.every((platform) => Object.hasOwn(PLATFORMS, platform))) {
  console.error(`usage: scripts/release [PLATFORM...]\nplatforms: ${Object.keys(PLATFORMS).join(" ")}`);
  process.exit(2);
}

rmSync(RELEASE, { recursive: true, force: true });
for (const platform of platforms) {
  const [target, ending] = [PLATFORMS[platform], platform.startsWith("windows") ? ".exe" : ""];
  const path = join(RELEASE, `conjure-${platform}${ending}`);
  if (platform === thisPlatform()) buildForThisMachine(path);
  else buildAsBytecode(path, [`--target=${target}`, `--compile-executable-path=${fetchRuntime(target, ending)}`]);
  if (platform.startsWith("macos") && process.platform === "darwin") signIfBroken(path);
  write(`${path}.gz`, gzipSync(readFileSync(path)));
  console.log(`built dist/release/conjure-${platform}${ending}, and a compressed copy`);
}
copyFileSync(join(ROOT, "LICENSE"), join(RELEASE, "LICENSE"));
write(join(RELEASE, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices());
const sums = readdirSync(RELEASE).sort().map((name) => `${digest("sha256", join(RELEASE, name), "hex")}  ${name}\n`);
write(join(RELEASE, "SHA256SUMS"), sums.join(""));
