import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { renderClip } from "../../src/job/render-clip.js";
import { loadScript } from "../../src/script/index.js";
import { scratchFolder } from "../support/scratch.js";
import { bytesAt, faultPath, level, renderFault, spread } from "./faults.js";
import { irradiance } from "./irradiance.js";
import { BLACK, channelOf, expectWithin, glowing, matte, meanColor, render } from "./support.js";

const ballOf = (material, size = 1, at = 0) => ({
  eye: { camera: { ortho: 1.4 * size }, translate: [at, 0, 3 * size] },
  ball: { geometry: { type: "sphere", radius: size }, translate: [at, 0, 0], material },
});
const rig = (lighting, more) => ({ lighting, background: undefined, samples: 16, ...more });

describe.each(["studio", "daylight", "sunset"])("%s", (lighting) => {
  test("exposes white clay well, at any size and place", async () => {
    const picture = await render(ballOf(matte()), rig(lighting));
    expect(Math.max(...channelOf(picture))).toBeGreaterThan(0.75);
    expect(Math.max(...channelOf(picture))).toBeLessThan(1.9);
    for (const [size, at] of [
      [0.01, 0],
      [300, 5000],
    ]) {
      expectWithin(meanColor(await render(ballOf(matte(), size, at), rig(lighting))), meanColor(picture), 0.01);
    }
  });

  test("adds to the scene's own lights, emitters among them", async () => {
    const base = {
      ...ballOf(matte()),
      ember: { geometry: { type: "sphere", radius: 0.2 }, translate: [0, 1, 1], material: glowing(BLACK) },
    };
    const own = {
      sun: { light: { type: "sun", intensity: 1 } },
      ember: { ...base.ember, material: glowing([9, 9, 9]) },
    };
    const [both, rigAlone, ownAlone] = await Promise.all(
      [
        [own, lighting],
        [{}, lighting],
        [own, "none"],
      ].map(async ([more, name]) => level(await render({ ...base, ...more }, rig(name, { samples: 64 })))),
    );
    expectWithin(both, rigAlone + ownAlone, 0.02);
  });
});

test("against a pale background, `studio` makes metal bright and leaves clay about as it was", async () => {
  const levelOf = async (material, show) => {
    const values = channelOf(await render(ballOf(material), rig("studio", { background: { show } })));
    return values.sort()[values.length / 2];
  };
  const chrome = { color: [0.9, 0.9, 0.9], metallic: 1, roughness: 0.1 };
  expect(await levelOf(chrome, BLACK)).toBeLessThan(0.25);
  expect(await levelOf(chrome, [1, 1, 1])).toBeGreaterThan(0.45);
  expectWithin(await levelOf(matte(), [1, 1, 1]), await levelOf(matte(), BLACK), 0.25);
});

test("`none` leaves a scene dark, and a given background takes the place of a rig's sky", async () => {
  expect(level(await render(ballOf(matte()), rig("none")))).toBe(0);
  expectWithin(await irradiance({}, rig("none", { background: { color: [1, 1, 1] } })), Math.PI, 0.001);
  expect(meanColor(await render({}, rig("daylight", { background: { color: [0, 1, 0] } })))).toEqual([0, 1, 0]);
});

test("a bare model gets `studio`, unless it is told otherwise", async () => {
  const lightingOf = async (set) => (await loadScript(faultPath("led-on.gltf"), { set })).settings.lighting;
  expect([await lightingOf([]), await lightingOf(["lighting=sunset"])]).toEqual(["studio", "sunset"]);
  expect(await lightingOf(["nodes.lamp={light: {}}"])).toBeUndefined();
});

test.each(["studio", undefined])("a faint glow does not put out the lights of %s", async (lighting) => {
  const [on, off] = await Promise.all(
    ["led-on.gltf", "led-off.gltf"].map((name) =>
      renderFault(name, [], { lighting, size: [9, 9], samples: 256, noise: 0 }),
    ),
  );
  expect(Math.abs(bytesAt(on, 4, 4)[0] - bytesAt(off, 4, 4)[0])).toBeLessThanOrEqual(3);
  expect(bytesAt(on, 4, 4)[0]).toBeGreaterThan(170);
});

test("a view that no light reaches gets a warning, and a lit one does not", async () => {
  const warningsOf = async (...set) => {
    const warnings = [];
    const scene = await loadScript(faultPath("closed-room.yaml"), {
      set: ["size=[16, 16]", "render.denoiseRadius=0", ...set],
    });
    await renderClip(scene, join(scratchFolder(), "room.png"), {
      threads: 1,
      onWarning: (message) => warnings.push(message),
    });
    return warnings;
  };
  expect(await warningsOf()).toEqual([expect.stringContaining("No light reaches the view")]);
  expect(await warningsOf("nodes.lamp={light: {}, translate: [0, 3, 3]}")).toEqual([]);
});

test("a panorama with a sun in it gives even light from 16 samples", async () => {
  const picture = await renderFault("hdri-sun-noise.yaml");
  expectWithin(level(picture), 0.592, 0.01);
  expect(spread(picture)).toBeLessThan(0.06);
});
