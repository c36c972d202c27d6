import { constants, copyFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { soundCheckArguments } from "./ffmpeg-arguments.js";
import { FfmpegError, FfmpegProcess } from "./ffmpeg-process.js";
import { writing } from "./output-files.js";

/** Gives a copy of the sound file, which stays as it is if the user saves theirs during the render. */
export async function keepSound(ffmpeg: string, file: string, scratch: string): Promise<string> {
  await checkSound(ffmpeg, file);
  const copy = join(scratch, `sound${extname(file)}`);
  await writing(copy, () => copyFile(file, copy, constants.COPYFILE_FICLONE));
  return copy;
}

/** Throws an InputError unless ffmpeg can decode the start of the file. */
export async function checkSound(ffmpeg: string, file: string): Promise<void> {
  try {
    await new FfmpegProcess(ffmpeg, soundCheckArguments(file)).finish();
  } catch (error) {
    if (!(error instanceof FfmpegError)) throw error;
    const [reason] = error.stderr.split(/\.?$/m);
    throw new InputError({
      location: { file },
      message: `ffmpeg finds no sound in this file (${reason}). Name a sound file, such as a WAV or an MP3.`,
    });
  }
}
