// This decides how a frame's tiles will be dealt out and sampled.

import { Arena } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { Layer } from "../../film/kernel/network/convolution";
import { Lens } from "./camera";
import { newFlatPatterns } from "./flat/patterns";
import { Frame } from "./frame";
import { newTileOrder } from "./tile-order";

/** Makes the frame's order of tiles. It must be called after `setSampling`, since it reads the plan. */
export function setTiles(arena: Arena, frame: Frame, samplingMap: Layer): void {
  frame.samplingMap = samplingMap;
  frame.tiles = newTileOrder(arena, frame.width, frame.height, <i32>frame.plan.usesFilmTiles);
  const lenses = frame.scene.lens;
  for (let i = 0; i < lenses.endCount(); i++)
    if (changetype<Lens>(lenses.endAt(i)).radius > 0) frame.hasAperture = true;
  // Tiles of unlit surfaces get no shortcut with no denoiser, under a panorama, or while training the sampling map.
  if (frame.plan.period === 0 || frame.scene.background.showsPanorama() || exists(frame.film.mapFeatures)) return;
  frame.flatPatterns = newFlatPatterns(arena, frame.plan.samples, max(frame.plan.mostSamples, frame.plan.samples));
}
