// What a module threw, and where in the user's files that was.
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { inspect, types } from "node:util";
import type { Location } from "../../base/errors.js";
import type { ImportedFile } from "./hooks.js";

export interface Thrown {
  message: string;
  stack: string;
}

export function describeThrown(error: unknown): Thrown {
  if (!types.isNativeError(error) && !(error instanceof Error)) {
    return { message: `The module threw ${inspect(error)}.`, stack: "" };
  }
  return {
    message: error.name === "Error" ? error.message : `${error.name}: ${error.message}`,
    stack: `${error.stack}`,
  };
}

export function locateThrown({ message, stack }: Thrown, files: readonly ImportedFile[]): Location | undefined {
  const places = stack.split("\n").flatMap((line) => files.flatMap(({ path }) => placeIn(line, path) ?? []));
  const found = places.find(({ column }) => column !== undefined) ?? places[0];
  return found ?? (message.startsWith("SyntaxError") ? findSyntaxError(files) : undefined);
}

/** A stack names a file by its path or by its URL. */
function placeIn(stackLine: string, file: string): Location | undefined {
  const [, name, line, column] = /^(.*?):(\d+)(?::(\d+))?\)?$/.exec(stackLine) ?? [];
  if (!name?.endsWith(file) && !name?.endsWith(pathToFileURL(file).href)) return undefined;
  return { file, line: Number(line), column: column === undefined ? undefined : Number(column) };
}

/** Node keeps the place of a module's syntax error out of its stack, but prints it when asked to check the code. */
function findSyntaxError(files: readonly ImportedFile[]): Location | undefined {
  for (const { path, code } of files.toReversed()) {
    if (code === undefined) continue;
    const { stderr } = spawnSync(process.execPath, ["--check", "--input-type=module"], { input: code });
    const [, line] = /^\[stdin\]:(\d+)/m.exec(String(stderr)) ?? [];
    if (line) return { file: path, line: Number(line) };
  }
  return undefined;
}
