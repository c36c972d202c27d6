// Renders a frame tile by tile, sampling each pixel until it and its neighbours are quiet.

import { Arena, allocate, create } from "../../base/kernel/arena";
import { clearRecords, exists, newRecords, Records } from "../../base/kernel/arrays";
import { runNextBand, SCRATCH_BYTES, StepList } from "../../film/kernel/steps";
import {
  along,
  maxComponent,
  maxLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  square,
  times,
  withW,
  wOf,
  zero,
} from "../../math/kernel/vector";
import { Frame } from "./frame";
import { maxExtraSamples, Neighborhood } from "./guides/extra-samples";
import { GuideSums } from "./guides/guide-sums";
import { cameraMoves } from "./guides/motion";
import { storeGuides } from "./guides/store";
import { samplePixel } from "./integrator";
import { newPathState, PathState } from "./path-state";
import { SobolTable } from "./sampler";
import { AlbedoTable } from "./scatter/ggx";

const SIDE = 16;
/** Any aligned run of this many samples is well stratified. */
const BATCH = 16;

/**
 * Stratified samples err far less than their spread suggests. So noise is judged by how much whole groups of them differ.
 * Two groups say little, which is why neighbours are averaged.
 */
@unmanaged
class Pixel {
  sum: v128;
  /** Of each group's mean, times its count. */
  sumOfSquares: v128;
  count: i32;
  groups: i32;
  exactSamples: i32;
  errorSquared: f32;

  mean(): v128 {
    return over(this.sum, splat(<f32>this.count));
  }

  /** Finds the square of the mean's standard error in its worst channel, roughly as a display would show it. */
  judge(gain: f32): void {
    const toExposed = withW(splat(gain), 1);
    const mean = scaled(times(this.sum, toExposed), 1 / <f32>this.count);
    const meanSquare = scaled(times(this.sumOfSquares, times(toExposed, toExposed)), 1 / <f32>this.count);
    // A display takes about the square root, and shows little above white.
    const overWhite = maxLanes(mean, splat(1));
    const damping = times(scaled(plus(mean, splat(0.01)), 4 * <f32>(this.groups - 1)), times(overWhite, overWhite));
    const errors = over(minus(meanSquare, times(mean, mean)), damping);
    this.errorSquared = max(maxComponent(errors), wOf(errors));
  }
}

/** One thread's tile. */
@unmanaged
export class Tile {
  path: PathState;
  pixels: Records<Pixel>;
  guides: Records<GuideSums>;
  neighborhood: Neighborhood;
  bandScratch: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  private groupSize: i32;
  private hasGuides: bool;

  render(frame: Frame): void {
    const film = frame.film;
    this.hasGuides = exists(film.guides) || exists(film.albedoPass) || exists(film.normalPass) || exists(frame.poses);
    clearRecords<Pixel>(this.pixels, SIDE * SIDE);
    if (this.hasGuides) clearRecords<GuideSums>(this.guides, SIDE * SIDE);
    // A faint streak can escape a few samples, so no pixel stops before a quarter of them.
    const first = frame.noise > 0 ? min(frame.samples, max(BATCH, (frame.samples >> 2) & -BATCH)) : frame.samples;
    this.groupSize = first === frame.samples ? first : min(BATCH, first / 2);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.sample(frame, x, y, first);
    }
    let refining = first < frame.samples;
    while (refining) refining = this.refine(frame);
    if (frame.period > 0 && first === frame.samples && maxExtraSamples(first) > 0) this.addExtraSamples(frame);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        const pixel = this.pixel(x, y);
        film.color.row(this.top + y).set(this.left + x, pixel.mean());
        if (exists(film.exactShare))
          film.exactShare.row(this.top + y).set(this.left + x, <f32>pixel.exactSamples / <f32>pixel.count);
        if (!this.hasGuides) continue;
        storeGuides(frame, this.left + x, this.top + y, this.guides.at(y * SIDE + x), pixel.count, this.path.placement);
      }
    }
  }

  private pixel(x: i32, y: i32): Pixel {
    return this.pixels.at(y * SIDE + x);
  }

  private sample(frame: Frame, x: i32, y: i32, count: i32): void {
    const pixel = this.pixel(x, y);
    this.path.startPixel(this.left + x, this.top + y);
    for (let left = count; left > 0; left -= this.groupSize) {
      this.sampleGroup(frame, x, y, pixel.count, min(left, this.groupSize));
    }
  }

  /** The sampler must be at the pixel. */
  private sampleGroup(frame: Frame, x: i32, y: i32, first: i32, size: i32): void {
    const path = this.path;
    const pixel = this.pixel(x, y);
    if (this.hasGuides) path.guides = this.guides.at(y * SIDE + x);
    path.exactSamples = pixel.exactSamples;
    let sum = zero();
    for (let i = 0; i < size; i++) {
      path.sampler.startSample(first + i);
      const sample = samplePixel(path, this.left + x, this.top + y);
      sum = plus(sum, sample);
      if (this.hasGuides) path.guides.addSample(sample, frame.gain);
    }
    pixel.exactSamples = path.exactSamples;
    pixel.sum = plus(pixel.sum, sum);
    pixel.sumOfSquares = along(pixel.sumOfSquares, times(sum, sum), 1 / <f32>size);
    pixel.count += size;
    pixel.groups++;
  }

  private addExtraSamples(frame: Frame): void {
    const neighborhood = this.neighborhood;
    neighborhood.width = this.width;
    neighborhood.height = this.height;
    neighborhood.cameraMoves = frame.period > 1 && cameraMoves(frame.poses);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) neighborhood.planExtraSamples(x, y, frame.samples, frame.period);
    }
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.sampleExtra(frame, x, y, 0, this.guides.at(y * SIDE + x).wholePaths);
    }
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        const guides = this.guides.at(y * SIDE + x);
        if (guides.cachedPaths > 0) neighborhood.cacheIrradiance(x, y);
        this.sampleExtra(frame, x, y, guides.wholePaths, guides.cachedPaths);
      }
    }
  }

  private sampleExtra(frame: Frame, x: i32, y: i32, first: i32, count: i32): void {
    if (count === 0) return;
    // They come from a second sequence, in runs that start at a power of two, where any length is well stratified.
    const run = 1 << (32 - clz(maxExtraSamples(frame.samples) - 1));
    this.path.sampler.startSharedPixel(~frame.seed, frame.number, frame.period, run, this.left + x, this.top + y, 0);
    this.sampleGroup(frame, x, y, first, count);
  }

  /** Gives another batch to each pixel in a noisy spot. False if there was none to give. */
  private refine(frame: Frame): bool {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.pixel(x, y).judge(frame.gain);
    }
    let sampled = false;
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        const left = frame.samples - this.pixel(x, y).count;
        if (left === 0 || this.errorSquaredAround(x, y) <= square(frame.noise)) continue;
        this.sample(frame, x, y, min(left, BATCH));
        sampled = true;
      }
    }
    return sampled;
  }

  private errorSquaredAround(x: i32, y: i32): f32 {
    let sum: f32 = 0;
    let count: f32 = 0;
    for (let row = max(y - 1, 0); row <= min(y + 1, this.height - 1); row++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, this.width - 1); column++, count++) {
        sum += this.pixel(column, row).errorSquared;
      }
    }
    return sum / count;
  }
}

export function newTile(arena: Arena, sobol: SobolTable, albedos: AlbedoTable): Tile {
  const tile = create<Tile>(arena);
  tile.path = newPathState(arena, sobol, albedos);
  tile.pixels = newRecords<Pixel>(arena, SIDE * SIDE);
  tile.guides = newRecords<GuideSums>(arena, SIDE * SIDE);
  tile.bandScratch = allocate(arena, SCRATCH_BYTES);
  tile.neighborhood = create<Neighborhood>(arena);
  tile.neighborhood.pixels = tile.guides;
  tile.neighborhood.stride = SIDE;
  return tile;
}

/** Does one band of a film's steps, with this thread's scratch. */
export function developNextBand(tile: Tile, steps: StepList): i32 {
  return runNextBand(steps, tile.bandScratch);
}

/** Takes one of the frame's tiles and renders it. False once they are all taken. */
export function renderNextTile(tile: Tile, frame: Frame): bool {
  const across = (frame.width + SIDE - 1) / SIDE;
  const number = frame.takeTile();
  if (number >= across * ((frame.height + SIDE - 1) / SIDE)) return false;
  tile.left = (number % across) * SIDE;
  tile.top = (number / across) * SIDE;
  tile.width = min(SIDE, frame.width - tile.left);
  tile.height = min(SIDE, frame.height - tile.top);
  tile.path.enterFrame(frame);
  tile.render(frame);
  return true;
}
