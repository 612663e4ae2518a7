/** The part of the XML parser `saxen` that is used. The package has no types. */
export class Parser {
  on(event: "openTag", handle: (name: string, attributes: () => Record<string, string>) => void): void;
  on(event: "closeTag" | "text" | "cdata", handle: (text: string) => void): void;
  on(event: "error", handle: (error: Error) => void): void;
  parse(xml: string): void;
}
