/** Runs the built executable as a user would, in a directory of its own. */
import { afterAll, expect } from "bun:test";
import { spawn, spawnSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { ROOT } from "../../build/files.ts";

export const CONJURE = join(ROOT, "dist/conjure");

/** Native where it is installed, which is quick, and otherwise embedded. */
export const GECODE = "--solver=gecode";

const NOBODY = 65534;

export interface Result {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** A command line: split at spaces if it is one string. */
type Words = string | readonly string[];

const wordsOf = (words: Words): readonly string[] =>
  typeof words === "string" ? words.split(" ").filter(Boolean) : words;

export class Workspace {
  readonly directory: string;
  readonly env: NodeJS.ProcessEnv;
  private executable = CONJURE;
  private user = {};

  constructor(directory: string, files: Record<string, string>) {
    this.directory = directory;
    this.env = { ...process.env, NO_COLOR: "1", PATH: `${dirname(CONJURE)}:${process.env.PATH}` };
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  withExamples(): this {
    cpSync(join(ROOT, "examples"), this.directory, {
      recursive: true,
      filter: (path) => !/\.(solution|json)$/.test(path),
    });
    return this;
  }

  /** Root may write anywhere, so as root `run` uses a copy of the executable as a user who owns nothing. */
  withoutPrivileges(): this {
    if (process.getuid?.() !== 0) return this;
    chmodSync(this.directory, 0o777);
    cpSync(CONJURE, this.executable = this.path(".conjure-copy"));
    this.user = { uid: NOBODY, gid: NOBODY };
    return this;
  }

  path(name: string): string {
    return join(this.directory, name);
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  json(name: string) {
    return JSON.parse(this.read(name));
  }

  has(name: string): boolean {
    return existsSync(this.path(name));
  }

  /** The visible files of a directory that end in a certain way. */
  list(directory = "conjure-output", ending = ""): string[] {
    return readdirSync(this.path(directory)).filter((name) => !name.startsWith(".") && name.endsWith(ending)).sort();
  }

  run(words: Words, input = ""): Result {
    return this.exec(this.executable, wordsOf(words), input);
  }

  shell(script: string): Result {
    return this.exec("bash", ["-c", script], "");
  }

  /** Runs a command that must succeed, and gives what it printed. */
  ok(words: Words, input = ""): string {
    const { code, stdout, stderr } = this.run(words, input);
    expect(code, `conjure ${words}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  /** Runs a command that must be refused as the user's fault, and gives the message. */
  refused(words: Words, input = ""): string {
    const { code, stdout, stderr } = this.run(words, input);
    expect(code, `conjure ${words}\n${stdout}${stderr}`).toBe(2);
    return stderr;
  }

  start(words: Words) {
    const child = spawn(CONJURE, wordsOf(words), {
      cwd: this.directory,
      env: this.env,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const output = { stdout: "", stderr: "" };
    child.stdout.on("data", (data) => output.stdout += data);
    child.stderr.on("data", (data) => output.stderr += data);
    const ended = new Promise<Result>((resolve) => child.on("close", (code) => resolve({ code, ...output })));
    return { kill: (signal: NodeJS.Signals) => child.kill(signal), pid: child.pid!, output, ended };
  }

  private exec(program: string, args: readonly string[], input: string): Result {
    const options = {
      cwd: this.directory,
      env: this.env,
      input,
      encoding: "utf8",
      timeout: 55_000,
      maxBuffer: 1 << 28,
    } as const;
    const { status, stdout, stderr } = spawnSync(program, args, { ...options, ...this.user });
    return { code: status, stdout, stderr };
  }
}

/** Call once in a test file. The result makes workspaces, which are removed after the file's tests. */
export function workspaces(): (files?: Record<string, string>) => Workspace {
  const made: string[] = [];
  afterAll(() => made.forEach((directory) => rmSync(directory, { recursive: true, force: true })));
  return (files = {}) => {
    made.push(mkdtempSync(join(tmpdir(), "conjure-test-")));
    return new Workspace(made.at(-1)!, files);
  };
}

export async function until(what: string, holds: () => boolean): Promise<void> {
  for (const giveUp = Date.now() + 45_000; !holds(); await new Promise((resolve) => setTimeout(resolve, 20))) {
    if (Date.now() > giveUp) throw new Error(`gave up waiting until ${what}`);
  }
}
