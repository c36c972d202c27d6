// Each sample is a pure function of its place on the film's clock, so any part of a mix is that part of the whole.
import { open } from "node:fs/promises";
import type { MixedSound } from "../scene/soundtrack.js";
import { type Decoded, SAMPLE_RATE } from "./decode.js";

/** Other sounds make way before a voice starts, and come back more slowly. These are seconds. */
export const DUCKING = { before: 0.25, after: 0.5 };

export const toSamples = (seconds: number): number => Math.round(seconds * SAMPLE_RATE);

/** A sound's place in the mix. Times are in samples. */
export interface Placed {
  sound: MixedSound;
  source: Decoded;
  start: number;
  end: number;
  /** Where its part starts in the source. */
  from: number;
  /** The length of that part. It need not be whole, so that a loop does not drift. */
  period: number;
}

/** Gives nothing if the sound's part is empty. */
export function place(sound: MixedSound, source: Decoded, filmEnd: number): Placed | undefined {
  const [start, from] = [toSamples(sound.at ?? 0), toSamples(sound.from ?? 0)];
  const period = Math.min(source.length, (sound.to ?? Infinity) * SAMPLE_RATE) - (sound.from ?? 0) * SAMPLE_RATE;
  if (period < 1 || from >= source.count) return undefined;
  const last = sound.during ? toSamples(sound.during[1]) : filmEnd;
  const end = sound.repeat === "loop" ? last : Math.min(last, start + Math.round(period));
  return { sound, source, start, end, from, period };
}

/** The sum of the sounds over `count` samples from `first`, with the channels interleaved. */
export async function mixSamples(
  all: readonly Placed[],
  first: number,
  count: number,
  channels: number,
): Promise<Float32Array> {
  const sum = new Float32Array(count * channels);
  let voiced: Float32Array | undefined;
  for (const placed of all) {
    const earliest = toSamples(placed.sound.during?.[0] ?? 0);
    const [from, to] = [Math.max(earliest, first, placed.start), Math.min(first + count, placed.end)];
    if (from >= to) continue;
    const { duck = 1, isVoice } = placed.sound;
    const gains = fades(placed, from, to);
    if (duck !== 1 && !isVoice) {
      voiced ??= voicePresence(all, first, count);
      for (let at = 0; at < gains.length; at++) gains[at] *= 1 + (duck - 1) * voiced[from - first + at];
    }
    const samples = await playedSamples(placed, from - placed.start, to - placed.start);
    addScaled(sum.subarray((from - first) * channels), channels, samples, gains);
  }
  return sum;
}

/** A mono sound goes to both sides at its own level. */
function addScaled(sum: Float32Array, channels: number, samples: Float32Array, gains: Float32Array): void {
  const step = samples.length / gains.length;
  for (let channel = 0; channel < channels; channel++) {
    const side = Math.min(channel, step - 1);
    for (let at = 0; at < gains.length; at++) {
      const sample = samples[at * step + side];
      if (Number.isFinite(sample)) sum[at * channels + channel] += gains[at] * sample;
    }
  }
}

function fades({ sound, start, end }: Placed, from: number, to: number): Float32Array {
  const gains = new Float32Array(to - from).fill(sound.volume ?? 1);
  const [rise, fall] = [sound.fadeIn, sound.fadeOut].map((seconds = 0) => toSamples(seconds));
  for (let at = from; at < Math.min(to, start + rise); at++) gains[at - from] *= (at - start) / rise;
  for (let at = Math.max(from, end - fall); at < to; at++) gains[at - from] *= (end - at) / fall;
  return gains;
}

/** This is 1 while a voice plays, and eases to 0 on both sides. */
function voicePresence(all: readonly Placed[], first: number, count: number): Float32Array {
  const presence = new Float32Array(count);
  const [before, after] = [toSamples(DUCKING.before), toSamples(DUCKING.after)];
  for (const { sound, start, end } of all) {
    if (!sound.isVoice || end <= start) continue;
    for (let at = Math.max(first, start - before); at < Math.min(first + count, end + after); at++) {
      const share = Math.min(1, 1 + (at - start) / before, 1 + (end - at) / after);
      // Between two voices that are close, the two ramps multiply, so that they meet with no corner.
      presence[at - first] += (1 - presence[at - first]) * share * share * (3 - 2 * share);
    }
  }
  return presence;
}

/** What the sound plays between two times, which count from its own start. */
async function playedSamples({ source, from, period }: Placed, first: number, end: number): Promise<Float32Array> {
  const { channels } = source;
  const played = new Float32Array((end - first) * channels);
  const whole = period < end - first ? await readSamples(source, from, Math.ceil(period) + 1) : undefined;
  for (let at = first, pass = Math.max(0, Math.floor(first / period) - 1); at < end; pass++) {
    const offset = at - Math.round(pass * period);
    const count = Math.min(end, Math.round((pass + 1) * period)) - at;
    if (count <= 0) continue;
    const part = whole?.subarray(offset * channels, (offset + count) * channels);
    played.set(part ?? (await readSamples(source, from + offset, count)), (at - first) * channels);
    at += count;
  }
  return played;
}

/** Past the source's end there is silence. */
async function readSamples(source: Decoded, first: number, count: number): Promise<Float32Array> {
  const { path, offset, channels } = source;
  const samples = new Float32Array(count * channels);
  const file = await open(path);
  try {
    await file.read(new Uint8Array(samples.buffer), 0, samples.byteLength, offset + 4 * channels * first);
  } finally {
    await file.close();
  }
  // A loop of another rate is at times a sample longer than its source, and silence there would click.
  const end = (source.count - first) * channels;
  if (end > 0) samples.copyWithin(end, end - channels, end);
  return samples;
}
