import { basename } from "node:path";
import { readCsv } from "../../assets/csv/read-csv.js";
import { fileError, readBytes } from "../../assets/reading.js";
import { decodeText, withoutEndMark } from "../../assets/text.js";
import { InputError, type Problem } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { valueOfData } from "../../expression/data.js";
import type { Value } from "../../expression/values.js";
import { parseYaml } from "../yaml/events.js";
import { readValues } from "../yaml/values.js";

/** A CSV file as a list of rows, or a JSON file as it is. Text in them is never an expression. */
export async function readData(files: FileSource, path: string, warnings: Problem[]): Promise<Value> {
  const bytes = await readBytes(files, path);
  if (bytes.length > LIMITS.dataBytes)
    throw fileError(path, `passes the limit on a data file, ${LIMITS.dataBytes / 2 ** 20} MB.`);
  // Some programs pad a file with zeros.
  const text = decodeText(withoutEndMark(bytes)).replace(/(?<!\0)\0+$/, "");
  if (text.includes("\0")) throw fileError(path, "is not text. If it is a spreadsheet, save it as CSV.");
  if (text.trim() === "") throw fileError(path, "is empty.");
  const isJson = /\.(json|ya?ml)$/i.test(path) || (!/\.[ct]sv$/i.test(path) && /^\s*[[{]/.test(text));
  if (!isJson) return readCsv(path, text, warnings);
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
