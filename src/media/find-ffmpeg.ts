import { accessSync, chmodSync, constants } from "node:fs";
import { createRequire } from "node:module";
import { FfmpegError, outputOf } from "./ffmpeg-process.js";

const require = createRequire(import.meta.url);

const earlyLists = new Map<string, Promise<string | undefined>>();

/** ffmpeg takes a while to start, and a command can read its script meanwhile. The next `findFfmpeg` takes the answer. */
export function startFindingFfmpeg(named: string | undefined): void {
  const program = named || process.env.FFMPEG_BIN || "ffmpeg";
  earlyLists.set(program, encoderList(program));
}

/** The first that runs and has the encoders, of: the one named, FFMPEG_BIN, PATH's, and those of two npm packages. */
export async function findFfmpeg(
  named: string | undefined,
  warn: (message: string) => void,
  encoders: readonly string[] = [],
): Promise<string> {
  let lack: string | undefined;
  for (const program of [named, process.env.FFMPEG_BIN]) {
    if (!program) continue;
    const failure = await probe(program, encoders);
    if (!failure) return program;
    // The user chose this one, and it is there: what it has to say matters more than a stand-in.
    if (failure instanceof FfmpegError && failure.started) throw failure;
    if (failure instanceof MissingEncoder) lack ??= failure.message;
    warn(`${failure.message} Looking for another.`);
  }
  for (const locate of [() => "ffmpeg", () => packaged("ffmpeg-static"), () => packaged("@ffmpeg-installer/ffmpeg")]) {
    const program = locate();
    if (!program) continue;
    const failure = await probe(program, encoders);
    if (!failure) return program;
    if (failure instanceof MissingEncoder) lack ??= failure.message;
  }
  const problem = lack
    ? `${lack} Choose another format, or install an ffmpeg that has it`
    : "A video needs ffmpeg, and none was found that runs. Install it";
  throw new Error(
    `${problem}, or name one with --ffmpeg or FFMPEG_BIN. A sequence such as frames/%04d.png needs none.`,
  );
}

class MissingEncoder extends Error {}

/** Why the program will not do, if it will not. */
async function probe(program: string, encoders: readonly string[]): Promise<Error | undefined> {
  // A wrapper that gives no list gets the benefit of the doubt, if it runs at all.
  const list = await (earlyLists.get(program) ?? encoderList(program));
  earlyLists.delete(program);
  if (list === undefined) {
    return outputOf(program, ["-version"]).then(
      () => undefined,
      (error) => error,
    );
  }
  const listed = Array.from(list.matchAll(/^ ?[VAS][A-Z.]{5} (\w\S*)/gm), ([, name]) => name);
  const missing = listed.length > 0 && encoders.find((name) => !listed.includes(name));
  return missing
    ? new MissingEncoder(`ffmpeg (${program}) has no ${missing} encoder, which this video needs.`)
    : undefined;
}

function encoderList(program: string): Promise<string | undefined> {
  return outputOf(program, ["-hide_banner", "-encoders"]).catch(() => undefined);
}

/** The binary of an optional package, if it is installed and has one for this machine. */
function packaged(name: string): string | undefined {
  try {
    const exported: string | { path: string } = require(name);
    const path = typeof exported === "string" ? exported : exported.path;
    makeExecutable(path);
    return path;
  } catch {
    return undefined;
  }
}

/** The package's install script does this, where install scripts are allowed. */
function makeExecutable(path: string): void {
  try {
    accessSync(path, constants.X_OK);
  } catch {
    chmodSync(path, 0o755);
  }
}
