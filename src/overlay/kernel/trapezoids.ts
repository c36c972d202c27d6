// This file finds the exact mean colour of one pixel, after Catmull, "A Hidden-Surface Algorithm with Anti-Aliasing"
// (1978). The pixel is cut into horizontal strips, called slabs, at each height where a shape's edge ends or two edges
// cross. The edges then cut each slab into trapezoids of one colour each.
import { Arena, create } from "../../base/kernel/arena";
import { newValues, Records, reserveRecords, reserveValues, Values } from "../../base/kernel/arrays";
import { along, fastMax, fastMin, scaled, wOf, zero } from "../../math/kernel/vector";
import { BEGIN, BLEND, FILL } from "./drawing";

/** A slab thinner than this share of a pixel could not change an eight-bit colour. */
const THINNEST_SLAB: f32 = 1.0 / 2048;
/**
 * Finding where edges cross takes time in the square of their number. So a pixel with more edges than this, as in text
 * less than a pixel high, is cut into equal horizontal strips that are `EVEN_SLAB` of a pixel high.
 */
const MOST_EDGES = 96;
const EVEN_SLAB: f32 = 1.0 / 32;

@unmanaged
class PixelMark {
  color: v128;
  kind: i32;
  /**
   * `leftWinding` is the fill's winding number before any of the pixel's edges is crossed. `winding` is its number at
   * the point that `meanAlong` has reached, as it crosses the pixel from left to right.
   */
  leftWinding: i32;
  winding: i32;
}

@unmanaged
class PixelEdge {
  top: f32;
  bottom: f32;
  xAtTop: f32;
  slope: f32;
  /** This is the edge's x at the height along which `meanAlong` is averaging the pixel's colour. */
  x: f32;
  direction: i32;
  owner: PixelMark;

  xAt(y: f32): f32 {
    return this.xAtTop + this.slope * (y - this.top);
  }
}

@unmanaged
export class Trapezoids {
  marks: Records<PixelMark>;
  markCount: i32;
  edges: Records<PixelEdge>;
  edgeCount: i32;
  /** This is scratch memory for listing the edges that cross the horizontal strip of the pixel that is being summed. */
  active: Values<PixelEdge>;
  /** These are the colours of the open layers under the one that is being painted. */
  stack: Values<v128>;

  clear(): void {
    this.markCount = 0;
    this.edgeCount = 0;
  }

  /** Adds an edge of the fill that `addMark` adds next. Coordinates run from 0 to 1 across the pixel. */
  addEdge(x0: f32, y0: f32, x1: f32, y1: f32): void {
    if (y0 === y1) return;
    const edge = this.edges.at(this.edgeCount++);
    edge.top = fastMin(y0, y1);
    edge.bottom = fastMax(y0, y1);
    edge.slope = (x1 - x0) / (y1 - y0);
    edge.xAtTop = select<f32>(x0, x1, y0 < y1);
    edge.direction = select<i32>(1, -1, y0 < y1);
    edge.owner = this.marks.at(this.markCount);
  }

  addMark(kind: i32, color: v128, leftWinding: i32): void {
    const mark = this.marks.at(this.markCount++);
    mark.kind = kind;
    mark.color = color;
    mark.leftWinding = leftWinding;
  }

  mean(): v128 {
    let sum = zero();
    for (let top: f32 = 0; top < 1; ) {
      const bottom = this.edgeCount > MOST_EDGES ? top + EVEN_SLAB : this.nextCut(top);
      sum = along(sum, this.meanAlong((top + bottom) * 0.5), bottom - top);
      top = bottom;
    }
    return sum;
  }

  /** Returns the first y below `top` at which an edge starts or ends, or two edges cross. */
  private nextCut(top: f32): f32 {
    const least = top + THINNEST_SLAB;
    const active = this.active;
    let cut: f32 = 1;
    let count = 0;
    for (let i = 0; i < this.edgeCount; i++) {
      const edge = this.edges.at(i);
      if (edge.bottom <= least) continue;
      cut = fastMin(cut, select<f32>(edge.top, edge.bottom, edge.top > least));
      if (edge.top > least) continue;
      const x = edge.xAt(top);
      for (let other = 0; other < count; other++) {
        const crossing = top + (active.get(other).xAt(top) - x) / (edge.slope - active.get(other).slope);
        if (crossing > least) cut = fastMin(cut, crossing);
      }
      active.set(count++, edge);
    }
    return cut;
  }

  /**
   * Returns the mean colour along the horizontal line through the pixel at height `y`. For a horizontal strip in which
   * no edges end or cross, the line at its middle height has the same mean as the whole strip.
   */
  private meanAlong(y: f32): v128 {
    const active = this.active;
    let count = 0;
    for (let i = 0; i < this.edgeCount; i++) {
      const edge = this.edges.at(i);
      if (edge.top > y || y >= edge.bottom) continue;
      edge.x = edge.xAt(y);
      let at = count++;
      for (; at > 0 && active.get(at - 1).x > edge.x; at--) active.set(at, active.get(at - 1));
      active.set(at, edge);
    }
    for (let i = 0; i < this.markCount; i++) this.marks.at(i).winding = this.marks.at(i).leftWinding;
    let sum = zero();
    let left: f32 = 0;
    for (let i = 0; i < count; i++) {
      const edge = active.get(i);
      if (edge.x > left) sum = along(sum, this.color(), edge.x - left);
      left = fastMax(left, edge.x);
      edge.owner.winding += edge.direction;
    }
    return along(sum, this.color(), 1 - left);
  }

  /** Returns the colour of a point at which each fill has its present `winding` number. */
  private color(): v128 {
    let color = zero();
    let depth = 0;
    for (let i = 0; i < this.markCount; i++) {
      const mark = this.marks.at(i);
      if (mark.kind === FILL) {
        if (mark.winding !== 0) color = layOver(mark.color, color);
      } else if (mark.kind === BEGIN) {
        this.stack.set(depth++, color);
        color = zero();
      } else if (mark.kind === BLEND) color = layOver(scaled(color, wOf(mark.color)), this.stack.get(--depth));
      else color = scaled(this.stack.get(--depth), wOf(color));
    }
    return color;
  }
}

function layOver(above: v128, below: v128): v128 {
  return along(above, below, 1 - wOf(above));
}

export function newTrapezoids(arena: Arena, mostMarks: i32, mostEdges: i32, depth: i32): Trapezoids {
  const trapezoids = create<Trapezoids>(arena);
  trapezoids.marks = reserveRecords<PixelMark>(arena, mostMarks);
  trapezoids.edges = reserveRecords<PixelEdge>(arena, mostEdges);
  trapezoids.active = reserveValues<PixelEdge>(arena, mostEdges);
  trapezoids.stack = newValues<v128>(arena, depth + 1);
  return trapezoids;
}
