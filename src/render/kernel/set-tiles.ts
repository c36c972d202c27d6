// This file sets the order in which threads take a frame's tiles (squares of pixels), and decides whether tiles that
// show only the background and unlit colours may skip path tracing.

import { Arena } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { Layer } from "../../film/kernel/network/convolution";
import { Lens } from "./camera";
import { newFlatPatterns } from "./flat/patterns";
import { Frame } from "./frame";
import { newTileOrder } from "./tile-order";

/** Sets `frame.tiles` and the fields that sampling a tile needs. Call it after `setSampling` has set `frame.plan`. */
export function setTiles(arena: Arena, frame: Frame, samplingMap: Layer): void {
  frame.samplingMap = samplingMap;
  frame.tiles = newTileOrder(arena, frame.width, frame.height, <i32>frame.plan.usesFilmTiles);
  const lenses = frame.scene.lens;
  for (let i = 0; i < lenses.endCount(); i++)
    if (changetype<Lens>(lenses.endAt(i)).radius > 0) frame.hasAperture = true;
  // `flatPatterns` lets a tile that shows only the background and unlit colours skip path tracing. It is left unset if
  // there is no denoiser (`period` is 0), if a panorama shows, or if the film collects training data (`mapFeatures`).
  if (frame.plan.period === 0 || frame.scene.background.showsPanorama() || exists(frame.film.mapFeatures)) return;
  frame.flatPatterns = newFlatPatterns(arena, frame.plan.samples, max(frame.plan.mostSamples, frame.plan.samples));
}
