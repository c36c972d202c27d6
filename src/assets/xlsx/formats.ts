// A workbook's number formats, which say how a number is shown and whether it is a date.
import type { CellValue } from "../tables/sheet.js";
import { format, getFormatFromId, getFormatInfo } from "./libraries.js";
import type { Package } from "./package.js";

/** Gives a stored number's text and its value. */
export type Format = (stored: number) => [text: string, value: CellValue];

/** These formats are those of the reader's own country, so the file does not say how they look. */
const LOCAL_DATES: Readonly<Record<string, string>> = { 14: "yyyy-mm-dd", 22: "yyyy-mm-dd hh:mm" };
const isAsianDate = (id: number): boolean => (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
const DAYS_FROM_1900_TO_1904 = 1462;

/** A spreadsheet shows at most 15 digits, so that 0.1 + 0.2 reads 0.3. */
export const general: Format = (stored) => [String(Number(stored.toPrecision(15))), stored];

function formatOf(pattern: string | undefined, isFrom1904: boolean): Format {
  if (!pattern || /^(general|@)$/i.test(pattern)) return general;
  const { type } = getFormatInfo(pattern);
  const shown = (number: number, by = pattern): string => format(by, number, { nbsp: false }).trim();
  if (type === "error") return general;
  if (type === "time") return (stored) => [shown(stored), shown(stored, "[hh]:mm:ss")];
  if (type !== "date" && type !== "datetime") return (stored) => [shown(stored), stored];
  return (stored) => {
    const day = stored + (isFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
    return [shown(day), shown(day, type === "date" ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss")];
  };
}

/** Returns the format of each style that a cell may have. */
export function readFormats(workbook: Package, part: string, isFrom1904: boolean): Format[] {
  const patterns = new Map<string, string>();
  const ids: string[] = [];
  workbook.visit(part, {
    open(name, { numFmtId = "0", formatCode = "" }, parent): void {
      if (name === "numFmt" && parent === "numFmts") patterns.set(numFmtId, formatCode);
      if (name === "xf" && parent === "cellXfs") ids.push(numFmtId);
    },
  });
  const builtIn = (id: string): string => LOCAL_DATES[isAsianDate(Number(id)) ? 14 : id] ?? getFormatFromId(Number(id));
  return ids.map((id) => formatOf(patterns.get(id) ?? builtIn(id), isFrom1904));
}
