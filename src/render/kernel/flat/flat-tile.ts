// A flat tile shows nothing but background and flat surfaces, which are unlit and of one colour. It has no noise to
// remove, only edges to find. So rays try each pixel's corners (Whitted, "An Improved Illumination Model for Shaded
// Display", 1980) and one point inside, and only the pixels whose rays hit different surfaces take more samples. The
// samples do not depend on the frame, so what stands still is the same in every frame.

import { Arena, allocate, create } from "../../../base/kernel/arena";
import { newValues, none, Values } from "../../../base/kernel/arrays";
import { List, newList } from "../../../base/kernel/list";
import { minus, splat, wOf, zero, zOf } from "../../../math/kernel/vector";
import { shutterTime } from "../sampler";
import { TILE_SIDE as SIDE } from "../tile-order";
import { Wavefront } from "../wavefront";
import { BLURRED, CHECKED, FlatPixel, PROBED, SHARP } from "./flat-pixel";
import { CHECKING_SAMPLES } from "./patterns";
import { FlatFilter, mayShow } from "./tile-beam";
import { addFlatSample, traceFlatSamples } from "./trace";

/** The BVH is asked whether rays can hit anything in each block of the tile. A block is this many pixels wide. */
const BLOCK = 4;
const BLOCKS_ACROSS = SIDE / BLOCK;
/**
 * Before the BVH is asked whether a square of pixels shows any surface, the square is widened by this many pixels on
 * each side, to allow for rounding.
 */
const SLACK: f32 = 0.1;
/** The pixel filter never puts one of a pixel's first samples more than this many pixels outside that pixel. */
const FILTER_REACH: f32 = 1;
const CORNERS_ACROSS = SIDE + 1;

/**
 * This samples a tile that shows only unlit, one-colour surfaces. `x` and `y` count pixels from its top left corner.
 */
@unmanaged
export class FlatTile {
  wavefront: Wavefront;
  filter: FlatFilter;
  pixels: Values<FlatPixel>;
  cornerLayers: Values<u32>;
  cornerMotion: Values<bool>;
  /**
   * Pixels whose rays all pass through the same sequence of surfaces have the same colour. For each such sequence in
   * the tile, this lists one fully sampled pixel, whose colour the others copy.
   */
  palette: List<FlatPixel>;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  /** Whether the tile shows only background, so that its `pixels` mean nothing. */
  isEmpty: bool;
  /** This has a bit for each square of `BLOCK` pixels in which a ray may hit an unlit surface of one colour. */
  private blocks: i32;

  start(left: i32, top: i32, width: i32, height: i32): void {
    this.left = left;
    this.top = top;
    this.width = width;
    this.height = height;
  }

  /**
   * Returns true only if the BVH proves that the tile's camera rays can meet nothing but unlit, one-colour surfaces.
   */
  isSurelyFlat(): bool {
    return !this.mayShow(false, 0, 0, SIDE, FILTER_REACH);
  }

  sample(): void {
    this.findBlocks();
    this.isEmpty = true;
    if (this.blocks === 0) return;
    this.probeCorners();
    this.probeInsides();
    do {
      this.refine();
    } while (this.wantsAnotherColor());
  }

  pixel(x: i32, y: i32): FlatPixel {
    return this.pixels.get(y * SIDE + x);
  }

  /**
   * Returns the colour of a pixel whose rays all met the same surfaces. `palette` has one fully sampled pixel that met
   * those surfaces, and its mean is used. So all such pixels match, even if the colour changes over time.
   */
  colorOf(pixel: FlatPixel): v128 {
    if (pixel.layers === 0) return zero();
    const example = this.exampleOf(pixel.layers);
    return example === none<FlatPixel>() ? pixel.mean() : example.mean();
  }

  private exampleOf(layers: u32): FlatPixel {
    for (let i = 0; i < this.palette.count; i++) if (this.palette.at(i).layers === layers) return this.palette.at(i);
    return none<FlatPixel>();
  }

  private mayShow(wantsFlat: bool, x: i32, y: i32, side: i32, reach: f32): bool {
    const left = <f32>(this.left + x) - reach;
    const top = <f32>(this.top + y) - reach;
    const length = <f32>side + 2 * reach;
    this.filter.wantsFlat = wantsFlat;
    return mayShow(this.wavefront, this.filter, left, top, left + length, top + length);
  }

  private findBlocks(): void {
    this.blocks = 0;
    if (!this.mayShow(true, 0, 0, SIDE, SLACK)) return;
    for (let block = 0; block < BLOCKS_ACROSS * BLOCKS_ACROSS; block++) {
      const mayHit = this.mayShow(true, BLOCK * (block % BLOCKS_ACROSS), BLOCK * (block / BLOCKS_ACROSS), BLOCK, SLACK);
      this.blocks |= (<i32>mayHit) << block;
    }
  }

  /** Whether a ray through this pixel may hit a surface. An `x` or `y` of `SIDE` counts as the last column or row. */
  private mayHit(x: i32, y: i32): bool {
    return ((this.blocks >> ((min(y, SIDE - 1) / BLOCK) * BLOCKS_ACROSS + min(x, SIDE - 1) / BLOCK)) & 1) !== 0;
  }

  /** Returns the camera's four random numbers for one of a pixel's `count` samples. */
  private randomAt(x: i32, y: i32, sample: i32, count: i32): v128 {
    const sampler = this.wavefront.sampler;
    if (sample === 0) sampler.startSharedPixel(this.wavefront.frame.seed, 0, count, this.left + x, this.top + y);
    sampler.startSample(sample);
    return sampler.getCamera4D();
  }

  private probeCorners(): void {
    for (let y = 0; y <= this.height; y++) {
      for (let x = 0; x <= this.width; x++) {
        this.cornerLayers.set(y * CORNERS_ACROSS + x, 0);
        this.cornerMotion.set(y * CORNERS_ACROSS + x, false);
        if (!this.mayHit(x, y)) continue;
        if (this.wavefront.isFull()) this.finishCorners();
        const time = shutterTime(wOf(this.randomAt(x, y, 0, 1)));
        addFlatSample(this.wavefront, this.left + x, this.top + y, splat(-0.5), time);
      }
    }
    this.finishCorners();
  }

  private finishCorners(): void {
    const wavefront = this.wavefront;
    traceFlatSamples(wavefront);
    for (let i = 0; i < wavefront.count; i++) {
      const path = wavefront.paths.get(i);
      const corner = (path.y - this.top) * CORNERS_ACROSS + path.x - this.left;
      this.cornerLayers.set(corner, path.layers);
      this.cornerMotion.set(corner, path.sawMotion);
      if (path.layers !== 0) this.isEmpty = false;
    }
    wavefront.count = 0;
  }

  private probeInsides(): void {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        this.startPixel(x, y);
        if (this.mayHit(x, y)) this.addRandomSamples(x, y, 1);
      }
    }
    this.finishSamples();
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) if (this.pixel(x, y).isMixed) this.followMixed(x, y);
    }
  }

  private startPixel(x: i32, y: i32): void {
    const pixel = this.pixel(x, y);
    const layers = this.cornerLayers.from(y * CORNERS_ACROSS + x);
    const motion = this.cornerMotion.from(y * CORNERS_ACROSS + x);
    const first = layers.get(0);
    pixel.layers = first;
    pixel.isMixed =
      layers.get(1) !== first || layers.get(CORNERS_ACROSS) !== first || layers.get(CORNERS_ACROSS + 1) !== first;
    pixel.isBroadEdge = pixel.isMixed;
    for (let i = 0; i < 4 && pixel.isBroadEdge; i++) pixel.isBroadEdge = !this.isLoneCorner(x + (i & 1), y + (i >> 1));
    pixel.sawMotion = motion.get(0) || motion.get(1) || motion.get(CORNERS_ACROSS) || motion.get(CORNERS_ACROSS + 1);
    pixel.level = PROBED;
    // Pixels on the tile's border always take a few more samples. A thin object that only crosses a corner of the tile
    // may pass between the rays through pixel corners, and neighbouring tiles do not report what their rays hit.
    const isOnBorder = x === 0 || y === 0 || x === this.width - 1 || y === this.height - 1;
    pixel.wantedLevel = isOnBorder ? CHECKED : PROBED;
  }

  /** Whether the ray through a pixel corner met surfaces that no adjacent corner's ray met, as on a thin wire. */
  private isLoneCorner(x: i32, y: i32): bool {
    const layers = this.cornerLayers.from(y * CORNERS_ACROSS + x);
    const own = layers.get(0);
    if ((x > 0 && layers.get(-1) === own) || (x < this.width && layers.get(1) === own)) return false;
    return !((y > 0 && layers.get(-CORNERS_ACROSS) === own) || (y < this.height && layers.get(CORNERS_ACROSS) === own));
  }

  private addRandomSamples(x: i32, y: i32, count: i32): void {
    for (let i = 0; i < count; i++) {
      if (this.wavefront.isFull()) this.finishSamples();
      const random = this.randomAt(x, y, i, count);
      addFlatSample(this.wavefront, this.left + x, this.top + y, minus(random, splat(0.5)), shutterTime(zOf(random)));
    }
  }

  private addLatticeSamples(x: i32, y: i32, lattice: Values<v128>, count: i32): void {
    for (let i = 0; i < count; i++) {
      if (this.wavefront.isFull()) this.finishSamples();
      addFlatSample(this.wavefront, this.left + x, this.top + y, lattice.get(i), zOf(lattice.get(i)));
    }
  }

  private finishSamples(): void {
    const wavefront = this.wavefront;
    traceFlatSamples(wavefront);
    for (let i = 0; i < wavefront.count; i++) {
      const path = wavefront.paths.get(i);
      const pixel = this.pixel(path.x - this.left, path.y - this.top);
      pixel.compare(path);
      if (pixel.level >= SHARP) pixel.add(path);
      if (path.layers !== 0) this.isEmpty = false;
    }
    wavefront.count = 0;
  }

  /**
   * Gives each pixel the samples that its `wantedLevel` calls for. An edge that they find raises the wanted level of
   * the pixels around, so this repeats until no pixel needs more samples.
   */
  private refine(): void {
    for (let hasSampled = true; hasSampled; ) {
      hasSampled = false;
      for (let y = 0; y < this.height; y++) {
        for (let x = 0; x < this.width; x++) if (this.raiseLevel(x, y)) hasSampled = true;
      }
      this.finishSamples();
      for (let y = 0; y < this.height; y++) {
        for (let x = 0; x < this.width; x++) if (this.pixel(x, y).isMixed) this.followMixed(x, y);
      }
    }
  }

  private raiseLevel(x: i32, y: i32): bool {
    const pixel = this.pixel(x, y);
    if (pixel.wantedLevel === pixel.level) return false;
    pixel.level = pixel.wantedLevel;
    if (!this.mayHit(x, y)) return false;
    const patterns = this.wavefront.frame.flatPatterns;
    if (pixel.level >= SHARP) pixel.clearSums();
    if (pixel.level === BLURRED) this.addRandomSamples(x, y, patterns.blurredCount);
    else if (pixel.level === SHARP) this.addLatticeSamples(x, y, patterns.sharp, patterns.sharpCount);
    else this.addLatticeSamples(x, y, patterns.checking, CHECKING_SAMPLES);
    return true;
  }

  /**
   * Raises the sampling level wanted for a pixel whose rays met different surfaces, and for its neighbours. The object
   * that the pixel shows may extend into the neighbours, and their few rays may have missed it.
   */
  private followMixed(x: i32, y: i32): void {
    const pixel = this.pixel(x, y);
    const level = pixel.sawMotion || this.wavefront.frame.viewChanges() ? BLURRED : SHARP;
    pixel.want(level);
    const isPlainEdge = level === SHARP && pixel.isBroadEdge;
    for (let row = max(y - 1, 0); row <= min(y + 1, this.height - 1); row++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, this.width - 1); column++) {
        if (!isPlainEdge) this.pixel(column, row).want(level);
        else if (row === y || column === x) this.pixel(column, row).want(CHECKED);
      }
    }
  }

  /**
   * Fills `palette` with one sampled pixel for each distinct sequence of surfaces (`layers`) that fills a whole pixel.
   * If a sequence has no such pixel yet, this marks one of its pixels for sampling, and returns true.
   */
  private wantsAnotherColor(): bool {
    this.palette.drain();
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        const pixel = this.pixel(x, y);
        if (pixel.level === SHARP && this.lacksColor(pixel)) this.palette.add(pixel);
      }
    }
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        const pixel = this.pixel(x, y);
        if (pixel.level >= SHARP || !this.lacksColor(pixel)) continue;
        pixel.want(SHARP);
        return true;
      }
    }
    return false;
  }

  private lacksColor(pixel: FlatPixel): bool {
    return !pixel.isMixed && pixel.layers !== 0 && this.exampleOf(pixel.layers) === none<FlatPixel>();
  }
}

export function newFlatTile(arena: Arena, wavefront: Wavefront): FlatTile {
  const tile = create<FlatTile>(arena);
  tile.wavefront = wavefront;
  tile.filter = create<FlatFilter>(arena);
  tile.pixels = newValues<FlatPixel>(arena, SIDE * SIDE);
  const pixelBytes = changetype<usize>(none<FlatPixel>().sums.from(9));
  for (let i = 0; i < SIDE * SIDE; i++) tile.pixels.set(i, changetype<FlatPixel>(allocate(arena, pixelBytes)));
  tile.cornerLayers = newValues<u32>(arena, CORNERS_ACROSS * CORNERS_ACROSS);
  tile.cornerMotion = newValues<bool>(arena, CORNERS_ACROSS * CORNERS_ACROSS);
  tile.palette = newList<FlatPixel>(arena, SIDE * SIDE);
  return tile;
}
