import { accessSync, chmodSync, constants } from "node:fs";
import { createRequire } from "node:module";
import { FfmpegError, FfmpegProcess, outputOf } from "./ffmpeg-process.js";

const require = createRequire(import.meta.url);

export interface Ffmpeg {
  program: string;
  /** It says this of its own release, its libraries and how it was built. */
  version: string;
}

/** One run of a program tells all this. A wrapper that gives no list has no `encoders`. */
type Report = { version: string; encoders: string[] } | Error;

const earlyReports = new Map<string, Promise<Report>>();

/** ffmpeg takes a while to start, and a command can read its script meanwhile. The next search takes the answer. */
export function startFindingFfmpeg(named: string | undefined): void {
  const program = named || process.env.FFMPEG_BIN || "ffmpeg";
  earlyReports.set(program, reportOf(program));
}

export const findFfmpeg = async (...args: Parameters<typeof chooseFfmpeg>): Promise<string> =>
  (await chooseFfmpeg(...args)).program;

/** The first that runs and has the encoders, of: the one named, FFMPEG_BIN, PATH's, and those of two npm packages. */
export async function chooseFfmpeg(
  named: string | undefined,
  warn: (message: string) => void,
  encoders: readonly string[] = [],
): Promise<Ffmpeg> {
  let lack: string | undefined;
  for (const program of [named, process.env.FFMPEG_BIN]) {
    if (!program) continue;
    const found = await probe(program, encoders);
    if (!(found instanceof Error)) return found;
    // The user chose this one, and it is there: what it has to say matters more than a stand-in.
    if (found instanceof FfmpegError && found.started) throw found;
    if (found instanceof MissingEncoder) lack ??= found.message;
    warn(`${found.message} Looking for another.`);
  }
  for (const locate of [() => "ffmpeg", () => packaged("ffmpeg-static"), () => packaged("@ffmpeg-installer/ffmpeg")]) {
    const program = locate();
    if (!program) continue;
    const found = await probe(program, encoders);
    if (!(found instanceof Error)) return found;
    if (found instanceof MissingEncoder) lack ??= found.message;
  }
  const problem = lack
    ? `${lack} Choose another format, or install an ffmpeg that has it`
    : "A video needs ffmpeg, and none was found that runs. Install it";
  throw new Error(
    `${problem}, or name one with --ffmpeg or FFMPEG_BIN. A sequence such as frames/%04d.png needs none.`,
  );
}

class MissingEncoder extends Error {}

/** Gives the program, or the reason why it will not do. */
async function probe(program: string, wanted: readonly string[]): Promise<Ffmpeg | Error> {
  const report = await (earlyReports.get(program) ?? reportOf(program));
  earlyReports.delete(program);
  if (report instanceof Error) return report;
  const { version, encoders } = report;
  const missing = encoders.length > 0 && wanted.find((name) => !encoders.includes(name));
  return missing
    ? new MissingEncoder(`ffmpeg (${program}) has no ${missing} encoder, which this video needs.`)
    : { program, version };
}

async function reportOf(program: string): Promise<Report> {
  try {
    const run = new FfmpegProcess(program, ["-encoders"]);
    await run.finish();
    const encoders = Array.from(run.stdout.matchAll(/^ ?[VAS][A-Z.]{5} (\w\S*)/gm), ([, name]) => name);
    // The banner has the version, unless a wrapper hides it.
    return { version: run.stderr || (await outputOf(program, ["-version"])), encoders };
  } catch {
    // A wrapper that gives no list gets the benefit of the doubt, if it runs at all.
    return outputOf(program, ["-version"]).then(
      (version) => ({ version, encoders: [] }),
      (error) => error,
    );
  }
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
