/** The notices of the third-party software inside the executables and the package. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./files.ts";

const read = (path: string): string => readFileSync(join(ROOT, "node_modules", path), "utf8").trim();
const version = (name: string): string => JSON.parse(read(`${name}/package.json`)).version;

function section(title: string, ...paragraphs: string[]): string {
  return [`${title}\n${"=".repeat(title.length)}`, ...paragraphs].join("\n\n");
}

/** For packages that keep their licence in a file of its own. */
export function licencesOf(names: readonly string[]): string[] {
  return names.map((name) => {
    const file = readdirSync(join(ROOT, "node_modules", name)).find((each) => /^licen[cs]e/i.test(each));
    return section(`${name.split("/").at(-1)} ${version(name)}`, read(`${name}/${file}`));
  });
}

function bun(): string {
  return section(
    `Bun ${version("bun")}`,
    "The executables contain Bun (MIT licence), which links JavaScriptCore (LGPL 2) and other libraries.\n" +
      "Their licences, their sources and how to relink Bun are at https://github.com/oven-sh/bun/blob/main/LICENSE.md\n" +
      "Conjure's npm package is the same program without Bun, and runs on any build of it.",
  );
}

export function thirdPartyNotices(withBun: boolean): string {
  const commander = read("commander/LICENSE");
  const mit = commander.slice(commander.indexOf("Permission is hereby granted"));
  const sections = [
    "Conjure contains the following third-party software.",
    ...withBun ? [bun()] : [],
    section(
      `MiniZinc, from the npm package minizinc ${version("minizinc")}`,
      "Source: https://github.com/MiniZinc/libminizinc and https://github.com/MiniZinc/minizinc-js\n" +
        "Its WebAssembly, loader and standard library are shortened by Conjure's build/minizinc.ts.",
      read("minizinc/LICENSE"),
    ),
    section(
      "Linked into MiniZinc, under the MIT licence",
      "Chuffed, copyright (c) 2015 geoffchu. Source: https://github.com/chuffed/chuffed\n" +
        "Gecode, copyright its authors as listed in each file. Source: https://github.com/Gecode/gecode\n" +
        "HiGHS, copyright its authors. Source: https://github.com/ERGO-Code/HiGHS\n" +
        "Emscripten's runtime, copyright its authors. Source: https://github.com/emscripten-core/emscripten",
      mit,
    ),
    section(
      "Linked into MiniZinc, under the Eclipse Public License 2.0",
      "Cbc and the COIN-OR libraries that it uses. Source: https://github.com/coin-or/Cbc\n" +
        "Licence: https://www.eclipse.org/legal/epl-2.0/",
    ),
    section(
      `OR-Tools' CP-SAT, from the npm package or-tools-wasm ${version("or-tools-wasm")}`,
      "Copyright Google LLC, and Axel Wickman for the package. Its WebAssembly, cp-sat.wasm, is shortened\nby Conjure's build/cp-sat.ts.\n" +
        "Source: https://github.com/google/or-tools and https://github.com/Axelwickm/or-tools-wasm",
      read("or-tools-wasm/LICENSE"),
    ),
    section(
      "Linked into CP-SAT",
      "Abseil, under the Apache License 2.0 above. Source: https://github.com/abseil/abseil-cpp\n" +
        "Protocol Buffers, copyright Google Inc., under the BSD 3-Clause licence. Source and licence:\n" +
        "  https://github.com/protocolbuffers/protobuf\n" +
        "zlib, copyright Jean-loup Gailly and Mark Adler. Source and licence: https://github.com/madler/zlib\n" +
        "bzip2, copyright Julian Seward. Source and licence: https://gitlab.com/bzip2/bzip2\n" +
        "Emscripten's runtime, under the MIT licence above.",
      "GLPK, copyright the Free Software Foundation, under the GNU General Public License, version 3 or later.\n" +
        "Conjure does not call it, but the package's WebAssembly contains it.\n" +
        "Source: https://www.gnu.org/software/glpk/ and the build files of or-tools-wasm\n" +
        "Licence: https://www.gnu.org/licenses/gpl-3.0.txt",
    ),
    section(`Commander ${version("commander")}`, commander),
    ...licencesOf([
      ...["force", "dispatch", "quadtree", "timer"].map((name) => `d3-${name}`),
      ...["autocomplete", "commands", "language", "lint", "search", "state", "view"].map((name) =>
        `@codemirror/${name}`
      ),
      ...["@lezer/common", "@lezer/highlight", "@marijn/find-cluster-break", "crelt", "style-mod", "w3c-keyname"],
      ...["buffer", "base64-js", "ieee754"],
      ...["fflate", "papaparse", "saxen"],
      "vscode-jsonrpc",
      ...["", "-protocol", "-textdocument", "-types"].map((end) => `vscode-languageserver${end}`),
    ]),
    section(
      `AssemblyScript ${version("assemblyscript")}, whose standard library is compiled into the core`,
      read("assemblyscript/NOTICE"),
      read("assemblyscript/LICENSE"),
    ),
  ];
  return `${sections.join("\n\n\n")}\n`;
}
