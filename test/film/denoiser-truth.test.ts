// The denoiser removes grain and nothing else: each picture is held against a converged render of the raw samples.
import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/scene/settings.js";
import {
  card,
  channelOf,
  collect,
  expectWithin,
  flatView,
  glowing,
  grey,
  matte,
  mean,
  meanColor,
  misplaced,
  render,
  sceneOf,
  withRenderer,
} from "../render/support.js";

const FRAME = 3;
/** A second each, so that the middle one has its whole window. */
const SEVEN_FRAMES = {
  duration: 7,
  size: [40, 40],
  shutter: { angle: 180, offset: 0 },
  bounces: 1,
  background: { color: grey(0.2) },
};
const DENOISED = { denoise: true, samples: DEFAULT_SETTINGS.samples };

const across = (from, to) => [
  { at: 0, ...from },
  { at: 7, ...to },
];
const inFrames = (first, last, during, otherwise) =>
  [0, first, last + 1].map((at) => ({ at, ease: "step", ...(at === first ? during : otherwise) }));

const STAGE = {
  eye: { camera: { fov: 30 }, translate: [0, 3, 5], lookAt: [0, 0.3, 0] },
  floor: { geometry: { type: "plane", size: [30, 30] }, material: matte(grey(0.6)) },
  lamp: { light: { type: "area", size: [2, 2], intensity: 8 }, translate: [-2, 4, 1], lookAt: [0, 0, 0] },
};
const ball = (material, more) => ({
  geometry: { type: "sphere", radius: 0.5 },
  translate: [0, 0.5, 0],
  material,
  ...more,
});
const RED = matte([0.7, 0.1, 0.1]);

const panning = { ...STAGE.eye, keys: across({ translate: [-0.4, 3, 5] }, { translate: [0.4, 3, 5] }) };
const texture = { checker: [grey(0.3), grey(0.9)], transform: [60, 0, 0, 0, 60, 0] };
const CHEQUERED = { ...STAGE, eye: panning, floor: { ...STAGE.floor, material: { ...matte(), texture } } };

const shown = (light) => 255 * Math.sqrt(Math.min(Math.max(light, 0), 1) + 0.002);
const missesOf = (picture, truth) => picture.linear.map((light, i) => shown(light) - shown(truth.linear[i]));

/** Root mean square, in about the levels of an eight-bit picture. */
function errorOf(picture, truth) {
  return Math.sqrt(mean(missesOf(picture, truth).map((miss) => miss ** 2)));
}

/** The same, of the change in the error from one frame to the next. */
function flickerOf(pictures, truths) {
  const [early, late] = pictures.map((picture, i) => missesOf(picture, truths[i]));
  return Math.sqrt(mean(early.map((miss, i) => (late[i] - miss) ** 2)));
}

/** How much of the difference between two pictures a third has: 0 if it is like the first, and 1 if like the second. */
function shareOf(picture, without, within) {
  const change = within.linear.map((light, i) => light - without.linear[i]);
  return (
    mean(change.map((each, i) => each * (picture.linear[i] - without.linear[i]))) /
    mean(change.map((each) => each ** 2))
  );
}

describe.each(["box", "gaussian"])("with the %s filter", (filter) => {
  const CLIP = { ...SEVEN_FRAMES, filter };
  const converged = (nodes, settings, frame = FRAME) =>
    render(nodes, { ...CLIP, samples: 384, seed: 7, ...settings }, frame);
  const denoised = (nodes, settings) => render(nodes, { ...CLIP, ...DENOISED, ...settings }, FRAME);

  /** Gives the denoised picture and the truth, having checked that it is cleaner than its samples, and as bright. */
  async function cleaned(nodes, { noiseLeft = 0.6, ...settings } = {}) {
    const [picture, truth] = [await denoised(nodes, settings), await converged(nodes, settings)];
    const raw = await render(nodes, { ...CLIP, ...settings, samples: DENOISED.samples }, FRAME);
    expect(errorOf(picture, truth)).toBeLessThan(noiseLeft * errorOf(raw, truth));
    expectWithin(mean(meanColor(picture)), mean(meanColor(truth)), 0.01);
    return { picture, truth };
  }

  describe("what changes from frame to frame", () => {
    it("leaves no ghost of what has gone", async () => {
      const nodes = { ...STAGE, ball: ball(RED, { keys: inFrames(3, 9, { visible: false }, { visible: true }) }) };
      const { picture, truth } = await cleaned(nodes);
      expect(Math.abs(shareOf(picture, truth, await converged(nodes, { samples: 64 }, 2)))).toBeLessThan(0.02);
    });

    it("leaves no ghost of faint wires that cross a dark floor", async () => {
      const wire = (x) => ({
        geometry: { type: "cylinder", radius: 0.002, height: 6 },
        rotate: [0, 0, 8],
        material: { color: [0.9, 0.8, 0.6] },
        keys: across({ translate: [x - 0.5, 0, 1] }, { translate: [x + 0.5, 0, 1] }),
      });
      const lamp = { light: { type: "sun", intensity: 8, angle: 5 }, translate: [-1, 1, 1], lookAt: [0, 0, 0] };
      const dark = { eye: panning, floor: { ...STAGE.floor, material: matte(grey(0.005)) }, lamp };
      const nodes = { ...dark, left: wire(-0.5), right: wire(0.5) };
      const size = [96, 96];
      const [picture, truth, bare] = [
        await denoised(nodes, { size }),
        await converged(nodes, { size, samples: 128 }),
        await converged(dark, { size, samples: 128 }),
      ].map((each) => channelOf(each).map((light) => 255 * Math.sqrt(light)));
      const clear = [...truth.keys()].filter((i) => [-2, -1, 0, 1, 2].every((by) => truth[i + by] < bare[i + by] + 3));
      expect(clear.length).toBeGreaterThan(0.8 * truth.length);
      expect(clear.filter((i) => picture[i] > truth[i] + 1).length / clear.length).toBeLessThan(0.008);
    });

    it.each([3, 2])("keeps a flash in frame %i to that frame", async (flash) => {
      const keys = inFrames(flash, flash, { light: { intensity: 12 } }, { light: { intensity: 8 } });
      await cleaned({ ...STAGE, lamp: { ...STAGE.lamp, keys }, ball: ball(RED) });
    });

    it("keeps a moving shadow where it is", async () => {
      const sun = { light: { type: "sun", intensity: 3, angle: 2 }, translate: [0, 1, 0.001], lookAt: [0, 0, 0] };
      const nodes = {
        ...STAGE,
        lamp: sun,
        ball: ball(RED, { keys: across({ translate: [-2, 6, 0] }, { translate: [2, 6, 0] }) }),
      };
      const { picture, truth } = await cleaned(nodes);
      const unshadowed = await converged({ ...STAGE, lamp: sun }, { samples: 16 });
      expectWithin(shareOf(picture, unshadowed, truth), 1, 0.05);
    });

    it("follows a moving lamp", async () => {
      const keys = across({ translate: [-4, 1.5, 1] }, { translate: [4, 1.5, 1] });
      const nodes = { ...STAGE, lamp: { light: { type: "point", intensity: 4, radius: 0.2 }, keys }, ball: ball(RED) };
      const { picture, truth } = await cleaned(nodes);
      expect(Math.abs(shareOf(picture, truth, await converged(nodes, { samples: 64 }, 2)))).toBeLessThan(0.05);
    });

    it.each([
      ["slides", across({ translate: [-7, 0, 0] }, { translate: [7, 0, 0] })],
      ["spins", across({ rotate: [0, 0, 0] }, { rotate: [0, 0, 980] })],
    ])("keeps the shape of the blur of a card that %s", async (_, keys) => {
      const nodes = { eye: flatView(4), card: { ...card(2.4, 0.8), keys } };
      const settings = { background: { color: grey(0) }, bounces: 0 };
      const truth = channelOf(await converged(nodes, { ...settings, samples: 1024 }));
      for (let seed = 0; seed < 4; seed++) {
        const picture = channelOf(await denoised(nodes, { ...settings, seed }));
        expect(misplaced(picture, truth)).toBeLessThan(0.03);
        expectWithin(mean(picture), mean(truth), 0.01);
      }
    });
  });

  describe("detail", () => {
    it("keeps a fine texture's contrast under a moving camera", async () => {
      // Its samples have little noise but at the edges of the squares, where a filter can do least.
      const { picture, truth } = await cleaned(CHEQUERED, { noiseLeft: 1 });
      expectWithin(shareOf(picture, await converged({ ...STAGE, eye: panning }, { samples: 64 }), truth), 1, 0.05);
    });

    it("keeps a wire that is a third of a pixel thick", async () => {
      const wire = {
        geometry: { type: "cylinder", radius: 0.012, height: 6 },
        rotate: [0, 0, 20],
        material: matte(grey(0.02)),
      };
      const { picture, truth } = await cleaned({ ...STAGE, eye: panning, wire });
      expectWithin(shareOf(picture, await converged({ ...STAGE, eye: panning }), truth), 1, 0.1);
    });

    it("keeps a reflection, which moves otherwise than its mirror", async () => {
      const mirror = { ...STAGE, floor: { ...STAGE.floor, material: { color: grey(0.9), metallic: 1, roughness: 0 } } };
      const keys = across({ translate: [-1.5, 0.5, 0] }, { translate: [1.5, 0.5, 0] });
      const { picture, truth } = await cleaned({ ...mirror, ball: ball(RED, { keys }) });
      const lowerHalf = ({ linear }) => ({ linear: linear.subarray(0.6 * linear.length) });
      expectWithin(shareOf(...[picture, await converged(mirror, { samples: 4 }), truth].map(lowerHalf)), 1, 0.05);
    });

    it("cleans alpha too, and leaves what is clear clear", async () => {
      const nodes = {
        eye: flatView(4),
        card: { ...card(1.5, 1.5), keys: across({ translate: [-7, 0, 0] }, { translate: [7, 0, 0] }) },
      };
      const settings = { background: { transparent: true } };
      const [picture, truth] = [await denoised(nodes, settings), await converged(nodes, settings)];
      const raw = await render(nodes, { ...CLIP, ...settings, samples: DENOISED.samples }, FRAME);
      const [alpha, rawAlpha, trueAlpha] = [picture, raw, truth].map((each) => channelOf(each, 3));
      expect(misplaced(alpha, trueAlpha)).toBeLessThan(0.5 * misplaced(rawAlpha, trueAlpha));
      expect(Math.max(...picture.pixels.subarray(0, 4 * 40 * 8).filter((_, i) => i % 4 === 3))).toBe(0);
    });

    it("keeps the light of glints", async () => {
      const bead = (i) => [
        `bead${i}`,
        {
          geometry: { type: "sphere", radius: 0.3 },
          material: { color: grey(0.8), metallic: 1, roughness: 0.2 + 0.01 * i },
          translate: [1.13 * (i % 3) - 1.1, 1.07 * Math.floor(i / 3) - 1.1, 0],
        },
      ];
      const sun = { light: { type: "sun", intensity: 3, angle: 1 }, translate: [1, 1, 2], lookAt: [0, 0, 0] };
      const nodes = { eye: flatView(4), sun, ...Object.fromEntries(Array.from({ length: 9 }, (_, i) => bead(i))) };
      const settings = { bounces: 0, background: { color: grey(0) } };
      const truth = mean(meanColor(await converged(nodes, settings)));
      for (const samples of [4, 32]) {
        expectWithin(mean(meanColor(await denoised(nodes, { ...settings, samples }))), truth, 0.1);
      }
    });

    it("keeps light that is far above white, and puts no halo round it", async () => {
      const nodes = { eye: flatView(4), card: card(1, 1, glowing(grey(5000))) };
      const picture = await denoised(nodes, { bounces: 0, background: { color: grey(0.1) } });
      expectWithin(picture.linear[4 * (20 * 40 + 20)], 5000, 0.01);
      expectWithin(picture.linear[4 * (20 * 40 + 30)], 0.1, 0.1);
    });
  });

  it.each([
    ["a still", { ...STAGE, ball: ball({ color: [0.7, 0.1, 0.1], roughness: 0.3 }) }, 1],
    ["a pan over a fine texture", CHEQUERED, 7],
  ])("gains from each doubling of samples, and is never worse than they are, in %s", async (_, nodes, duration) => {
    const frames = duration > 1 ? [FRAME, FRAME + 1] : [0];
    const pictures = (settings) =>
      withRenderer(sceneOf(nodes, { ...CLIP, size: [24, 24], duration, ...settings }), (renderer) =>
        collect(renderer.frames(frames, { linear: true })),
      );
    const truths = await pictures({ samples: 2048, seed: 7 });
    async function scoreOf(settings) {
      const [early, late] = await pictures({ noise: DEFAULT_SETTINGS.noise, ...settings });
      return late ? [errorOf(early, truths[0]), flickerOf([early, late], truths)] : [errorOf(early, truths[0])];
    }
    // One raw sample is taken at the pixel's centre, where a bare texture has no noise, so that count is not compared.
    const scores = [await scoreOf({ samples: 1, denoise: true })];
    for (let samples = 2; samples <= 64; samples *= 2) {
      const [raw, denoised] = [await scoreOf({ samples, noise: 0 }), await scoreOf({ samples, denoise: true })];
      for (const [i, value] of denoised.entries()) {
        const label = `${["error", "flicker"][i]} at ${samples} samples`;
        expect(value, label).toBeLessThan(scores.at(-1)[i]);
        expect(value, label).toBeLessThan(raw[i]);
      }
      scores.push(denoised);
    }
  });

  it("does not flicker where nothing moves", async () => {
    const scene = sceneOf({ ...STAGE, ball: ball(RED) }, { ...CLIP, ...DENOISED, duration: 8 });
    const [first, second] = await withRenderer(scene, (renderer) => collect(renderer.frames([3, 4], { linear: true })));
    expect(errorOf(first, second)).toBeLessThan(0.5);
  });
});
