/** Essence text as a tree, so that a failing specification can be made smaller. */

export type Phrase = string | Form | Series;

export interface Form {
  readonly parts: readonly Phrase[];
  /** Of an expression: names its type. Another expression with the same name could stand in its place. */
  readonly type?: string;
  /** Of an expression: constants that could stand in its place. */
  readonly constants?: readonly string[];
}

/** Any item can be dropped. The brackets go with the last. */
export interface Series {
  readonly items: readonly Phrase[];
  readonly separator: string;
  readonly brackets: readonly [string, string];
}

export function series(items: readonly Phrase[], separator = ", ", open = "", close = ""): Series {
  return { items, separator, brackets: [open, close] };
}

/** A template tag. An array becomes a series with commas. */
export function essence(texts: TemplateStringsArray, ...values: (Phrase | Phrase[] | number)[]): Form {
  const parts = values.map((value) =>
    Array.isArray(value) ? series(value) : typeof value === "number" ? `${value}` : value
  );
  return { parts: texts.flatMap((text, i) => i < parts.length ? [text, parts[i]] : [text]) };
}

export function render(phrase: Phrase): string {
  if (typeof phrase === "string") return phrase;
  if ("parts" in phrase) return phrase.parts.map(render).join("");
  return phrase.items.length === 0 ? "" : phrase.brackets.join(phrase.items.map(render).join(phrase.separator));
}

function childrenOf(phrase: Phrase): readonly Phrase[] {
  return typeof phrase === "string" ? [] : "parts" in phrase ? phrase.parts : phrase.items;
}

function* descendantsOfType(phrase: Phrase, type: string): Generator<Phrase> {
  for (const child of childrenOf(phrase)) {
    if (typeof child !== "string" && "parts" in child && child.type === type) yield child;
    yield* descendantsOfType(child, type);
  }
}

/** Phrases that differ in one place, the boldest changes first. They need not be well formed. */
export function* simplifications(phrase: Phrase): Generator<Phrase> {
  if (typeof phrase === "string") return;
  if ("items" in phrase) {
    for (let i = phrase.items.length - 1; i >= 0; i--) yield { ...phrase, items: phrase.items.toSpliced(i, 1) };
  } else if (phrase.type) {
    for (const constant of phrase.constants ?? []) yield { type: phrase.type, parts: [constant] };
    yield* descendantsOfType(phrase, phrase.type);
  }
  for (const [i, child] of childrenOf(phrase).entries()) {
    for (const simpler of simplifications(child)) {
      const children = childrenOf(phrase).with(i, simpler);
      yield "items" in phrase ? { ...phrase, items: children } : { ...phrase, parts: children };
    }
  }
}
