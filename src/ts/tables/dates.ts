/** Dates and times as spreadsheets store and spell them. Essence has none, so they are names of members, in ISO 8601. */

const DAY_MS = 86_400_000;
/** Day 0 of a workbook. Lotus took 1900 for a leap year, so this holds from March 1900. */
const EPOCH = Date.UTC(1899, 11, 30);
const DAYS_TO_1904 = 1462;
const LAST_SERIAL = 2_958_465;
/** Excel reads the years 00 to 29 as this century's. */
const FIRST_OLD_YEAR = 30;
const MONTHS = "january february march april may june july august september october november december".split(" ");

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME = /(?:^|[ T]+)(\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)? *([ap]m)?(?:Z|\+00:00)?$/i;

/** A date and a time of day, with whichever is absent left out. */
function joined(date: string, time: string): string {
  const short = time.replace(/^(\d\d:\d\d):00$/, "$1");
  return !date ? short : short === "00:00" || !short ? date : `${date} ${short}`;
}

export function momentOfSerial(serial: number, countsFrom1904 = false): string | undefined {
  if (serial < 0 || serial > LAST_SERIAL) return undefined;
  const seconds = Math.round((serial + (countsFrom1904 ? DAYS_TO_1904 : 0)) * DAY_MS / 1000);
  const iso = new Date(EPOCH + seconds * 1000).toISOString();
  return joined(serial < 1 ? "" : iso.slice(0, 10), iso.slice(11, 19));
}

function isoDate(year: string, month: number, day: number): string | undefined {
  const full = year.length === 4 ? +year : +year + (+year < FIRST_OLD_YEAR ? 2000 : 1900);
  const date = new Date(Date.UTC(full, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.toISOString().slice(0, 10) : undefined;
}

function monthNamed(word: string): number {
  return MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

/** What a text means if the day comes first, and if the month does. They differ only for the like of 04/01/2027. */
export type Readings = readonly [dayFirst: string | undefined, monthFirst: string | undefined];

function readingsOfDate(text: string): Readings {
  const sure = (date: string | undefined): Readings => [date, date];
  let match;
  if ((match = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text))) return sure(isoDate(match[1], +match[3], +match[4]));
  if ((match = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text))) {
    const dayFirst = isoDate(match[4], +match[3], +match[1]);
    // No country that writes dots puts the month first.
    return match[2] === "." ? sure(dayFirst) : [dayFirst, isoDate(match[4], +match[1], +match[3])];
  }
  if ((match = /^(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,9})\.?,?[- ](\d{4}|\d\d)$/i.exec(text))) {
    return sure(isoDate(match[3], monthNamed(match[2]), +match[1]));
  }
  match = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i.exec(text);
  return sure(match ? isoDate(match[3], monthNamed(match[1]), +match[2]) : undefined);
}

/** No date is spelled at greater length. */
const LONGEST_DATE = 60;

/** Gives nothing for a text that is no date or time. */
export function readingsOf(text: string): Readings | undefined {
  if (text.length > LONGEST_DATE || !/\d[-/.:, ]/.test(text)) return undefined;
  const [clock = "", hour, minute, second = "00", half] = TIME.exec(text) ?? [];
  const hours = half ? +hour % 12 + (/p/i.test(half) ? 12 : 0) : +hour;
  const time = clock && `${String(hours).padStart(2, "0")}:${minute}:${second}`;
  const date = text.slice(0, text.length - clock.length).replace(WEEKDAY, "");
  if (!date) return time ? [joined("", time), joined("", time)] : undefined;
  const [dayFirst, monthFirst] = readingsOfDate(date).map((reading) => reading && joined(reading, time));
  return dayFirst || monthFirst ? [dayFirst, monthFirst] : undefined;
}

/**
 * The names for a list of members. Dates get the same names however they were saved, provided that the whole list is
 * of dates with their centuries, and can be read in only one way.
 */
export function withIsoDates(names: readonly string[]): readonly string[] {
  if (!names.every((name) => /\d{4}/.test(name) && readingsOf(name))) return names;
  const readings = names.map((name) => readingsOf(name)!);
  const lists = [0, 1].map((order) => readings.map((each) => each[order])).filter((list) => list.every(Boolean));
  return lists.length > 0 && String(lists[0]) === String(lists.at(-1)) ? lists[0] as string[] : names;
}
