// A frame is rendered tile by tile. Each pixel is sampled as the sampling map says, or until it and its neighbours have
// little noise.

import { Arena, allocate, create } from "../../base/kernel/arena";
import { clearRecords, exists, newRecords, none, Records } from "../../base/kernel/arrays";
import { BLOCKED, CALL_AGAIN, NONE_LEFT, runNextBand, SCRATCH_BYTES, StepList } from "../../film/kernel/steps";
import { Transform } from "../../math/kernel/transform";
import { minus, plus, square } from "../../math/kernel/vector";
import { drawBands, OverlayJob } from "../../overlay/kernel/overlay-job";
import { hasPlainBackground, isSurelyEmpty } from "./empty-tile";
import { FilmTile, newFilmTile } from "./film-tile";
import { Frame } from "./frame";
import { GuideSums } from "./guides/guide-sums";
import { firstSamplesOf, newSamplingMap, SamplingMap, usesSamplingMap } from "./guides/sampling-map";
import { storeGuides } from "./guides/store";
import { tracePaths } from "./integrator";
import { Pixel } from "./pixel";
import { SobolTable } from "./sampler";
import { AlbedoTable } from "./scatter/ggx";
import { TILE_SIDE as SIDE } from "./tile-order";
import { newWavefront, Wavefront } from "./wavefront";

/** Any aligned run of this many samples is well stratified. */
const BATCH = 16;

/** Each thread has one `Tile`, which holds its scratch memory and the tile that it is rendering. */
@unmanaged
export class Tile {
  wavefront: Wavefront;
  scratch: Transform;
  pixels: Records<Pixel>;
  guides: Records<GuideSums>;
  samplingMap: SamplingMap;
  filmTile: FilmTile;
  bandScratch: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  private hasGuides: bool;
  private usesFilmTile: bool;
  /** Whether the tile shows only a plain background, so that its first pixel stands for all. */
  private isEmpty: bool;

  render(frame: Frame, place: i32): void {
    const film = frame.film;
    this.hasGuides = exists(film.guides) || exists(film.albedoPass) || exists(film.normalPass) || exists(frame.poses);
    clearRecords<Pixel>(this.pixels, SIDE * SIDE);
    if (this.hasGuides) clearRecords<GuideSums>(this.guides, SIDE * SIDE);
    this.usesFilmTile = frame.usesFilmTiles();
    if (this.usesFilmTile) this.filmTile.start(film, this.left, this.top);
    this.isEmpty = false;
    if (usesSamplingMap(frame)) this.sampleByMap(frame);
    else this.sampleUntilQuiet(frame);
    if (this.usesFilmTile) {
      this.storeFiltered(frame, place);
      return;
    }
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.store(frame, x, y);
    }
  }

  private store(frame: Frame, x: i32, y: i32): void {
    const film = frame.film;
    const index = this.isEmpty ? 0 : y * SIDE + x;
    const pixel = this.pixels.at(index);
    film.color.row(this.top + y).set(this.left + x, pixel.mean());
    if (exists(film.exactShare)) {
      const share = (255 * pixel.exactSamples + pixel.count - 1) / pixel.count;
      film.exactShare.row(this.top + y).set(this.left + x, <u8>share);
    }
    if (!this.hasGuides) return;
    storeGuides(frame, this.left + x, this.top + y, this.guides.at(index), pixel.count, this.scratch);
  }

  private storeFiltered(frame: Frame, place: i32): void {
    const filmTile = this.filmTile;
    if (this.isEmpty) filmTile.fill(this.width, this.height);
    else filmTile.filter(this.width, this.height);
    for (let y = max(-1, -this.top); y < min(this.height + 1, frame.height - this.top); y++) {
      for (let x = max(-1, -this.left); x < min(this.width + 1, frame.width - this.left); x++) {
        if (frame.tiles.isShared(place, x, y)) filmTile.load(x, y);
        if (<u32>x < <u32>this.width && <u32>y < <u32>this.height) this.store(frame, x, y);
        filmTile.store(x, y);
      }
    }
  }

  private pixel(x: i32, y: i32): Pixel {
    return this.pixels.at(y * SIDE + x);
  }

  private sampleUntilQuiet(frame: Frame): void {
    // A faint streak can escape a few samples, so no pixel stops before a quarter of them.
    const first = frame.noise > 0 ? min(frame.samples, max(BATCH, (frame.samples >> 2) & -BATCH)) : frame.samples;
    const groupSize = first === frame.samples ? first : min(BATCH, first / 2);
    for (let taken = 0; taken < first; taken += groupSize) {
      for (let y = 0; y < this.height; y++) {
        for (let x = 0; x < this.width; x++) this.sample(x, y, min(first - taken, groupSize));
      }
      this.endGroups();
    }
    let refining = first < frame.samples;
    while (refining) refining = this.refine(frame, groupSize);
  }

  private sample(x: i32, y: i32, count: i32): void {
    if (count === 0) return;
    this.wavefront.startPixel(this.left + x, this.top + y);
    const pixel = this.pixel(x, y);
    const first = pixel.count + pixel.groupCount;
    const guides = this.hasGuides ? this.guides.at(y * SIDE + x) : none<GuideSums>();
    pixel.groupCount += count;
    for (let i = 0; i < count; i++) {
      if (this.wavefront.isFull()) this.finishPaths();
      this.wavefront.add(this.left + x, this.top + y, first + i, guides);
    }
  }

  /** Follows the paths that have been added, and gives their samples to their pixels. */
  private finishPaths(): void {
    const wavefront = this.wavefront;
    tracePaths(wavefront);
    for (let i = 0; i < wavefront.count; i++) {
      const path = wavefront.paths.get(i);
      const pixel = this.pixel(path.x - this.left, path.y - this.top);
      const sample = path.sample();
      pixel.groupSum = plus(pixel.groupSum, sample);
      pixel.exactSamples += <i32>path.isExact;
      if (!this.hasGuides) continue;
      if (this.usesFilmTile) this.filmTile.addSample(path.x - this.left, path.y - this.top, path, sample);
      if (exists(path.cacheRecord)) path.cacheRecord.addLight(minus(sample, path.lightBeforeBounce));
      path.guides.addGuides(path.albedo, path.viewNormal, path.worldNormal);
      path.guides.addSample(sample, wavefront.frame.gain, path.depth, path.hasBouncedDiffusely, path.lightBeforeBounce);
    }
    wavefront.count = 0;
  }

  private endGroups(): void {
    this.finishPaths();
    for (let i = 0; i < SIDE * SIDE; i++) this.pixels.at(i).endGroup();
  }

  /** Takes the samples that every pixel gets before the sampling map is asked, and finds whether the tile `isEmpty`. */
  private takeFirstSamples(frame: Frame): void {
    const first = firstSamplesOf(frame);
    const mayBeEmpty = hasPlainBackground(frame);
    const isSure = mayBeEmpty && isSurelyEmpty(this.wavefront, this.left, this.top, this.width, this.height);
    const width = isSure ? 1 : this.width;
    const height = isSure ? 1 : this.height;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) this.sample(x, y, first);
    }
    this.finishPaths();
    this.isEmpty = mayBeEmpty && this.sawOnlyBackground(width, height);
  }

  /**
   * Whether no pixel met a surface and all got the same light. The light is compared because thin glass can tint the
   * background without counting as a pixel's first surface.
   */
  private sawOnlyBackground(width: i32, height: i32): bool {
    const light = this.pixel(0, 0).groupSum;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        if (exists(this.guides.at(y * SIDE + x).piece) || v128.any_true(f32x4.ne(this.pixel(x, y).groupSum, light)))
          return false;
      }
    }
    return true;
  }

  private sampleByMap(frame: Frame): void {
    this.wavefront.cache.clear(this.left, this.top);
    this.wavefront.fillsCache = true;
    this.takeFirstSamples(frame);
    if (this.isEmpty) this.pixels.at(0).endGroup();
    else this.takeExtraSamples(frame);
    this.wavefront.fillsCache = false;
  }

  private takeExtraSamples(frame: Frame): void {
    this.samplingMap.plan(frame, this.left, this.top, this.width, this.height, this.scratch);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.sample(x, y, this.guides.at(y * SIDE + x).wholePaths);
    }
    this.finishPaths();
    this.wavefront.fillsCache = false;
    this.wavefront.usesCache = true;
    do {
      this.takeCachedSamples(firstSamplesOf(frame));
    } while (this.samplingMap.followDetail(frame, this.width, this.height));
    this.endGroups();
    this.wavefront.usesCache = false;
  }

  /**
   * Takes the samples that the map has planned and each pixel still lacks. Their paths may end in the irradiance cache.
   */
  private takeCachedSamples(first: i32): void {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        this.sample(x, y, first + this.guides.at(y * SIDE + x).extraPaths() - this.pixel(x, y).groupCount);
      }
    }
    this.finishPaths();
  }

  /** Gives another batch of samples to each pixel in a noisy spot. Returns false if no pixel took any. */
  private refine(frame: Frame, groupSize: i32): bool {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.pixel(x, y).judge(frame.gain);
    }
    let sampled = false;
    for (let taken = 0; taken < BATCH; taken += groupSize) {
      for (let y = 0; y < this.height; y++) {
        for (let x = 0; x < this.width; x++) {
          const left = frame.samples - this.pixel(x, y).count;
          if (left === 0 || this.errorSquaredAround(x, y) <= square(frame.noise)) continue;
          this.sample(x, y, min(left, groupSize));
          sampled = true;
        }
      }
      this.endGroups();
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
  tile.wavefront = newWavefront(arena, sobol, albedos);
  tile.scratch = create<Transform>(arena);
  tile.pixels = newRecords<Pixel>(arena, SIDE * SIDE);
  tile.guides = newRecords<GuideSums>(arena, SIDE * SIDE);
  tile.bandScratch = allocate(arena, SCRATCH_BYTES);
  tile.samplingMap = newSamplingMap(arena, tile.guides, SIDE);
  tile.filmTile = newFilmTile(arena);
  return tile;
}

/** Does one band of a film's steps, with this thread's scratch. */
export function developNextBand(tile: Tile, steps: StepList): i32 {
  return runNextBand(steps, tile.bandScratch);
}

/** Draws bands of an overlay until none is left. The job holds each thread's scratch, since its size depends on the drawing. */
export function drawOverlayBands(_tile: Tile, job: OverlayJob): i32 {
  drawBands(job);
  return NONE_LEFT;
}

/** Takes one of the frame's tiles and renders it, unless a neighbour that comes first is still under way. */
export function renderNextTile(tile: Tile, frame: Frame): i32 {
  const tiles = frame.tiles;
  const number = tiles.next();
  if (number >= tiles.count()) return NONE_LEFT;
  const place = tiles.placeOf(number);
  if (!tiles.isReady(place)) return BLOCKED;
  if (!tiles.take(number)) return CALL_AGAIN;
  tile.left = (place % tiles.across) * SIDE - tiles.margin;
  tile.top = (place / tiles.across) * SIDE - tiles.margin;
  tile.width = min(SIDE, frame.width + tiles.margin - tile.left);
  tile.height = min(SIDE, frame.height + tiles.margin - tile.top);
  tile.wavefront.enterFrame(frame);
  tile.render(frame, place);
  tiles.finish(place);
  return CALL_AGAIN;
}
