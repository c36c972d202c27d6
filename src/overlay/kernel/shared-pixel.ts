// This file finds the edges and fills in a pixel that several outlines cross, for trapezoids.ts to cut up.
import { Arena, create } from "../../base/kernel/arena";
import { Records, reserveRecords, reserveValues, Values } from "../../base/kernel/arrays";
import { clamp, fastMax, fastMin, wOf, xOf, yOf, zOf } from "../../math/kernel/vector";
import { FILL } from "./drawing";
import { Instant, PosedMark } from "./instant";
import { newTrapezoids, Trapezoids } from "./trapezoids";

/**
 * This is a drawing command (a fill, or a layer's start or end) that affects the current row of pixels. Its edges in
 * `SharedPixel.edges` run from the previous command's `endEdge` up to its own.
 */
@unmanaged
class RowMark {
  posed: PosedMark;
  endEdge: i32;
}

@unmanaged
export class SharedPixel {
  y: i32;
  marks: Records<RowMark>;
  markCount: i32;
  /** These are the parts of edges that lie in the row of pixels, with y from 0 to 1. */
  edges: Values<v128>;
  trapezoids: Trapezoids;

  enterRow(instant: Instant, y: i32): void {
    const top = <f32>y;
    const edges = this.edges;
    let count = 0;
    this.y = y;
    this.markCount = 0;
    for (let i = 0; i < instant.count; i++) {
      const posed = instant.marks.at(i);
      const first = count;
      if (yOf(posed.low) < top + 1 && yOf(posed.high) > top) {
        for (let at = posed.firstEdge, end = posed.endEdge; at < end; at++) {
          const edge = instant.edges.get(at);
          const above = i32x4.bitmask(f32x4.le(edge, f32x4.splat(top)));
          const below = i32x4.bitmask(f32x4.ge(edge, f32x4.splat(top + 1)));
          if ((above & BOTH_YS) !== BOTH_YS && (below & BOTH_YS) !== BOTH_YS) edges.set(count++, withinRow(edge, top));
        }
      }
      if (count === first && posed.mark.kind === FILL) continue;
      const mark = this.marks.at(this.markCount++);
      mark.posed = posed;
      mark.endEdge = count;
    }
  }

  /** Returns the exact mean colour, premultiplied, of pixel `x` in the row that `enterRow` was given. */
  colorAt(x: i32): v128 {
    const trapezoids = this.trapezoids;
    trapezoids.clear();
    let first = 0;
    for (let i = 0; i < this.markCount; i++) {
      const posed = this.marks.at(i).posed;
      const end = this.marks.at(i).endEdge;
      if (posed.mark.kind !== FILL) trapezoids.addMark(posed.mark.kind, posed.color, 0);
      else if (xOf(posed.low) < <f32>(x + 1) && xOf(posed.high) > <f32>x) this.addFill(posed, first, end, x);
      first = end;
    }
    return trapezoids.mean();
  }

  /**
   * Gives `trapezoids` a fill, with the parts of its edges that lie in pixel `x`. Edges left of the pixel matter only
   * for the winding number along the pixel's left side. So they are replaced by that number at the pixel's top left
   * corner, and by a vertical edge from each point where the outline crosses the left side down to the pixel's bottom.
   */
  private addFill(posed: PosedMark, first: i32, end: i32, x: i32): void {
    const trapezoids = this.trapezoids;
    const edgesBefore = trapezoids.edgeCount;
    let winding: f32 = 0;
    for (let i = first; i < end; i++) {
      const edge = this.edges.get(i);
      const x0 = xOf(edge) - <f32>x;
      const x1 = zOf(edge) - <f32>x;
      const y0 = yOf(edge);
      const y1 = wOf(edge);
      if (fastMax(x0, x1) <= 0) winding += y1 - y0;
      else if (fastMin(x0, x1) < 1) {
        const from = clamp(x0, 0, 1);
        const to = clamp(x1, 0, 1);
        const entry = from === x0 ? y0 : y0 + ((y1 - y0) * (from - x0)) / (x1 - x0);
        const exit = to === x1 ? y1 : y0 + ((y1 - y0) * (to - x0)) / (x1 - x0);
        trapezoids.addEdge(from, entry, to, exit);
        if (x0 <= 0) {
          trapezoids.addEdge(0, 1, 0, entry);
          winding += 1 - y0;
        } else if (x1 <= 0) {
          trapezoids.addEdge(0, exit, 0, 1);
          winding += y1 - 1;
        }
      }
    }
    const whole = <i32>nearest<f32>(winding);
    if (whole !== 0 || trapezoids.edgeCount > edgesBefore) trapezoids.addMark(FILL, posed.colorAt(x, this.y), whole);
  }
}

/** These are the bits of an edge's two y lanes in a bitmask. */
const BOTH_YS = 0b1010;

function withinRow(edge: v128, top: f32): v128 {
  const y0 = yOf(edge) - top;
  const y1 = wOf(edge) - top;
  const from = clamp(y0, 0, 1);
  const to = clamp(y1, 0, 1);
  const slope = (zOf(edge) - xOf(edge)) / (y1 - y0);
  const x0 = from === y0 ? xOf(edge) : xOf(edge) + slope * (from - y0);
  const x1 = to === y1 ? zOf(edge) : xOf(edge) + slope * (to - y0);
  return f32x4(x0, from, x1, to);
}

export function newSharedPixel(arena: Arena, mostMarks: i32, mostEdges: i32, depth: i32): SharedPixel {
  const pixel = create<SharedPixel>(arena);
  pixel.marks = reserveRecords<RowMark>(arena, mostMarks);
  pixel.edges = reserveValues<v128>(arena, mostEdges);
  pixel.trapezoids = newTrapezoids(arena, mostMarks, 2 * mostEdges, depth);
  return pixel;
}
