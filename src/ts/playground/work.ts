/** What a person has written and chosen. */

/** The two editors, by the names that messages call their texts. */
export const PARTS = ["specification", "parameters"] as const;
export type Part = typeof PARTS[number];

export type Goal = "minimising" | "maximising";

export interface Work extends Readonly<Record<Part, string>> {
  readonly title: string;
  /** Names of finds, each with the representation that was chosen for it. */
  readonly choices: readonly (readonly [find: string, representation: string])[];
  /** The names of the files that the texts were opened from. */
  readonly files?: Readonly<Partial<Record<Part, string>>>;
}

/** A solution that solving again might not give: the best of a stopped run. */
export interface KeptSolution {
  readonly text: string;
  readonly objective?: readonly string[];
  /** A digest of the specification and the data under which it had that objective. */
  readonly basis: string;
}

/** What a draft holds. */
export interface Saved {
  readonly work: Work;
  readonly solution?: KeptSolution;
}

/** What the page is served with. */
export interface Contents {
  readonly examples: readonly Work[];
  /** The files that `conjure playground` was given. */
  readonly opened?: Work;
}

export const BLANK: Work = { title: "Untitled", specification: "", parameters: "", choices: [] };
/** Of a file that is opened, and of what a link unpacks to. */
export const MOST_BYTES = 16 * 2 ** 20;
export const LONGEST_TITLE = 100;

/** An editor has one kind of line ending, and offsets must agree with it. */
export function withPlainLines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Takes what is well formed from a link or from storage. */
export function workIn(stored: Partial<Record<keyof Work, unknown>> | null): Work | undefined {
  const { title, specification, parameters, choices, files } = stored ?? {};
  if (typeof specification !== "string") return undefined;
  const isChoice = (pair: unknown): pair is [string, string] =>
    Array.isArray(pair) && pair.length === 2 && pair.every((name) => typeof name === "string");
  const named = Object.entries(files ?? {}).filter(([part, name]) =>
    PARTS.includes(part as Part) && typeof name === "string"
  );
  return {
    title: typeof title === "string" && title ? title.slice(0, LONGEST_TITLE) : "Untitled",
    specification: withPlainLines(specification),
    parameters: typeof parameters === "string" ? withPlainLines(parameters) : "",
    choices: Array.isArray(choices) ? choices.filter(isChoice) : [],
    ...named.length > 0 && { files: Object.fromEntries(named) },
  };
}

export function isJson(text: string): boolean {
  return /^\s*\{/.test(text);
}

export function isSameText(a: Work, b: Work): boolean {
  return PARTS.every((part) => a[part] === b[part]);
}
