import { expect, test } from "bun:test";
import { expand } from "../../src/ts/cli/parser.ts";
import { COMMANDS, flagsOf } from "../../src/ts/cli/table/commands.ts";
import { releasedCommands, releasedFlags } from "../../src/ts/cli/table/released.ts";

function expectMeaningsKept(released, present) {
  for (const name of released) {
    for (let length = 1; length <= name.length; length++) {
      const word = name.slice(0, length);
      if (word !== name && released.filter((other) => other.startsWith(word)).length > 1) continue;
      expect([word, expand(word, present, () => released)]).toEqual([word, name]);
    }
  }
}

test("every abbreviation of a released command or flag keeps its meaning", () => {
  expectMeaningsKept(releasedCommands(), Object.keys(COMMANDS));
  for (const command of releasedCommands()) {
    const present = flagsOf(COMMANDS[command]).map(([, flag]) => `--${flag.name}`);
    expectMeaningsKept(releasedFlags(command), [...present, "--help", "--version"]);
  }
});

test("a newer name yields an abbreviation to a released one, and two newer names are ambiguous", () => {
  const names = ["--wait", "--with", "--width"];
  expect(expand("--w", names, () => ["--wait"])).toBe("--wait");
  expect(expand("--wit", names, () => ["--wait"])).toBe("--with");
  expect(() => expand("--wi", names, () => ["--wait"])).toThrow("could mean --with or --width");
});
