import sharp from "sharp";
import { expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AnimationManager, placeExtrusion } from "../../dist/index.js";
import { at, drawn, sceneOf } from "./support.js";

const svg = (body) => `<svg viewBox="0 0 200 200">${body}</svg>`;
const FADE = '<linearGradient id="g"><stop/><stop offset="1" stop-color="#fff"/></linearGradient>';
const GRADED = svg(`${FADE}<rect x="50" y="20" width="100" height="50" fill="url(#g)"/>`);

/** The drawing's longer side covers the pixels from 11 to 111. */
async function draw(text, more = "") {
  const scene = await sceneOf(`a: {extrude: {file: a.svg, size: 10${more}}}`, "", { "a.svg": text });
  return { pixels: await drawn(scene), warnings: scene.warnings.map(({ message }) => message) };
}

it.each([
  ["a gradient", GRADED],
  [
    "a mask",
    svg(
      `${FADE}<mask id="m"><rect width="100" height="50" fill="url(#g)"/></mask><rect width="100" height="50" mask="url(#m)" fill="#fff"/>`,
    ),
  ],
])("draws %s smoothly, with no warning", async (_, text) => {
  const { pixels, warnings } = await draw(text);
  for (let x = 12; x < 110; x++) expect(Math.abs(at(pixels, x, 40)[0] - 2.55 * (x - 10.5))).toBeLessThan(3);
  expect([at(pixels, 100, 13)[0], warnings]).toEqual([0, []]);
});

it("draws a drawing that is only a picture", async () => {
  const webp = await sharp({ create: { width: 4, height: 2, channels: 3, background: "#1e90ff" } })
    .webp({ lossless: true })
    .toBuffer();
  const text = svg(`<image width="100" href="data:image/webp;base64,${webp.toString("base64")}"/>`);
  const { pixels } = await draw(text);
  expect([at(pixels, 13, 17), at(pixels, 13, 13)]).toEqual([
    [30, 144, 255, 255],
    [0, 0, 0, 255],
  ]);
  await expect(draw(text, ", depth: 1")).rejects.toThrow(/draws nothing.*Pictures/);
});

async function placed(text, options, where = {}) {
  const manager = new AnimationManager();
  const node = manager.addNode("a", {});
  const files = memoryFiles({ "a.svg": text });
  const warnings = await placeExtrusion(manager, node, { file: "a.svg", ...options }, { files, ...where });
  return { mesh: manager.geometry(manager.children(node)[0]).mesh, warnings };
}

it("warns of a gradient in a scene, and not in a program's overlay", async () => {
  expect((await placed(GRADED, {})).warnings).toEqual([{ message: expect.stringMatching(/mean colour/) }]);
  expect((await placed(GRADED, {}, { isOverlay: true, size: [64, 36] })).warnings).toEqual([]);
});

it("lets as much through a solid as through a sheet", async () => {
  const half = svg('<rect width="100" height="100" fill="#fff" fill-opacity="0.5"/>');
  expect((await placed(half, {})).mesh.colors[3]).toBe(0.5);
  expect((1 - (await placed(half, { depth: 0.1 })).mesh.colors[3]) ** 2).toBeCloseTo(0.5, 5);
  expect(at((await draw(half, ", depth: 1")).pixels, 60, 40)[0]).toBeCloseTo(127.5, -0.5);
});
