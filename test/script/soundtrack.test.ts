import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { AnimationManager, loadScript, loadSubtitles, loadVoice, renderClip } from "../../dist/index.js";
import { convert, findSweep, level, saveWav, sweep, tone } from "../sound/support.js";
import { bundledFfmpeg, decodeSound, ffmpegs, wav } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";
import { expectProblem, load } from "./support.js";

const srt = (text) => `1\n00:00:00,500 --> 00:00:02,500\n<i>${text}</i>\n`;
const FILES = { "v.wav": wav(1.01, tone(400)), "en.srt": srt("Hello"), "de.srt": srt("Grüß dich") };
const subtitlesOf = (path, track) =>
  String(execFileSync(bundledFfmpeg, ["-v", "error", "-i", path, "-map", `0:s:${track}`, "-f", "srt", "-"]));

function project(script) {
  const folder = scratchFolder({ ...FILES, "s.yaml": script });
  return async (output, { set, ...options } = {}) => {
    const [path, warnings] = [join(folder, output), []];
    const scene = await loadScript(join(folder, "s.yaml"), { set });
    const cache = join(folder, "cache");
    const result = await renderClip(scene, path, { threads: 1, cache, onWarning: (w) => warnings.push(w), ...options });
    return { ...result, path, warnings };
  };
}

describe("a script's mix", () => {
  const script = `size: 16x16
fps: 5
duration: 4
cues: { pop: 2.6123 }
overlay: {}
voice: { file: ${saveWav(1, tone(400, 0.3))}, at: 5f }
audio:
  - { file: ${saveWav(0.5, tone(3000), 44_100)}, volume: 0.4, repeat: loop, duck: 0.25, fadeIn: 500ms, fadeOut: 1s }
  - { file: ${saveWav(0.2, sweep)}, at: pop, volume: 0.5 }
`;

  it.each(ffmpegs)(
    "has each sound's start, level, fades and ducking, whole and in part, with %s",
    async (_, ffmpeg) => {
      const render = project(script);
      const [whole, part] = [await render("a.mov", { ffmpeg }), await render("b.mov", { ffmpeg, frames: [7, 18] })];
      expect([...whole.warnings, ...part.warnings]).toEqual([]);
      const samples = decodeSound(whole.path).map((sample) => sample * Math.SQRT1_2);
      const music = [0.25, 0.6, 1.5, 2.9, 3.75].map((time) => level(samples, 3000, time) / 0.2);
      expect(music).toEqual([0.5, 1, 0.25, 1, 0.25].map((share) => expect.closeTo(share, 2)));
      const voice = [0.98, 1.02, 1.98, 2.02].map((time) => level(samples, 400, time));
      expect(voice).toEqual([0, 0.3, 0.3, 0].map((wanted) => expect.closeTo(wanted, 2)));
      expect(findSweep(samples, 2.6123)).toEqual({ late: expect.closeTo(0, 4), gain: expect.closeTo(0.5, 2) });
      const bytes = (floats) => Buffer.from(floats.slice().buffer);
      expect(bytes(decodeSound(part.path)).equals(bytes(decodeSound(whole.path).subarray(67_200, 182_400)))).toBe(true);
    },
  );
});

describe("a voice", () => {
  it.each([
    ["voice: v.wav", 1.1],
    ["voice: {file: v.wav, at: 2, from: 0.51}", 2.5],
    ["voice: {file: v.wav, to: 0.3}", 0.3],
    ["voice: v.wav\nnodes: {a: {keys: [{at: 0, scale: 1}, {at: 3, scale: 2}]}}", 3],
    ["voice: v.wav\nduration: 5", 5],
    ["audio: [{file: v.wav, at: 2, to: 1}]", 1],
  ])("sets the duration of %j", async (text, duration) => {
    const { settings, warnings } = await load(`fps: 10\n${text}`, { files: FILES });
    expect([settings.duration, warnings]).toEqual([duration, []]);
  });

  it("is decoded if its header has no length", async () => {
    const [file] = convert(saveWav(0.6, sweep), [["v.au", ""]]);
    expect((await load("fps: 10\nvoice: v.au", { files: { "v.au": readFileSync(file) } })).settings.duration).toBe(0.6);
  });

  it("warns where the duration cuts it off", async () => {
    const { warnings } = await load("duration: 0.5\nvoice: v.wav", { files: FILES });
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/1.01 s, so it is cut/), location: { line: 2 } }]);
  });
});

it.each([
  ["voice: ▸gone.wav", /gone\.wav.*no such file/],
  ["voice: ▸en.srt", /finds no sound/],
  ["voice: {file: ▸v.wav, from: 2}", /lasts 1.01 s/],
  ["voice: {file: v.wav, ▸duck: 0.5}", /not a field of a voice/],
  ["audio: [v.wav, {file: ▸gone.wav}]", /no such file/],
  ["audio: [{file: v.wav, from: 2, to: ▸1}]", /later than "from"/],
  ["audio: [{file: v.wav, volume: ▸-6}]", /0 or more/],
  ["audio: [{file: v.wav, fadeIn: ▸-1s}]", /negative/],
  ["audio: [{file: v.wav, at: ▸pop}]", /pop/],
  [`▸audio: [${"v.wav,".repeat(10_001)}]`, /limit of 10,000 sounds/],
  ["subtitles: {en: en.srt, fr: ▸fr.srt}", /no such file/],
  [`▸subtitles: {${Array.from({ length: 65 }, (_, i) => `l${i}: en.srt`)}}`, /limit of 64/],
])("a fault %# in sound or subtitles is an error at its place", (text, message) =>
  expectProblem(text, message, { files: FILES }),
);

it("changing sound and subtitles traces nothing, and a GIF says that it has neither", async () => {
  vi.stubEnv("KEYRAY_CACHE_SIZE", "1GB");
  const render = project("size: 16x16\nfps: 1\nduration: 3\nnodes: {a: {box: {}, rotate: [0, = 20 * t, 0]}}");
  expect((await render("a.mp4")).traced).toBe(3);
  const set = ["voice=v.wav", "audio=[{file: v.wav, volume: 0.1}]", "subtitles={en: en.srt, de: de.srt}"];
  const { traced, path } = await render("a.mp4", { set, frames: [1, 2] });
  expect(traced).toBe(0);
  expect([0, 1].map((track) => subtitlesOf(path, track))).toEqual(
    ["Hello", "Grüß dich"].map((text) => expect.stringMatching(`00:00:00,000 --> 00:00:01,500\n.*${text}`)),
  );
  expect((await render("a.gif", { set })).warnings).toEqual([
    expect.stringMatching(/GIF has no sound/),
    expect.stringMatching(/GIF has no subtitles/),
  ]);
});

it("the library has a voice, sounds and subtitles", async () => {
  const folder = scratchFolder();
  const { track } = await loadSubtitles("en.srt", {
    language: "en",
    files: { read: async () => Buffer.from(srt("Hi")) },
  });
  const sounds = [await loadVoice(saveWav(1.5, tone(400))), { file: saveWav(2, tone(3000)), duck: 0.5 }];
  const scene = { manager: new AnimationManager(), settings: { size: [16, 16], fps: 2, sounds, subtitles: [track] } };
  const path = join(folder, "a.mov");
  expect((await renderClip(scene, path, { threads: 1 })).frames).toBe(3);
  expect(level(decodeSound(path), 3000, 1) / level(decodeSound(path), 400, 1)).toBeCloseTo(0.5, 2);
  expect(subtitlesOf(path, 0)).toMatch(/00:00:00,500 --> 00:00:01,500\n.*Hi/);
  await expect(renderClip({ ...scene, settings: { sounds: [{ at: 1 }] } }, path)).rejects.toThrow(/file/);
  await expect(renderClip({ ...scene, settings: { audio: sounds } }, path)).rejects.toThrow(/"sounds"/);
});
