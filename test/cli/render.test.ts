import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { parseFrames, parseSize } from "../../src/cli/flags.js";
import { flagSettings, loadScene } from "../../src/cli/load-scene.js";
import { describeProgress, formatDuration, progressDisplay } from "../../src/cli/progress.js";
import { decodeVideo } from "../support/ffmpeg.js";
import { keyray, tinyFilm } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

describe("keyray", () => {
  it("prints its version, and help with examples", async () => {
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
    expect(await keyray("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(await keyray("render --help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  });

  it("prints help on a command, or the manual's page of the whole language", async () => {
    const page = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");
    const [script, pose, typo] = await Promise.all(["script", "pose", "scirpt"].map((each) => keyray(`help ${each}`)));
    expect(script.stdout, "Run `npm run language`, and build").toBe(page);
    expect(pose).toMatchObject({ status: 0, stdout: expect.stringContaining("Usage: keyray pose") });
    expect(typo).toMatchObject({ status: 2, stderr: expect.stringContaining("Name a command, or script") });
  });

  it("has every command and flag in its manual", async () => {
    const manual = readFileSync(new URL("../../docs/commands.md", import.meta.url), "utf8");
    const commands = (await keyray("--help")).stdout.match(/(?<=^ {2})(?!help|keyray)[a-z]+/gm);
    expect(commands).toContain("worker");
    for (const command of commands) {
      const section = manual.split(/^## /m).find((section) => section.startsWith(`${command}\n`));
      const flags = (await keyray(`${command} --help`)).stdout.match(/(?<=^ {2}(-\w, )?)--(?!help)[a-z-]+/gm) ?? [];
      expect(section, command).toBeDefined();
      for (const flag of flags) expect(section, command).toContain(flag);
    }
  });

  it.each([
    ["rendr film.yaml", /Did you mean render/],
    ["film.yaml", /To render it: keyray render film\.yaml\n/],
    ["render film.yaml --fps 30", /Use --set fps=VALUE/],
    ["render film.yaml --bounces=5", /Use --set render\.bounces=VALUE/],
    ["render film.yaml --width 100", /Use --size/],
    ["render film.yaml --frame 1 --frames 1-2", /cannot be used with/],
    ["render film.yaml --threads 0", /whole number, from 1/],
    ["render film.yaml --frm=redis://:s3cret@127.0.0.1", /unknown option '--frm=redis:\/\/\*\*\*@/],
    ["render missing.yaml", /^missing\.yaml: /],
    ["render film.yaml --size 99999x2", /16,?384/],
  ])("ends with 2 and no stack for: %s", async (args, message) => {
    const { status, stdout, stderr } = await keyray(args, { cwd: scratchFolder(tinyFilm()) });
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("keyray render", () => {
  it("names an MP4 after the script, settles an odd size first, and needs no ffmpeg on PATH", async () => {
    const cwd = scratchFolder(tinyFilm());
    const { status, stdout, stderr } = await keyray("render film.yaml --size 33x17", { cwd, env: { PATH: "" } });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^film\.mp4: 4 frames, 34x18, /)]);
    expect(stderr).toMatch(/^warning: .*33x17 becomes 34x18\.\n1\/4 frames \(25%\), .* left\n/);
    expect(decodeVideo(join(cwd, "film.mp4")).pixels.length).toBe(4 * 34 * 18 * 4);
    expect(readdirSync(cwd).sort()).toEqual(["film.mp4", "film.yaml", "flag.obj"]);
  });

  it("warns that one frame with no -o is a video, and not when that is asked for", async () => {
    const cwd = scratchFolder(tinyFilm());
    expect((await keyray("render film.yaml --frame 1 -q", { cwd })).stderr).toMatch(/^warning: .* -o film\.png\.\n$/);
    expect(await keyray("render film.yaml --frame 1 -q -o one.mp4", { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  it("gives a script's colour back from the MP4 within 4 of 255", async () => {
    const script = 'background: "#c9a227"\nrender: {tonemap: none, samples: 1}\nsize: [16, 16]\nduration: 1f\n';
    const cwd = scratchFolder({ "patch.yaml": script });
    expect(await keyray("render patch.yaml", { cwd })).toMatchObject({ status: 0 });
    const { pixels } = decodeVideo(join(cwd, "patch.mp4"));
    expect(pixels.length).toBe(16 * 16 * 4);
    const errors = [...pixels].map((value, index) => Math.abs(value - [0xc9, 0xa2, 0x27, 255][index % 4]));
    expect(Math.max(...errors)).toBeLessThanOrEqual(4);
  });

  it("writes a transparent still under an awkward name, silently", async () => {
    const cwd = scratchFolder(tinyFilm());
    const args = ["render", "film.yaml", "--set", "background={transparent: true}", "-q", "-o", "-a b:100%.png"];
    expect(await keyray(args, { cwd })).toMatchObject({ status: 0, stdout: "", stderr: "" });
    const { data, info } = await sharp(join(cwd, "-a b:100%.png")).raw().toBuffer({ resolveWithObject: true });
    expect([info.channels, data[3], data.at(-1)]).toEqual([4, 0, 255]);
  });
});

describe("flags", () => {
  it("lay a draft under whatever else is said", () => {
    expect(flagSettings({})).toEqual({});
    const flags = { draft: true, samples: 9, seed: 0, set: ["render.bounces=5"] };
    expect(flagSettings(flags)).toEqual({ samples: 9, seed: 0, noise: 0, denoiseRadius: 0 });
  });

  it("give a raw picture 128 samples, unless the script or another flag says how many", async () => {
    const folder = scratchFolder({ "plain.yaml": "nodes: {ball: {sphere: {}}}", ...tinyFilm({ samples: 3 }) });
    const settingsOf = async (name, flags) => (await loadScene(join(folder, name), flags)).settings;
    expect(await settingsOf("plain.yaml", { denoise: true })).toMatchObject({ denoise: true, samples: 4 });
    for (const [name, flags, samples] of [
      ["plain.yaml", {}, 128],
      ["flag.obj", {}, 128],
      ["film.yaml", {}, 3],
      ["plain.yaml", { samples: 8 }, 8],
      ["plain.yaml", { draft: true }, 2],
    ]) {
      expect(await settingsOf(name, { ...flags, denoise: false })).toMatchObject({ denoise: false, samples });
    }
  });

  it("read sizes and ranges as people write them", () => {
    expect(["64X32", "64×32", "4K"].map(parseSize).join(" ")).toBe("64,32 64,32 3840,2160");
    expect(["8-15", "7"].map(parseFrames).join(" ")).toBe("8,15 7,7");
    for (const text of ["64", "0x4", "constructor"]) expect(() => parseSize(text)).toThrow(/1280x720/);
    expect(() => parseFrames("1.5-2")).toThrow(/24-47/);
  });
});

describe("progress", () => {
  it("judges the time left by new frames alone", () => {
    expect(describeProgress({ done: 60, reused: 50, total: 100 }, 20)).toBe("60/100 frames (60%), 1 min 20 s left");
    expect([0.42, 59.7, 7170].map(formatDuration)).toEqual(["0.4 s", "1 min 0 s", "2 h 0 min"]);
  });

  it("never takes the cursor back over a line that it has printed", async () => {
    const [save, restore] = ["\x1b7", "\x1b8"];
    const stream = Object.assign(new PassThrough({ encoding: "utf8" }), { isTTY: true, columns: 80 });
    const display = await progressDisplay(stream, "xterm");
    display.update({ done: 1, total: 9, reused: 0 });
    display.say("A warning.");
    display.stop();
    const after = stream.read().split("A warning.\n")[1];
    expect(after.split(restore)[0]).toContain(save);
    expect(after).toContain("1/9 frames");
  });

  it.each([true, false])("is a bar only on a terminal: %s", async (isTTY) => {
    const stream = Object.assign(new PassThrough({ encoding: "utf8" }), { isTTY, columns: 80 });
    const display = await progressDisplay(stream, "xterm");
    for (let done = 0; done <= 1000; done++) display.update({ done, total: 1000, reused: 0 });
    display.stop();
    const text = stream.read();
    expect([text.includes("█"), text.includes("\x1b"), text.split("\n").length]).toEqual([
      isTTY,
      isTTY,
      isTTY ? 1 : 21,
    ]);
  });
});
