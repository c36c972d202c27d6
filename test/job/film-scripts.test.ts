import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bake, exportScene, loadScript, relight, renderClip, renderFrame } from "../../dist/index.js";
import { ownCache } from "../cache/support.js";
import { findSweep, level, saveWav, sweep, tone } from "../sound/support.js";
import { bundledFfmpeg, decodeSound, ffmpegs } from "../support/ffmpeg.js";
import { filesIn, keyray, startKeyray, tripwire } from "../support/keyray.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { scratchFolder } from "../support/scratch.js";

const srt = (text, end = "00,500") => `1\n00:00:00,200 --> 00:00:${end}\n${text}\n`;
const ball = (radius) => `{duration: 6f, transition: {fade: 2f}, script: ball.yaml, vars: {radius: ${radius}}}`;
const film = (...radii) => `size: 24x16
fps: 10
render: {samples: 2}
overlay: {dot: {circle: {radius: 1}, translate: [= 4 * t - 3, 3, 0]}}
scenes:
${radii.map((radius) => `  r${radius}: ${ball(radius / 10)}`).join("\n")}
`;
const FILES = {
  "film.yaml": film(3, 6, 9),
  "ball.yaml": `nodes:
  eye: {camera: {fov: 40}, translate: [0, 0, 5]}
  ball: {sphere: {radius: = radius * picture.aspect}, translate: [= 3 * t - 1, 0, 0]}`,
  "words.srt": srt("I"),
};

function project(files) {
  const [folder, cache] = [scratchFolder(files), ownCache()];
  const load = (options) => loadScript(join(folder, "film.yaml"), options);
  async function render(output, loading, options) {
    const path = join(folder, output);
    return { path, ...(await renderClip(await load(loading), path, { threads: 1, cache, ...options })) };
  }
  return { folder, load, render, write: (name, text) => writeFileSync(join(folder, name), text) };
}

it("a scene alone is the film's frames, and a new first scene, music or subtitles trace nothing else", async () => {
  const { folder, load, render, write } = project(FILES);
  expect(await render("all/%d.png")).toMatchObject({ frames: 14, traced: 14 });
  await render("one/%d.png", { scene: "r6" }, { cache: undefined });
  const [all, one] = ["all", "one"].map((name) => filesIn(join(folder, name)));
  const isSame = (frame) => one[`${frame}.png`] === all[`${4 + frame}.png`];
  // Its first two frames and its last two are in transitions.
  expect([1, 2, 3, 5].map(isSame)).toEqual([false, true, true, false]);

  write("film.yaml", film(4, 3, 6, 9));
  expect(await render("film.mp4")).toMatchObject({ frames: 18, traced: 6 });
  const set = [`audio=${saveWav(1, tone(400))}`, "subtitles=words.srt", "captions=words.srt"];
  expect((await render("film.mp4", { set })).traced).toBe(0);

  await expect(bake(await load())).rejects.toThrow(/--scene, such as "r4"/);
  await expect(exportScene(await load(), join(folder, "a.glb"))).rejects.toThrow(/--scene/);
  expect((await exportScene(await load({ scene: "r3" }), join(folder, "a.glb"))).warnings.join()).toMatch(/film's/);
});

it("a scene that is relit has the film's overlay, on the film's clock", async () => {
  const scene = await project(FILES).load({ scene: "r9", set: ["overlay.dot.color=lime"] });
  const { picture } = await relight(await bake(scene, { frame: 2, threads: 1 }), scene, { threads: 1 });
  // At 1 s the dot is at [1, 3], and there are two pixels to a unit.
  const at = 4 * (2 * 24 + 14);
  expect([...picture.pixels.subarray(at, at + 3)]).toEqual([0, 255, 0]);
});

it("a film refuses a scene whose file has changed since it was checked, or whose sound it was not given", async () => {
  const { load, write } = project(FILES);
  const loaded = await load();
  const scene = { name: "a", duration: 1, load: () => ({ manager: loaded.manager, settings: { audio: "a.wav" } }) };
  await expect(renderFrame({ ...loaded, scenes: [scene] }, { threads: 1 })).rejects.toThrow(/"a" has sounds/);
  write("ball.yaml", "nodes: {}");
  await expect(loaded.scenes[1].load()).rejects.toThrow(/ball\.yaml: In the scene "r6": .*changed/);
});

const NARRATED = `size: 16x16
fps: 5
audio: [{file: ${saveWav(0.5, tone(3000))}, volume: 0.4, repeat: loop, duck: 0.25, fadeOut: 1s}]
scenes:
  one:
    duration: 2s
    subtitles: {en: long.srt}
    audio: [{file: ${saveWav(0.5, tone(1000, 0.2))}, repeat: loop, fadeOut: 0.5s}]
  "two; #2":
    transition: {fade: 2f}
    voice: {file: ${saveWav(1, tone(400, 0.3))}, at: 1s}
    subtitles: {en: words.srt}
  three:
    duration: 2.4s
    audio: [{file: ${saveWav(0.2, sweep)}, at: 0.6123, volume: 0.5}, {file: ${saveWav(1, tone(700, 0.2))}, at: -0.8}]
`;

it.each(ffmpegs)(
  "scenes bring their sounds, subtitles and chapters to the film's clock, with %s",
  async (_, ffmpeg) => {
    const { render } = project({ "film.yaml": NARRATED, "words.srt": srt("Two"), "long.srt": srt("One", "09,000") });
    const heard = ({ path }) => decodeSound(path).map((sample) => sample * Math.SQRT1_2);
    const levels = (samples, pitch, times) => times.map((time) => Number(level(samples, pitch, time).toFixed(2)));
    const text = ({ path }, ...output) =>
      String(execFileSync(bundledFfmpeg, ["-v", "error", "-i", path, ...output, "-"]));

    // The scenes start at 0, 1.6 and 3.6 s, and the film ends at 6 s.
    const whole = await render("film.mov", {}, { ffmpeg });
    const samples = heard(whole);
    expect(levels(samples, 1000, [1, 1.75, 2.1])).toEqual([0.2, 0.1, 0]);
    expect(levels(samples, 400, [2.58, 2.62, 3.58, 3.62])).toEqual([0, 0.3, 0.3, 0]);
    expect(levels(samples, 700, [3.5, 3.7, 3.9])).toEqual([0, 0.2, 0]);
    expect(levels(samples, 3000, [1, 3, 4.8, 5.5])).toEqual([0.2, 0.05, 0.2, 0.1]);
    expect(findSweep(samples, 4.2123)).toEqual({ late: expect.closeTo(0, 4), gain: expect.closeTo(0.5, 2) });
    expect(text(whole, "-f", "ffmetadata").match(/(?<=^(START|title)=).*/gm)).toEqual([
      "0",
      "one",
      "1600",
      "two\\; \\#2",
      "3600",
      "three",
    ]);
    expect(text(whole, "-map", "0:s:0", "-f", "srt")).toMatch(
      /00,200 -->.*One.*01,800 -->.*Two.*--> 00:00:02,100\s+(<.*>)?Two/s,
    );

    const alone = await render("scene.mov", { scene: "three" }, { ffmpeg, frames: [2, 11] });
    expect(findSweep(heard(alone), 0.2123).late).toBeCloseTo(0, 4);
    expect(levels(heard(alone), 3000, [0.8, 1.5])).toEqual([0.2, 0.1]);
    expect(text(alone, "-f", "ffmetadata")).not.toMatch(/CHAPTER/);
  },
);

it("pose lists the scene that a film shows, on that scene's clock, and the film's overlay on the film's", async () => {
  const { stdout } = await keyray("pose film.yaml --at 7f --json", { cwd: scratchFolder(FILES) });
  const { scene, nodes } = JSON.parse(stdout);
  expect([scene, nodes.ball.world[0][3], nodes["overlay/dot"].world[0][3]]).toEqual([
    "r6",
    expect.closeTo(-0.1),
    expect.closeTo(-0.2),
  ]);
});

it.runIf(hasRedis())("a film that is killed on a farm, and resumed there, is the same bytes", async () => {
  const [redis, { folder: cwd, render }, cache] = [await startRedis(), project(FILES), scratchFolder()];
  startKeyray(["worker", "--farm", redis.url, "--threads", "1", "--cache", cache], { cwd: cache });
  const command = `render film.yaml -o farm.mp4 --size 16x24 --seed 3 --no-cache --farm ${redis.url}`;
  const killed = startKeyray(command, { cwd, env: tripwire({ lines: 6, signal: "SIGKILL" }) });
  expect((await killed.ended).signal).toBe("SIGKILL");
  const { status, stderr } = await keyray(command, { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/Resuming/)]);
  const local = await render("local.mp4", { settings: { size: [16, 24], seed: 3 } });
  expect(readFileSync(join(cwd, "farm.mp4")).equals(readFileSync(local.path))).toBe(true);
});
