// Node's module hooks, for the thread that runs a script's module. They let it import TypeScript and JSON, and they
// report each file. They never await, so that Node can call them in either of its two ways.
import { readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { stampOf } from "../../assets/file-stamp.js";
import { decodeText, withoutEndMark } from "../../assets/text.js";
import { SourceText } from "../../script/yaml/source-text.js";
import { transform } from "./sucrase.js";

/** A file that the module imports, or that an import would have found if it were there. */
export interface ImportedFile {
  path: string;
  /** The stamp is taken before the file is read. */
  stamp: string;
  /** This is the JavaScript that Node was given. Its lines are those of the file. */
  code?: string;
}

interface Context {
  parentURL?: string;
  conditions?: Iterable<string>;
}

type Next = (specifier: string, context: Context) => unknown;

const TYPESCRIPT = /\.m?ts$/i;
const RELATIVE = /^\.\.?(\/|$)/;

let port: MessagePort;

export function initialize(data: { port: MessagePort }): void {
  ({ port } = data);
}

const report = (file: ImportedFile): void => port.postMessage(file);

const readText = (path: string): string => decodeText(withoutEndMark(readFileSync(path)));

/** Returns the path of an imported file of the user's. Node is left to deal with `require`, and with packages' JavaScript. */
function ownPath(url: string | undefined, { conditions = [] }: Context): string | undefined {
  if (!url?.startsWith("file:") || [...conditions].includes("require")) return undefined;
  const path = fileURLToPath(url);
  return url.includes("/node_modules/") && !TYPESCRIPT.test(path) ? undefined : path;
}

/** Makes an error's stack give a place in the user's file, as that of any other error does. */
function errorAt(path: string, { line, column }: { line: number; column: number }, error: Error): Error {
  return Object.assign(error, { stack: `${error}\n    at ${path}:${line}:${column}` });
}

/** As in TypeScript, an import may leave out the extension, or say `.js` for a `.ts` file. */
export function resolve(specifier: string, context: Context, next: Next): unknown {
  const parent = ownPath(context.parentURL, context);
  if (!parent || !RELATIVE.test(specifier)) return next(specifier, context);
  const named = fileURLToPath(new URL(specifier, context.parentURL));
  const typed = named.replace(/\.(m?)js$/, ".$1ts");
  const candidates = [
    ...(TYPESCRIPT.test(parent) ? [typed, named] : [named, typed]),
    ...[".ts", ".mts", ".js", ".mjs", "/index.ts", "/index.js"].map((ending) => named + ending),
  ];
  for (const path of candidates) {
    const stamp = stampOf(path);
    if (stamp === "missing") report({ path, stamp });
    else if (statSync(path).isFile()) return next(pathToFileURL(path).href, context);
  }
  const source = new SourceText(parent, readText(parent));
  const place = source.locate(Math.max(0, source.text.indexOf(specifier)));
  throw errorAt(parent, place, new Error(`There is no file "${specifier}" to import. Check its name and folder.`));
}

export function load(url: string, context: Context, next: Next): unknown {
  const path = ownPath(url, context);
  if (!path) return next(url, context);
  const stamp = stampOf(path);
  let code: string | undefined;
  try {
    code = moduleCode(path);
  } finally {
    report({ path, stamp, code });
  }
  return code === undefined ? next(url, context) : { format: "module", source: code, shortCircuit: true };
}

/** Gives nothing for a file that is no ES module, such as CommonJS. */
function moduleCode(path: string): string | undefined {
  const extension = extname(path).toLowerCase();
  if (![".ts", ".mts", ".js", ".mjs", ".json"].includes(extension)) return undefined;
  const text = readText(path);
  if (extension === ".json") return jsonCode(path, text);
  if (TYPESCRIPT.test(path)) return withoutTypes(path, text);
  // Node 20 takes a .js file for CommonJS unless a package.json says otherwise, and a film's folder seldom has one.
  return extension === ".mjs" || /(^|;)\s*(import|export)[\s{*"']/m.test(text) ? text : undefined;
}

function jsonCode(path: string, text: string): string {
  try {
    JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = Number(/ at position (\d+)/.exec(message)?.[1] ?? 0);
    throw errorAt(path, new SourceText(path, text).locate(offset), new SyntaxError(message));
  }
  return `export default JSON.parse(${JSON.stringify(text)});`;
}

function withoutTypes(path: string, text: string): string {
  const url = pathToFileURL(path).href;
  try {
    const { code, sourceMap } = transform(text, {
      transforms: ["typescript"],
      disableESTransforms: true,
      filePath: url,
      sourceMapOptions: { compiledFilename: url },
    });
    const map = Buffer.from(JSON.stringify(sourceMap)).toString("base64");
    return `${code}\n//# sourceMappingURL=data:application/json;base64,${map}`;
  } catch (error) {
    const { loc, message } = error as SyntaxError & { loc?: { line: number; column: number } };
    if (!loc) throw error;
    const reason = message.replace(`Error transforming ${url}: `, "").replace(/ \(\d+:\d+\)$/, "");
    throw errorAt(path, loc, new SyntaxError(reason));
  }
}
