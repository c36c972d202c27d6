import { access, appendFile, constants, copyFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { writing } from "../base/file-errors.js";
import { LIMITS } from "../base/limits.js";
import { append } from "../base/lists.js";
import { formatCount } from "../base/wording.js";
import type { Excerpt, MixedSound, Sound } from "../scene/soundtrack.js";
import {
  type Decoded,
  type DecodeOptions,
  type DecodeRequest,
  decodeSounds,
  SAMPLE_RATE,
  soundError,
  soundFileSize,
  unreadable,
} from "./decode.js";
import { readSoundHeader } from "./header.js";
import { BLOCK, LOOK_AROUND, limit } from "./limiter.js";
import { DUCKING, mixSamples, type Placed, place, toSamples } from "./mixer.js";

/** A larger file is most likely a video, whose sound is far smaller than a copy of it. */
const LARGEST_COPY = 256 * 2 ** 20;
/** This many samples are mixed at a time. */
const CHUNK = 2000 * BLOCK;
/** In seconds, how far from a sound it can change the mix, by ducking others or through the limiter. */
const REACH = Math.max(DUCKING.before, DUCKING.after) + LOOK_AROUND / SAMPLE_RATE;

/** Raw 32-bit floats at `SAMPLE_RATE`. */
export interface MixFile {
  path: string;
  channels: number;
}

/**
 * Takes what it needs of every file, so that the user may save them again, and refuses those that are plainly bad.
 * Gives the slow rest of the work, which decodes and mixes them. All that it writes goes in `folder`.
 */
export async function prepareMix(
  sounds: readonly MixedSound[],
  excerpt: Excerpt,
  folder: string,
  options: DecodeOptions,
): Promise<() => Promise<MixFile>> {
  checkSounds(sounds);
  const uses = new Map<string, Sound[]>();
  for (const sound of sounds) append(uses, sound.file, sound);
  const [now, later]: DecodeRequest[][] = [[], []];
  for (const [index, [file, own]] of [...uses].entries()) {
    const size = await soundFileSize(file);
    await access(file, constants.R_OK).catch((error) => Promise.reject(unreadable(file, error)));
    const copy = size <= LARGEST_COPY ? join(folder, `copy-${index}${extname(file)}`) : undefined;
    if (copy) await writing(copy, () => copyFile(file, copy, constants.COPYFILE_FICLONE));
    const header = readSoundHeader(copy ?? file);
    const seconds = Math.max(...own.map((sound) => secondsNeeded(sound, excerpt)));
    const request = { file, input: file, output: join(folder, `decoded-${index}`), seconds, stated: header?.seconds };
    if (!header || !copy) now.push(request);
    else if (uses.size === 1 || own.some((sound) => isNear(sound, header.seconds, excerpt))) {
      later.push({ ...request, input: copy });
    }
  }
  const early = await decodeSounds(now, options);
  return async () => {
    const decoded = [...early, ...(await decodeSounds(later, options))];
    const sources = new Map([...now, ...later].map(({ file }, index) => [file, decoded[index]]));
    const mix = { path: join(folder, "mix"), channels: uses.size === 1 ? decoded[0].channels : 2 };
    const clipping = await writeMix(placeAll(sounds, sources, excerpt, options.warn), excerpt, mix, options.signal);
    // A loud recording overshoots a little by itself, once it is decoded.
    const isAsRecorded = sounds.length === 1 && (sounds[0].volume ?? 1) <= 1;
    if (clipping && !(isAsRecorded && clipping.peak < 1.25)) {
      const [time, times] = [clipping.time.toFixed(2), clipping.peak.toFixed(2)];
      options.warn(
        `The sound would clip, most at ${time} s (${times} times full scale), so it is limited. Lower a volume.`,
      );
    }
    return mix;
  };
}

function checkSounds(sounds: readonly Sound[]): void {
  if (sounds.length > LIMITS.sounds)
    throw new InputError(`A film may have at most ${formatCount(LIMITS.sounds)} sounds.`);
  for (const { file, at = 0, from = 0, to = Infinity, volume = 1, fadeIn = 0, fadeOut = 0, duck = 1 } of sounds) {
    if (!Number.isFinite(at)) throw soundError(file, '"at" must be a number.');
    for (const [name, value] of Object.entries({ from, volume, fadeIn, fadeOut, duck })) {
      if (!(value >= 0 && value <= LIMITS.number)) throw soundError(file, `"${name}" must be a number of 0 or more.`);
    }
    if (!(to > from)) throw soundError(file, '"to" must be later than "from".');
  }
}

/** The second to spare keeps the end of what is decoded from passing for the end of the sound. */
function secondsNeeded({ at = 0, from = 0, to = Infinity }: Sound, { duration }: Excerpt): number {
  return Math.min(to, from + Math.max(0, duration - at)) + 1;
}

function isNear({ at = 0, repeat }: Sound, seconds: number | undefined, { from, to }: Excerpt): boolean {
  return at < to + REACH && (repeat === "loop" || at + (seconds ?? Infinity) > from - REACH);
}

function placeAll(
  sounds: readonly MixedSound[],
  sources: ReadonlyMap<string, Decoded>,
  { duration }: Excerpt,
  warn: (message: string) => void,
): Placed[] {
  return sounds.flatMap((sound) => {
    const { file, at = 0, from, during } = sound;
    const source = sources.get(file);
    const placed = source && place(sound, source, toSamples(duration));
    if (during && at >= during[1]) warn(`${file} starts when its scene is over, so it is not heard.`);
    else if (at >= duration) warn(`${file} starts at ${at} s, when the film is over, so it is not heard.`);
    else if (source && !placed) warn(`${file} has nothing to play from ${from ?? 0} s on, so it is not heard.`);
    return placed ?? [];
  });
}

/** Gives the highest peak, if the limiter had to bring one down. */
async function writeMix(
  placed: readonly Placed[],
  excerpt: Excerpt,
  { path, channels }: MixFile,
  signal?: AbortSignal,
): Promise<{ time: number; peak: number } | undefined> {
  const [first, end] = [toSamples(excerpt.from), toSamples(excerpt.to)];
  let highest: { time: number; peak: number } | undefined;
  for (let chunk = first - (first % BLOCK); chunk < end; chunk += CHUNK) {
    signal?.throwIfAborted();
    const start = chunk - LOOK_AROUND;
    const samples = await mixSamples(placed, start, CHUNK + 2 * LOOK_AROUND, channels);
    const peaks = limit(samples, channels);
    const [from, to] = [Math.max(first, chunk) - start, Math.min(end, chunk + CHUNK) - start];
    for (let block = Math.floor(from / BLOCK); block * BLOCK < to; block++) {
      if (peaks[block] > (highest?.peak ?? 1))
        highest = { time: (start + block * BLOCK) / SAMPLE_RATE, peak: peaks[block] };
    }
    const bytes = new Uint8Array(samples.buffer).subarray(4 * channels * from, 4 * channels * to);
    await writing(path, () => appendFile(path, bytes));
  }
  return highest;
}
