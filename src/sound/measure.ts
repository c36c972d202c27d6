import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { writing } from "../base/file-errors.js";
import { findFfmpeg } from "../media/find-ffmpeg.js";
import type { Sound } from "../scene/soundtrack.js";
import { type DecodeOptions, decodeSounds, SAMPLE_RATE, soundError } from "./decode.js";
import { soundHeaderOf } from "./header.js";

interface MeasureOptions {
  /** The one to try first. */
  ffmpeg?: string;
  warn(message: string): void;
}

/** How many seconds a file plays for in a mix. ffmpeg is looked for only if the header does not tell. */
export async function soundLength(file: string, bytes: Uint8Array, { ffmpeg, warn }: MeasureOptions): Promise<number> {
  const stated = soundHeaderOf(bytes)?.seconds;
  if (stated !== undefined) return stated;
  // What is wrong with the sound is said when it is mixed.
  return decodedLength(file, Infinity, { ffmpeg: await findFfmpeg(ffmpeg, warn), warn: () => {} }, bytes);
}

/** The sound as a voice, whose `to` says where it ends. */
export async function voiceOf(sound: Sound, bytes: Uint8Array, options: MeasureOptions): Promise<Sound> {
  const { file, from = 0, to = Infinity } = sound;
  const length = await soundLength(file, bytes, options);
  if (from >= length) throw soundError(file, `It lasts ${length.toFixed(2)} s, so it has nothing from ${from} s on.`);
  return { ...sound, to: Math.min(to, length), isVoice: true };
}

/** Throws an InputError unless ffmpeg can decode the start of the file. */
export async function checkSound(ffmpeg: string, file: string): Promise<void> {
  await decodedLength(file, 0.1, { ffmpeg, warn: () => {} });
}

/** `bytes` stand for a file that may not be on this disk. */
async function decodedLength(
  file: string,
  seconds: number,
  options: DecodeOptions,
  bytes?: Uint8Array,
): Promise<number> {
  const folder = await writing(tmpdir(), () => mkdtemp(join(tmpdir(), "keyray-sound-")));
  try {
    const input = bytes ? join(folder, `copy${extname(file)}`) : file;
    if (bytes) await writing(input, () => writeFile(input, bytes));
    const [{ length }] = await decodeSounds([{ file, input, output: join(folder, "decoded"), seconds }], options);
    return length / SAMPLE_RATE;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
