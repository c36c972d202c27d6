import { expect, test } from "vitest";
import { ACCELERATORS } from "../../src/accel/accelerators.js";
import { Renderer } from "../../src/render/renderer.js";
import { dice, list, sceneOf } from "./support.js";
import { zoo } from "./zoo.js";

async function render(options) {
  const renderer = await Renderer.create(
    zoo(11, { size: [24, 18], samples: 2, bounces: 2, denoiseRadius: 1 }),
    options,
  );
  const frames = [];
  for await (const { pixels, linear } of renderer.frames([0, 1, 9, 1], { linear: true })) {
    frames.push(Buffer.concat([pixels, new Uint8Array(linear.buffer)]));
  }
  await renderer.close();
  return frames;
}

test("every accelerator renders the same bytes, with frames in flight on two threads", async () => {
  const expected = await render({ threads: 1 });
  expect(new Set(expected.map((frame) => frame.toString("hex"))).size).toBe(3);
  for (const options of [...ACCELERATORS.map((accel) => ({ accel })), { accel: "octree", mailboxes: false }]) {
    const frames = await render({ ...options, threads: 2, stats: true });
    const differing = frames.flatMap((frame, i) => (frame.equals(expected[i]) ? [] : [i]));
    expect(differing, JSON.stringify(options)).toEqual([]);
  }
});

/** Few enough lie in one tile's view for the rest to be left out. Upright boxes fill their bounds, so none can be clipped unseen. */
function scattered() {
  const { number, vector } = dice(5);
  const material = { emission: [0.2, 0.2, 0.2] };
  const boxes = list(90, (i) => {
    const [geometry, from] = [{ type: "box", size: list(3, () => number(0.1, 0.4)) }, vector(3)];
    const to = from.map((value) => value + number(-1, 1));
    const keys = [from, to].map((translate, key) => ({ at: key * [0.01, 0.1][i % 2], translate }));
    return { geometry, material, ...(i % 3 === 0 ? { translate: from } : { keys, repeat: "pingpong" }) };
  });
  const floor = { geometry: { type: "plane", size: [9, 9] }, translate: [0, -3, 0] };
  return [...boxes, floor, { light: { type: "sun", angle: 4 }, translate: [1, 3, 2], lookAt: [0, 0, 0] }];
}

// Rays from a camera, and from what it sees to the sun, start below the top of the BVH.
test.each([
  ["a long lens", { camera: { fov: 6 }, translate: [1, 2, 30] }],
  ["a wide lens among the movers", { camera: { fov: 110 }, translate: [0.3, 0.1, 0.2] }],
  ["a large aperture", { camera: { fov: 15, aperture: 1.5, focus: 12 }, translate: [-6, 4, 10] }],
  ["an orthographic view along an axis", { camera: { ortho: 4 }, translate: [0, 0, 20] }],
  [
    "a camera that moves",
    {
      camera: { fov: 12 },
      keys: [
        { at: 0, translate: [20, 0, 5] },
        { at: 0.2, translate: [-5, 8, 20] },
      ],
    },
  ],
])("no hit is lost by tracing rays together, with %s", async (_, eye) => {
  const scene = sceneOf(scattered(), { size: [256, 128], samples: 1, bounces: 0, denoise: false }, eye);
  const pictures = [];
  for (const accel of ["spacetime", "none"]) {
    const renderer = await Renderer.create(scene, { accel, threads: 1 });
    pictures.push((await renderer.frame(2, { linear: true })).linear);
    await renderer.close();
  }
  expect(new Set(pictures[1]).size).toBeGreaterThan(300);
  expect(pictures[0].filter((value, i) => value !== pictures[1][i])).toHaveLength(0);
});
