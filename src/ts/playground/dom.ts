/** Makes the page's elements. A string only ever becomes a text node, so nothing that a user wrote can become markup. */

export type Child = Node | string | false | undefined;

export function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return make("button", { type: "button", className, onclick }, label);
}

/** Text in which backticks mark code, as in messages and hovers. */
export function withCode(text: string): Child[] {
  const pieces = text.split(/(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/);
  return pieces.map((piece, i) => i % 3 === 0 ? piece : i % 3 === 2 && make("code", {}, piece.trim()));
}

/** The Markdown that the language service writes: fenced code, rules, lines and code within them. */
export function markdown(text: string): HTMLElement {
  const blocks = text.split(/^(`{3,})\w*\n([^]*?)\n\1$/m).flatMap((piece, i): Child[] => {
    if (i % 3 > 0) return [i % 3 === 2 && make("pre", {}, piece)];
    return piece.split(/\n+/).filter(Boolean).map((line) =>
      line === "---" ? make("hr") : make("p", {}, ...withCode(line.replace(/\[([^\]`]+)\]\([\w#.-]*#[\w-]+\)/g, "$1")))
    );
  });
  return make("div", { className: "prose" }, ...blocks);
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
