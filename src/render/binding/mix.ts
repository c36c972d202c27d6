// Gives each layer its source's present colour, and develops the sum.
import { develop } from "../../film/develop.js";
import { Film, type OptionalPlane } from "../../film/film.js";
import type { Color } from "../../scene/material.js";
import type { Picture } from "../../scene/picture.js";
import type { Engine } from "../engine.js";
import { GUIDE_BYTES, type LayerSet } from "./contents.js";
import { STORAGE_ERROR, tintOf } from "./layers.js";
import type { Plan } from "./plan.js";
import { isShare, SKY } from "./sources.js";

export function mix(
  engine: Engine,
  { layers, coverage, guides }: LayerSet,
  { snapshot: { frame, settings }, sources }: Plan,
  options: { linear?: boolean; signal?: AbortSignal } = {},
): Promise<Picture> {
  const [width, height] = settings.size;
  const exact = layers.filter((layer) => isShare(layer.sources[0]));
  const planes: OptionalPlane[] = exact.length > 0 ? ["exactShare"] : [];
  if (guides && settings.denoise) planes.push("guides");
  const film = Film.create(engine.arena, frame, settings.size, planes);
  // How noisy a pixel is depends on the mix.
  film.hasError = false;
  const tints = layers.map((layer) => tintOf(layer, sources));
  const sky = sources.get(SKY)?.color;
  for (let y = 0; y < height; y++) {
    const means = film.color.row(y).fill(0);
    for (let x = 0; x < width; x++) means[4 * x + 3] = coverage[y * width + x];
    for (const [i, { light }] of layers.entries()) addTinted(means, light.subarray(3 * width * y), ...tints[i]);
    if (guides) film.planes.guides?.setRow(y, guides.subarray(GUIDE_BYTES * width * y, GUIDE_BYTES * width * (y + 1)));
    if (!film.planes.exactShare) continue;
    const shares = new Float32Array(width);
    for (const { light } of exact) for (let x = 0; x < width; x++) shares[x] += light[3 * (y * width + x)];
    film.planes.exactShare.setRow(
      y,
      Uint8Array.from(shares, (share) => Math.min(Math.ceil(255 * share), 255)),
    );
    if (sky) restoreBackground(means, shares, sky);
  }
  return develop(engine, film, { ...options, settings }).finally(() => film.arena.release());
}

/** A plain background is the sum of the sky's layer and the ground's. Each is rounded, so it would not be quite flat. */
function restoreBackground(means: Float32Array, exactShares: ArrayLike<number>, color: Color): void {
  const isColor = (at: number): boolean =>
    color.every((value, channel) => Math.abs(means[at + channel] - value) <= STORAGE_ERROR * value);
  for (let x = 0; x < exactShares.length; x++) if (exactShares[x] >= 1 && isColor(4 * x)) means.set(color, 4 * x);
}

function addTinted(means: Float32Array, light: Float32Array, red: number, green: number, blue: number): void {
  for (let from = 0, to = 0; to < means.length; from += 3, to += 4) {
    means[to] += red * light[from];
    means[to + 1] += green * light[from + 1];
    means[to + 2] += blue * light[from + 2];
  }
}
