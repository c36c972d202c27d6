// A frame is rendered tile by tile. Each pixel takes the samples that the sampling map (a small network) gives it, or
// is sampled until it and its neighbours have little noise.

import { Arena, allocate, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { packShare } from "../../film/kernel/film";
import { markNoise } from "../../film/kernel/noise";
import { BLOCKED, CALL_AGAIN, NONE_LEFT, runNextBand, SCRATCH_BYTES, StepList } from "../../film/kernel/steps";
import { Transform } from "../../math/kernel/transform";
import { drawBands, OverlayJob } from "../../overlay/kernel/overlay-job";
import { FlatTile, newFlatTile } from "./flat/flat-tile";
import { FlatStore, newFlatStore } from "./flat/store";
import { Frame } from "./frame";
import { storeGuides, storePasses } from "./guides/store";
import { SobolTable } from "./sampler";
import { AimedSamples, newAimedSamples } from "./sampling/aimed-samples";
import { sampleBeforeMap, sampleByMap } from "./sampling/by-map";
import { newSamplingMap, SamplingMap } from "./sampling/sampling-map";
import { newTileSamples, TileSamples } from "./sampling/tile-samples";
import { sampleUntilQuiet } from "./sampling/until-quiet";
import { AlbedoTable } from "./scatter/ggx";
import { isShared, TILE_SIDE as SIDE } from "./tile-order";
import { newWavefront, Wavefront } from "./wavefront";

/** Each thread has one `Tile`, which holds its scratch memory and the tile that it is rendering. */
@unmanaged
export class Tile {
  wavefront: Wavefront;
  scratch: Transform;
  samples: TileSamples;
  samplingMap: SamplingMap;
  aimedSamples: AimedSamples;
  flatTile: FlatTile;
  flatStore: FlatStore;
  bandScratch: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;

  render(frame: Frame, place: i32): void {
    const flatTile = this.flatTile;
    const mayBeFlat = exists(frame.flatPatterns);
    flatTile.start(this.left, this.top, this.width, this.height);
    const isSure = mayBeFlat && flatTile.isSurelyFlat();
    if (!isSure) this.takeFirstSamples(frame);
    if (!isSure && !(mayBeFlat && this.samples.isFlat)) {
      this.takeExtraSamples(frame);
      this.store(frame, place, true);
      markNoise(frame.film, this.left, this.top, this.width, this.height);
      return;
    }
    flatTile.sample();
    this.flatStore.store(frame, place);
    if (flatTile.isEmpty || !frame.film.hasPasses()) return;
    // `flatTile` found the colours without tracing full paths. The film's passes, such as normals and depth, need such
    // paths, so they are traced now and the colours are left as they are.
    if (isSure) this.takeFirstSamples(frame);
    this.takeExtraSamples(frame);
    this.store(frame, place, false);
  }

  /**
   * Writes the tile's albedo, normal and motion outputs to the film. With `makesPicture`, it writes the colour and the
   * denoiser's inputs too.
   */
  private store(frame: Frame, place: i32, makesPicture: bool): void {
    const filmTile = this.samples.filmTile;
    const hasPasses = frame.film.hasPasses();
    const margin = frame.tiles.margin;
    if (frame.plan.usesFilmTiles) filmTile.filter(this.width, this.height);
    for (let y = max(-margin, -this.top); y < min(this.height + margin, frame.height - this.top); y++) {
      const shared = frame.tiles.sharedColumns(place, y);
      for (let x = max(-margin, -this.left); x < min(this.width + margin, frame.width - this.left); x++) {
        const isOwn = <u32>x < <u32>this.width && <u32>y < <u32>this.height;
        if (makesPicture) {
          if (isShared(shared, x)) filmTile.load(x, y);
          if (isOwn) this.storePixel(frame, x, y);
          if (frame.plan.usesFilmTiles) filmTile.store(x, y);
        }
        if (!hasPasses) continue;
        if (isShared(shared, x)) filmTile.loadPasses(x, y);
        if (isOwn)
          storePasses(
            frame,
            this.left + x,
            this.top + y,
            this.samples.guidesAt(x, y),
            this.samples.pixel(x, y).count,
            this.scratch,
          );
        if (frame.plan.usesFilmTiles) filmTile.storePasses(x, y);
      }
    }
  }

  private storePixel(frame: Frame, x: i32, y: i32): void {
    const film = frame.film;
    const pixel = this.samples.pixel(x, y);
    const column = this.left + x;
    const row = this.top + y;
    film.color.row(row).set(column, pixel.mean());
    if (exists(film.exactShare)) film.exactShare.row(row).set(column, packShare(pixel.exactSum / <f32>pixel.count));
    if (exists(film.unlitShare)) film.unlitShare.row(row).set(column, packShare(pixel.unlitSum / <f32>pixel.count));
    if (this.samples.hasGuides) storeGuides(frame, column, row, this.samples.guidesAt(x, y), pixel.count, this.scratch);
  }

  /**
   * Takes each pixel's first samples, from which the sampling map (a small network) decides how many more it needs. If
   * the map is not used, this takes all of the pixel's samples.
   */
  private takeFirstSamples(frame: Frame): void {
    this.samples.start(frame, this.left, this.top, this.width, this.height);
    if (frame.plan.usesMap) sampleBeforeMap(this.samples, frame);
    else sampleUntilQuiet(this.samples, frame);
  }

  private takeExtraSamples(frame: Frame): void {
    if (frame.plan.usesMap) sampleByMap(this.samples, frame, this.samplingMap, this.scratch);
  }
}

export function newTile(arena: Arena, sobol: SobolTable, albedos: AlbedoTable): Tile {
  const tile = create<Tile>(arena);
  tile.wavefront = newWavefront(arena, sobol, albedos);
  tile.scratch = create<Transform>(arena);
  tile.samples = newTileSamples(arena, tile.wavefront);
  tile.bandScratch = allocate(arena, SCRATCH_BYTES);
  tile.samplingMap = newSamplingMap(arena, tile.samples.guides, SIDE);
  tile.aimedSamples = newAimedSamples(arena, tile.wavefront);
  tile.flatTile = newFlatTile(arena, tile.wavefront);
  tile.flatStore = newFlatStore(arena, tile.flatTile);
  return tile;
}

/** Runs the next post-processing step, such as denoising, on one strip of rows, with this thread's scratch memory. */
export function developNextBand(tile: Tile, steps: StepList): i32 {
  return runNextBand(steps, tile.bandScratch);
}

/** Draws the overlay (2D graphics over the picture) until no rows are left. `job` has its own scratch memory. */
export function drawOverlayBands(_tile: Tile, job: OverlayJob): i32 {
  drawBands(job);
  return NONE_LEFT;
}

function traceNextEmitter(tile: Tile, frame: Frame): i32 {
  const emitters = frame.smallEmitters;
  if (!exists(emitters)) return NONE_LEFT;
  const index = emitters.take();
  if (index >= emitters.count) return NONE_LEFT;
  tile.wavefront.enterFrame(frame);
  tile.aimedSamples.trace(emitters.chains.get(index));
  return CALL_AGAIN;
}

/**
 * Takes the frame's next tile and renders it. Returns `BLOCKED` instead if that tile must wait for a neighbour that
 * writes to the same pixels. Once all tiles are taken, each call traces rays aimed at some of the glowing objects that
 * are too small for the tiles' samples to find.
 */
export function renderNextTile(tile: Tile, frame: Frame): i32 {
  const tiles = frame.tiles;
  const number = tiles.next();
  if (number >= tiles.count()) return traceNextEmitter(tile, frame);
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
