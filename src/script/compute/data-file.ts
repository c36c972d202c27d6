import { basename } from "node:path";
import { readCsv } from "../../assets/csv/read-csv.js";
import { fileError, readBytes } from "../../assets/reading.js";
import { readTable } from "../../assets/tables/read-table.js";
import type { TableOptions } from "../../assets/tables/sheet.js";
import { decodeText, withoutEndMark } from "../../assets/text.js";
import { InputError, type Problem } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { valueOfData } from "../../expression/data.js";
import type { Value } from "../../expression/values.js";
import { parseYaml } from "../yaml/events.js";
import { readValues } from "../yaml/values.js";

const IMAGE = /^(\x89PNG|\xff\xd8\xff|RIFF.{4}WEBP)/s;
const ZIP = "PK\x03\x04";
/** Both the old .xls and a workbook that has a password are such a file. */
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";

/** A table as a list of rows, a JSON file as it is, or an image's brightness. Text in them is never an expression. */
export async function readData(
  files: FileSource,
  path: string,
  options: TableOptions,
  warnings: Problem[],
): Promise<Value> {
  const bytes = await readBytes(files, path);
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  function refuseOptions(kind: string, ...names: (keyof TableOptions)[]): void {
    const stray = names.find((name) => options[name] !== undefined);
    if (stray) throw fileError(path, `is ${kind}, for which "${stray}" means nothing.`);
  }
  if (IMAGE.test(start) || /\.(exr|ktx2)$/i.test(path)) {
    refuseOptions("an image", "decimal", "header", "sheet");
    return (await import("../../assets/images/brightness.js")).decodeBrightness(bytes, path);
  }
  if (bytes.length > LIMITS.dataBytes)
    throw fileError(path, `passes the limit on a data file, ${LIMITS.dataBytes / 2 ** 20} MB.`);
  if (start.startsWith(ZIP)) {
    const { readXlsx } = await import("../../assets/xlsx/read-xlsx.js");
    return readTable(readXlsx(path, bytes, options.sheet), options, warnings);
  }
  if (start.startsWith(COMPOUND_FILE))
    throw fileError(path, "is an .xls file, or has a password. Save it as .xlsx with none, or as CSV.");
  // Some programs pad a file with zeros.
  const text = decodeText(withoutEndMark(bytes)).replace(/(?<!\0)\0+$/, "");
  if (text.includes("\0"))
    throw fileError(path, "is not text. Save a spreadsheet as CSV or .xlsx, and an image as PNG or JPEG.");
  if (text.trim() === "") throw fileError(path, "is empty.");
  const isJson = /\.(json|ya?ml)$/i.test(path) || (!/\.[ct]sv$/i.test(path) && /^\s*[[{]/.test(text));
  refuseOptions("text", "sheet");
  if (!isJson) return readTable(readCsv(path, text), options, warnings);
  refuseOptions("JSON", "decimal", "header");
  return valueOfData(parseJson(path, text), {
    subject: (steps) => `In ${basename(path)}, ${steps.join(".") || "the value"}`,
  });
}

/** What is not strict JSON goes to the scripts' own parser, which forgives a last comma and gives a fault its line. */
function parseJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const problems: Problem[] = [];
    const data = readValues(parseYaml(path, text, problems), problems);
    if (problems.length > 0) throw new InputError(problems);
    if (typeof data !== "object") throw fileError(path, "is not JSON: it should start with [ or {.");
    return data;
  }
}
