// A scanline holds the chains (sequences of polygon edges) that cross one y of a tile, from left to right, and the
// colours between them. Each chain adds its contrast, the step in colour across it, to everything on its right. Those
// steps sum to the exact picture, so shapes that meet leave no seam, and a hidden chain adds nothing. sweep.ts moves
// the scanline down the tile.
import { Arena, create } from "../../base/kernel/arena";
import { newValues, reserveValues, Values } from "../../base/kernel/arrays";
import { minus, plus, scaled, splat, xOf, zero } from "../../math/kernel/vector";
import { Chain } from "./chain";
import { addEdge, ROW_CELLS } from "./coverage";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { Instant } from "./instant";
import { newProbe, Probe } from "./probe";

/** An image is not drawn in a pixel of which it covers less than this share, since so little is only rounding error. */
const LEAST_SHARE: f32 = 1e-6;

@unmanaged
export class Scanline {
  chains: Values<Chain>;
  count: i32;
  y: f32;
  /** This is the row of pixels that is being painted. */
  row: i32;
  /**
   * While this is set, each chain of edges is approximated by a vertical line at x = `chain.key`. sweep.ts sets it in a
   * row of pixels that has too many crossings to paint exactly.
   */
  isSampled: bool;
  /**
   * For each of the tile's pixels, this sums its colour minus that of the pixel to its left. For motion blur the tile
   * is painted at several instants, and each adds its colours here, multiplied by `weight`.
   */
  cells: Values<v128>;
  weight: f32;
  hasImages: bool;
  probe: Probe;
  /**
   * `probe` tracks which shapes cover one point of the scanline. That point is just left of the chain at this index.
   */
  probed: i32;
  /** `paintImages` uses this scratch row to find the share of each pixel that lies between two chains of edges. */
  shares: Values<v128>;

  start(instant: Instant, weight: f32): void {
    this.count = 0;
    this.y = 0;
    this.row = 0;
    this.weight = weight;
    this.hasImages = instant.hasImages;
    this.probe.start(instant);
    this.probed = 0;
  }

  /**
   * Moves the scanline down to `y`, within its row of pixels. No chain of edges may end or cross another on the way.
   */
  descend(y: f32): void {
    if (this.hasImages && y > this.y) {
      for (let i = 0; i < this.count; i++) if (this.chains.get(i).showsImage) this.paintImages(i, y);
    }
    this.y = y;
  }

  /**
   * Adds a chain's step in colour to the pixels on its right, from where it was last painted down to the scanline.
   * Callers delay this call until the step in colour changes, the chain ends, or the row of pixels ends.
   */
  paint(chain: Chain): void {
    if (v128.any_true(chain.contrast) && chain.painted < this.y) {
      this.addChain(chain, this.cells.from(this.row * ROW_CELLS), chain.painted, this.y, chain.contrast);
    }
    chain.painted = this.y;
  }

  paintAll(): void {
    for (let i = 0; i < this.count; i++) this.paint(this.chains.get(i));
  }

  /**
   * Moves the probe, which tracks the shapes that cover a point, to just left of the chain of edges at `index`. The
   * caller may then reorder or replace the chains from `index` on, but not those that the probe has crossed.
   */
  moveProbe(index: i32): void {
    const sign = index > this.probed ? 1 : -1;
    for (let i = min(index, this.probed), end = max(index, this.probed); i < end; i++) {
      const chain = this.chains.get(i);
      this.probe.cross(chain.fill, sign * chain.stride);
    }
    this.probed = index;
  }

  /** Recomputes the colour just right of each of the scanline's chains of edges, from index `first` up to `end`. */
  recolor(first: i32, end: i32): void {
    for (let i = first; i < end; i++) {
      this.moveProbe(i + 1);
      const color = this.probe.colorAt(0, 0);
      this.setColor(i, this.probe.showsImage ? zero() : scaled(color, this.weight), this.probe.showsImage);
    }
  }

  /** Swaps the chain of edges at `index` with the next one, where they cross. Only the colour between them changes. */
  swap(index: i32): void {
    const second = this.chains.get(index + 1);
    const beyond = second.color;
    const isImageBeyond = second.showsImage;
    this.moveProbe(index);
    this.chains.set(index + 1, this.chains.get(index));
    this.chains.set(index, second);
    this.recolor(index, index + 1);
    this.setColor(index + 1, beyond, isImageBeyond);
  }

  private setColor(index: i32, color: v128, showsImage: bool): void {
    const chain = this.chains.get(index);
    const contrast = index > 0 ? minus(color, this.chains.get(index - 1).color) : color;
    if (v128.any_true(f32x4.ne(contrast, chain.contrast))) this.paint(chain);
    chain.color = color;
    chain.contrast = contrast;
    chain.showsImage = showsImage;
  }

  /**
   * Paints an area that shows an image, pixel by pixel. The area lies between the chain of edges at `index` and the
   * next chain, from the scanline down to y = `bottom`.
   */
  private paintImages(index: i32, bottom: f32): void {
    const shares = this.shares;
    const cells = this.cells.from(this.row * ROW_CELLS);
    this.moveProbe(index + 1);
    this.addChain(this.chains.get(index), shares, this.y, bottom, splat(1));
    if (this.count > index + 1) this.addChain(this.chains.get(index + 1), shares, this.y, bottom, splat(-1));
    let sum = zero();
    for (let x = 0; x < TILE_WIDTH; x++) {
      sum = plus(sum, shares.get(x));
      shares.set(x, zero());
      if (xOf(sum) < LEAST_SHARE) continue;
      const color = scaled(this.probe.colorAt(x, this.row), xOf(sum) * this.weight);
      cells.set(x, plus(cells.get(x), color));
      cells.set(x + 1, minus(cells.get(x + 1), color));
    }
  }

  private addChain(chain: Chain, row: Values<v128>, from: f32, to: f32, color: v128): void {
    if (this.isSampled) addEdge(row, chain.key, chain.key, to - from, color);
    else chain.addTo(row, from, to, color);
  }
}

export function newScanline(arena: Arena, mostMarks: i32, mostChains: i32): Scanline {
  const scanline = create<Scanline>(arena);
  scanline.chains = reserveValues<Chain>(arena, mostChains);
  scanline.cells = newValues<v128>(arena, ROW_CELLS * TILE_HEIGHT);
  scanline.probe = newProbe(arena, mostMarks);
  scanline.shares = newValues<v128>(arena, ROW_CELLS);
  return scanline;
}
