import { expect, it } from "vitest";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { PicturePlanner } from "../../src/render/picture-plan.js";
import { RayCaster } from "../../src/render/ray-caster.js";
import { Renderer } from "../../src/render/renderer.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { bake, expectRendered, relight } from "./binding/support.js";
import {
  channelOf,
  collect,
  expectWithin,
  flatView,
  glowing,
  grey,
  integrate,
  matte,
  meanColor,
  misplaced,
  rectangle,
  render,
  renderScene,
  sceneOf,
  sum,
  withRenderer,
} from "./support.js";

const CUBE = { type: "box", size: [1, 1, 1] };
const WEIGHTLESS = { gravity: [0, 0, 0] };

it("particles blur as their closed form says, through birth, landing, death and hiding", async () => {
  const particles = {
    count: 2,
    at: 0.1,
    until: 0.9,
    life: 0.8,
    direction: [1, 1, 0],
    speed: 6 * Math.SQRT2,
    floor: -0.5,
  };
  const keys = [0, 0.3, 0.35].map((at, i) => ({ at, visible: i !== 1 }));
  const p = { geometry: CUBE, material: glowing(), translate: [-2, 0, 0], keys };
  const picture = await render({ eye: flatView(6), p: { ...p, particles: { ...particles, gravity: [0, -20, 0] } } });
  const expected = integrate([16, 16], 6, (time) => {
    const ages = [time - 0.1, time - 0.5].filter((age) => age >= 0 && age < 0.8 && !(time >= 0.3 && time < 0.35));
    const squares = ages.map((age) => Math.min(age, 0.6)).map((t) => rectangle(1, 1, [6 * t - 2, 6 * t - 10 * t * t]));
    return (x, y) => Math.max(0, ...squares.map((square) => square(x, y)));
  });
  expect(misplaced(channelOf(picture), expected)).toBeLessThan(0.06);
  expectWithin(sum(channelOf(picture)), sum(expected), 0.01);
});

it("a spinning particle's shape is where the manager says, throughout the shutter", async () => {
  const p = { geometry: { type: "box", size: [4, 1, 1] }, material: glowing() };
  const scene = sceneOf({ eye: flatView(6), p: { ...p, particles: { count: 1, spin: 250, ...WEIGHTLESS } } });
  const keys = Array.from({ length: 41 }, (_, i) => {
    const m = scene.manager.particlesAt("p", i / 40);
    return { at: i / 40, ease: "linear", transform: [{ matrix: [0, 4, 8].map((at) => [...m.subarray(at, at + 4)]) }] };
  });
  const keyed = await render({ eye: flatView(6), p: { ...p, keys } });
  expect(misplaced(channelOf(await renderScene(scene)), channelOf(keyed))).toBeLessThan(0.02);
});

/** Balls of two colours that hang over a floor in the sun, as particles or as nodes at the particles' places. */
function hanging(asNodes, material, settings) {
  const colors = [
    [1, 0.2, 0.2],
    [0.2, 0.2, 1],
  ];
  const geometry = { type: "sphere", radius: 0.3 };
  const particles = { count: 70, from: [5, 1, 5], colors, ...WEIGHTLESS };
  const scene = sceneOf(
    {
      eye: { camera: { fov: 50 }, translate: [0, 5, 7], lookAt: [0, 0, 0] },
      sun: { light: { type: "sun", intensity: 1 }, translate: [1, 3, 0], lookAt: [0, 0, 0] },
      floor: { geometry: { type: "plane", size: [20, 20] }, material: matte() },
      p: { geometry, translate: [0, 1.5, 0], material, particles },
    },
    { bounces: 1, samples: 64, ...settings },
  );
  if (!asNodes) return scene;
  const matrices = scene.manager.particlesAt("p", 0);
  scene.manager.removeNode("p");
  for (let i = 0; i < particles.count; i++) {
    const [color, translate] = [colors[i % 2], [3, 7, 11].map((at) => matrices[12 * i + at])];
    const emission = color.map((share) => share * (material.emission?.[0] ?? 0));
    scene.manager.addNode(`ball${i}`, { geometry, translate, material: { ...material, color, emission } });
  }
  return scene;
}

it.each([matte(), { emission: grey(3) }])("particles shade and light a floor as nodes do: %j", async (material) => {
  const [particles, nodes] = [await renderScene(hanging(false, material)), await renderScene(hanging(true, material))];
  expectWithin(meanColor(particles), meanColor(nodes), 0.01);
  expect(misplaced(channelOf(particles), channelOf(nodes))).toBeLessThan(material.emission ? 0.05 : 0.005);
});

it("sparks keep their light through the denoiser, however many and long their streaks are", async () => {
  const particles = { count: 3000, from: [30, 30, 20], direction: [1, 1, 0], speed: 40, ...WEIGHTLESS };
  const p = { geometry: { type: "sphere", radius: 0.02 }, material: glowing(grey(50)), translate: [-14, -14, -20] };
  // A rectangle of pixels for each streak would take more than the 2 million that a film has room for.
  const picture = await render(
    { eye: flatView(64), p: { ...p, particles } },
    { size: [64, 64], denoise: true, samples: 1 },
  );
  expectWithin(sum(channelOf(picture)), 3000 * 50 * Math.PI * 0.02 ** 2, 0.02);
});

/** Chips that fall on each other, and have all come to rest after a second. */
const chips = (fields = {}) =>
  sceneOf(
    {
      eye: { camera: {}, translate: [0, 3, 2], lookAt: [0, 0, 0] },
      p: {
        geometry: { type: "box", size: [0.8, 0.01, 0.5] },
        translate: [0, 1, 0],
        material: { emission: grey(0.2) },
        particles: {
          count: 20,
          at: 0.25,
          until: 0.5,
          from: [1, 0, 1],
          spin: 300,
          floor: 0,
          colors: [grey(1), grey(0.3)],
          ...fields,
        },
      },
    },
    { fps: 8, duration: 3, samples: 2, denoise: true, denoiseRadius: 1, background: { color: grey(1) } },
  );

it("a frame of particles is the same bytes alone, in a run and with any accelerator", async () => {
  const scene = chips();
  const run = await withRenderer(scene, (renderer) => collect(renderer.frames([2, 3, 4, 5, 6])), 2);
  const renderer = await Renderer.create(scene, { threads: 1, accel: "octree" });
  const alone = await renderer.frame(5).finally(() => renderer.close());
  expect(alone.pixels).toEqual(run[3].pixels);
  expect(run[4].pixels).not.toEqual(run[3].pixels);
});

it("frames hold once particles rest, and an edit to them counts in every frame that shows one", () => {
  function fingerprintsOf(scene) {
    const planner = new PicturePlanner(new SceneDescription(scene.manager, resolveSettings(scene)));
    return [4, 5, 14, 20].map((frame) => planner.fingerprint(frame));
  }
  const [flying, next, resting, later] = fingerprintsOf(chips());
  expect([flying === next, resting === later]).toEqual([false, true]);
  for (const edit of [{ seed: 9 }, { colors: [grey(1)] }, { drag: 0.1 }, { count: 21 }, { size: 1.1 }]) {
    expect(fingerprintsOf(chips(edit)).filter((each) => each === flying || each === resting)).toEqual([]);
  }
  expect(fingerprintsOf(chips({ at: 1.2, until: 1.3 }))[0]).toBe(fingerprintsOf(chips({ at: 1.2, until: 1.4 }))[0]);
});

it("a ray finds a particle's node, where the particle is", () => {
  const scene = sceneOf({
    other: { geometry: CUBE, translate: [5, 0, 0] },
    p: { geometry: CUBE, particles: { count: 1 } },
  });
  const caster = new RayCaster(scene);
  const cast = (y) => caster.cast({ origin: [0, y, 9], direction: [0, 0, -1], time: 1 })?.node;
  expect([cast(0), cast(-4.9)]).toEqual([undefined, scene.manager.find("p")]);
});

it("a shot of particles is relit, and refuses another flight", async () => {
  const scene = hanging(false, { emission: grey(1) }, { samples: 32 });
  const { manager } = scene;
  const relighter = await bake(scene);
  const before = (await relight(relighter, scene)).picture;
  // A node that is not seen still changes the numbers of the particles.
  manager.addNode("late", { geometry: CUBE, keys: [0, 9].map((at) => ({ at, visible: at > 0 })) });
  manager.set("p", { particles: { count: 70, from: [5, 1, 5], colors: [[0.1, 1, 0.1]], ...WEIGHTLESS } });
  await expectRendered((await relight(relighter, scene, { exact: true })).picture, scene, before);
  manager.set("p", { particles: { count: 70, from: [5, 1, 4], ...WEIGHTLESS } });
  await expect(relight(relighter, scene)).rejects.toThrow('the particles of "p" have changed');
  relighter.release();
});
