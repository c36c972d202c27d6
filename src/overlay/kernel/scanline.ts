// A scanline holds the chains that cross one height of a tile, from left to right, and the colours between them. It
// paints each chain by its contrast, which is the step in colour across it. Those steps add up to the exact picture, so
// shapes that meet leave no seam, and a hidden chain is not painted at all. sweep.ts moves the scanline down the tile.
import { Arena, create } from "../../base/kernel/arena";
import { newValues, reserveValues, Values } from "../../base/kernel/arrays";
import { minus, plus, scaled, splat, xOf, zero } from "../../math/kernel/vector";
import { Chain } from "./chain";
import { addEdge, ROW_CELLS } from "./coverage";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { Instant } from "./instant";
import { newProbe, Probe } from "./probe";

/** A smaller share of a pixel than this is only rounding. */
const LEAST_SHARE: f32 = 1e-6;

@unmanaged
export class Scanline {
  chains: Values<Chain>;
  count: i32;
  y: f32;
  /** This is the row of pixels that is being painted. */
  row: i32;
  /** While this is set, each chain is painted as a vertical line whose x is its `key`. */
  isSampled: bool;
  /** These are the tile's cells, row after row. Each instant is added to them, times its `weight`. */
  cells: Values<v128>;
  weight: f32;
  hasImages: bool;
  probe: Probe;
  /** The probe is just left of the chain at this index. */
  probed: i32;
  /** This is a row of cells for finding the share of each pixel that lies between two chains. */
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

  /** Moves down to `y`, within the row. No chain may end or pass another on the way. */
  descend(y: f32): void {
    if (this.hasImages && y > this.y) {
      for (let i = 0; i < this.count; i++) if (this.chains.get(i).showsImage) this.paintImages(i, y);
    }
    this.y = y;
  }

  /** Paints a chain down to the scanline. That is put off until its contrast changes, or it or the row ends. */
  paint(chain: Chain): void {
    if (v128.any_true(chain.contrast) && chain.painted < this.y) {
      this.addChain(chain, this.cells.from(this.row * ROW_CELLS), chain.painted, this.y, chain.contrast);
    }
    chain.painted = this.y;
  }

  paintAll(): void {
    for (let i = 0; i < this.count; i++) this.paint(this.chains.get(i));
  }

  /** Puts the probe just left of the chain at `index`. Only the chains from that one on may then be changed. */
  moveProbe(index: i32): void {
    const sign = index > this.probed ? 1 : -1;
    for (let i = min(index, this.probed), end = max(index, this.probed); i < end; i++) {
      const chain = this.chains.get(i);
      this.probe.cross(chain.fill, sign * chain.stride);
    }
    this.probed = index;
  }

  /** Finds the colour right of each chain from `first` up to `end`. */
  recolor(first: i32, end: i32): void {
    for (let i = first; i < end; i++) {
      this.moveProbe(i + 1);
      const color = this.probe.colorAt(0, 0);
      this.setColor(i, this.probe.showsImage ? zero() : scaled(color, this.weight), this.probe.showsImage);
    }
  }

  /** Swaps the chain at `index` with the next. Only the colour between them changes. */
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

  /** Paints what lies between the chain at `index` and the next, down to `bottom`, with each pixel's own colour. */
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
