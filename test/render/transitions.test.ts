import { describe, expect, it } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import { easingOf } from "../../src/anim/tracks/ease.js";
import { AnimationManager, InputError, Renderer } from "../../src/index.js";
import { drawTransition } from "../../src/render/draw-transition.js";

const SIZE = [20, 10];
const plain = (name, background, duration, transition) => ({
  ...{ name, duration, transition },
  load: () => ({
    manager: new AnimationManager(),
    settings: { background, denoise: false, samples: 1, tonemap: "none" },
  }),
});

/** A second of red and then one of blue, at 10 frames a second. */
async function framesOf(transition, { linear, first = { color: [1, 0, 0] }, ...settings } = {}) {
  const scenes = [plain("red", first, 1), plain("blue", { color: [0, 0, 1] }, 1, transition)];
  const film = { manager: new AnimationManager(), settings: { size: SIZE, fps: 10, ...settings }, scenes };
  const renderer = await Renderer.create(film, { threads: 1 });
  const pictures = [];
  for await (const picture of renderer.frames(Array(Math.round(10 * renderer.settings.duration)).keys(), { linear }))
    pictures.push(picture);
  await renderer.close();
  return pictures;
}

const pixelOf = ({ pixels }, x = 0, y = 0) => [...pixels.subarray(4 * (y * SIZE[0] + x), 4 * (y * SIZE[0] + x + 1))];
const near = (values) => values.map((value) => expect.closeTo(value, -0.01));

describe("a transition", () => {
  it("is a cut by default", async () => {
    expect((await framesOf()).map((picture) => pixelOf(picture)[2])).toEqual([
      ...Array(10).fill(0),
      ...Array(10).fill(255),
    ]);
  });

  it("fades by the mean of its ease over the shutter, in sRGB and in linear light, and shortens the film", async () => {
    const pictures = await framesOf(
      { type: "fade", duration: 0.4, ease: "quad-in" },
      { linear: true, size: [2000, 1] },
    );
    const amounts = [0, 1, 2, 3].map((k) => ((k + 0.5) ** 3 - k ** 3) / 3 / 0.5 / 16);
    const expected = [...Array(6).fill(0), ...amounts, ...Array(6).fill(1)];
    expect(pictures.map((picture) => pixelOf(picture))).toEqual(
      expected.map((a) => near([255 * (1 - a), 0, 255 * a, 255])),
    );
    expect(pictures.map(({ linear }) => linear[2])).toEqual(expected.map((amount) => expect.closeTo(amount, 3)));
  });

  it("dips through its colour, for half of its time in each scene", async () => {
    const pictures = await framesOf({ type: "dip", duration: 0.8, color: [0, 1, 0] }, { shutter: { angle: 0 } });
    const greens = Array.from({ length: 20 }, (_, frame) => Math.max(0, 1 - Math.abs(frame - 10) / 4));
    const colors = greens.map((green, frame) => [frame < 10 ? 1 - green : 0, green, frame < 10 ? 0 : 1 - green, 1]);
    expect(pictures.map((picture) => pixelOf(picture))).toEqual(
      colors.map((color) => near(color.map((share) => 255 * share))),
    );
  });

  it.each(["wipe", "slide"])(
    "blurs the edge of a %s over the way that it goes while the shutter is open",
    async (type) => {
      // In frame 7 the edge goes from 5 pixels to 10, from the right.
      const pictures = await framesOf({ type, duration: 0.4 }, { shutter: { angle: 360 } });
      const blues = Array.from({ length: 20 }, (_, x) => pixelOf(pictures[7], x)[2]);
      expect(blues).toEqual(near(blues.map((_, x) => 255 * Math.min(Math.max((x + 0.5 - 10) / 5, 0), 1))));
    },
  );

  it("keeps the colour of what fades in over nothing", async () => {
    const background = { transparent: true };
    const pictures = await framesOf(
      { type: "fade", duration: 0.4 },
      { first: background, background, shutter: { angle: 0 } },
    );
    expect(pixelOf(pictures[7])).toEqual([0, 0, 255, 64]);
  });

  it.each([
    [{ type: "fade", duration: 1.1 }, {}, /"blue" is too short for its transitions/],
    [{ type: "melt", duration: 0.1 }, {}, /"blue".*transition\.type/],
    [undefined, { first: { transparent: true } }, /"red" is transparent, so its film's/],
  ])("%j with %j is refused", async (transition, settings, message) => {
    const error = await framesOf(transition, settings).catch((error) => error);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
  });
});

const CASES = ["wipe", "slide"].flatMap((type) => ["left", "right", "up", "down"].map((toward) => [type, toward]));

it.each(CASES)("a %s toward the %s agrees with a sum over many instants and points", (type, toward) => {
  const [random, [width, height]] = [seededRandom(5), [7, 5]];
  const pictures = [0, 1].map(() => {
    const linear = Float32Array.from({ length: 4 * width * height }, random);
    return { frame: 0, width, height, pixels: new Uint8Array(linear.length), linear };
  });
  const ease = easingOf("ease-in-out");
  const amounts = [0.2, 0.4, 0.6, 0.8].map((progress) => ease.at(progress));
  const { linear } = drawTransition({ type, toward, color: [0, 0, 0], amounts }, pictures);
  const [dx, dy] = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] }[toward];
  const isInside = (x, y) => x >= 0 && x < width && y >= 0 && y < height;
  function seenAt(x, y, amount) {
    // The first picture has moved by `amount` of the way, and the second follows one picture behind it.
    const [u, v] = [x - dx * amount * width, y - dy * amount * height];
    const second = !isInside(u, v);
    const [column, row] = type === "wipe" ? [x, y] : second ? [u + dx * width, v + dy * height] : [u, v];
    return pictures[Number(second)].linear[4 * (Math.floor(row) * width + Math.floor(column))];
  }
  for (let pixel = 0; pixel < width * height; pixel++) {
    let sum = 0;
    for (let instant = 0; instant < 90; instant++) {
      const piece = Math.floor(instant / 30);
      const amount = amounts[piece] + (((instant % 30) + 0.5) / 30) * (amounts[piece + 1] - amounts[piece]);
      for (let point = 0.0125; point < 1; point += 0.025)
        sum += seenAt((pixel % width) + point, Math.floor(pixel / width) + point, amount);
    }
    expect(linear[4 * pixel]).toBeCloseTo(sum / 90 / 40, 2);
  }
});
