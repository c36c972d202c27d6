import { describe, expect, it } from "vitest";
import { Renderer, renderFrame } from "../../dist/index.js";
import {
  at,
  blank,
  box,
  corners,
  coverageOf,
  drawn,
  engine,
  inkOf,
  Overlay,
  pixelsOf,
  polygon,
  sceneOf,
  turned,
} from "./support.js";

/** The share of the light that would have to move to make the picture the mean of these polygons. */
function misplaced(pixels, polygonAt, count = 160) {
  const truth = new Float64Array(pixels.length / 4);
  for (let i = 0; i < count; i++) {
    const shares = coverageOf(polygonAt((i + 0.5) / count));
    for (let k = 0; k < truth.length; k++) truth[k] += shares[k] / count;
  }
  const light = truth.reduce((sum, share) => sum + share);
  return truth.reduce((sum, share, i) => sum + Math.abs(pixels[4 * i] / 255 - share), 0) / 2 / light;
}

describe("blur", () => {
  const [bar, hairline] = [corners(-0.2, -1, 0.2, 1), corners(-0.05, -1, 0.05, 1)];
  it.each([
    ["a slow drift", hairline, "translate: [= 0.02 * t, 0, 0]", (t) => turned(hairline, 0, [0.02 * t, 0])],
    ["a thin line", hairline, "translate: [= 0.37 * t, 0, 0]", (t) => turned(hairline, 0, [0.37 * t, 0])],
    ["a spin", bar, "rotate: [0, 0, = 200 * t]", (t) => turned(bar, 200 * t)],
    [
      "a bounce",
      bar,
      "keys: [{at: 0, translate: [0, 0, 0]}, {at: 0.3, translate: [1, 0, 0]}, {at: 1, translate: [0, 0, 0]}]",
      (t) => turned(bar, 0, [Math.min(t / 0.3, (1 - t) / 0.7), 0]),
    ],
    ["growth from nothing", bar, "scale: = 2 * t", (t) => bar.map(([x, y]) => [2 * t * x, 2 * t * y])],
  ])("of %s misplaces under a 200th of the light", async (_, points, fields, polygonAt) => {
    expect(misplaced(await pixelsOf(`a: ${polygon(points, fields)}`), polygonAt)).toBeLessThan(0.005);
  });

  it("follows a line as it is drawn", async () => {
    const pixels = await pixelsOf(
      "a: {tube: {through: [[-2, 0, 0], [2, 0, 0]], radius: 0.23, draw: = 0.2 + 0.6 * t * t}}",
    );
    expect(misplaced(pixels, (t) => corners(-2, -0.23, -1.2 + 2.4 * t * t, 0.23))).toBeLessThan(0.005);
  });

  it.each(["", "closed: true,", "smooth: false,"])(
    "gives a tube {%s} that has stopped the outline of a still one",
    async (fields) => {
      const tube = (draw) =>
        `a: {tube: {through: [[-4, -2, 0], [0, 3, 0], [1, -2, 0], [4, 0, 0]], radius: 0.3, ${fields} draw: ${draw}}}`;
      const [keyed, still] = [await pixelsOf(tube('"= 0.8 - smoothstep(3, 4, t)"')), await pixelsOf(tube(0.8))];
      // A still tube has 32 sides or more, which at this radius stray by a few levels from a round one.
      expect(keyed.reduce((most, level, i) => Math.max(most, Math.abs(level - still[i])), 0)).toBeLessThan(8);
    },
  );

  it("hides what is behind a mover at each instant, and not on average", async () => {
    const moving = (color) => box(-1, -1, 1, 1, `translate: [= 3 * t, 0, 0], color: ${color}`);
    expect(inkOf(await pixelsOf(`a: ${moving("red")}, b: ${moving("blue")}`)).area).toBe(0);
  });

  it.each([
    ["visible: = t >= 0.3", 0.7],
    ["opacity: = t * t", 1 / 3],
    ["opacity: = t, keys: [{at: 0, color: black}, {at: 1, color: white}]", 1 / 3],
  ])("gives {%s} its mean over the shutter", async (fields, mean) => {
    expect(Math.abs(at(await pixelsOf(`a: ${box(-1, -1, 1, 1, fields)}`), 61, 40)[0] - 255 * mean)).toBeLessThan(1);
  });
});

const BUSY = `
  words: {text: {string: Wave, size: 3}, color: gold, stagger: 0.3, letters: {keys: [{at: 0, opacity: 0, rotate: [0, 80, 40]}, {at: 2, opacity: 1, rotate: [0, 0, 0]}]}},
  line: {tube: {through: [[-5, -3, 0], [0, 2, 0], [5, -3, 0]], radius: 0.2, draw: "= smoothstep(0, 3, t)"}, color: teal},
  dot: {sphere: {radius: 0.6}, translate: ["= 5 * cos(min(t, 4))", 2, 0]},
  leader: {arrow: {from: dot, to: [0, -3, 0]}}`;

it("gives the same bytes on any threads, and whatever was drawn before", async () => {
  const scene = await sceneOf(BUSY, "background: navy\nrender: {samples: 1, denoise: false}");
  const renderer = await Renderer.create(scene, { threads: 3 });
  const run = [];
  for await (const { pixels } of renderer.frames([0, 1, 2, 3])) run.push(Buffer.from(pixels));
  await renderer.close();
  expect(run[2].equals((await renderFrame(scene, { frame: 2, threads: 1 })).pixels)).toBe(true);
  const [overlay, beneath] = [Overlay.of(scene), blank([0, 0, 128, 255])];
  const order = [3, 0, 2, 2, 1, 3];
  const pictures = await Promise.all(order.map((frame) => overlay.draw(engine, beneath, frame)));
  expect(pictures.map(({ pixels }, i) => run[order[i]].equals(pixels))).not.toContain(false);
  expect(Buffer.from(beneath.pixels).equals(blank([0, 0, 128, 255]).pixels)).toBe(true);
});

describe("a fingerprint", () => {
  const printsOf = async (overlay, more?) => {
    const drawing = Overlay.of(await sceneOf(overlay, more));
    return Array.from({ length: 8 }, (_, frame) => drawing.fingerprint(frame));
  };

  it("is one all through a hold, and differs for each frame that moves", async () => {
    const prints = await printsOf(`${BUSY}, idle: {text: A, keys: [{at: 5.5, scale: 2}, {at: 6.25, scale: 2}]}`);
    expect(prints.map((print) => prints.indexOf(print))).toEqual([0, 1, 2, 3, 4, 4, 4, 4]);
  });

  it("does not depend on names, on the time, or on what is not seen", async () => {
    const moving = (delay) => `text: A, delay: ${delay}, keys: [{at: 0, scale: 1}, {at: 2, scale: 3}]`;
    const unseen =
      "b: {text: B, opacity: 0, scale: = t}, c: {text: C, visible: false}, d: {text: D, translate: [= 20 + t, 0, 0]}";
    expect((await printsOf(`late: {${moving(3)}}, ${unseen}`)).slice(3, 6)).toEqual(
      (await printsOf(`a: {${moving(0)}}`)).slice(0, 3),
    );
    expect(new Set(await printsOf(unseen))).toEqual(new Set([""]));
  });

  it("changes with all that changes a byte", async () => {
    const variants = [
      "",
      "color: red",
      "opacity: 0.99",
      "translate: [0.001, 0, 0]",
      "letters: {scale: 1.01}",
      "children: {w: {box:, clip: true}}",
    ];
    const prints = await Promise.all(
      [...variants.map((each) => `a: {text: A, ${each}}`), "a: {text: B}"].map((each) => printsOf(each)),
    );
    expect(new Set(prints.map(([first]) => first)).size).toBe(variants.length + 1);
  });
});

it("follows edits to the overlay's manager", async () => {
  const scene = await sceneOf(`a: ${box(-1, -1, 1, 1)}`);
  const [overlay, beneath] = [Overlay.of(scene), blank()];
  await overlay.draw(engine, beneath, 0);
  scene.overlay.set("a", { translate: [3, 0, 0] });
  expect(inkOf((await overlay.draw(engine, beneath, 0)).pixels).x).toBeCloseTo(3, 3);
  expect(inkOf(await drawn(scene)).area).toBeCloseTo(4, 3);
});
