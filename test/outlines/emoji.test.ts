// In layers.ttf and svg.ttf, 😀 is a red em square under a blue one of 0.5, under one of 0.2 in the text's colour. 🌈 runs from
// black to white along X, and 🔷 is a blue square of 0.5 at the lower right. In layers.ttf, a sequence is blue and its parts red.
// In cbdt.ttf and sbix.ttf, 😀 is an em square from y = -0.25: red above, blue at the lower left, and clear at the lower right.
import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AnimationManager, loadScript, placeMath, placeText, renderFrame } from "../../dist/index.js";
import { srgbFromLinear } from "../../src/math/srgb.js";
import { signedArea } from "../../src/meshes/contour.js";
import { Typeface } from "../../src/outlines/text/typeface.js";
import { expectClose, expectProblem } from "../script/support.js";
import { fixture, fontOf, inter, set } from "./support.js";

const layers = await fontOf("fonts/layers.ttf");
const svg = await fontOf("fonts/svg.ttf");
const [RED, BLUE] = [
  [1, 0, 0],
  [0, 0, 1],
];

const outlineOf = (string, fonts = layers) => set(string, fonts).glyphs[0].outline;
const areaOf = (region) => region.reduce((sum, contour) => sum + signedArea(contour), 0);

/** By counting the edges that a ray to the right crosses. */
function isInside(region, x, y) {
  const edges = region.flatMap((contour) => contour.map((point, i) => [point, contour.at(i - 1)]));
  const crossed = edges.filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
  );
  return crossed.length % 2 === 1;
}

/** In sRGB. Just one area may lie there. */
function colorAt({ areas }, x, y) {
  const found = areas.filter(({ region }) => isInside(region, x, y));
  expect(found).toHaveLength(1);
  return found[0].color.map(srgbFromLinear);
}

const POINTS = Array.from({ length: 81 }, (_, i) => [0.057 + 0.11 * (i % 9), 0.063 + 0.11 * Math.floor(i / 9)]);

describe.each([
  ["COLR", layers],
  ["SVG", svg],
])("a glyph in %s", (_, font) => {
  it("has each layer less what covers it, and leaves the text its own colour", () => {
    const { areas, contours } = outlineOf("😀", font);
    expectClose(
      areas.map(({ region, color }) => [areaOf(region), color]),
      [
        [0.75, RED],
        [0.21, BLUE],
      ],
      1e-3,
    );
    expect(areaOf(contours)).toBeCloseTo(0.04, 3);
    expect(set("😀", font).notes).toEqual([]);
  });

  it("is transformed", () => expectClose(Object.values(outlineOf("🔷", font).bounds), [0.5, 0, 1, 0.5], 1e-3));

  it("has a linear gradient to within half a band, with no gaps, and warns of it", () => {
    const outline = outlineOf("🌈", font);
    for (const [x, y] of POINTS) expectClose(colorAt(outline, x, y), [x, x, x], 0.022);
    expect(areaOf(outline.areas.flatMap(({ region }) => region))).toBeCloseTo(1, 3);
    expect(set("🌈", font).notes).toEqual([expect.stringContaining("bands of flat colour")]);
  });
});

describe("COLR's version 1", () => {
  it.each([
    ["radial", "🔴", (x, y) => 2 * Math.hypot(x, y)],
    ["sweep", "🌀", (x, y) => (y < 0 ? 1 : Math.atan2(y, x) / Math.PI)],
  ])("has a %s gradient", (_, emoji, level) => {
    const outline = outlineOf(emoji);
    for (const [x, y] of POINTS) expectClose(colorAt(outline, x, y)[0], Math.min(1, level(x - 0.5, y - 0.5)), 0.025);
  });

  it("multiplies yellow and cyan to green, and warns of a blend by hue", () => {
    expectClose(
      [0.2, 0.8].map((x) => colorAt(outlineOf("🟩"), x, 0.5)),
      [0, 1, 0, 0, 1, 1],
      1e-3,
    );
    expect([set("🟩", layers).notes, set("🎨", layers).notes]).toEqual([[], [expect.stringContaining("blend by hue")]]);
  });
});

describe("an emoji", () => {
  const colorsOf = (...args) => set(...args).glyphs.map(({ outline }) => outline.areas?.[0].color);

  it.each(["👩‍💻", "🇫🇷", "👍🏽", "1\ufe0f\u20e3"])("of several characters, %s, is one glyph", (emoji) => {
    expect(colorsOf(`a${emoji}b`, [inter, layers], { spacing: 0.1 })).toEqual([undefined, BLUE, undefined]);
    expect(set(emoji, [inter, layers]).notes).toEqual([]);
  });

  it("that the font has only in parts is drawn so, with a warning", () => {
    expect(colorsOf("💻‍👩", layers)).toEqual([RED]);
    expect(set("💻‍👩", layers)).toMatchObject({ width: 2, notes: [expect.stringContaining("side by side")] });
  });

  it("follows its variation selector, and else the list's order", () => {
    expect(colorsOf("❤❤\ufe0f❤\ufe0e", [inter, layers])).toEqual([undefined, RED, undefined]);
    expect(colorsOf("❤❤\ufe0f❤\ufe0e", [layers, inter])).toEqual([RED, RED, undefined]);
  });

  it("font leaves digits and spaces to the others", () => {
    expect(set("1 1", [layers, inter])).toEqual(set("1 1", inter));
  });
});

describe("a bitmap", () => {
  it.each([
    ["cbdt.ttf", "😀"],
    ["sbix.ttf", "😀"],
    ["sbix.ttf", "😃"],
  ])("in %s, %s, is the largest, and is placed by its metrics", async (name, emoji) => {
    const { bitmaps, bounds } = outlineOf(emoji, await fontOf(`fonts/${name}`));
    expect(Buffer.from(bitmaps[0].bytes).readUInt32BE(16)).toBe(16);
    expectClose(Object.values(bounds), [0, -0.25, 1, 0.75]);
  });

  it("that is longer than its table is called damaged", async () => {
    const bytes = fixture("fonts/cbdt.ttf");
    bytes.writeUInt32BE(1e6, bytes.indexOf("PNG") - 5);
    const font = (await Typeface.read(bytes, "a.ttf")).at();
    expect(() => set("😀", font)).toThrow("a.ttf: the font is damaged: its glyph 1 is cut off");
  });
});

const NAMES = ["layers.ttf", "cbdt.ttf", "sbix.ttf", "svg.ttf", "pair.ttc"];
const files = Object.fromEntries(NAMES.map((name) => [name, fixture(`fonts/${name}`)]));

describe("in a picture", () => {
  const [red, blue, lime, grey] = ["255,0,0", "0,0,255", "0,255,0", "128,128,128"];
  // The em is 32 pixels, and the glyph is centred. A caption is centred by its line, which moves it by a few.
  const PLACES = {
    "the scene": (words) => `nodes: {eye: {camera: {ortho: 2}, translate: [0, 0, 5]},
      a: {text: {string: ${words}}, material: {color: lime, unlit: true}}}`,
    "the overlay": (words) => `overlay: {a: {text: {string: ${words}, size: 4}, color: lime}}`,
    "a caption": (words) =>
      `nodes: {eye: {camera: }}, captions: [{text: ${words}, size: 0.5, place: center, color: lime}]`,
  };

  async function colorsAt(script, points) {
    const text = `{size: [96, 64], duration: 2f, background: gray, render: {samples: 4, denoise: false}, ${script}}`;
    const scene = await loadScript("s.yaml", { files: memoryFiles({ ...files, "s.yaml": text }) });
    const { pixels } = await renderFrame(scene, { threads: 1 });
    return points.map(([x, y]) => `${pixels.subarray(4 * (96 * y + x)).subarray(0, 3)}`);
  }

  describe.each(Object.keys(PLACES))("%s", (place) => {
    it("has layers in their own colours", async () => {
      const y = place === "a caption" ? 27 : 32;
      const points = [30, 35, 42, 48].map((x) => [x, y]);
      expect(await colorsAt(PLACES[place]("😀, font: [Inter, layers.ttf]"), points)).toEqual([grey, red, blue, lime]);
    });

    it("has a bitmap upright, with its alpha", async () => {
      const points = [
        [56, 26],
        [40, 42],
        [56, 42],
      ];
      expect(await colorsAt(PLACES[place]("😀, font: [Inter, cbdt.ttf]"), points)).toEqual([red, blue, grey]);
    });
  });

  it("has emoji in a text that changes", async () => {
    const script = PLACES["the scene"](`'= t < 0.01 ? "😀" : "😃"', font: sbix.ttf`);
    expect(
      await colorsAt(script, [
        [56, 26],
        [40, 42],
      ]),
    ).toEqual([red, blue]);
  });
});

describe("the field font", () => {
  it.each([
    ["nodes: {a: {text: {string: A, font: [Inter, ▸lost.ttf]}}}", /no such file/],
    ["nodes: {a: {text: {string: A, font: ▸Arial}}}", /no font "Arial". Inter and JetBrains Mono ship/],
    ["nodes: {a: {text: {string: A, font: ▸[]}}}", /list of fonts is empty/],
    ["nodes: {a: {math: {tex: A, font: ▸{file: pair.ttc, face: 7}}}}", /Its faces are/],
    ["{nodes: {a: {box: }}, captions: [{text: A, font: [Inter, ▸{file: pair.ttc, face: x}]}]}", /Its faces are/],
  ])("is blamed in %s", (script, message) => expectProblem(script, message, { files }));

  it("takes the same forms from a program", async () => {
    const manager = new AnimationManager();
    const [font, source] = [
      ["JetBrains Mono", { file: "pair.ttc", face: 1 }, "layers.ttf"],
      { files: memoryFiles(files) },
    ];
    const warnings = await placeText(manager, manager.addNode("a"), { string: "A🌈", font }, source);
    expect(warnings).toEqual([{ message: "In layers.ttf: Gradients are drawn as narrow bands of flat colour." }]);
    await placeMath(manager, manager.addNode("b"), { tex: "x😀", font }, source);
    for (const name of ["a/1/colors", "b/1/colors"]) expect(() => manager.find(name)).not.toThrow();
  });
});
