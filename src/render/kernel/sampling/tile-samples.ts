import { Arena, create } from "../../../base/kernel/arena";
import { clearRecords, exists, newRecords, none, Records } from "../../../base/kernel/arrays";
import { minus, plus } from "../../../math/kernel/vector";
import { FilmTile, newFilmTile } from "../film-tile";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { tracePaths } from "../integrator";
import { TILE_SIDE as SIDE } from "../tile-order";
import { Wavefront } from "../wavefront";
import { Pixel } from "./pixel";

/** This traces and sums the samples of one tile. The methods' `x` and `y` count from the tile's top left corner. */
@unmanaged
export class TileSamples {
  wavefront: Wavefront;
  pixels: Records<Pixel>;
  guides: Records<GuideSums>;
  filmTile: FilmTile;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  hasGuides: bool;
  /**
   * Whether all of the tile's paths so far have met only the background, and surfaces whose material is `unlit` and
   * has no texture or vertex colours. Each such surface may have a colour of its own.
   */
  isFlat: bool;
  private usesFilmTile: bool;

  start(frame: Frame, left: i32, top: i32, width: i32, height: i32): void {
    this.left = left;
    this.top = top;
    this.width = width;
    this.height = height;
    this.hasGuides = exists(frame.film.guides) || frame.film.hasPasses();
    clearRecords<Pixel>(this.pixels, SIDE * SIDE);
    if (this.hasGuides) clearRecords<GuideSums>(this.guides, SIDE * SIDE);
    this.usesFilmTile = frame.plan.usesFilmTiles;
    if (this.usesFilmTile) this.filmTile.start(frame.film, left, top);
    this.isFlat = true;
  }

  guidesAt(x: i32, y: i32): GuideSums {
    return this.guides.at(y * SIDE + x);
  }

  pixel(x: i32, y: i32): Pixel {
    return this.pixels.at(y * SIDE + x);
  }

  sample(x: i32, y: i32, count: i32): void {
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

  /** Traces the paths that `sample` has queued, and adds their results to their pixels. */
  finishPaths(): void {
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

  endGroups(): void {
    this.finishPaths();
    for (let i = 0; i < SIDE * SIDE; i++) this.pixels.at(i).endGroup();
  }
}

export function newTileSamples(arena: Arena, wavefront: Wavefront): TileSamples {
  const samples = create<TileSamples>(arena);
  samples.wavefront = wavefront;
  samples.pixels = newRecords<Pixel>(arena, SIDE * SIDE);
  samples.guides = newRecords<GuideSums>(arena, SIDE * SIDE);
  samples.filmTile = newFilmTile(arena);
  return samples;
}
