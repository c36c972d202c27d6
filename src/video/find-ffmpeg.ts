import { accessSync, chmodSync, constants } from "node:fs";
import { createRequire } from "node:module";
import { FfmpegError, FfmpegProcess } from "./ffmpeg-process.js";

const require = createRequire(import.meta.url);

/** The first that runs of: the one named, FFMPEG_BIN, ffmpeg-static's, PATH's and @ffmpeg-installer's. */
export async function findFfmpeg(named: string | undefined, warn: (message: string) => void): Promise<string> {
  for (const program of [named, process.env.FFMPEG_BIN]) {
    if (!program) continue;
    const failure = await tryRunning(program);
    if (!failure) return program;
    // The user chose this one, and it is there: what it has to say matters more than a stand-in.
    if (failure instanceof FfmpegError && failure.started) throw failure;
    warn(`${failure.message} Looking for another.`);
  }
  for (const locate of [() => packaged("ffmpeg-static"), () => "ffmpeg", () => packaged("@ffmpeg-installer/ffmpeg")]) {
    const program = locate();
    if (program && !(await tryRunning(program))) return program;
  }
  throw new Error(
    "A video needs ffmpeg, and none was found that runs. Install it, or name it with --ffmpeg or FFMPEG_BIN. " +
      "A sequence such as frames/%04d.png needs none.",
  );
}

async function tryRunning(program: string): Promise<Error | undefined> {
  try {
    await new FfmpegProcess(program, ["-version"]).finish();
    return undefined;
  } catch (error) {
    return error as Error;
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
