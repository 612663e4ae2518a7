/** What the plots of a report share: colours, and a frame that serves in a page or as a file. */

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes tell the further rounds apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const DASHES = ["none", "7 4", "2 3"];
const KEY = { left: 70, lineHeight: 20, sample: 30 };

/** Attributes and no style sheet, since the programs that turn SVG into PDF read those best. */
export const GRID = 'stroke="#888888" stroke-opacity="0.3"';

export interface Plot {
  readonly label: string;
  readonly width: number;
  readonly height: number;
  readonly marks: readonly string[];
  /** What each pen draws. */
  readonly key: readonly string[];
}

/** XML has no way to write a control character. */
export function escaped(text: string): string {
  return text.replace(/\p{Cc}/gu, "?").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function colour(index: number): string {
  return COLOURS[index % COLOURS.length];
}

export function stroke(index: number): string {
  const dashes = DASHES[Math.floor(index / COLOURS.length) % DASHES.length];
  return `stroke="${colour(index)}" stroke-width="2" stroke-dasharray="${dashes}" fill="none"`;
}

export function svg({ label, width, height, marks, key }: Plot, isFile: boolean): string {
  const { left, lineHeight, sample } = KEY;
  const full = height + lineHeight * (key.length + 0.5);
  const own = isFile ? ` xmlns="http://www.w3.org/2000/svg" width="${width}" height="${full}"` : "";
  const legend = key.map((name, i) => {
    const y = height + lineHeight * (i + 0.5);
    return `<path d="M${left} ${y}h${sample}" ${stroke(i)}/><text x="${left + sample + 8}" y="${y + 4}">${
      escaped(name)
    }</text>`;
  });
  const look = 'font-family="sans-serif" font-size="13" fill="currentColor"';
  return [
    `<svg${own} viewBox="0 0 ${width} ${full}" ${look} role="img" aria-label="${escaped(label)}">`,
    ...marks,
    ...legend,
    "</svg>\n",
  ].join("\n");
}
