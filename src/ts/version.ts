/** The version, as `--version` and `stats.json` give it. A test keeps it equal to the package's. */
export const VERSION = "3.0.0";
export const VERSION_LINE = `Conjure ${VERSION}`;
