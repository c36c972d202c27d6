// Gives each layer its source's present colour, and tone-maps the sum.
import { filling } from "../../base/arena.js";
import type { Picture } from "../../scene/picture.js";
import type { RenderArena } from "../kernel-exports.js";
import type { LayerSet } from "./contents.js";
import { tintOf } from "./layers.js";
import type { Plan } from "./plan.js";

export function mix(
  parent: RenderArena,
  { layers, coverage }: LayerSet,
  { snapshot, sources }: Plan,
  linear: boolean,
): Picture {
  const { frame, settings } = snapshot;
  const [width, height] = settings.size;
  const channels = 4 * width * height;
  const arena = parent.child();
  const picture = filling(arena, () => {
    const { exports } = arena;
    const [bytes, floats] = [arena.allocate(channels), arena.allocate(channels * Float32Array.BYTES_PER_ELEMENT)];
    const means = arena.view(Float32Array, floats, channels);
    for (let pixel = 0; pixel < coverage.length; pixel++) means[4 * pixel + 3] = coverage[pixel];
    for (const layer of layers) addTinted(means, layer.light, ...tintOf(layer, sources));
    // Each pixel's linear light takes the place of its mean.
    const target = exports.newFrame(arena.address, 0, frame, width, height, bytes, floats);
    exports.setToneMapping(target, 2 ** settings.exposure, settings.tonemap === "neutral");
    exports.toneMapPixels(target, floats);
    const pixels = arena.view(Uint8Array, bytes, channels).slice();
    return { frame, width, height, pixels, ...(linear && { linear: means.slice() }) };
  });
  arena.release();
  return picture;
}

function addTinted(means: Float32Array, light: Float32Array, red: number, green: number, blue: number): void {
  for (let from = 0, to = 0; from < light.length; from += 3, to += 4) {
    means[to] += red * light[from];
    means[to + 1] += green * light[from + 1];
    means[to + 2] += blue * light[from + 2];
  }
}
