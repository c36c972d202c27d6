// One sheet of an Excel workbook (ECMA-376, part 1, section 18). Formulas are not worked out: their saved values are read.
import { basename } from "node:path";
import { LIMITS } from "../../base/limits.js";
import { either, formatCount, show, suggestion } from "../../base/wording.js";
import { Missing } from "../../expression/values.js";
import { fileError } from "../reading.js";
import type { CellValue, Sheet, SheetRow } from "../tables/sheet.js";
import { type Format, general, readFormats } from "./formats.js";
import { type Attributes, Package } from "./package.js";

interface Tab {
  name: string;
  part: string;
  isHidden: boolean;
}

/** What a sheet's cells refer to. */
interface Shared {
  file: string;
  strings: readonly string[];
  formats: readonly Format[];
}

const MOST_COLUMNS = 16_384;

/** `wanted` is the sheet's name or number. By default it is the first that is not hidden. */
export function readXlsx(file: string, bytes: Uint8Array, wanted?: string | number): Sheet {
  const workbook = new Package(file, bytes);
  const main = workbook.relationships("").find(({ type }) => type === "officeDocument")?.part ?? "";
  const related = main.endsWith(".xml") ? workbook.relationships(main) : [];
  const tabs: Tab[] = [];
  let isFrom1904 = false;
  if (related.length > 0) {
    workbook.visit(main, {
      open(name, attributes, parent): void {
        // Excel may add another element of this name, in an extension.
        if (name === "workbookPr" && parent === "workbook")
          isFrom1904 = attributes.date1904 === "1" || attributes.date1904 === "true";
        const id = name === "sheet" && Object.entries(attributes).find(([each]) => each.endsWith(":id"))?.[1];
        const part = related.find((each) => each.id === id && each.type === "worksheet")?.part;
        if (part) tabs.push({ name: attributes.name ?? "", part, isHidden: /hidden/i.test(attributes.state ?? "") });
      },
    });
  }
  if (tabs.length === 0) throw fileError(file, "is not an .xlsx workbook. Save it as one, or as CSV.");
  const tab = chosen(file, tabs, wanted);
  const [strings, styles] = ["sharedStrings", "styles"].map((type) => related.find((each) => each.type === type)?.part);
  const shared: Shared = {
    file,
    strings: strings ? readStrings(workbook, strings) : [],
    formats: styles ? readFormats(workbook, styles, isFrom1904) : [],
  };
  const rows = readRows(workbook, tab.part, shared);
  if (rows.length === 0) {
    const others = tabs.filter((other) => other !== tab).map(({ name }) => show(name));
    throw fileError(
      file,
      `the sheet ${show(tab.name)} is empty.${others.length > 0 ? ` Give "sheet" as ${either(others)}.` : ""}`,
    );
  }
  const name = tabs.length > 1 ? `${show(tab.name)} in ${basename(file)}` : basename(file);
  const otherSheets = tabs
    .filter((other) => wanted === undefined && other !== tab && !other.isHidden)
    .map((other) => other.name);
  return { rows, otherSheets, where: (line) => `row ${line} of ${name}`, locate: (line) => ({ file, line }) };
}

function chosen(file: string, tabs: readonly Tab[], wanted: string | number | undefined): Tab {
  const shown = tabs.filter(({ isHidden }) => !isHidden);
  if (wanted === undefined) return shown[0] ?? tabs[0];
  const named = tabs.find(({ name }) => name.normalize() === String(wanted).normalize());
  const tab = named ?? (typeof wanted === "number" ? shown[wanted - 1] : undefined);
  if (tab) return tab;
  const names = tabs.map(({ name }) => name);
  throw fileError(
    file,
    `has no sheet ${show(wanted)}. ${suggestion(String(wanted), names) ?? `Use ${either(names.map(show))}.`}`,
  );
}

/** A letter that XML cannot hold is written as `_x000D_`. */
const unescaped = (text: string): string =>
  text
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n")
    .trim();

/** A string's text may come in runs. `rPh` holds only how it is pronounced. */
const isTextRun = (name: string, parent: string | undefined): boolean => name === "t" && parent !== "rPh";

function readStrings(workbook: Package, part: string): string[] {
  const strings: string[] = [];
  let runs = "";
  workbook.visit(part, {
    close(name, text, parent): void {
      if (isTextRun(name, parent)) runs += text;
      if (name !== "si") return;
      strings.push(unescaped(runs));
      runs = "";
    },
  });
  return strings;
}

/** Counts from 0 the column of a reference such as AB12. */
function columnOf(reference: string): number {
  const letters = reference.replace(/[^a-z]/gi, "").toUpperCase();
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}

function readRows(workbook: Package, part: string, shared: Shared): SheetRow[] {
  const rows: SheetRow[] = [];
  let [number, column, cellCount] = [0, -1, 0];
  let cell = { attributes: {} as Attributes, stored: "", isUnsolved: false };
  function put(text: string, value: CellValue | undefined): void {
    const last = rows.at(-1)?.number ?? 0;
    // One empty row stands for any number of them.
    if (number > last + 1) rows.push({ number: last + 1, line: last + 1, cells: [] });
    if (number !== last) rows.push({ number, line: number, cells: [], values: [] });
    const { cells, values = [] } = rows[rows.length - 1];
    cellCount += Math.max(0, column + 1 - cells.length);
    if (rows.length > LIMITS.dataRows + 1 || cellCount > LIMITS.scriptValues) {
      const limits = `${formatCount(LIMITS.dataRows)} rows or ${formatCount(LIMITS.scriptValues)} cells`;
      throw fileError(shared.file, `the sheet passes the limit of ${limits}.`);
    }
    while (cells.length < column) cells.push("");
    cells[column] = text;
    values[column] = value;
  }
  const isFound = workbook.visit(part, {
    open(name, attributes): void {
      if (name === "row") [number, column] = [Number(attributes.r ?? number + 1), -1];
      if (name !== "c") return;
      column = attributes.r ? columnOf(attributes.r) : column + 1;
      if (!(number >= 1 && column >= 0 && column < MOST_COLUMNS)) throw new Error(`there is no cell ${attributes.r}`);
      cell = { attributes, stored: "", isUnsolved: false };
    },
    close(name, text, parent): void {
      if (name === "f" && parent === "c") cell.isUnsolved = true;
      if (name === "v" || isTextRun(name, parent)) cell.stored += text;
      if (name !== "c") return;
      const { attributes, stored, isUnsolved } = cell;
      if (stored !== "") {
        const [shown, value] = contentOf(stored, attributes, shared);
        if (shown !== "" || value !== undefined) put(shown, value);
      } else if (isUnsolved && attributes.t !== "str") {
        const subject = `Cell ${attributes.r ?? `${column + 1} of row ${number}`} of ${basename(shared.file)}`;
        put(
          "",
          new Missing(`${subject} is a formula with no saved value. Open the file in a spreadsheet, and save it.`),
        );
      }
    },
  });
  if (!isFound) throw fileError(shared.file, `the workbook is damaged: it lacks ${part}.`);
  // A table may start in any column.
  const margin = rows.reduce((least, { cells, values }) => {
    const first = cells.findIndex((text, i) => text !== "" || values?.[i] !== undefined);
    return first < 0 ? least : Math.min(least, first);
  }, MOST_COLUMNS);
  for (const row of margin > 0 ? rows : []) for (const list of [row.cells, row.values]) list?.splice(0, margin);
  return rows;
}

/** Text gets no value here, since it may spell a number, as in a CSV file. */
function contentOf(
  stored: string,
  { t: type = "n", s: style = "0" }: Attributes,
  shared: Shared,
): [string, CellValue?] {
  if (type === "b") return /^(1|true)$/.test(stored) ? ["TRUE", true] : ["FALSE", false];
  if (type === "d") return [stored.replace(/T00:00:00(\.0*)?Z?$/, "").replace("T", " ")];
  if (type === "s") {
    const text = shared.strings[Number(stored)];
    if (text === undefined) throw new Error(`there is no shared string ${stored}`);
    return [text];
  }
  const number = Number(stored);
  return type === "n" && Number.isFinite(number)
    ? (shared.formats[Number(style)] ?? general)(number)
    : [unescaped(stored)];
}
