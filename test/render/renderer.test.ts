import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { Renderer } from "../../src/render/renderer.js";
import { boxFaces, meshOf } from "./irradiance.js";
import {
  card,
  collect,
  flatView,
  glowing,
  going,
  grey,
  meanColor,
  renderScene,
  sceneOf,
  withRenderer,
} from "./support.js";

const range = (count, first = 0) => Array.from({ length: count }, (_, i) => first + i);

/** Something of everything that is staged for each frame. */
function busyScene(settings = {}) {
  const { mesh } = meshOf(boxFaces(0.4, 0.4, 0.4));
  const morphing = { type: "mesh", mesh: { ...mesh, morphTargets: [{ positions: mesh.positions.map((x) => x * x) }] } };
  const loop = (from, to) => ({ keys: going(from, to, "sine-in-out"), repeat: "pingpong" });
  const nodes = {
    eye: {
      camera: { aperture: 0.1, focus: 5 },
      lookAt: [0, 0, 0],
      ...loop({ translate: [0, 2, 5] }, { translate: [1, 2, 5] }),
    },
    floor: {
      geometry: { type: "plane", size: [9, 9] },
      translate: [0, -0.5, 0],
      material: loop({ color: grey(0.2) }, { color: grey(0.9) }),
    },
    blob: { geometry: morphing, material: { opacity: 0.7 }, ...loop({ weights: [0] }, { weights: [2] }) },
    arm: {
      ...loop({ rotate: [0, 0, 0] }, { rotate: [0, 700, 0] }),
      children: {
        glass: { geometry: { type: "sphere", radius: 0.5 }, translate: [1.5, 0, 0], material: { transmission: 1 } },
        ember: { geometry: { type: "mesh", mesh }, translate: [-1.5, 0, 0], material: glowing() },
        lamp: { light: { type: "point", radius: 0.2 }, translate: [1, 3, 0] },
      },
    },
  };
  return sceneOf(nodes, {
    fps: 12,
    size: [50, 35],
    denoise: true,
    samples: 2,
    noise: 0.02,
    bounces: 2,
    background: { color: grey(0.2) },
    ...settings,
  });
}

const isSame = (a, b) =>
  Buffer.from(a.linear.buffer).equals(Buffer.from(b.linear.buffer)) && Buffer.from(a.pixels).equals(b.pixels);

describe("a frame is the same bytes", () => {
  test.each([{}, { denoise: false, samples: 32 }])(
    "with 1, 2 or 3 threads, alone or within a range: %j",
    async (settings) => {
      const alone = await renderScene(busyScene(settings), 9);
      for (const [threads, frames] of [
        [1, range(4, 7)],
        [2, range(11)],
        [3, [20, 9, 3]],
      ]) {
        const pictures = await withRenderer(
          busyScene(settings),
          (each) => collect(each.frames(frames, { linear: true })),
          threads,
        );
        expect(pictures.map(({ frame }) => frame)).toEqual(frames);
        expect(pictures.map((picture) => isSame(picture, alone))).toEqual(frames.map((frame) => frame === 9));
      }
    },
  );

  test("when frames are asked for one by one, and each is then traced once", async () => {
    const scene = busyScene();
    const renderer = await Renderer.create(scene, { threads: 1, stats: true });
    onTestFinished(() => renderer.close());
    const together = await collect(renderer.frames(range(5, 3), { linear: true }));
    const { cameraRays } = renderer.stats();
    for (const picture of together)
      expect(isSame(await renderer.frame(picture.frame, { linear: true }), picture)).toBe(true);
    expect(renderer.stats().cameraRays).toBe(2 * cameraRays);
    scene.manager.set("floor", { scale: 0.2 });
    expect(isSame(await renderer.frame(8, { linear: true }), await renderScene(scene, 8))).toBe(true);
  });

  test("but not with another seed", async () => {
    expect(isSame(await renderScene(busyScene()), await renderScene(busyScene({ seed: 1 })))).toBe(false);
  });
});

describe("stopping", () => {
  const endless = () => busyScene({ size: [1000, 1000], samples: 1024, noise: 0 });

  test("an abort ends a long frame with its reason", () =>
    withRenderer(endless(), async (renderer) => {
      await expect(renderer.frame(0, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
        name: "TimeoutError",
      });
      await expect(renderer.frame(0, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
    }));

  test("a renderer works as before once a range has been aborted or left", () =>
    withRenderer(busyScene(), async (renderer) => {
      const before = await renderer.frame(2, { linear: true });
      const controller = new AbortController();
      const pictures = renderer.frames(range(99), { signal: controller.signal });
      await pictures.next();
      controller.abort("enough");
      await expect(pictures.next()).rejects.toBe("enough");
      for await (const _ of renderer.frames(range(99))) break;
      expect(isSame(await renderer.frame(2, { linear: true }), before)).toBe(true);
    }));

  test("closing refuses the frame under way and any later one, and can be done twice", async () => {
    const renderer = await Renderer.create(endless(), { threads: 2 });
    const refused = expect(renderer.frame(0)).rejects.toThrow(/closed/);
    await renderer.close();
    await refused;
    await expect(renderer.frame(1)).rejects.toThrow(/closed/);
    await renderer.close();
  });
});

test("frames and threads that cannot be are refused", async () => {
  await expect(Renderer.create(sceneOf({}), { threads: 0 })).rejects.toThrow(InputError);
  await withRenderer(sceneOf({}), async (renderer) => {
    for (const frame of [-1, 0.5, Number.NaN]) await expect(renderer.frame(frame)).rejects.toThrow(InputError);
  });
});

describe("edits to the manager", () => {
  test("show in the next frame", () => {
    const scene = sceneOf({ eye: flatView(1), a: card(2, 2, "paint") }, { samples: 1 });
    const { manager } = scene;
    manager.addMaterial("paint", glowing([1, 0, 0]));
    return withRenderer(scene, async (renderer) => {
      const seen = async () => meanColor(await renderer.frame(0, { linear: true }));
      expect(await seen()).toEqual([1, 0, 0]);
      manager.setMaterial("paint", { emission: [0, 1, 0] });
      expect(await seen()).toEqual([0, 1, 0]);
      manager.set("a", { translate: [1, 0, 0] });
      expect(await seen()).toEqual([0, 0.5, 0]);
      manager.addNode("b", { ...card(2, 2, glowing([0, 0, 1])), translate: [0, 0, -1] });
      expect(await seen()).toEqual([0, 0.5, 0.5]);
      manager.removeNode("a");
      expect(await seen()).toEqual([0, 0, 1]);
    });
  });

  test("in the middle of a range leave each frame wholly before or after", () => {
    const scene = sceneOf({ eye: flatView(1), a: card(2, 2) }, { samples: 1 });
    return withRenderer(scene, async (renderer) => {
      const levels = [];
      for await (const picture of renderer.frames(range(12), { linear: true })) {
        levels.push(meanColor(picture)[0]);
        if (picture.frame === 2) scene.manager.removeNode("a");
      }
      expect(levels.join("")).toMatch(/^1{3,6}0+$/);
    });
  });
});

describe("the kernel's memory", () => {
  afterEach(() => vi.unstubAllGlobals());

  test("does not grow with frames, edits or ranges that are left", () => {
    const memories = [];
    class Memory extends WebAssembly.Memory {
      constructor(limits) {
        super(limits);
        memories.push(this);
      }
    }
    vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Memory: { value: Memory } }));
    const scene = busyScene({ size: [4, 4], samples: 1 });
    return withRenderer(scene, async (renderer) => {
      async function work(rounds) {
        for (const round of range(rounds)) {
          scene.manager.set("floor", { scale: 1 + round });
          for await (const { frame } of renderer.frames(range(40))) if (frame === 9) break;
          for (const frame of [3, 4]) await renderer.frame(frame);
        }
        return memories[0].buffer.byteLength;
      }
      // The heap grows by doubling, and 40 leaks of its smallest chunk would pass that.
      const settled = await work(3);
      expect(await work(40)).toBeLessThanOrEqual(settled);
    });
  });
});
