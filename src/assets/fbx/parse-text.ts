// A record is written `Name: value, value { records }`, and an array `*COUNT { a: number, number }`.
import { InputError } from "../../base/errors.js";
import { quote } from "../text.js";
import { type FbxRecord, MAX_DEPTH, type Value, wholeNumber } from "./record.js";

/** A comment, a text in quotes, a brace, or a word with its colon if it has one. Commas count as spaces. */
const TOKEN = /;[^\r\n]*|"[^"]*"?|[{}]|[^\s,;"{}:]+(?:[ \t]*:)?|:/g;
const ARRAY_START = /\s*\{\s*(?:a\s*:)?/y;
/** How C libraries print a number that is not finite, such as `-1.#IND`. */
const NOT_FINITE = /^[-+]?(1\.#|nan|inf)/i;
const ESCAPES: Readonly<Record<string, string>> = { quot: '"', cr: "\r", lf: "\n" };

export function parseText(text: string, file: string): FbxRecord {
  const lineAt = lineCounter(text);
  const fail = (message: string, at: number): never => {
    throw new InputError({ message, location: { file, line: lineAt(at) } });
  };
  const root: FbxRecord = { name: "", values: [], children: [] };
  const open = [root];
  let record: FbxRecord | undefined;
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: token, index } = match;
    if (token[0] === ";") continue;
    if (token[0] === '"' && !token.slice(1).endsWith('"')) {
      fail("the file is cut off or damaged: this quotation mark is never closed", index);
    } else if (token[0] !== '"' && token.endsWith(":")) {
      record = { name: token.slice(0, -1).trimEnd(), values: [], children: [], line: lineAt(index) };
      open[open.length - 1].children.push(record);
    } else if (token === "}" && open.length > 1) {
      open.pop();
      record = undefined;
    } else if (!record || token === "}" || open.length > MAX_DEPTH) {
      fail(`the file is cut off or damaged: ${quote(token)} is out of place`, index);
    } else if (token === "{") {
      open.push(record);
      record = undefined;
    } else if (token[0] === "*") {
      ARRAY_START.lastIndex = tokens.lastIndex;
      const start = ARRAY_START.test(text) ? ARRAY_START.lastIndex : -1;
      const end = start < 0 ? -1 : text.indexOf("}", start);
      if (end < 0) fail(`the file is cut off or damaged in the array ${quote(record.name)}`, index);
      const numbers = numbersIn(text.slice(start, end), Number(token.slice(1)));
      record.values.push(
        numbers ?? fail(`the array ${quote(record.name)} does not hold the ${token.slice(1)} numbers it should`, index),
      );
      tokens.lastIndex = end + 1;
    } else record.values.push(scalarOf(token));
  }
  if (open.length > 1) fail(`the file is cut off: ${quote(open[1].name)} is never closed`, text.length);
  return root;
}

function scalarOf(token: string): Value {
  if (token[0] === '"') return token.slice(1, -1).replace(/&(quot|cr|lf);/g, (_, name) => ESCAPES[name]);
  if (/^-?\d{16,19}$/.test(token)) return wholeNumber(BigInt(token));
  return Number.isNaN(Number(token)) ? token : Number(token);
}

/** Returns undefined unless the text is `count` numbers. */
function numbersIn(text: string, count: number): Float64Array | undefined {
  if (!(Number.isInteger(count) && count >= 0 && count <= text.length)) return undefined;
  const numbers = new Float64Array(count);
  let found = 0;
  for (const [word] of text.matchAll(/;[^\r\n]*|[^\s,;]+/g)) {
    if (word[0] === ";") continue;
    const value = Number(word);
    if (Number.isNaN(value) && !NOT_FINITE.test(word)) return undefined;
    numbers[found++] = value;
  }
  return found === count ? numbers : undefined;
}

/** Gives the line of each offset. The offsets must not go back. */
function lineCounter(text: string): (offset: number) => number {
  const end = text.includes("\n") ? "\n" : "\r";
  let [line, next] = [1, text.indexOf(end)];
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf(end, next + 1)) line++;
    return line;
  };
}
