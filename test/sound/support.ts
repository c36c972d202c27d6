import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { prepareMix } from "../../src/sound/mix-file.js";
import { bundledFfmpeg, wav } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";

// Sounds are shared by the tests of a file.
const shared = mkdtempSync(join(tmpdir(), "keyray-test-"));
afterAll(() => rmSync(shared, { recursive: true }));
const newFolder = () => mkdtempSync(join(shared, "sound-"));

export const RATE = 48_000;
/** The `wav` helper's full scale. */
export const UNIT = 32_000 / 32_768;

export const tone =
  (hertz, level = 0.5) =>
  (time) =>
    (level / UNIT) * Math.sin(2 * Math.PI * hertz * time);

/** It rises in pitch, so it matches itself at only one delay. */
export const sweep = (time) => tone(300 + 900 * time)(time);

export function saveWav(seconds, wave, rate = RATE) {
  const path = join(newFolder(), "sound.wav");
  writeFileSync(path, wav(seconds, wave, rate));
  return path;
}

/** Converts a file to each `[name, options]`, in one run. */
export function convert(source, outputs, ffmpeg = bundledFfmpeg) {
  const folder = newFolder();
  const args = outputs.flatMap(([name, options]) => [...options.split(" ").filter(Boolean), join(folder, name)]);
  execFileSync(ffmpeg, ["-v", "error", "-i", source, ...args]);
  return outputs.map(([name]) => join(folder, name));
}

export async function mix(ffmpeg, sounds, duration, [from, to] = [0, duration]) {
  const warnings = [];
  const options = { ffmpeg, warn: (message) => warnings.push(message) };
  const { path, channels } = await (await prepareMix(sounds, { from, to, duration }, scratchFolder(), options))();
  const all = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
  const side = (channel) =>
    Float32Array.from({ length: all.length / channels }, (_, at) => all[at * channels + channel]);
  return { left: side(0), right: side(channels - 1), channels, warnings };
}

/** The amplitude of one frequency, over the 20 ms around a time. */
export function level(samples, hertz, time) {
  let [real, imaginary] = [0, 0];
  for (let at = Math.round(time * RATE) - 480, end = at + 960; at < end; at++) {
    real += samples[at] * Math.cos((2 * Math.PI * hertz * at) / RATE);
    imaginary += samples[at] * Math.sin((2 * Math.PI * hertz * at) / RATE);
  }
  return Math.hypot(real, imaginary) / 480;
}

/** How many seconds later than `time` the sweep starts, and how many times louder it is. */
export function findSweep(samples, time) {
  const wanted = Float32Array.from({ length: 0.15 * RATE }, (_, at) => UNIT * sweep(at / RATE));
  const energy = wanted.reduce((sum, value) => sum + value * value, 0);
  let best = { late: 0, gain: 0 };
  for (let late = -1500; late <= 1500; late += 2) {
    let sum = 0;
    for (let at = 0, start = Math.round(time * RATE) + late; at < wanted.length; at++)
      sum += wanted[at] * (samples[start + at] ?? 0);
    if (sum / energy > best.gain) best = { late: late / RATE, gain: sum / energy };
  }
  return best;
}
