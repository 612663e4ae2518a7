/** Reads one cell as an integer, a Boolean or a member of an enumerated type, and refuses whatever is in doubt. */
import { momentOfSerial, type Readings, readingsOf } from "./dates.ts";
import type { Hint } from "./faults.ts";
import { listed, memberKey, suggestion } from "./spelling.ts";
import { type Cell, type Table, textOf } from "./table.ts";

export class Refusal {
  readonly message: string;
  readonly hint: Hint;

  constructor(message: string, hint: Hint) {
    this.message = message;
    this.hint = hint;
  }
}

const LONGEST_QUOTED = 60;
/** The core's integers lie strictly between this and its negation. */
const INTEGER_LIMIT = 2n ** 62n;
/** A spreadsheet shows this many digits, and so hides what its arithmetic has rounded. */
const SPREADSHEET_DIGITS = 15;

export function quote(cell: Cell): string {
  const text = textOf(cell).replace(/\s+/g, " ");
  return `\`${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}...` : text}\``;
}

/** A name holds no line break, and no space that cannot be seen. */
export function nameOf(cell: Cell): string {
  const text = textOf(cell);
  return /^[ -~]*$/.test(text) ? text : text.replace(/[\u200b\ufeff]/g, "").replace(/[\p{Cc}\u00a0]+/gu, " ").trim();
}

function fractional(cell: Cell): Refusal {
  const hint = "Essence has only integers; round it, or use a smaller unit throughout, such as minutes for hours";
  return new Refusal(`${quote(cell)} is not a whole number`, hint);
}

/** Digits in threes, with one kind of separator, and perhaps decimals after another. */
const GROUPED = /^(\d{1,3}([,.'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

function integerOfText(cell: string): number | bigint | Refusal {
  const [, sign, digits] = /^([-+]?)(.*)$/s.exec(cell.trim().replace(/^[−–]/, "-").replace(/\s/g, " "))!;
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) {
    const hint = `write ${sign}${digits.replace(/\D/, "")} with no separator, or a whole number with no decimals`;
    return new Refusal(`${quote(cell)} is ambiguous: its \`${digits.at(-4)}\` may mark thousands or decimals`, hint);
  }
  const grouped = /^[1-9]/.test(digits) ? GROUPED.exec(digits) : null;
  const [, whole, decimals = "", exponent = "0"] = grouped
    ? ["", grouped[1].replace(/\D/g, ""), grouped[3]]
    : /^(?=[.,]?\d)(\d*)(?:[.,](\d*))?(?:e\+?(\d+))?$/i.exec(digits) ?? [];
  if (whole === undefined) return new Refusal(`${quote(cell)} is not a number`, "write a whole number, with no unit");
  if (+exponent > decimals.length) {
    return new Refusal(`${quote(cell)} may have lost digits`, "format the column to show every digit, and save again");
  }
  if (/[1-9]/.test(decimals.slice(+exponent))) return fractional(cell);
  const size = BigInt(whole + decimals.slice(0, +exponent));
  if (size >= INTEGER_LIMIT) return new Refusal(`${quote(cell)} is too large`, "an integer has at most 62 bits");
  const value = sign === "-" ? -size : size;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function readInteger(cell: Cell): number | bigint | Refusal {
  if (typeof cell === "string") return /^-?\d{1,15}$/.test(cell) ? Number(cell) : integerOfText(cell);
  if (typeof cell === "object") {
    const hint = "format the cell as a number and type it again; give a time as a count of minutes or days";
    return new Refusal(`${quote(cell)} is a date or a time, not a whole number`, hint);
  }
  if (typeof cell !== "number") return new Refusal(`${quote(cell)} is not a number`, "write a whole number");
  if (Math.abs(cell) >= 10 ** SPREADSHEET_DIGITS) {
    return new Refusal(`${quote(cell)} may have lost digits`, "a number of more than 15 digits must be typed as text");
  }
  const shown = Number.isInteger(cell) ? cell : Number(cell.toPrecision(SPREADSHEET_DIGITS));
  return Number.isInteger(shown) ? shown : fractional(cell);
}

/** With the words that spreadsheets in other languages save. */
const YES = /^(yes|y|true|t|1([.,]0)?|x|[✓✔☑]\ufe0f?|ja|wahr|waar|oui|vrai|s[ií]|sim|verdadero|verdadeiro|vero)$/i;
const NO = /^(no|n|false|f|0([.,]0)?|☐|nein|nee|falsch|onwaar|non|faux|não|falso)$/i;

export function readBoolean(cell: Cell): boolean | Refusal {
  if (cell === "yes" || cell === "no") return cell === "yes";
  const text = textOf(cell);
  return YES.test(text) ||
    (NO.test(text) ? false : new Refusal(`${quote(cell)} is neither yes nor no`, "write yes or no"));
}

/** Stands for the position of a spelling that fits several members. */
const SEVERAL = -1;
/** Beyond this many comparisons, the search for near names would take longer than the reading. */
const MOST_COMPARISONS = 500_000;
/** A number from 1950 on may be a date whose format was lost. */
const FIRST_LIKELY_SERIAL = 18_264;

/** The members of an enumerated type. Positions count from 1. */
export class Members {
  readonly type: string;
  readonly names: readonly string[];
  private exactIndex: Map<string, number> | undefined;
  /** The position of the member that was read last; or 0, after the last of all. */
  private last = 0;
  private looseIndex: Map<string, number> | undefined;
  private readonly orders = new Map<Table, number | undefined>();
  private comparisons = 0;

  constructor(type: string, names: readonly string[]) {
    this.type = type;
    this.names = names;
  }

  read(cell: Cell, table: Table): number | Refusal {
    // Rows mostly come in the order of the members, and comparing is far quicker than looking up.
    if (cell === this.names[this.last] && cell !== undefined) return this.follow(this.last + 1);
    const found = typeof cell === "string" && this.exact.get(cell) || this.search(cell, table);
    return typeof found === "number" ? this.follow(found) : found;
  }

  private follow(position: number): number {
    this.last = position % this.names.length;
    return position;
  }

  private get exact(): Map<string, number> {
    return this.exactIndex ??= new Map(this.names.map((name, i) => [name, i + 1]));
  }

  private search(cell: Cell, table: Table): number | Refusal {
    const text = textOf(cell);
    const position = this.exact.get(text) ??
      this.loose.get(memberKey(text)) ?? this.asNumber(text) ?? this.asDate(text, table);
    if (position === SEVERAL) {
      return new Refusal(`${quote(cell)} fits several members of \`${this.type}\``, "spell it exactly as it is listed");
    }
    return position ?? new Refusal(`${quote(cell)} is not a member of \`${this.type}\``, () => this.hintFor(text));
  }

  private hintFor(text: string): string {
    const isAffordable = this.comparisons < MOST_COMPARISONS;
    this.comparisons += this.names.length;
    return isAffordable && suggestion(text, this.names) || `its members are ${listed(this.names)}`;
  }

  /** By name in any case, by number after a line break, and by date after a tab. */
  private get loose(): Map<string, number> {
    if (this.looseIndex) return this.looseIndex;
    const index = this.looseIndex = new Map<string, number>();
    this.names.forEach((name, i) => {
      const add = (key: string) => index.set(key, index.has(key) ? SEVERAL : i + 1);
      add(memberKey(name));
      if (/^\d{1,15}$/.test(name)) add(`\n${Number(name)}`);
      const dates = new Set(readingsOf(name)?.filter(Boolean));
      if (dates.size === 1) add(`\t${[...dates]}`);
    });
    return index;
  }

  /** A spreadsheet turns 007 into 7, and a date into its serial number. */
  private asNumber(text: string): number | undefined {
    if (!/^\d{1,15}([.,]0{1,2})?$/.test(text)) return undefined;
    const number = parseInt(text);
    return this.loose.get(`\n${number}`) ??
      (number >= FIRST_LIKELY_SERIAL ? this.loose.get(`\t${momentOfSerial(number)}`) : undefined);
  }

  private asDate(text: string, table: Table): number | Refusal | undefined {
    const readings = readingsOf(text);
    if (!readings) return undefined;
    const [dayFirst, monthFirst] = this.positionsOf(readings);
    if (dayFirst === monthFirst) return dayFirst;
    if (!this.orders.has(table)) this.orders.set(table, this.orderIn(table));
    const order = this.orders.get(table);
    if (order !== undefined) return [dayFirst, monthFirst][order];
    const message = `\`${text}\` is ambiguous: the table's dates may have the day or the month first`;
    return new Refusal(message, `write it as ${readings.filter(Boolean).join(" or ")}`);
  }

  private positionsOf(readings: Readings): (number | undefined)[] {
    return readings.map((date) => this.loose.get(`\t${date}`));
  }

  /** A table spells all its dates one way: that in which all are dates at all, or else in which all are members. */
  private orderIn(table: Table): number | undefined {
    const [areDates, areMembers] = [[true, true], [true, true]];
    for (const cell of new Set(table.rows.flat())) {
      const readings = typeof cell === "string" ? readingsOf(cell.trim()) : undefined;
      if (!readings || readings[0] === readings[1]) continue;
      this.positionsOf(readings).forEach((position, order) => {
        areDates[order] &&= readings[order] !== undefined;
        areMembers[order] &&= position !== undefined;
      });
    }
    return [areDates, areMembers].find(([dayFirst, monthFirst]) => dayFirst !== monthFirst)?.indexOf(true);
  }
}
