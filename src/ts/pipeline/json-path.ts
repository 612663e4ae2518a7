/** Names the part of a JSON file in which a mistake lies, as in `op[17].dur`. Such a file is often one line, or no file. */
import type { Specification } from "../check/mod.ts";
import { enumVariable } from "../check/types.ts";
import type { Term, Variable } from "../core/term.ts";
import type { Span } from "../syntax/source.ts";

/** A key of an object, or a position in an array from 0. */
type Step = string | number;

const STRUCTURE = /"(?:[^"\\]|\\.)*"|[[\]{},:]/g;

/** The way down to what starts at the span. A key or a closing bracket belongs to its container. */
function stepsTo({ source: { text }, start }: Span): Step[] {
  const open: (Step | undefined)[] = [];
  let key = "";
  for (const [token] of text.slice(0, start).matchAll(STRUCTURE)) {
    const last = open.length - 1;
    if (token === "[" || token === "{") open.push(token === "[" ? 0 : undefined);
    else if (token === "]" || token === "}") open.pop();
    else if (token === ":") open[last] = key;
    else if (token === ",") open[last] = typeof open[last] === "number" ? open[last] + 1 : undefined;
    else key = token.slice(1, -1);
  }
  if (open.at(-1) === undefined || /^[\]}]?$/.test(text.charAt(start))) open.pop();
  return open as Step[];
}

/** The index that the declaration gives to a position, where that does not hang on the parameters. */
function indexAt(position: number, type: Term, domain: Term | undefined, { enums }: Specification): unknown {
  if (type.op === "TBool") return position < 2 ? position === 1 : undefined;
  const [low] = domain?.op === "DInt" && domain.args.length === 1 ? domain.args[0].args : [];
  if (typeof low?.payload !== "bigint") return undefined;
  const index = low.payload + BigInt(position);
  return type.op === "TEnum" ? enums.get(enumVariable(type))?.members?.[Number(index) - 1] : index;
}

/** `[#3]` is the third item as it is written, where items have no index or it is not known. */
function pathOf([name, ...steps]: Step[], specification: Specification): { path: string; fields: string[] } {
  const declaration = specification.program.args.find(({ op, args }) =>
    (op === "Given" || op === "Find") && (args[0].payload as Variable).name === name
  );
  let type: Term | undefined = (declaration?.args[0].payload as Variable | undefined)?.type;
  let domain = declaration?.args[1];
  let path = String(name);
  const fields: string[] = [];
  for (const step of steps) {
    const op = type?.op;
    const isKey = typeof step === "string";
    if (op === "TRecord" || op === "TVariant") {
      const at: number = type!.args.findIndex((label) => label.args[0].payload === step);
      [path, type, domain] = [`${path}.${step}`, type!.args[at]?.args[1], domain?.args[at]];
      fields.push(String(step));
    } else if (op === "TTuple" && !isKey) {
      [path, type, domain] = [`${path}[${step + 1}]`, type!.args[step], domain?.args[step]];
    } else {
      const index = isKey ? step : op === "TMatrix" && indexAt(step, type!.args[0], domain?.args[0], specification);
      if (op === "TSequence" || op === "TFunction" && isKey) path += `(${isKey ? step : step + 1})`;
      else path += op === "TMatrix" && index !== undefined ? `[${index}]` : isKey ? `.${step}` : `[#${step + 1}]`;
      const isListed: boolean = op === "TPartition" || op === "TPermutation" || op === "TFunction" && !isKey;
      [type, domain] = isListed ? [] : [type?.args.at(-1), domain?.args.at(-1)];
    }
  }
  return { path, fields };
}

/** The core's reader names only the variable, and its check of domains spells a field as Essence does. */
export function withJsonPath(message: string, span: Span, specification: Specification): string {
  const steps = stepsTo(span);
  if (steps.length < 2) return message;
  const { path, fields } = pathOf(steps, specification);
  const lead = `in the value of \`${steps[0]}\``;
  if (message.startsWith(lead)) return `in the value of \`${path}\`${message.slice(lead.length)}`;
  const dotted = fields.reduce((text, field) => text.replace(`[${field}]`, () => `.${field}`), message);
  return / (member|argument|point) of `/.test(message) ? `${dotted}, at \`${path}\`` : dotted;
}
