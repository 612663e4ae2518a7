/** The notices of the third-party software inside the executables and the package. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { OUT, ROOT, write } from "./files.ts";

const read = (path: string): string => readFileSync(join(ROOT, "node_modules", path), "utf8").trim();
const version = (name: string): string => JSON.parse(read(`${name}/package.json`)).version;
/** The texts that no npm package of ours holds. */
const text = (name: string): string => readFileSync(join(ROOT, "build/licences", `${name}.txt`), "utf8").trimEnd();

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

const ownLicence = (): string => readFileSync(join(ROOT, "LICENSE"), "utf8").trim();

function from(licence: string, start: string): string {
  return licence.slice(licence.indexOf(start));
}

function miniZinc(): string[] {
  return [
    section(
      `MiniZinc, from the npm package minizinc ${version("minizinc")}`,
      "Source: https://github.com/MiniZinc/libminizinc and https://github.com/MiniZinc/minizinc-js\n" +
        "Its WebAssembly, loader and standard library are shortened by Conjure's build/minizinc.ts.",
      read("minizinc/LICENSE"),
    ),
    section(
      "Linked into MiniZinc, under the MIT licence",
      "Chuffed, copyright (c) 2015 geoffchu. Source: https://github.com/chuffed/chuffed\n" +
        "Gecode, copyright Christian Schulte, Guido Tack, Mikael Lagerkvist and the other authors listed in its files.\n" +
        "  Source: https://github.com/Gecode/gecode\n" +
        "HiGHS, copyright (c) 2026 HiGHS, with cuPDLP-C, copyright (c) 2023 COPT-Public, and pdqsort by Orson Peters\n" +
        "  (zlib licence). Source, and the notices of its other parts: https://github.com/ERGO-Code/HiGHS",
    ),
    section(
      "Linked into MiniZinc, under the Eclipse Public License 2.0",
      "Cbc, Clp, Cgl, Osi and CoinUtils, copyright International Business Machines Corporation and others.\n" +
        "Conjure does not call them, and its build empties their classes' functions, but some code and their data remain.\n" +
        "Their source is available under this licence, in the repositories of those names at https://github.com/coin-or",
      text("EPL-2.0"),
    ),
  ];
}

function cpSat(): string[] {
  return [
    section(
      `OR-Tools' CP-SAT, from the npm package or-tools-wasm ${version("or-tools-wasm")}`,
      "Copyright Google LLC, and Axel Wickman for the package. Under the Apache License 2.0.\n" +
        "Source: https://github.com/google/or-tools and https://github.com/Axelwickm/or-tools-wasm\n" +
        "Its WebAssembly, cp-sat.wasm, is changed by Conjure's build/glpk.ts, which removes GLPK.",
      "It links Abseil, copyright the Abseil Authors, under the same licence.\n" +
        "Source: https://github.com/abseil/abseil-cpp",
    ),
    section(
      "Protocol Buffers, linked into CP-SAT",
      "Source: https://github.com/protocolbuffers/protobuf",
      text("protobuf"),
    ),
    section("zlib, linked into CP-SAT", "Source: https://github.com/madler/zlib", text("zlib")),
    section("bzip2, linked into CP-SAT", "Source: https://gitlab.com/bzip2/bzip2", text("bzip2")),
  ];
}

function emscripten(): string {
  return section(
    "Emscripten's libraries, linked into MiniZinc and CP-SAT",
    "Source: https://github.com/emscripten-core/emscripten\n" +
      "Its runtime, copyright the Emscripten authors, and musl, copyright Rich Felker and others, under the MIT licence.\n" +
      "LLVM's libc++, libc++abi and compiler-rt, under the Apache License 2.0 with these exceptions.",
    text("LLVM-exception"),
  );
}

function bun(): string[] {
  return [
    section(
      `Bun ${version("bun")}, in the executables only`,
      "Bun is under the MIT licence. Source: https://github.com/oven-sh/bun\n" +
        "Its LICENSE.md lists all that it links or ports, with the licence and source of each. Among them are:\n" +
        "  MIT: Brotli, c-ares, libdeflate, libuv, ls-hpack, ls-qpack, lsquic, mimalloc, and parts of esbuild\n" +
        "  Apache 2.0: Highway, simdutf, uSockets, uWebSockets\n" +
        "  BSD: libbase64, lol-html, Zstandard, and parts of libspng and libwebp\n" +
        "  zlib: zlib-ng\n" +
        "  their own: BoringSSL, and parts of libarchive and libjpeg-turbo\n" +
        "On Linux it links GCC's libstdc++, under the GCC Runtime Library Exception. Source: https://gcc.gnu.org\n" +
        "This software is based in part on the work of the Independent JPEG Group.",
    ),
    section(
      "JavaScriptCore and parts of WebCore, linked into Bun",
      "Copyright Apple Inc. and the other authors listed in their files. Source: https://github.com/oven-sh/WebKit\n" +
        "To run Conjure with a changed JavaScriptCore, build Bun with it as Bun's LICENSE.md says. Conjure's npm package\n" +
        "is the same program without Bun, and runs on that build. `bun build/main.ts`, in Conjure's source, makes an\n" +
        "executable from the Bun that runs it.",
      text("LGPL-2.0"),
    ),
    section(
      "TinyCC, linked into Bun",
      "Copyright Fabrice Bellard and others. Source: https://github.com/tinycc/tinycc\n" +
        "It is relinked in the same way. Conjure's build/gpl.ts blanks the source of its runtime library, which Bun holds.",
      text("LGPL-2.1"),
    ),
    section("ICU, linked into Bun", "Source: https://github.com/unicode-org/icu", text("ICU")),
  ];
}

export function thirdPartyNotices(): string {
  const commander = read("commander/LICENSE");
  const sections = [
    "Conjure contains the following third-party software. Licences that several parts share are at the end.",
    ...miniZinc(),
    ...cpSat(),
    emscripten(),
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
      "Under the Apache License 2.0.",
    ),
    ...bun(),
    section("The MIT licence", from(commander, "Permission is hereby granted")),
    section("The BSD 3-Clause licence", from(ownLicence(), "Redistribution and use")),
    section("The Apache License 2.0", read("or-tools-wasm/LICENSE")),
  ];
  return `${sections.join("\n\n\n")}\n`;
}

/** For `conjure notices`, so that an executable that is passed on alone still has them. */
export function writeNotices(): void {
  write(join(OUT, "notices.txt"), `${ownLicence()}\n\n\n${thirdPartyNotices()}`);
}
