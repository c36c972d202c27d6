import { describe, expect, it } from "vitest";
import { ffmpegs } from "../support/ffmpeg.js";
import { convert, level, mix, RATE, saveWav, tone } from "./support.js";

const [low, high] = [500, 2000].map((hertz) => saveWav(1, tone(hertz)));
const most = (samples, value) => samples.reduce((worst, _, at) => Math.max(worst, Math.abs(value(at))), 0);

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it("multiplies by volume and fades, and ends a fade where the sound or the film does", async () => {
    const sounds = [
      { file: low, at: 0.5, from: 0.2, volume: 0.5, fadeIn: 0.2, fadeOut: 0.2 },
      { file: high, at: 1, repeat: "loop", to: 0.25, fadeOut: 1 },
    ];
    const { left, warnings } = await mix(ffmpeg, sounds, 3);
    for (const [time, wanted] of [
      [0.48, 0],
      [0.55, 0.0625],
      [0.9, 0.25],
      [1.05, 0.25],
      [1.2, 0.125],
      [1.32, 0],
    ]) {
      expect(level(left, 500, time)).toBeCloseTo(wanted, 2);
    }
    for (const [time, wanted] of [
      [0.98, 0],
      [1.25, 0.5],
      [1.98, 0.5],
      [2.5, 0.25],
      [2.9, 0.05],
    ]) {
      expect(level(left, 2000, time)).toBeCloseTo(wanted, 2);
    }
    expect([left.length, warnings]).toEqual([3 * RATE, []]);
  });

  it("ducks all through a voice, and eases in and out", async () => {
    const sounds = [
      { file: low, repeat: "loop", volume: 0.8, duck: 0.25 },
      { file: high, at: 1.5, isVoice: true, duck: 0.5 },
    ];
    const { left } = await mix(ffmpeg, sounds, 4);
    for (const [time, wanted] of [
      [1.2, 0.4],
      [1.375, 0.25],
      [1.52, 0.1],
      [2.48, 0.1],
      [2.75, 0.25],
      [3.02, 0.4],
    ]) {
      expect(level(left, 500, time)).toBeCloseTo(wanted, 2);
    }
    expect(level(left, 2000, 2)).toBeCloseTo(0.5, 2);
  });

  it("loops with no gap and no drift, whatever the file's padding and rate", async () => {
    // This is 101 whole waves, and not a whole count of samples at the rate of the mix.
    const hertz = (101 * 44_100) / 10_007;
    const loops = convert(saveWav(10_007.5 / 44_100, tone(hertz), 44_100), [
      ["a.wav", ""],
      ["a.mp3", "-b:a 256k"],
      ["a.m4a", "-b:a 200k"],
    ]);
    for (const file of loops) {
      const { left } = await mix(ffmpeg, [{ file, repeat: "loop" }], 601, [599, 601]);
      const error = (at) => left[at] - 0.5 * Math.sin(2 * Math.PI * hertz * (599 + at / RATE));
      expect(most(left, error), file).toBeLessThan(0.06);
    }
  });

  it("limits a mix that would clip, smoothly and only there, and says so", async () => {
    const { left, warnings } = await mix(
      ffmpeg,
      [
        { file: low, repeat: "loop" },
        { file: low, at: 1.5, volume: 3 },
      ],
      3,
    );
    expect(warnings).toEqual([expect.stringMatching(/would clip, most at [12]\.\d+ s \(2\.00 times/)]);
    expect(most(left, (at) => left[at])).toBeLessThanOrEqual(1);
    expect([1.4, 2, 2.6].map((time) => level(left, 500, time).toFixed(2))).toEqual(["0.50", "0.95", "0.50"]);
    // Clipping would add odd harmonics, and so would a gain that jumps.
    for (const time of [1.47, 1.52, 2, 2.53]) expect(level(left, 1500, time)).toBeLessThan(0.002);
  });

  it("gives for any part of a film exactly that part of the whole mix", async () => {
    const sounds = [
      { file: low, at: -0.3, repeat: "loop", duck: 0.3, fadeIn: 1, fadeOut: 2 },
      { file: high, at: 1.2, volume: 2.5, isVoice: true },
    ];
    const whole = await mix(ffmpeg, sounds, 4.5);
    for (const [from, to] of [
      [1 / 29.97, 1.1],
      [1.2345, 3.9],
      [2.3, 4.5],
    ]) {
      const part = whole.left.subarray(Math.round(from * RATE), Math.round(to * RATE));
      const { left } = await mix(ffmpeg, sounds, 4.5, [from, to]);
      expect([left.length, most(left, (at) => left[at] - part[at])]).toEqual([part.length, 0]);
    }
  });
});

it("keeps one mono file mono, sample for sample, and the sides of a stereo one apart", async () => {
  const [[, ffmpeg]] = ffmpegs;
  const mono = await mix(ffmpeg, [{ file: low }], 1);
  expect(mono.channels).toBe(1);
  expect(most(mono.left, (at) => mono.left[at] - 0.5 * Math.sin((2 * Math.PI * 500 * at) / RATE))).toBeLessThan(
    2 ** -14,
  );
  const [file] = convert(low, [["right.wav", "-af pan=stereo|c1=c0"]]);
  const { left, right } = await mix(ffmpeg, [{ file }], 1);
  expect([left, right].map((side) => level(side, 500, 0.5).toFixed(3))).toEqual(["0.000", "0.500"]);
});

it.each([{ volume: -1 }, { at: Number.NaN }, { from: 2, to: 1 }])("refuses %j", async (fields) => {
  await expect(mix("ffmpeg", [{ file: low, ...fields }], 1)).rejects.toThrow(/sound\.wav: "\w+" must be/);
});
