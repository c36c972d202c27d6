// In a tile that will be denoised, every pixel first takes the same number of samples. A small neural network (the
// sampling map) then reads the results, and chooses how many more samples each pixel takes.

import { Transform } from "../../../math/kernel/transform";
import { Frame } from "../frame";
import { SamplingMap } from "./sampling-map";
import { TileSamples } from "./tile-samples";

export function sampleBeforeMap(tile: TileSamples, frame: Frame): void {
  tile.wavefront.cache.clear(tile.left, tile.top);
  tile.wavefront.fillsCache = true;
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) tile.sample(x, y, frame.plan.firstSamples);
  }
  tile.finishPaths();
  tile.wavefront.fillsCache = false;
}

export function sampleByMap(tile: TileSamples, frame: Frame, map: SamplingMap, scratch: Transform): void {
  const wavefront = tile.wavefront;
  wavefront.fillsCache = true;
  map.plan(frame, tile.left, tile.top, tile.width, tile.height, scratch);
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) tile.sample(x, y, tile.guidesAt(x, y).wholePaths);
  }
  tile.finishPaths();
  wavefront.fillsCache = false;
  wavefront.usesCache = true;
  do {
    takeCachedSamples(tile, frame.plan.firstSamples);
  } while (map.followDetail(frame, tile.width, tile.height));
  tile.endGroups();
  wavefront.usesCache = false;
}

/** Takes the planned samples that each pixel still lacks. They may read bounced light from the irradiance cache. */
function takeCachedSamples(tile: TileSamples, first: i32): void {
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) {
      tile.sample(x, y, first + tile.guidesAt(x, y).extraPaths() - tile.pixel(x, y).groupCount);
    }
  }
  tile.finishPaths();
}
