// Small scenes that each once came out wrong.
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { channelOf, mean, renderScene } from "./support.js";

export const faultPath = (name) => fileURLToPath(new URL(`../fixtures/faults/${name}`, import.meta.url));

export async function renderFault(name, set = [], settings = {}) {
  const scene = await loadScript(faultPath(name), { set });
  expect(scene.warnings).toEqual([]);
  return renderScene({ manager: scene.manager, settings: { ...scene.settings, denoise: false, ...settings } });
}

export const level = (picture, channel = 0) => mean(channelOf(picture, channel));

/** The standard deviation over the mean. */
export const spread = (picture) =>
  Math.sqrt(mean(channelOf(picture).map((value) => (value / level(picture) - 1) ** 2)));

export const bytesAt = ({ pixels, width }, x, y) => [...pixels.subarray(4 * (y * width + x)).subarray(0, 4)];
