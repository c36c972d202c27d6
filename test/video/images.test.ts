import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { FloatType } from "three";
import { EXRLoader } from "three/examples/jsm/loaders/EXRLoader.js";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { DEFAULT_SETTINGS } from "../../src/scene/settings.js";
import { encodeExr } from "../../src/video/exr.js";
import { fitFormat } from "../../src/video/fit-format.js";
import { framePath, parseOutput } from "../../src/video/output.js";
import { encodePng } from "../../src/video/png.js";
import { prepareStill } from "../../src/video/still.js";
import { scratchFolder } from "../support/scratch.js";

const pictures = fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 40 })).chain(([width, height]) => {
  const length = { minLength: 4 * width * height, maxLength: 4 * width * height };
  const noisy = fc.float32Array({ ...length, min: -8, max: 1e6, noNaN: true });
  const smooth = fc.constant(Float32Array.from({ length: length.maxLength }, (_, index) => index / 8));
  return fc.record({
    width: fc.constant(width),
    height: fc.constant(height),
    pixels: fc.uint8Array(length),
    linear: fc.oneof(noisy, smooth),
  });
});

describe("image files", () => {
  it("give libpng the same pixels back, with alpha only when asked", async () => {
    const check = async (picture, alpha) => {
      const { data, info } = await sharp(await encodePng(picture, alpha))
        .raw()
        .toBuffer({ resolveWithObject: true });
      expect([info.width, info.height, info.channels]).toEqual([picture.width, picture.height, alpha ? 4 : 3]);
      expect(data.equals(picture.pixels.filter((_, index) => alpha || index % 4 < 3))).toBe(true);
    };
    await fc.assert(fc.asyncProperty(pictures, fc.boolean(), check), { seed: 1, numRuns: 20 });
  });

  it("give three.js the same floats back from an EXR", async () => {
    const check = async (picture, alpha) => {
      const file = Uint8Array.from(await encodeExr(picture, alpha));
      const { width, height, data } = new EXRLoader().setDataType(FloatType).parse(file.buffer);
      expect([width, height]).toEqual([picture.width, picture.height]);
      const fromTop = (index) =>
        data[(height - 1 - Math.floor(index / (4 * width))) * 4 * width + (index % (4 * width))];
      const expected = (value, index) => (alpha || index % 4 < 3 ? value : 1);
      expect(picture.linear.every((value, index) => fromTop(index) === expected(value, index))).toBe(true);
    };
    await fc.assert(fc.asyncProperty(pictures, fc.boolean(), check), { seed: 2, numRuns: 20 });
  });

  it("are written into new folders, and leave nothing beside them", async () => {
    const folder = scratchFolder();
    const still = await prepareStill(join(folder, "a/b/look.png"));
    await still.write({ width: 1, height: 1, pixels: Uint8Array.of(1, 2, 3, 255) }, false);
    expect(readdirSync(join(folder, "a/b"))).toEqual(["look.png"]);
    expect([
      ...(await sharp(readFileSync(join(folder, "a/b/look.png")))
        .raw()
        .toBuffer()),
    ]).toEqual([1, 2, 3]);
  });

  it("are refused at once where they cannot be written", async () => {
    const folder = scratchFolder({ file: "" });
    mkdirSync(join(folder, "taken.png"));
    await expect(prepareStill(join(folder, "file/look.png"))).rejects.toThrow(/look\.png: cannot write here/);
    await expect(prepareStill(join(folder, "taken.png"))).rejects.toThrow(/is not a file/);
    await expect(prepareStill(join(folder, "film.mp4"))).rejects.toThrow(InputError);
  });
});

describe("an output's name", () => {
  it.each([
    ["out/%04d.png", "sequence", "out/0012.png"],
    ["f%d.EXR", "sequence", "f12.EXR"],
    ["%d/$&%01d.png", "sequence", "%d/$&12.png"],
    ["f%4d.png", "sequence", "f0012.png"],
    ["%010d.png", "sequence", "0000000012.png"],
    ["100%.png", "still", "100%.png"],
    ["my%20dog.png", "still", "my%20dog.png"],
    ["take%04d.mp4", "video", "take%04d.mp4"],
  ])("%s is a %s", (path, kind, twelfth) => {
    expect(parseOutput(path).kind).toBe(kind);
    expect(framePath(parseOutput(path), 12)).toBe(twelfth);
  });

  it.each(["film.avi", "frames/", "", "%d-%d.png"])("%j is refused", (path) => {
    expect(() => parseOutput(path)).toThrow(InputError);
  });

  it("makes an odd size even only for MP4, and says so", () => {
    const [odd, said] = [{ ...DEFAULT_SETTINGS, size: [33, 20] }, []];
    const sizeFor = (path) => fitFormat(odd, parseOutput(path), (message) => said.push(message)).size;
    expect([sizeFor("a.webm"), sizeFor("a.png"), said]).toEqual([[33, 20], [33, 20], []]);
    expect([sizeFor("a.mp4"), said]).toEqual([[34, 20], [expect.stringContaining("33x20 becomes 34x20")]]);
  });
});

it("warns of dropped frames only where a GIF is faster than 50 a second", () => {
  const said = [];
  for (const fps of [50, 60]) fitFormat({ ...DEFAULT_SETTINGS, fps }, parseOutput("a.gif"), () => said.push(fps));
  expect(said).toEqual([60]);
});
