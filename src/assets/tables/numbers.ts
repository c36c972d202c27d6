// Numbers as spreadsheets write them, with a decimal point or a decimal comma.

export type DecimalMark = "." | ",";

/** What a cell's number is under each decimal mark that it fits. */
export type Readings = Partial<Record<DecimalMark, number>>;

const PLAIN_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;
const WRAPPED = /^([+-]?) ?\p{Sc}? ?([+-]?)([\d.,](?:[\d.,'’ ]*[\d.,])?)(e[+-]?\d+)? ?(%|\p{Sc})?(-?)$/iu;
const LONGEST = 64;

/** Digits, in threes or in the Indian way if they are grouped, and then a fraction. */
const digitsWith = (mark: string, group: string): RegExp =>
  new RegExp(`^(\\d*|[1-9]\\d{0,2}(?:[${group}'’ ]\\d{2,3})*[${group}'’ ]\\d{3})(?:[${mark}](\\d*))?$`);
const DIGITS = { ".": digitsWith(".", ","), ",": digitsWith(",", ".") };

/**
 * Returns a cell's number under each decimal mark, or nothing for text. A code such as 007 is text, and so is a whole
 * number too long to be held exactly.
 */
export function readingsOf(given: string): Readings | undefined {
  if (PLAIN_INTEGER.test(given)) return { ".": Number(given), ",": Number(given) };
  // Only full-width digits and marks are normalized, so that ² and ½ do not turn into digits.
  const cell = given.replace(/[！-～]/g, (letter) => letter.normalize("NFKC"));
  if (cell.length > LONGEST || !/\d/.test(cell) || /^(0\d+|\d{16,})$/.test(cell)) return undefined;
  const plain = cell
    .replace(/\s/g, " ")
    .replace(/[−–]/, "-")
    .replace(/^\((.*)\)$/, "-$1");
  const [, before, after, digits, exponent = "", unit, last] = WRAPPED.exec(plain) ?? [];
  const sign = before + after + last;
  if (digits === undefined || sign.length > 1) return undefined;
  const readings: Readings = {};
  for (const mark of [".", ","] as const) {
    const [found, whole, fraction = ""] = DIGITS[mark].exec(digits) ?? [];
    if (found === undefined) continue;
    const power = Number(exponent.slice(1)) - (unit === "%" ? 2 : 0);
    const value = Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}e${power}`);
    if (Number.isFinite(value)) readings[mark] = value;
  }
  return Object.keys(readings).length > 0 ? readings : undefined;
}

/** These read as numbers, but are as likely a rank such as `1.` or a month such as `01.2024` or `2024.10`. */
const UNSURE = /[.,]$|^0\d|^\d\d?\.(19|20)\d\d$|^(19|20)\d\d\.\d\d?$/;

/** Returns the one decimal mark that a cell fits, if it is surely a number. */
export function markShownBy(cell: string, readings: Readings): DecimalMark | undefined {
  if (UNSURE.test(cell)) return undefined;
  return readings["."] === undefined ? "," : readings[","] === undefined ? "." : undefined;
}

const PLAIN = /^-?(?:0|[1-9]\d{0,14})(?:\.\d{1,40})?$/;

/** Whether a cell is bare digits, with or without a point. Most are, and `Number` reads them far sooner than the rules. */
export const isPlain = (cell: string): boolean => PLAIN.test(cell);
