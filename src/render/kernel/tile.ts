// A frame is rendered tile by tile. Each pixel is sampled as the sampling map says, or until it and its neighbours have
// little noise.

import { Arena, allocate, create } from "../../base/kernel/arena";
import { clearRecords, exists, newRecords, none, Records } from "../../base/kernel/arrays";
import { packShare } from "../../film/kernel/film";
import { markNoise } from "../../film/kernel/noise";
import { BLOCKED, CALL_AGAIN, NONE_LEFT, runNextBand, SCRATCH_BYTES, StepList } from "../../film/kernel/steps";
import { Transform } from "../../math/kernel/transform";
import { minus, plus, square } from "../../math/kernel/vector";
import { drawBands, OverlayJob } from "../../overlay/kernel/overlay-job";
import { FilmTile, newFilmTile } from "./film-tile";
import { FlatTile, newFlatTile } from "./flat/flat-tile";
import { FlatStore, newFlatStore } from "./flat/store";
import { Frame } from "./frame";
import { GuideSums } from "./guides/guide-sums";
import { firstSamplesOf, newSamplingMap, SamplingMap, usesSamplingMap } from "./guides/sampling-map";
import { storeGuides, storePasses } from "./guides/store";
import { tracePaths } from "./integrator";
import { Pixel } from "./pixel";
import { SobolTable } from "./sampler";
import { AlbedoTable } from "./scatter/ggx";
import { isShared, TILE_SIDE as SIDE } from "./tile-order";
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
  flatTile: FlatTile;
  flatStore: FlatStore;
  bandScratch: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  private hasGuides: bool;
  private usesFilmTile: bool;
  /** Whether all of the tile's paths so far have met nothing but flat surfaces and the background. */
  private isFlat: bool;

  render(frame: Frame, place: i32): void {
    const flatTile = this.flatTile;
    const mayBeFlat = exists(frame.flatPatterns);
    flatTile.start(this.left, this.top, this.width, this.height);
    const isSure = mayBeFlat && flatTile.isSurelyFlat();
    if (!isSure) this.takeFirstSamples(frame);
    if (!isSure && !(mayBeFlat && this.isFlat)) {
      this.takeExtraSamples(frame);
      this.store(frame, place, true);
      markNoise(frame.film, this.left, this.top, this.width, this.height);
      return;
    }
    flatTile.sample();
    this.flatStore.store(frame, place);
    if (flatTile.isEmpty || !frame.film.hasPasses()) return;
    // Flat samples know nothing of normals or depth.
    if (isSure) this.takeFirstSamples(frame);
    this.takeExtraSamples(frame);
    this.store(frame, place, false);
  }

  /** Writes the tile's paths to the film's passes, and to all its other planes too if they make the picture. */
  private store(frame: Frame, place: i32, makesPicture: bool): void {
    const filmTile = this.filmTile;
    const hasPasses = frame.film.hasPasses();
    const margin = frame.tiles.margin;
    if (this.usesFilmTile) filmTile.filter(this.width, this.height);
    for (let y = max(-margin, -this.top); y < min(this.height + margin, frame.height - this.top); y++) {
      const shared = frame.tiles.sharedColumns(place, y);
      for (let x = max(-margin, -this.left); x < min(this.width + margin, frame.width - this.left); x++) {
        const isOwn = <u32>x < <u32>this.width && <u32>y < <u32>this.height;
        if (makesPicture) {
          if (isShared(shared, x)) filmTile.load(x, y);
          if (isOwn) this.storePixel(frame, x, y);
          if (this.usesFilmTile) filmTile.store(x, y);
        }
        if (!hasPasses) continue;
        if (isShared(shared, x)) filmTile.loadPasses(x, y);
        if (isOwn)
          storePasses(frame, this.left + x, this.top + y, this.guidesAt(x, y), this.pixel(x, y).count, this.scratch);
        if (this.usesFilmTile) filmTile.storePasses(x, y);
      }
    }
  }

  private storePixel(frame: Frame, x: i32, y: i32): void {
    const film = frame.film;
    const pixel = this.pixel(x, y);
    const column = this.left + x;
    const row = this.top + y;
    film.color.row(row).set(column, pixel.mean());
    if (exists(film.exactShare)) film.exactShare.row(row).set(column, packShare(pixel.exactSum / <f32>pixel.count));
    if (exists(film.unlitShare)) film.unlitShare.row(row).set(column, packShare(pixel.unlitSum / <f32>pixel.count));
    if (this.hasGuides) storeGuides(frame, column, row, this.guidesAt(x, y), pixel.count, this.scratch);
  }

  private guidesAt(x: i32, y: i32): GuideSums {
    return this.guides.at(y * SIDE + x);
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
    const guides = this.hasGuides ? this.guidesAt(x, y) : none<GuideSums>();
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
      pixel.exactSum += path.exactShare();
      pixel.unlitSum += path.unlitShare();
      this.isFlat = this.isFlat && path.isFlat;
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

  /** Takes the samples that every pixel gets before the sampling map is asked. With no map, it takes them all. */
  private takeFirstSamples(frame: Frame): void {
    this.hasGuides = exists(frame.film.guides) || frame.film.hasPasses();
    clearRecords<Pixel>(this.pixels, SIDE * SIDE);
    if (this.hasGuides) clearRecords<GuideSums>(this.guides, SIDE * SIDE);
    this.usesFilmTile = frame.usesFilmTiles();
    if (this.usesFilmTile) this.filmTile.start(frame.film, this.left, this.top);
    this.isFlat = true;
    if (!usesSamplingMap(frame)) {
      this.sampleUntilQuiet(frame);
      return;
    }
    this.wavefront.cache.clear(this.left, this.top);
    this.wavefront.fillsCache = true;
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.sample(x, y, firstSamplesOf(frame));
    }
    this.finishPaths();
    this.wavefront.fillsCache = false;
  }

  private takeExtraSamples(frame: Frame): void {
    if (!usesSamplingMap(frame)) return;
    this.wavefront.fillsCache = true;
    this.samplingMap.plan(frame, this.left, this.top, this.width, this.height, this.scratch);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) this.sample(x, y, this.guidesAt(x, y).wholePaths);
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
        this.sample(x, y, first + this.guidesAt(x, y).extraPaths() - this.pixel(x, y).groupCount);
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
  tile.flatTile = newFlatTile(arena, tile.wavefront);
  tile.flatStore = newFlatStore(arena, tile.flatTile);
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
