// A probe tracks which filled shapes cover one point of a tile, and so can give the colour there. It has no position of
// its own: the caller moves it by telling it each edge that it crosses.
import { Arena, create } from "../../base/kernel/arena";
import { exists, Records, reserveValues, Values } from "../../base/kernel/arrays";
import { along, scaled, times, wOf, zero } from "../../math/kernel/vector";
import { Instant, PosedMark } from "./instant";

/** Once the shapes in front add up to this much alpha, those behind them could not change an eight-bit colour. */
const OPAQUE: f32 = 1 - 1.0 / 8192;

@unmanaged
export class Probe {
  marks: Records<PosedMark>;
  /** For each shape, this is zero unless its outline winds around the probe's point. */
  windings: Values<i32>;
  /**
   * This has a bit for each shape that covers the point. Bit 0 is always set, so that `coveringBefore`, which scans
   * towards lower bits, always finds one.
   */
  covering: Values<u64>;
  /** A shape that shows an image takes its colour from the image at this pixel of the tile. */
  x: i32;
  y: i32;
  /** Whether the colour that `colorAt` last returned depends on an image. */
  showsImage: bool;

  /** Starts on a tile's shapes at one instant, with the probe's point outside all of them. */
  start(instant: Instant): void {
    this.marks = instant.marks;
    for (let i = 0; i < instant.markCount; i++) this.windings.set(i, 0);
    for (let i = 0; i <= instant.markCount >> 6; i++) this.covering.set(i, u64(i === 0));
  }

  /**
   * Moves the point across an edge of shape number `fill`, by adding `turn` to that shape's winding. The sign of `turn`
   * flips with the edge's direction, and with the direction in which it is crossed.
   */
  cross(fill: i32, turn: i32): void {
    const before = this.windings.get(fill);
    const changes = u64(before === 0) | u64(before + turn === 0);
    this.windings.set(fill, before + turn);
    this.covering.set(fill >> 6, this.covering.get(fill >> 6) ^ (changes << fill));
  }

  /** Returns the premultiplied colour at the probe's point. Images are read at the tile's pixel (x, y). */
  colorAt(x: i32, y: i32): v128 {
    this.x = x;
    this.y = y;
    this.showsImage = false;
    return this.colorOfLayer(this.marks.at(0));
  }

  /**
   * Returns a layer's colour at the probe's point. It blends from front to back, and stops once the result is opaque.
   */
  private colorOfLayer(layer: PosedMark): v128 {
    let color = zero();
    for (let index = this.coveringBefore(layer.end); index > layer.index; ) {
      let child = this.marks.at(index);
      while (child.parent !== layer) child = child.parent;
      color = along(color, child.end > 0 ? this.colorOfLayer(child) : this.colorOfFill(child), 1 - wOf(color));
      if (wOf(color) >= OPAQUE) break;
      index = this.coveringBefore(child.index);
    }
    const shown: f32 = exists(layer.mask) ? wOf(this.colorOfLayer(layer.mask)) : 1;
    return scaled(color, shown * wOf(layer.color));
  }

  private colorOfFill(fill: PosedMark): v128 {
    if (!exists(fill.image)) return fill.color;
    this.showsImage = true;
    return times(fill.color, fill.image.colorAt(this.x, this.y));
  }

  /** Returns the highest index below `end` of a shape that covers the probe's point, or 0 if there is none. */
  private coveringBefore(end: i32): i32 {
    let word = end >> 6;
    let bits = this.covering.get(word) & (((<u64>1) << end) - 1);
    while (bits === 0) bits = this.covering.get(--word);
    return 64 * word + 63 - <i32>clz(bits);
  }
}

export function newProbe(arena: Arena, mostMarks: i32): Probe {
  const probe = create<Probe>(arena);
  probe.windings = reserveValues<i32>(arena, mostMarks);
  probe.covering = reserveValues<u64>(arena, (mostMarks >> 6) + 1);
  return probe;
}
