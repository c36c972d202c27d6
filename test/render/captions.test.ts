import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { bake, loadScript, makeCaption, Renderer, relight, renderFrame } from "../../dist/index.js";
import { expectProblem } from "../script/support.js";

// In this font, "A" is a square of half an em that stands on the baseline, at the left of an em's advance.
const font = readFileSync(new URL("../fixtures/script-v1/blocks.ttf", import.meta.url));
const SIZE = [80, 40];

const sceneOf = (captions, background = "black") =>
  loadScript("s.yaml", {
    files: memoryFiles({
      "blocks.ttf": font,
      "s.yaml": `{size: [${SIZE}], fps: 10, duration: 1, background: ${background}, captions: [${captions}],
        render: {samples: 1, denoise: false, exposure: -3}, nodes: {eye: {camera: }}}`,
    }),
  });
const pixelsOf = async (...args) => (await renderFrame(await sceneOf(...args), { threads: 1 })).pixels;
const at = (pixels, x, y) => [...pixels.subarray(4 * (y * SIZE[0] + x)).subarray(0, 4)];

/** The sum and the centroid of the red channel. */
function inkOf(pixels) {
  const sums = [0, 0, 0];
  for (let i = 0; i < pixels.length / 4; i++) {
    for (const [k, by] of [1, (i % SIZE[0]) + 0.5, Math.floor(i / SIZE[0]) + 0.5].entries())
      sums[k] += (by * pixels[4 * i]) / 255;
  }
  return { area: sums[0], x: sums[1] / sums[0], y: sums[2] / sums[0] };
}

it("covers each pixel by exactly a polygon's share of it", async () => {
  const scene = await sceneOf("");
  // The em is one pixel, and the triangle's corner is at (39, 19).
  const lettering = { width: 2, height: 2, outlines: [[[0, 0, 4, 0, 0, 2]]], glyphs: [{ outline: 0, x: 0, y: 0 }] };
  const captions = [{ at: 0, fade: 0, place: "center", size: 1 / SIZE[1], color: [1, 1, 1], lettering }];
  const { pixels } = await renderFrame({ ...scene, settings: { ...scene.settings, captions } }, { threads: 1 });
  const levels = [19, 20].flatMap((y) => [39, 40, 41].map((x) => at(pixels, x, y)[0]));
  expect(levels).toEqual([1, 1, 0.75, 0.75, 0.25, 0].map((share) => Math.round(255 * share)));
});

it("has its exact colours, whatever the exposure, and alpha over nothing", async () => {
  const caption = '{text: A, font: blocks.ttf, size: 0.5, place: center, color: "#c83214", background: "#1464fa"}';
  const pixels = await pixelsOf(caption, "{transparent: true}");
  expect([at(pixels, 35, 22), at(pixels, 50, 22), at(pixels, 2, 2)[3]]).toEqual([
    [200, 50, 20, 255],
    [20, 100, 250, 255],
    0,
  ]);
});

// The em is 10 pixels, and the box 18 by 14, with the square's centre at (6.5, 8). The margin is 2.
it.each([
  ["top-left", 8.5, 10],
  ["bottom", 37.5, 32],
  ["right", 66.5, 21],
  ["[0.25, 0.5]", 17.5, 21],
])("stands at %s", async (place, x, y) => {
  const ink = inkOf(await pixelsOf(`{text: A, font: blocks.ttf, size: 0.25, place: ${place}}`));
  expect(ink.area).toBeCloseTo(25, 0);
  expect(Math.hypot(ink.x - x, ink.y - y)).toBeLessThan(0.6);
});

it("comes, fades and goes on its frames", async () => {
  const scene = await sceneOf("{text: A, font: blocks.ttf, size: 0.5, at: 0.1, until: 7f, fade: 0.2}");
  const renderer = await Renderer.create(scene, { threads: 1 });
  const areas = [];
  for await (const { pixels } of renderer.frames([0, 1, 2, 3, 5, 6, 7]))
    areas.push(Math.round(inkOf(pixels).area / 10));
  await renderer.close();
  expect(areas).toEqual([0, 0, 5, 10, 10, 5, 0]);
});

it("wraps a long line, and draws markup as it is", async () => {
  const wrapped = await pixelsOf("{text: AAAA AAAA AAAA, font: blocks.ttf, size: 0.2}");
  expect(inkOf(wrapped).area).toBeCloseTo(12 * 16, -1);
  const text = `<b>100%</b>->"it's"{\\n}`;
  expect((await makeCaption({ text })).lettering.glyphs).toHaveLength(text.length);
});

it("is the same after the settings have been sent as JSON, and in a relit shot", async () => {
  const scene = await sceneOf("{math: 'x^2', size: 0.5}");
  const { pixels } = await renderFrame(scene, { threads: 1 });
  expect(inkOf(pixels).area).toBeGreaterThan(20);
  const sent = { ...scene, settings: JSON.parse(JSON.stringify(scene.settings)) };
  expect((await relight(await bake(scene, { threads: 1 }), sent, { threads: 1 })).picture.pixels).toEqual(pixels);
});

it.each([
  ["▸{at: 1}", /either "text" or "math"/],
  ["{text: A, at: 2, until: ▸1}", /must be later/],
  ["{text: ▸日}", /has no "日"/],
  ["{text: A, font: ▸lost.ttf}", /no such file/],
])("locates the fault in %s", (caption, message) => expectProblem(`captions: [${caption}]`, message));
