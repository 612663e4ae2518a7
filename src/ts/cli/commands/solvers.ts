/** `conjure solvers`: lists the solvers that were found. */
import { print } from "../../run/streams.ts";
import { listSolvers } from "../../solvers/installed.ts";
import { chooseRoute } from "../../solvers/route.ts";
import type { Run } from "../command.ts";

export const run: Run<"solvers"> = async () => {
  const { savileRow, solvers } = await listSolvers();
  const rows = [
    ["solver", "backend", "version", "program"],
    ...solvers.map((
      { solver, backend, version, program },
    ) => [solver, backend, version ?? "unknown", program ?? "built in"]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const table = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd());
  const chosen = chooseRoute({ backend: "auto", savilerowOptions: [], solverOptions: [] });
  print([
    ...table,
    "",
    typeof savileRow === "string"
      ? `Savile Row is not available: ${savileRow}.`
      : `Savile Row ${savileRow.version ?? "of unknown version"} is at ${savileRow.program}.`,
    `With no --solver, solve runs ${chosen.description}.\n`,
  ].join("\n"));
};
