// A chain is a sequence of a polygon's consecutive edges that all go down, or all go up. So it has one x at each height
// that it spans. Coordinates are pixels from the top left corner of the tile being drawn.
import { Values } from "../../base/kernel/arrays";
import { clamp, fastMax, fastMin, maxLanes, minLanes, splat, xOf } from "../../math/kernel/vector";
import { addEdge } from "./coverage";
import { TILE_WIDTH } from "./grid";

/**
 * Two chains of edges that are this close, in pixels, do not count as crossing, so coincident edges never swap order.
 */
const TOUCHING: f32 = 1.0 / 8192;
export const NEVER: f32 = f32.MAX_VALUE;

@unmanaged
export class Point {
  x: f32;
  y: f32;
}

@unmanaged
export class Chain {
  /** This is the overlay's colour just right of this chain of edges. It is transparent if `showsImage` is set. */
  color: v128;
  /** This is `color` less the colour just left of the chain. It is zero where the chain is hidden. */
  contrast: v128;
  /** These are the upper ends of the chain's first and last edges in the row of pixels that is being painted. */
  firstInRow: Point;
  lastInRow: Point;
  /** This is the offset in bytes from a point to the next one down. It is negative if the polygon runs upwards here. */
  stride: i32;
  /**
   * The chain's edges belong to this filled shape. It is an index into the tile's list of shapes and layers,
   * `Instant.marks`.
   */
  fill: i32;
  top: f32;
  bottom: f32;
  /**
   * This is the chain's x at the bottom of the row of pixels that was last given to `enterRow`, or at the chain's own
   * lower end if it ends before that.
   */
  x: f32;
  /**
   * These bound the chain's x in the present row of pixels. They are clamped to the tile, because the order of chains
   * that lie outside it does not matter.
   */
  left: f32;
  right: f32;
  /** The chain's edges have been added to the tile's pixels down to this y. */
  painted: f32;
  /** This is the next y at which the chain ends, or crosses the chain to its right. */
  nextEvent: f32;
  /** `sortChains` puts chains in the order of this number. */
  key: f32;
  /** Whether an image shows just right of the chain, so that the colour there differs from pixel to pixel. */
  showsImage: bool;

  below(point: Point): Point {
    return changetype<Point>(changetype<usize>(point) + this.stride);
  }

  /** Returns the upper end of the edge that continues downwards from `y`, which must be less than `bottom`. */
  edgeAt(y: f32): Point {
    let point = this.firstInRow;
    while (this.below(point).y <= y) point = this.below(point);
    return point;
  }

  xOn(edge: Point, y: f32): f32 {
    const end = this.below(edge);
    return edge.x + (end.x - edge.x) * ((y - edge.y) / (end.y - edge.y));
  }

  xAt(y: f32): f32 {
    return this.xOn(this.edgeAt(y), y);
  }

  /**
   * Sets the chain's first and last edges, and its range of x, for the next row of pixels, which ends at `rowBottom`.
   */
  enterRow(rowBottom: f32): void {
    const limit = fastMin(rowBottom, this.bottom);
    let point = this.lastInRow;
    let left = splat(this.x);
    let right = left;
    this.firstInRow = point;
    while (limit > this.below(point).y) {
      point = this.below(point);
      left = minLanes(left, splat(point.x));
      right = maxLanes(right, splat(point.x));
    }
    this.lastInRow = point;
    this.x = this.xOn(point, limit);
    this.left = clamp(fastMin(xOf(left), this.x), 0, <f32>TILE_WIDTH);
    this.right = clamp(fastMax(xOf(right), this.x), 0, <f32>TILE_WIDTH);
  }

  /** Adds `color` to all that lies right of the chain between two heights, which are in one row of pixels. */
  addTo(row: Values<v128>, from: f32, to: f32, color: v128): void {
    let edge = this.edgeAt(from);
    let x = this.xOn(edge, from);
    let y = from;
    while (true) {
      const end = this.below(edge);
      const isLast = end.y >= to;
      const nextX = isLast ? this.xOn(edge, to) : end.x;
      addEdge(row, x, nextX, fastMin(end.y, to) - y, color);
      if (isLast) return;
      edge = end;
      x = end.x;
      y = end.y;
    }
  }
}

/**
 * Takes two chains of edges, and returns the least y, no less than `from`, at which `a` lies right of `b`. If there is
 * none above `rowBottom`, it returns `rowBottom` or more. A crossing's y depends only on the two edges, and is the same
 * if `a` and `b` are exchanged. So rounding never makes two chains swap back at the y where they have just swapped.
 */
export function findCrossing(a: Chain, b: Chain, from: f32, rowBottom: f32): f32 {
  const limit = fastMin(rowBottom, fastMin(a.bottom, b.bottom));
  if (from >= limit) return NEVER;
  let edgeA = a.edgeAt(from);
  let edgeB = b.edgeAt(from);
  let top = fastMax(edgeA.y, edgeB.y);
  let leadAtTop = a.xOn(edgeA, top) - b.xOn(edgeB, top);
  while (true) {
    const bottom = fastMin(a.below(edgeA).y, b.below(edgeB).y);
    const leadAtBottom = a.xOn(edgeA, bottom) - b.xOn(edgeB, bottom);
    if (fastMax(leadAtTop, leadAtBottom) > TOUCHING) {
      const now = fastMax(from, top);
      if (leadAtTop >= 0 && leadAtBottom >= 0) return now;
      const crossing = top + (bottom - top) * (leadAtTop / (leadAtTop - leadAtBottom));
      if (leadAtTop > 0 && now < crossing) return now;
      if (leadAtBottom > 0 && crossing < bottom) return fastMax(now, crossing);
    }
    if (bottom >= limit) return NEVER;
    edgeA = select<Point>(a.below(edgeA), edgeA, a.below(edgeA).y === bottom);
    edgeB = select<Point>(b.below(edgeB), edgeB, b.below(edgeB).y === bottom);
    top = bottom;
    leadAtTop = leadAtBottom;
  }
}

/**
 * Sorts chains by `key`, with Shellsort, which needs no memory and is quick for the few chains that most tiles have.
 */
export function sortChains(chains: Values<Chain>, count: i32): void {
  let gap = 1;
  while (9 * gap < count) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let i = gap; i < count; i++) {
      const chain = chains.get(i);
      let at = i;
      for (; at >= gap && chains.get(at - gap).key > chain.key; at -= gap) chains.set(at, chains.get(at - gap));
      chains.set(at, chain);
    }
  }
}
