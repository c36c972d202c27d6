import { Arena, create } from "../../base/kernel/arena";
import { newRecords, Records } from "../../base/kernel/arrays";
import { allW, allX, allY, allZ, minus, plus, splat, times, zero } from "../../math/kernel/vector";
import { COLUMN_QUADS, Extent, TILE_QUADS } from "./grid";

/** A quad is four pixels of one column, a lane for each, in premultiplied sRGB. */
@unmanaged
export class Quad {
  red: v128;
  green: v128;
  blue: v128;
  alpha: v128;

  /** Multiplies each of the four pixels by its lane of `kept`, and then adds its lane of each of the given channels. */
  keepAndAdd(kept: v128, red: v128, green: v128, blue: v128, alpha: v128): void {
    this.red = plus(times(this.red, kept), red);
    this.green = plus(times(this.green, kept), green);
    this.blue = plus(times(this.blue, kept), blue);
    this.alpha = plus(times(this.alpha, kept), alpha);
  }

  /**
   * Composites the premultiplied `color` over the four pixels. Each lane of `share` is one pixel's coverage, 0 to 1.
   */
  paint(color: v128, share: v128): void {
    const alpha = times(allW(color), share);
    const kept = minus(splat(1), alpha);
    this.keepAndAdd(kept, times(allX(color), share), times(allY(color), share), times(allZ(color), share), alpha);
  }

  setPixel(lane: i32, color: v128): void {
    const at = changetype<usize>(this) + lane * sizeof<f32>();
    v128.store32_lane(at, color, 0, offsetof<Quad>("red"));
    v128.store32_lane(at, color, 1, offsetof<Quad>("green"));
    v128.store32_lane(at, color, 2, offsetof<Quad>("blue"));
    v128.store32_lane(at, color, 3, offsetof<Quad>("alpha"));
  }

  clear(): void {
    this.red = zero();
    this.green = zero();
    this.blue = zero();
    this.alpha = zero();
  }
}

/** A layer holds the pixels of one tile of the overlay. All of them outside the rectangle `extent` are transparent. */
@unmanaged
export class Layer {
  quads: Records<Quad>;
  extent: Extent;

  /** Lays this layer over `below`, and clears this layer. */
  blendInto(below: Layer, opacity: f32): void {
    this.moveInto(below, splat(opacity), splat(opacity));
  }

  /** Adds this layer, times `weight`, to `sum`, and clears this layer. */
  addInto(sum: Layer, weight: f32): void {
    this.moveInto(sum, splat(weight), zero());
  }

  /** Multiplies `below` by this layer's alpha, and clears this layer. */
  mask(below: Layer): void {
    const extent = this.extent;
    extent.include(below.extent);
    for (let x = extent.left; x < extent.right; x++) {
      for (let at = x * COLUMN_QUADS + extent.top; at < x * COLUMN_QUADS + extent.bottom; at++) {
        below.quads.at(at).keepAndAdd(this.quads.at(at).alpha, zero(), zero(), zero(), zero());
        this.quads.at(at).clear();
      }
    }
    extent.clear();
  }

  private moveInto(target: Layer, weight: v128, hiding: v128): void {
    const extent = this.extent;
    for (let x = extent.left; x < extent.right; x++) {
      for (let at = x * COLUMN_QUADS + extent.top; at < x * COLUMN_QUADS + extent.bottom; at++) {
        const quad = this.quads.at(at);
        const kept = minus(splat(1), times(quad.alpha, hiding));
        const red = times(quad.red, weight);
        const green = times(quad.green, weight);
        target.quads.at(at).keepAndAdd(kept, red, green, times(quad.blue, weight), times(quad.alpha, weight));
        quad.clear();
      }
    }
    target.extent.include(extent);
    extent.clear();
  }
}

export function newLayer(arena: Arena): Layer {
  const layer = create<Layer>(arena);
  layer.quads = newRecords<Quad>(arena, TILE_QUADS);
  layer.extent = create<Extent>(arena);
  layer.extent.clear();
  return layer;
}
