// The flags for a quick look: --at and --sheet.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { frameAt } from "../../src/cli/at.js";
import { renderSheet } from "../../src/job/contact-sheet.js";
import { DEFAULT_SETTINGS } from "../../src/scene/settings.js";
import { card, flatView, going, sceneOf } from "../render/support.js";
import { keyray, tinyFilm } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

describe("--at", () => {
  const settings = { ...DEFAULT_SETTINGS, duration: 2 };

  it.each(Object.entries({ "1.5s": 36, 1.5: 36, "250ms": 6, "7f": 7, 0: 0, 0.333: 8, "2s": 47 }))(
    "%s is frame %i",
    (text, frame) => expect(frameAt(text, { settings })).toBe(frame),
  );

  it("counts frames exactly at an NTSC rate", () => {
    expect(frameAt("100s", { settings: { ...settings, duration: 200, fps: 29.97 } })).toBe(2997);
  });

  it.each([
    ["2.1", /outside the clip: it runs from 0 to 2 s/],
    ["-1", /outside the clip/],
    ["soon", /must be a time/],
  ])("refuses %s", (text, message) => expect(() => frameAt(text, { settings })).toThrow(message));

  it("writes the picture that --frame does, under the script's name", async () => {
    const cwd = scratchFolder(tinyFilm());
    expect((await keyray("render film.yaml --at 125ms", { cwd })).stdout).toMatch(/^film\.png: frame 3,/);
    await keyray("render film.yaml --frame 3 -o three.png", { cwd });
    expect(readFileSync(join(cwd, "film.png"))).toEqual(readFileSync(join(cwd, "three.png")));
  });
});

describe("a sheet", () => {
  /** Frame n of 11 is all one level of red, which is n / 10 in linear light. */
  function fading() {
    const material = { color: [0, 0, 0], specular: 0, keys: going({ emission: [0, 0, 0] }, { emission: [1, 0, 0] }) };
    const settings = { fps: 10, duration: 1.1, size: [80, 40], samples: 1, shutter: { angle: 0, offset: 0 } };
    return sceneOf({ eye: flatView(1), card: card(9, 9, material) }, settings);
  }

  async function sheetOf(options) {
    const file = join(scratchFolder(), "sheet.png");
    const result = await renderSheet(fading(), file, { threads: 1, ...options });
    const { data, info } = await sharp(file).raw().toBuffer({ resolveWithObject: true });
    expect([info.width, info.height]).toEqual(result.size);
    return { ...result, pixel: (x, y) => data.subarray(3 * (y * info.width + x)) };
  }

  it("has frames from the first to the last, in reading order", async () => {
    const { frames, size, pixel } = await sheetOf({ count: 6 });
    expect([frames, size]).toEqual([
      [0, 2, 4, 6, 8, 10],
      [3 * 80 + 8, 2 * (40 + 22) + 4],
    ]);
    for (const [i, frame] of frames.entries()) {
      const [red] = pixel(84 * (i % 3) + 79, 66 * Math.floor(i / 3) + 39);
      expect(((red / 255 + 0.055) / 1.055) ** 2.4).toBeCloseTo(frame / 10, 1.7);
    }
  });

  it("writes each frame's own time under it, in white, and nothing on it", async () => {
    const { pixel } = await sheetOf({ count: 2 });
    const [first, last] = [0, 84].map((left) =>
      Array.from({ length: 80 * 20 }, (_, i) => pixel(left + (i % 80), 40 + Math.floor(i / 80))[1]).filter(
        (green) => green > 128,
      ),
    );
    // "0s · 0f", and then "1s · 10f".
    expect(first.length).toBeGreaterThan(10);
    expect(last.length).toBeGreaterThan(10);
    expect(last).not.toEqual(first);
    // On one line, a label is some three ems of 14 pixels wide. On two, it would be half that.
    expect(
      Array.from({ length: 20 * 20 }, (_, i) => pixel(40 + (i % 20), 40 + Math.floor(i / 20))[1]).some(
        (green) => green > 128,
      ),
    ).toBe(true);
    const greens = Array.from({ length: 80 * 40 }, (_, i) => pixel(84 + (i % 80), Math.floor(i / 80))[1]);
    expect(Math.max(...greens) - Math.min(...greens)).toBeLessThan(3);
  });

  it("shows no frame twice, keeps to a range, and shrinks to a width", async () => {
    expect(await sheetOf({ count: 50, frames: [4, 5], maxWidth: 84 })).toMatchObject({
      frames: [4, 5],
      size: [84, 20 + 22],
    });
  });

  it("is written by the command, as a PNG alone", async () => {
    const cwd = scratchFolder(tinyFilm());
    expect((await keyray("render film.yaml --sheet 2", { cwd })).stdout).toMatch(/^film-sheet\.png: 2 frames, 36x32/);
    const refused = await keyray("render film.yaml --sheet 2 -o a.mp4", { cwd });
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("name a single .png")]);
    expect(readdirSync(cwd).sort()).toEqual(["film-sheet.png", "film.yaml", "flag.obj"]);
  });
});
