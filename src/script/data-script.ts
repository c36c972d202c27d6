// A script that a program gives as data is read as a JSON file that is on no disk, under the script's name and a suffix.
// So resume, the studio and the farm treat it as they do any file, and none of them needs the code that made it.
import { resolve } from "node:path";
import { diskFiles } from "../assets/disk-files.js";
import { fileError } from "../assets/reading.js";
import type { FileSource } from "../base/files.js";
import type { LoadOptions } from "./loaded-scene.js";
import { Place, type Placed, ScriptFile } from "./place.js";
import { plainData } from "./plain-data.js";
import type { YamlMap } from "./yaml/values.js";

const SUFFIX = "#data";

export const isModulePath = (path: string): boolean => /\.m?[jt]s$/i.test(path);

export const dataPath = (file: string): string => `${file}${SUFFIX}`;

export const isDataPath = (path: string): boolean => path.endsWith(SUFFIX);

/** Returns the name that messages give a script. */
export const scriptName = (path: string): string => (isDataPath(path) ? path.slice(0, -SUFFIX.length) : path);

export const dataBytes = (file: string, script: unknown): Uint8Array =>
  Buffer.from(JSON.stringify(plainData(file, script)));

/** Returns the arguments that load `options.script` as a file. */
export function asDataFile<Options extends LoadOptions>(
  file: string,
  options: Options,
): [file: string, options: Options] {
  const { script, files: others = diskFiles } = options;
  const [path, bytes] = [dataPath(file), dataBytes(file, script)];
  const files: FileSource = { read: async (name) => (resolve(name) === resolve(path) ? bytes : others.read(name)) };
  return [path, { ...options, script: undefined, files }];
}

/** The data is checked again, because a farm's worker gets it from another machine. */
export function readData(path: string, text: string): Placed<YamlMap> {
  const file = scriptName(path);
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw fileError(file, "The script's data is not JSON.");
  }
  const script = new ScriptFile(file, text);
  script.isData = true;
  return { value: plainData(file, parsed), place: new Place(script) };
}
