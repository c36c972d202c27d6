// A probe knows which fills cover one place in a tile, and so the colour there. It is moved by crossing their edges.
import { Arena, create } from "../../base/kernel/arena";
import { exists, Records, reserveValues, Values } from "../../base/kernel/arrays";
import { along, scaled, times, wOf, zero } from "../../math/kernel/vector";
import { Instant, PosedMark } from "./instant";

/** What lies under this much alpha could not change an eight-bit colour. */
const OPAQUE: f32 = 1 - 1.0 / 8192;

@unmanaged
export class Probe {
  marks: Records<PosedMark>;
  /** For each mark, this is zero unless its outline winds round the place. */
  windings: Values<i32>;
  /** This has a bit for each mark whose winding is not zero. The first is always set, so that a search stops there. */
  covering: Values<u64>;
  /** Images are read at this pixel. */
  x: i32;
  y: i32;
  /** Whether the latest colour depends on an image. */
  showsImage: bool;

  /** Puts the probe outside all of the instant's fills. */
  start(instant: Instant): void {
    this.marks = instant.marks;
    for (let i = 0; i < instant.markCount; i++) this.windings.set(i, 0);
    for (let i = 0; i <= instant.markCount >> 6; i++) this.covering.set(i, u64(i === 0));
  }

  /** Crosses an edge of a fill. Crossing it back, or crossing one that runs the other way, has the opposite `turn`. */
  cross(fill: i32, turn: i32): void {
    const before = this.windings.get(fill);
    const changes = u64(before === 0) | u64(before + turn === 0);
    this.windings.set(fill, before + turn);
    this.covering.set(fill >> 6, this.covering.get(fill >> 6) ^ (changes << fill));
  }

  /** Returns the premultiplied colour at the probe's place, which lies in the tile's pixel (x, y). */
  colorAt(x: i32, y: i32): v128 {
    this.x = x;
    this.y = y;
    this.showsImage = false;
    return this.colorOfLayer(this.marks.at(0));
  }

  /** It goes from front to back, so that it never looks at what is hidden. */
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

  /** Returns the index of the last fill before `end` that covers the place, or 0 if there is none. */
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
