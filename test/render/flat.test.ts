// Unlit surfaces and empty background, in films that are denoised.
import { describe, expect, it } from "vitest";
import { AnimationManager, placeMath, placeText } from "../../src/index.js";
import { Renderer } from "../../src/render/renderer.js";
import {
  card,
  channelOf,
  expectWithin,
  flatView,
  grey,
  integrate,
  matte,
  mean,
  misplaced,
  PLAIN,
  pixelOf,
  rectangle,
  render,
  renderScene,
  sceneOf,
} from "./support.js";

const FRAME = 2;
/** Frame 2 has its whole window, and sees the times from 2 to 3. */
const CLIP = { duration: 5, size: [48, 48], denoise: true, samples: 4, background: { color: grey(0.1) } };
const unlit = (color, more = {}) => ({ color, unlit: true, ...more });
const slab = (color, z = 0, side = 9) => ({
  geometry: { type: "box", size: [side, side, 0.1] },
  material: unlit(color),
  translate: [0, 0, z],
});
const ramp = (field, from, to) => [
  { at: 2, [field]: from, ease: "linear" },
  { at: 3, [field]: to },
];
const shot = (nodes, settings = {}) => render({ eye: flatView(4), ...nodes }, { ...CLIP, ...settings }, FRAME);
const worst = (values, expected) => Math.max(...values.map((value, i) => Math.abs(value - (expected[i] ?? expected))));
const bytesOf = ({ linear }) => Buffer.from(linear.buffer);
const SUN = { light: { type: "sun", intensity: Math.PI }, translate: [0, 0, 5], lookAt: [0, 0, 0] };

describe.each([
  ["the Gaussian filter", { filter: "gaussian" }],
  ["the box filter", {}],
  ["one raw sample", { denoise: false, samples: 1 }],
])("an unlit fade is even with %s", (_, settings) => {
  const red = async (nodes, more) => channelOf(await shot(nodes, { ...settings, ...more }));

  it("and shows no insides", async () => {
    expect(worst(await red({ slab: { ...slab(grey(0.9)), opacity: 0.25 } }), 0.3)).toBeLessThan(1e-5);
  });

  it("where a group fades as one picture, and its nodes fade inside it", async () => {
    const children = { front: { ...slab(grey(1), 2), opacity: 0.5 }, middle: slab(grey(0.6), 1), back: slab(grey(0)) };
    const inside = 0.5 * 1 + 0.5 * 0.6;
    expect(worst(await red({ group: { opacity: 0.4, children } }), 0.4 * inside + 0.6 * 0.1)).toBeLessThan(1e-5);
  });

  it("where a partly clear material fades too", async () => {
    const box = { ...slab(grey(1)), material: unlit(grey(1), { opacity: 0.5 }), opacity: 0.5 };
    // The box has two faces, which together stop three quarters of the light while it is there.
    expect(worst(await red({ box }), 0.375 + 0.625 * 0.1)).toBeLessThan(1e-5);
  });

  it("in alpha", async () => {
    const nodes = { slab: { ...slab(grey(0.8)), opacity: 0.25 } };
    const picture = await shot(nodes, { ...settings, background: { transparent: true }, exposure: 1 });
    expect(worst(channelOf(picture), 0.2)).toBeLessThan(1e-5);
    expect(worst(channelOf(picture, 3), 0.25)).toBeLessThan(1e-5);
  });
});

it("a fade that runs while the shutter is open is one level all over", async () => {
  const red = channelOf(await shot({ slab: { ...slab(grey(0.9)), keys: ramp("opacity", 0.2, 0.8) } }));
  expect(worst(red, 0.5)).toBeLessThan(1e-4);
});

it("a fade over a lit wall blends the wall without the node's shadow, and leaves nothing to chance", async () => {
  const nodes = { sun: SUN, wall: card(9, 9, matte(grey(0.5))), slab: { ...slab(grey(1), 1), opacity: 0.5 } };
  const picture = await shot(nodes, { denoise: false, samples: 1, background: { color: grey(0) } });
  expect(worst(channelOf(picture), 0.75)).toBeLessThan(1e-3);
});

it("a group of lit and unlit nodes still fades as one picture", async () => {
  const children = { front: { ...card(9, 9, matte(grey(0))), translate: [0, 0, 1] }, back: slab(grey(1)) };
  const picture = await shot({ group: { opacity: 0.5, children } }, { denoise: false, samples: 16 });
  expectWithin(mean(channelOf(picture)), 0.05, 0.02);
});

describe("a counter", () => {
  async function counter(string, nodes = {}, settings = {}) {
    const clip = { ...CLIP, size: [96, 48], filter: "gaussian", shutter: { angle: 180, offset: 0 }, ...settings };
    const scene = sceneOf({ eye: flatView(4), n: { material: unlit(grey(1)), translate: [0, 0, 1] }, ...nodes }, clip);
    await placeText(scene.manager, "n", { string, size: 3, clip: scene.settings });
    return channelOf(await renderScene(scene, FRAME));
  }
  const digits = (time) => ["808", "646", "171", "939", "252"][Math.round(time)];

  it("has no ghosts of other frames' digits", async () => {
    expect(worst(await counter(digits), await counter(() => "171"))).toBeLessThan(1e-6);
  });

  it("has none on a lit wall either", async () => {
    const nodes = { sun: SUN, wall: { ...card(20, 9, matte(grey(0.01))) } };
    const dark = { background: { color: grey(0) } };
    const [changing, still] = [await counter(digits, nodes, dark), await counter(() => "171", nodes, dark)];
    const isClear = (i) => [-194, -190, -2, 0, 2, 190, 194].every((step) => Math.abs(still[i + step] - 0.01) < 0.001);
    const wall = changing.filter((_, i) => isClear(i));
    expect(wall.length).toBeGreaterThan(2000);
    // This is about one level of a dark grey.
    expect(worst(wall, 0.01)).toBeLessThan(0.0012);
  });

  describe("that is blank for one frame, under a drifting camera", () => {
    const blank = (time) => (Math.round(time) === FRAME ? " " : "808");
    const keys = [0, 5].map((at) => ({ at, translate: [0.1 * at, 0.07 * at, 10], ease: "linear" }));
    const eye = { ...flatView(4), keys };

    it("leaves no ghost on a lit wall, even when it is half faded", async () => {
      const n = { material: unlit(grey(1)), opacity: 0.6, translate: [0, 0, 1] };
      const nodes = { eye, n, sun: SUN, wall: card(20, 9, matte(grey(0.01))) };
      expect(worst(await counter(blank, nodes, { background: { color: grey(0) } }), 0.01)).toBeLessThan(1e-4);
    });

    it("leaves no shadow there either", async () => {
      const nodes = {
        eye,
        n: { material: unlit(grey(1)), translate: [0, 0, 0.3] },
        wall: card(20, 9, matte(grey(0.2))),
      };
      // A matte wall under an even white sky shows its albedo.
      const wall = await counter(blank, nodes, { background: { color: grey(1) } });
      expect(worst(wall, 0.2)).toBeLessThan(0.002);
    });
  });
});

describe("flat edges", () => {
  const BLACK = { background: { color: grey(0) } };

  it("cover each pixel as brute force says", async () => {
    const red = channelOf(await shot({ card: { ...card(2.5, 1.3, unlit(grey(1))), rotate: [0, 0, 25] } }, BLACK));
    const truth = integrate([48, 48], 4, () => rectangle(2.5, 1.3, [0, 0], 25), 512);
    expect(worst(red, truth)).toBeLessThan(0.1);
    expect(misplaced(red, truth)).toBeLessThan(0.007);
  });

  it("blur as brute force says", async () => {
    const keys = ramp("translate", [-1, 0, 0], [1, 0.5, 0]);
    const red = channelOf(await shot({ card: { ...card(1, 1, unlit(grey(1))), keys } }, BLACK));
    const truth = integrate([48, 48], 4, (time) => rectangle(1, 1, [2 * time - 1, 0.5 * time]), 1024);
    expect(misplaced(red, truth)).toBeLessThan(0.035);
    expectWithin(mean(red), mean(truth), 0.005);
  });

  it.each([0, 3, 15, 27, 40])("leave no gap in a wire a quarter of a pixel thick, at %i degrees", async (degrees) => {
    const wire = { ...card(1 / 48, 9, unlit(grey(1))), translate: [0.04, 0, 0], rotate: [0, 0, degrees] };
    const red = channelOf(await shot({ wire }, BLACK));
    const rows = Array.from({ length: 48 }, (_, y) => 48 * mean(red.slice(48 * y, 48 * y + 48)));
    const width = 0.25 / Math.cos((degrees * Math.PI) / 180);
    // A row has about six of the lattice's samples on the wire, give or take two.
    expectWithin(rows, width, 0.4);
    expect(Math.abs(mean(rows) - width)).toBeLessThan(1 / 21);
  });
});

it("a graded background is as tracing finds it, under a camera that turns", async () => {
  const eye = { camera: { fov: 40 }, keys: ramp("rotate", [-5, 0, 0], [5, 20, 0]) };
  const settings = { filter: "gaussian", size: [24, 24], background: { sky: grey(0.9), ground: grey(0.1) } };
  const [filled, traced] = [
    await shot({ eye }, settings),
    await shot({ eye }, { ...settings, denoise: false, samples: 256 }),
  ];
  expect(worst(channelOf(filled), channelOf(traced))).toBeLessThan(0.003);
});

describe("a picture of flat, lit and empty parts", () => {
  async function sceneWith(eye, more = {}, settings = {}) {
    const nodes = {
      eye,
      sun: SUN,
      ball: {
        geometry: { type: "sphere", radius: 0.2 },
        material: matte(),
        keys: ramp("translate", [2, 1, 0], [2.2, 1, 0]),
      },
      bar: { ...slab(grey(1), 0, 0.4), keys: ramp("translate", [-2, -1, 0], [-1.5, -1, 0]) },
      ring: { geometry: { type: "torus", radius: 0.4, tube: 0.02 }, material: unlit([1, 0, 0]), rotate: [70, 0, 20] },
      words: { material: unlit(grey(1)), translate: [-1.5, 1, 0], opacity: 0.6 },
      ...more,
    };
    const scene = sceneOf(nodes, { ...CLIP, size: [150, 90], filter: "gaussian", denoiseRadius: 1, ...settings });
    await placeText(scene.manager, "words", { string: "Hi", size: 0.7 });
    return scene;
  }
  async function rendered(scene, options) {
    const renderer = await Renderer.create(scene, { stats: true, threads: 1, ...options });
    const picture = await renderer.frame(FRAME, { linear: true });
    await renderer.close();
    return { picture, bytes: bytesOf(picture), rays: renderer.stats().cameraRays };
  }

  it.each([
    ["stands still", flatView(4)],
    ["moves", { camera: { fov: 30 }, lookAt: [0, 0, 0], keys: ramp("translate", [1, 1, 8], [1.3, 1, 8]) }],
  ])("is the same bytes on any threads and accelerator, if the camera %s", async (_, eye) => {
    const scene = await sceneWith(eye);
    const [quick, slow] = [await rendered(scene, { threads: 3 }), await rendered(scene, { accel: "octree" })];
    expect(quick.bytes.equals(slow.bytes)).toBe(true);
    expect(quick.rays).toBeLessThan(0.75 * slow.rays);
  });

  it("is the same bytes with nodes that have faded out, and with passes", async () => {
    const gone = {
      flat: { ...slab(grey(1), 1), opacity: 0 },
      lit: { ...card(9, 9, matte()), translate: [0, 0, 2], opacity: 0 },
    };
    const { bytes } = await rendered(await sceneWith(flatView(4)));
    expect((await rendered(await sceneWith(flatView(4), gone))).bytes.equals(bytes)).toBe(true);
    const withPasses = await rendered(await sceneWith(flatView(4), {}, { passes: ["depth"] }));
    expect(withPasses.bytes.equals(bytes)).toBe(true);
    const depthAt = (x, y) => withPasses.picture.passes.depth[150 * y + x];
    expect([depthAt(36, 67), depthAt(140, 85)]).toEqual([expect.closeTo(9.95, 3), 1e10]);
  });
});

it("`\\color` changes only the colour of a formula's material, and follows edits to the rest", async () => {
  const manager = new AnimationManager();
  manager.addMaterial("chalk", unlit([0, 0, 1], { keys: [{ at: 0, opacity: 0.5 }] }));
  manager.addNode("eye", flatView(0.02));
  manager.addNode("formula", { material: "chalk" });
  await placeMath(manager, "formula", { tex: String.raw`\textcolor{red}{-}` });
  const scene = { manager, settings: { ...PLAIN, samples: 1, size: [4, 4] } };
  expectWithin(pixelOf(await renderScene(scene), 2, 2), [0.5, 0, 0, 1], 1e-4);
  manager.setMaterial("chalk", { keys: [], opacity: 0.25 });
  expectWithin(pixelOf(await renderScene(scene), 2, 2), [0.25, 0, 0, 1], 1e-4);
});
