import { describe, expect, it } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import {
  at,
  blank,
  box,
  clipped,
  corners,
  coverageOf,
  drawn,
  inkOf,
  pixelsOf,
  polygon,
  sceneOf,
  turned,
  WIDTH,
  worstError,
} from "./support.js";

describe("coverage", () => {
  it.each([
    ["a turned box", turned(corners(-3, -1.3, 3, 1.3), 17)],
    ["a hairline", turned(corners(-5, -0.013, 5, 0.013), 3)],
    ["a speck", corners(0.02, 0.03, 0.07, 0.08)],
    ["a shape that leaves the picture on every side", turned(corners(-6.4, -4.2, 6.4, 4.2), 31)],
    [
      "a concave shape",
      [
        [-4, -3],
        [0.13, -1],
        [4, -3.3],
        [0, 3.7],
      ],
    ],
  ])("of %s is each pixel's exact share", async (_, points) => {
    expect(worstError(await pixelsOf(`a: ${polygon(points)}`), coverageOf(points))).toBeLessThan(0.003);
  });

  it("is what shows of each of two shapes that cross", async () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 6; trial++) {
      const [under, over] = [0, 1].map(() =>
        turned(corners(-3, -random(), 3, random()), 180 * random(), [random(), random()]),
      );
      const pixels = await pixelsOf(`a: ${polygon(under, "color: red")}, b: ${polygon(over, "color: lime")}`);
      const hidden = coverageOf(clipped(under, over));
      expect(
        worstError(
          pixels,
          coverageOf(under).map((share, i) => share - hidden[i]),
        ),
      ).toBeLessThan(0.003);
      expect(worstError(pixels, coverageOf(over), 1)).toBeLessThan(0.003);
    }
  });

  it.each([
    ["sphere: {radius: 3}", 9 * Math.PI],
    ["torus: {radius: 2.5, tube: 1}, rotate: [90, 0, 0]", 10 * Math.PI],
    ["torus: {radius: 2.5, tube: 1}", 10 + Math.PI],
    ["box: {size: [3, 3, 3]}, rotate: [0, 45, 20]", 9 * Math.SQRT2],
    ["plane: {size: [4, 4]}, rotate: [-30, 0, 0]", 8],
    ["tube: {through: [[-4, -1, 0], [4, 2, 0]], radius: 0.2, draw: 0.5}", 0.2 * Math.sqrt(73)],
    ["arrow: {from: [-4, -1, 0], to: [4, 2, 0], radius: 0.2, head: false}", 0.4 * Math.sqrt(73)],
    ["arrow: {from: [-4, 0, 0], to: [4, 0, 0], radius: 0.2}", 0.4 * 6.8 + 0.6],
    ["extrude: {outline: [[0, 0], [4, 0], [0, 3]]}, transform: [{shear: {xy: 1}}, {mirror: x}]", 6],
  ])("of {%s} adds up to its outline's area", async (fields, area) => {
    expect(Math.abs(inkOf(await pixelsOf(`a: {${fields}}`)).area / area - 1)).toBeLessThan(0.003);
  });
});

describe("shapes that meet", () => {
  const whole = turned(corners(-3, -2, 3, 2), 23, [0.03, 0.04]);
  const wedges = (fields) =>
    whole.map((corner, i) => `w${i}: ${polygon([[0.31, 0.17], corner, whole[(i + 1) % 4]], fields)}`);

  it.each([
    ["", 1],
    ["opacity: 0.6", 0.6],
  ])("leave no seam, with {%s}", async (fields, level) => {
    const shares = coverageOf(whole).map((share) => level * share);
    expect(worstError(await pixelsOf(wedges(fields).join()), shares)).toBeLessThan(0.003);
  });

  it("leave none as they move, nor as they slide along each other", async () => {
    const pixels = await pixelsOf(`
      a: ${box(-9, 0, 9, 9, "translate: [= t, = 0.03 + t / 3, 0]")}, b: ${box(-9, -9, 9, 0, "translate: [= -t, = 0.03 + t / 3, 0]")}`);
    expect(new Set(pixels)).toEqual(new Set([255]));
  });

  it("leave no fringe of one that is wholly covered", async () => {
    const pixels = await pixelsOf(`a: ${polygon(whole, "color: red")}, b: ${polygon(whole, "color: blue")}`);
    expect(inkOf(pixels).area).toBe(0);
  });
});

describe("colours", () => {
  it("come out as written, and are inherited", async () => {
    const pixels = await pixelsOf(
      `g: {color: "#c83214", children: {a: ${box(-2, -1, 0, 1)}, b: ${box(0, -1, 2, 1, 'color: "#0164fa"')}}}`,
    );
    expect([at(pixels, 50, 40), at(pixels, 70, 40)]).toEqual([
      [200, 50, 20, 255],
      [1, 100, 250, 255],
    ]);
  });

  it("blend in sRGB, between keys too", async () => {
    const scene = await sceneOf(`a: ${box(-1, -1, 1, 1, "keys: [{at: 0, color: black}, {at: 5, color: white}]")}`);
    expect(at(await drawn(scene, 1), 61, 40)[0]).toBeCloseTo(0.3 * 255, -0.3);
  });

  it("stay an SVG's own, and those of \\color", async () => {
    const svg =
      '<svg viewBox="0 0 2 1"><path d="M0 0h1v1H0z" fill="#f80"/><path d="M1 0h1v1H1z" fill="#00f" opacity=".4"/></svg>';
    const drawing = await pixelsOf("a: {extrude: {file: a.svg, size: 4}, color: lime}", "", { "a.svg": svg });
    expect([at(drawing, 50, 40), at(drawing, 70, 40)]).toEqual([
      [255, 136, 0, 255],
      [0, 0, 102, 255],
    ]);
    const formula = await pixelsOf(`a: {math: {tex: 'x {\\color{red} x}', size: 6}, color: lime}`);
    expect(inkOf(formula, 0).area).toBeCloseTo(inkOf(formula, 1).area, 1);
    expect(inkOf(formula, 0).x).toBeGreaterThan(1);
  });

  it("fade a group as one picture", async () => {
    const pixels = await pixelsOf(
      `g: {opacity: 0.4, children: {a: ${box(-2, -1, 1, 1, "color: red")}, b: ${box(-1, -1, 2, 1, "color: lime")}}}`,
    );
    expect([45, 61, 76].map((x) => at(pixels, x, 40))).toEqual([
      [102, 0, 0, 255],
      [0, 102, 0, 255],
      [0, 102, 0, 255],
    ]);
  });

  it("keep their alpha over a transparent picture, with no dark edge", async () => {
    const scene = await sceneOf(`a: ${box(-1.05, -1, 1, 1, 'color: "#c83214", opacity: 0.8')}`);
    const pixels = await drawn(scene, 0, blank([0, 0, 0, 0]));
    expect([49, 50, 51].map((x) => at(pixels, x, 40))).toEqual([
      [0, 0, 0, 0],
      [200, 50, 20, 102],
      [200, 50, 20, 204],
    ]);
    // Half of the picture's own half shows through.
    expect(at(await drawn(scene, 0, blank([0, 0, 255, 128])), 50, 40)).toEqual([114, 29, 121, 179]);
  });
});

it("shows the siblings of a window only inside it, and never the window", async () => {
  const [shape, window] = [turned(corners(-4, -1, 4, 1), 10), turned(corners(-2, -2, 2, 2), 40)];
  const pixels = await pixelsOf(`g: {children: {w: ${polygon(window, "clip: true")}, a: ${polygon(shape)}}}`);
  expect(worstError(pixels, coverageOf(clipped(shape, window)))).toBeLessThan(0.003);
});

describe("an image", () => {
  async function imageScene(width, height, texelAt, fields, over = "") {
    const scene = await sceneOf(`a: {}, ${over}`);
    const data = Uint8Array.from(
      Array.from({ length: width * height }, (_, i) => texelAt(i % width, Math.floor(i / width))).flat(),
    );
    scene.overlay.addMaterial("m", { color: [1, 1, 1], texture: { image: { width, height, data } } });
    const mesh = {
      positions: Float32Array.of(-1, 1, 0, 1, 1, 0, 1, -1, 0, -1, -1, 0),
      uvs: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1),
      indices: Uint32Array.of(0, 3, 2, 0, 2, 1),
    };
    scene.overlay.set("a", { geometry: { type: "mesh", mesh, materials: ["m"] }, color: [1, 0, 0], ...fields });
    return scene;
  }

  it("is its own texels at its own size", async () => {
    const texelAt = (x, y) => [12 * x, 12 * y, (x * y * 37) % 256, 255];
    const pixels = await drawn(await imageScene(20, 20, texelAt));
    for (let i = 0; i < 400; i++)
      expect(at(pixels, WIDTH / 2 - 10 + (i % 20), 30 + Math.floor(i / 20))).toEqual(
        texelAt(i % 20, Math.floor(i / 20)),
      );
  });

  it("shows exactly its share beside a shape that lies over it", async () => {
    const [image, bar] = [turned(corners(-2.53, -2.53, 2.53, 2.53), 12), turned(corners(-4, -0.35, 4, 0.35), 40)];
    const over = `b: ${polygon(bar, "color: lime")}`;
    const scene = await imageScene(2, 2, () => [255, 0, 0, 255], { scale: 2.53, rotate: [0, 0, 12] }, over);
    const [pixels, hidden] = [await drawn(scene), coverageOf(clipped(image, bar))];
    const shown = coverageOf(image).map((share, i) => share - hidden[i]);
    expect(worstError(pixels, shown)).toBeLessThan(0.003);
    expect(worstError(pixels, coverageOf(bar), 1)).toBeLessThan(0.003);
  });

  it("is their mean when it is small, and takes no colour from clear texels", async () => {
    const scene = await imageScene(333, 333, (x, y) => ((x + y) % 2 ? [0, 255, 0, 255] : [255, 0, 0, 0]), {
      rotate: [0, 0, 20],
    });
    const pixels = await drawn(scene);
    for (let x = 55; x < 67; x++) expect(Math.abs(at(pixels, x, 40)[1] - 127.5)).toBeLessThan(2);
    expect(inkOf(pixels).area).toBe(0);
  });
});
