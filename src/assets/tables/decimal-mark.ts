// Decides whether 1,234 or 1.234 is over a thousand, where no other number in its column shows it.
import type { DecimalMark } from "./numbers.js";

export interface Hints {
  /** This is the mark that the doubtful cells have. */
  mark: DecimalMark;
  /** These are the column's numbers as they are spelt. */
  cells: readonly string[];
  delimiter: string | undefined;
  /** This is the decimal mark that the table's other columns of numbers show. */
  elsewhere: DecimalMark | undefined;
}

/** With no `decimal`, the cells get no value. One that is not sure gets a warning. */
export interface Verdict {
  decimal?: DecimalMark;
  isSure: boolean;
}

/** A program that writes decimal commas divides its cells by semicolons. */
const USUAL_MARKS: Readonly<Record<string, DecimalMark>> = { ",": ".", ";": "," };

/** Amounts of money have no three decimals, and 1.200 beside 950 is most likely the greater of the two. */
function looksGrouped(cells: readonly string[]): boolean {
  if (cells.some((cell) => /\d{4}/.test(cell))) return false;
  return cells.some((cell) => /^\D*[1-9]\d\d\D*$|\p{Sc}/u.test(cell));
}

export function weigh({ mark, cells, delimiter, elsewhere }: Hints): Verdict {
  const other = mark === "." ? "," : ".";
  const usual = USUAL_MARKS[delimiter ?? ""] ?? (cells.some((cell) => /^\D*[$£¥₹]/.test(cell)) ? "." : undefined);
  const hints = [usual, elsewhere, looksGrouped(cells) ? other : undefined].filter((hint) => hint !== undefined);
  let decimal = hints.filter((hint) => hint === other).length >= 2 ? other : elsewhere;
  // A point is taken for a decimal point unless something speaks against it, and commas between the cells outweigh that.
  if (mark === "." && (delimiter === "," || !hints.includes(other))) decimal ??= ".";
  return { decimal, isSure: hints.length > 0 && hints.every((hint) => hint === decimal) };
}
