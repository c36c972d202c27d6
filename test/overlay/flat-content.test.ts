import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AnimationManager, placeImage, renderFrame } from "../../dist/index.js";
import { expectClose } from "../script/support.js";
import { at, drawn, HEIGHT, pixelsOf, sceneOf, toPixels, WIDTH, worstError } from "./support.js";

/** The share of each pixel inside a circle, from the integral of its height. */
function discCoverage(center, units) {
  const [[cx, cy], r] = [toPixels(center), 10 * units];
  const under = (x) => (x * Math.sqrt(r * r - x * x) + r * r * Math.asin(x / r)) / 2;
  /** The signed area of the disc between its centre and a corner. */
  function quadrant(x, y) {
    const [a, b] = [x, y].map((side) => Math.min(Math.abs(side), r));
    const full = Math.min(a, Math.sqrt(r * r - b * b));
    return Math.sign(x * y) * (full * b + under(a) - under(full));
  }
  return new Float64Array(WIDTH * HEIGHT).map((_, i) => {
    const [x, y] = [(i % WIDTH) - cx, Math.floor(i / WIDTH) - cy];
    return quadrant(x + 1, y + 1) - quadrant(x, y + 1) - quadrant(x + 1, y) + quadrant(x, y);
  });
}

describe("a circle in the overlay", () => {
  it.each([0.03, 0.4, 3.7, 60, 200])(
    "covers each pixel within 0.3% at a radius of %d, however it got it",
    async (r) => {
      const center = [0.13 - 0.6 * r, 0.27 - 0.8 * r];
      const grown = (field) => `keys: [{at: -2, ${field(0.01)}}, {at: -1, ${field(r)}}]`;
      for (const fields of [
        `circle: {radius: ${r}}`,
        `circle: {radius: 1}, scale: ${r}`,
        `circle: {radius: 1}, ${grown((size) => `scale: ${size}`)}`,
        `circle: {}, ${grown((size) => `circle: {radius: ${size}}`)}`,
        `rectangle: {size: ${2 * r}, round: ${r}}`,
      ]) {
        const pixels = await pixelsOf(`a: {${fields}, translate: [${center}, 0]}`);
        expect(worstError(pixels, discCoverage(center, r)), fields).toBeLessThan(0.003);
      }
    },
  );

  it("blurs as it grows", async () => {
    const pixels = await pixelsOf(`a: {circle: {radius: = 1 + 2 * t}}`);
    const discs = Array.from({ length: 100 }, (_, i) => discCoverage([0, 0], 1 + (2 * (i + 0.5)) / 100));
    const mean = discs[0].map((_, i) => discs.reduce((sum, disc) => sum + disc[i], 0) / discs.length);
    expect(worstError(pixels, mean)).toBeLessThan(0.01);
  });
});

const png = (width, height, texel) =>
  sharp(
    new Uint8Array(4 * width * height).map((_, i) => texel((i >> 2) % width, Math.floor(i / 4 / width))[i % 4]),
    { raw: { width, height, channels: 4 } },
  )
    .png()
    .toBuffer();

describe("an image", async () => {
  const texel = (x, y) => [(x * 37) % 256, (y * 91) % 256, (x * y) % 256, 255];
  const files = {
    "a.png": await png(40, 20, texel),
    "half.png": await png(2, 2, () => [200, 100, 0, 128]),
    "fine.png": await png(301, 301, (x, y) => [...Array(3).fill(255 * ((x + y) % 2)), 255]),
  };

  it("shows each texel as it is at its own size, whatever colour it inherits", async () => {
    const pixels = await pixelsOf("a: {color: red, children: {b: {image: {file: a.png, width: 4}}}}", "", files);
    for (let i = 0; i < 800; i++)
      expect(at(pixels, 41 + (i % 40), 30 + ((i / 40) | 0))).toEqual(texel(i % 40, (i / 40) | 0));
  });

  it("keeps its alpha, in the overlay and in the scene", async () => {
    expect(at(await pixelsOf("a: {image: half.png}", "", files), 61, 40)).toEqual([100, 50, 0, 255]);
    const nodes = "nodes: {eye: {camera: {}, translate: [0, 0, 1]}, a: {image: half.png, material: {color: blue}}}";
    const scene = await sceneOf("", `${nodes}\nbackground: {transparent: true}`, files);
    const { pixels } = await renderFrame({ ...scene, settings: { ...scene.settings, size: [16, 16] } }, 0);
    const mean = (channel) => pixels.reduce((sum, value, i) => sum + (i % 4 === channel ? value / 256 : 0), 0);
    expectClose([0, 1, 2, 3].map(mean), [200, 100, 0, 128], 3);
  });

  it("keeps a fine pattern grey while it shrinks", async () => {
    const scene = await sceneOf("a: {image: fine.png, scale: = 1.9 - 0.17 * floor(t)}", "", files);
    for (let frame = 0; frame < 8; frame++) {
      const pixels = await drawn(scene, frame);
      for (let i = 0; i < 100; i++) expectClose(at(pixels, 56 + (i % 10), 35 + ((i / 10) | 0))[0], 127.5, 4);
    }
  });

  it.each([
    [{}, [8, 4]],
    [{ height: 1 }, [2, 1]],
    [{ width: 1 }, [1, 0.5]],
    [{ width: 3, height: 3 }, [3, 3]],
    [{ width: 3, height: 3, fit: "contain" }, [3, 1.5]],
    [{ width: 3, height: 3, fit: "cover" }, [3, 3]],
    [{ fit: "contain" }, [8, 4]],
    [{ fit: "cover" }, [32, 16]],
  ])("with %j has the size %j in a tall picture", async (options, size) => {
    const manager = new AnimationManager();
    manager.addNode("a");
    await placeImage(manager, "a", { file: "a.png", ...options }, { files: memoryFiles(files), size: [100, 200] });
    expectClose(manager.bounds(0).max, [size[0] / 2, size[1] / 2, 0]);
  });

  it("shows its middle when it covers a box", async () => {
    const pixels = await pixelsOf("a: {image: {file: a.png, width: 2, height: 2, fit: cover}}", "", files);
    expect([at(pixels, 51, 30), at(pixels, 50, 30)]).toEqual([texel(10, 0), [0, 0, 0, 255]]);
  });
});
