import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writing } from "../base/file-errors.js";
import { type DecodeOptions, decodeSounds, SAMPLE_RATE, soundFileSize, unreadable } from "./decode.js";
import { readSoundHeader } from "./header.js";

/**
 * How many seconds each file plays for in a mix. ffmpeg is asked for only if a header does not tell, and then takes
 * many files in one run. Throws an InputError that names a file with no sound in it.
 */
export async function soundLengths(
  files: readonly string[],
  findFfmpeg: () => Promise<string>,
  options: Omit<DecodeOptions, "ffmpeg">,
): Promise<number[]> {
  const lengths = new Map<string, number | undefined>();
  for (const file of new Set(files)) lengths.set(file, await statedLength(file));
  const unknown = [...lengths.keys()].filter((file) => lengths.get(file) === undefined);
  if (unknown.length > 0) {
    const decoded = await decodedLengths(unknown, Infinity, { ...options, ffmpeg: await findFfmpeg() });
    for (const [index, file] of unknown.entries()) lengths.set(file, decoded[index]);
  }
  return files.map((file) => lengths.get(file) ?? 0);
}

/** Throws an InputError unless ffmpeg can decode the start of the file. */
export async function checkSound(ffmpeg: string, file: string): Promise<void> {
  await decodedLengths([file], 0.1, { ffmpeg, warn: () => {} });
}

async function statedLength(file: string): Promise<number | undefined> {
  await soundFileSize(file);
  try {
    return readSoundHeader(file)?.seconds;
  } catch (error) {
    throw unreadable(file, error);
  }
}

async function decodedLengths(files: readonly string[], seconds: number, options: DecodeOptions): Promise<number[]> {
  const folder = await writing(tmpdir(), () => mkdtemp(join(tmpdir(), "keyray-sound-")));
  try {
    const requests = files.map((file, index) => ({ file, input: file, output: join(folder, `${index}`), seconds }));
    return (await decodeSounds(requests, options)).map(({ length }) => length / SAMPLE_RATE);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
