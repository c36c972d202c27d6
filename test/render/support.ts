import { expect } from "vitest";
import { AnimationManager } from "../../src/anim/manager.js";
import { Renderer } from "../../src/render/renderer.js";

export const BLACK = [0, 0, 0];
export const WHITE = [1, 1, 1];
export const grey = (level) => [level, level, level];
export const matte = (color = WHITE) => ({ color, specular: 0 });
export const glowing = (emission = WHITE) => ({ color: BLACK, specular: 0, emission });
export const radians = (degrees) => (degrees * Math.PI) / 180;

/** One frame a second with the shutter always open, so that frame 0 sees the times from 0 to 1. */
export const PLAIN = {
  fps: 1,
  duration: 1,
  shutter: { angle: 360, offset: 0 },
  size: [16, 16],
  samples: 256,
  noise: 0,
  denoise: false,
  bounces: 0,
  filter: "box",
  tonemap: "none",
  background: { color: BLACK },
};

export function sceneOf(nodes, settings = {}) {
  const manager = new AnimationManager();
  for (const [name, spec] of Object.entries(nodes)) manager.addNode(name, spec);
  return { manager, settings: { ...PLAIN, ...settings } };
}

export async function withRenderer(scene, use, threads = 1) {
  const renderer = await Renderer.create(scene, { threads });
  try {
    return await use(renderer);
  } finally {
    await renderer.close();
  }
}

export const renderScene = (scene, frame = 0) => withRenderer(scene, (each) => each.frame(frame, { linear: true }));
export const render = (nodes, settings, frame) => renderScene(sceneOf(nodes, settings), frame);

export async function collect(pictures) {
  const all = [];
  for await (const picture of pictures) all.push(picture);
  return all;
}

/** An orthographic camera that looks down -Z. */
export const flatView = (height) => ({ camera: { ortho: height }, translate: [0, 0, 10] });

/** A rectangle that faces +Z. */
export const card = (width, height, material = glowing()) => ({
  geometry: { type: "plane", size: [width, height] },
  transform: [{ rotate: [90, 0, 0] }],
  material,
});

/** Keys that go from one set of fields to another while the shutter is open. */
export const going = (from, to, ease = "linear") => [
  { at: 0, ...from, ease },
  { at: 1, ...to },
];

export const channelOf = ({ linear }, channel = 0) => linear.filter((_, i) => i % 4 === channel);
export const pixelOf = ({ linear, width }, x, y) => [...linear.subarray(4 * (y * width + x)).subarray(0, 4)];
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const meanColor = (picture) => [0, 1, 2].map((channel) => mean(channelOf(picture, channel)));

/** The midpoint rule from 0 to 1. */
export const average = (f, steps = 200) => mean(Array.from({ length: steps }, (_, i) => f((i + 0.5) / steps)));

/** Each number is within a share of the one expected. */
export function expectWithin(actual, expected, share) {
  const got = [actual].flat();
  const message = `${got} against ${expected}`;
  for (const [i, value] of got.entries()) {
    const wanted = Array.isArray(expected) ? expected[i] : expected;
    expect(Math.abs(value - wanted), message).toBeLessThanOrEqual(share * Math.abs(wanted) + 1e-6);
  }
}

/** The share of the expected light that is missing from its pixel or is in the wrong one. */
export const misplaced = (actual, expected) =>
  sum(Array.from(expected, (value, i) => Math.abs(actual[i] - value))) / sum(expected);

/**
 * Each pixel's mean over its square and the shutter, by brute force. `lightAt(time)` gives a function of x and y, which
 * run right and up from the centre of a view that is `height` high.
 */
export function integrate([across, down], height, lightAt, steps = 4096) {
  const pixels = new Float64Array(across * down);
  const side = height / down;
  for (let step = 0; step < steps; step++) {
    const light = lightAt((step + 0.5) / steps);
    // An evenly spread sequence of places within the pixel.
    const [u, v] = [(0.5 + step * 0.7548776662) % 1, (0.5 + step * 0.569840291) % 1];
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < across; x++) {
        pixels[y * across + x] += light((x + u - across / 2) * side, (down / 2 - y - v) * side) / steps;
      }
    }
  }
  return pixels;
}

/** 1 inside a rectangle that is turned about its centre, else 0. */
export function rectangle(width, height, [centerX, centerY] = [0, 0], degrees = 0) {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return (x, y) => {
    const dx = x - centerX;
    const dy = y - centerY;
    return Math.abs(dx * cos + dy * sin) < width / 2 && Math.abs(dy * cos - dx * sin) < height / 2 ? 1 : 0;
  };
}
