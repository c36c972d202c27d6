import { memoryFiles } from "../../bench/support/memory-files.js";
import { loadScript } from "../../dist/index.js";
import { Engine } from "../../dist/render/engine.js";
import { Overlay } from "../../dist/render/overlay.js";

export { Overlay };

export const engine = new Engine("kernel", 1);

/** A unit is ten pixels. Neither side is a whole number of tiles, and the shutter is open for the whole first second. */
export const [WIDTH, HEIGHT] = [122, 80];

export const sceneOf = (overlay, more = "", files = {}) =>
  loadScript("s.yaml", {
    files: memoryFiles({
      ...files,
      "s.yaml": `size: [${WIDTH}, ${HEIGHT}]\nfps: 1\nshutter: 360\nduration: 8\n${more}\noverlay: {${overlay}}`,
    }),
  });

export function blank(rgba = [0, 0, 0, 255], [width, height] = [WIDTH, HEIGHT]) {
  return { frame: 0, width, height, pixels: new Uint8Array(4 * width * height).map((_, i) => rgba[i % 4]) };
}

export const drawn = async (scene, frame = 0, beneath = blank()) =>
  (await Overlay.of(scene).draw(engine, beneath, frame)).pixels;

export const pixelsOf = async (overlay, more?, files?) => drawn(await sceneOf(overlay, more, files));

export const at = (pixels, x, y) => [...pixels.subarray(4 * (y * WIDTH + x)).subarray(0, 4)];

export const toPixels = ([x, y]) => [WIDTH / 2 + 10 * x, HEIGHT / 2 - 10 * y];

/** The fields of a node that is this polygon, given in units. */
export function polygon(points, fields = "") {
  const middle = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return (Math.min(...values) + Math.max(...values)) / 2;
  });
  return `{${fields}${fields && ","} children: {shape: {extrude: {outline: ${JSON.stringify(points)}}, translate: [${middle}, 0]}}}`;
}

export const corners = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

export const box = (left, bottom, right, top, fields?) => polygon(corners(left, bottom, right, top), fields);

/** The part of a polygon that lies inside a convex one, by Sutherland and Hodgman's method. */
export function clipped(subject, convex) {
  const turn = Math.sign(signedArea(convex));
  return convex.reduce((points, a, i) => {
    const b = convex[(i + 1) % convex.length];
    const side = ([x, y]) => turn * ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]));
    return points.flatMap((p, k) => {
      const q = points[(k + 1) % points.length];
      const share = side(p) / (side(p) - side(q));
      const crossing = side(p) >= 0 !== side(q) >= 0 ? [p.map((v, axis) => v + share * (q[axis] - v))] : [];
      return side(p) >= 0 ? [p, ...crossing] : crossing;
    });
  }, subject);
}

function signedArea(points) {
  return points.reduce((sum, [x, y], i) => sum + (y * points.at(i - 1)[0] - x * points.at(i - 1)[1]) / 2, 0);
}

/** The share of each pixel that a polygon covers. Its points are in units. */
export function coverageOf(points) {
  const shape = points.map(toPixels);
  const shares = new Float64Array(WIDTH * HEIGHT);
  const [xs, ys] = [0, 1].map((axis) => shape.map((point) => point[axis]));
  for (let y = Math.max(0, Math.floor(Math.min(...ys))); y < Math.min(HEIGHT, Math.max(...ys)); y++) {
    const row = clipped(shape, corners(0, y, WIDTH, y + 1));
    for (let x = Math.max(0, Math.floor(Math.min(...xs))); x < Math.min(WIDTH, Math.max(...xs)); x++) {
      shares[y * WIDTH + x] = Math.abs(signedArea(clipped(row, corners(x, y, x + 1, y + 1))));
    }
  }
  return shares;
}

/** The most that a channel differs from the shares, as a share of white. */
export const worstError = (pixels, shares, channel = 0) =>
  shares.reduce((most, share, i) => Math.max(most, Math.abs(pixels[4 * i + channel] / 255 - share)), 0);

/** The sum of a channel, in square units, and its centroid, in units. */
export function inkOf(pixels, channel = 0) {
  let [sum, x, y] = [0, 0, 0];
  for (let i = 0; i < pixels.length / 4; i++) {
    const share = pixels[4 * i + channel] / 255;
    sum += share;
    x += share * ((i % WIDTH) + 0.5 - WIDTH / 2);
    y += share * (HEIGHT / 2 - Math.floor(i / WIDTH) - 0.5);
  }
  return { area: sum / 100, x: x / sum / 10, y: y / sum / 10 };
}

export const turned = (points, degrees, [dx, dy] = [0, 0]) => {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return points.map(([x, y]) => [x * cos - y * sin + dx, x * sin + y * cos + dy]);
};
