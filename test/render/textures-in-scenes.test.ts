import { describe, expect, it } from "vitest";
import { AnimationManager, renderFrame } from "../../dist/index.js";

const [RED, GREEN, BLUE, WHITE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 1],
];

/** Gives the linear colour at a pixel. */
async function render(nodes, settings) {
  const manager = new AnimationManager();
  for (const [name, spec] of Object.entries(nodes)) manager.addNode(name, spec);
  const scene = { manager, settings: { samples: 1, noise: 0, denoise: false, filter: "box", ...settings } };
  const { linear, width } = await renderFrame(scene, { threads: 1, linear: true });
  return (x, y) => [...linear.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
}

const showing = (texture) => ({ color: WHITE, unlit: true, texture });

describe("an image on a shape", () => {
  const data = Uint8Array.from([RED, GREEN, BLUE, WHITE].flatMap((color) => [...color, 1].map((value) => 255 * value)));
  const material = showing({ image: { width: 2, height: 2, data }, filter: "nearest" });
  it.each([
    { type: "sphere", radius: 1 },
    { type: "box", size: [2, 2, 2] },
    { type: "plane", size: [2, 2] },
    { type: "cylinder", radius: 1, height: 2 },
    { type: "cone", radius: 1, height: 2 },
    { type: "capsule", radius: 0.6, height: 2 },
    { type: "torus", radius: 1, tube: 0.5 },
  ])("is upright and unmirrored on the front of a $type", async (geometry) => {
    const shape = { geometry, material, rotate: [geometry.type === "plane" ? 90 : 0, 0, 0] };
    const at = await render({ eye: { camera: { ortho: 1 }, translate: [0, 0, 5] }, shape }, { size: [2, 2] });
    const quarters = [at(0, 0), at(1, 0), at(0, 1), at(1, 1)];
    expect(quarters.map((color) => color.map(Math.round))).toEqual([RED, GREEN, BLUE, WHITE]);
  });
});

it("a receding checkered floor at one sample is nearest to many samples with the adaptive filter", async () => {
  const side = 32;
  async function floor(filter, samples) {
    const texture = { checker: [[0, 0, 0], WHITE], filter, transform: [200, 0, 0, 0, 200, 0] };
    const nodes = {
      eye: { camera: { fov: 12 }, translate: [0, 1, 0], lookAt: [0, 0, -6] },
      floor: { geometry: { type: "plane", size: [80, 80] }, rotate: [0, 36, 0], material: showing(texture) },
    };
    const at = await render(nodes, { size: [side, side], samples });
    return Array.from({ length: side * side }, (_, index) => at(index % side, Math.floor(index / side))[0]);
  }
  const truth = await floor("nearest", 512);
  const error = async (filter) => Math.hypot(...(await floor(filter, 1)).map((value, index) => value - truth[index]));
  const [adaptive, sumTable, nearest] = [await error("adaptive"), await error("sum-table"), await error("nearest")];
  expect(adaptive).toBeLessThan(sumTable / 2);
  expect(sumTable).toBeLessThan(nearest / 2);
});
