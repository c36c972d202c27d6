// An instant holds the overlay's filled shapes and layers in one tile of the picture, at one time within the shutter
// interval. Its coordinates are pixels from the tile's top left corner.
import { Arena, create } from "../../base/kernel/arena";
import { exists, Records, reserveRecords, reserveValues, Values } from "../../base/kernel/arrays";
import { maxLanes, minLanes, minus, mix, splat, times, xOf, yOf } from "../../math/kernel/vector";
import { Contour, ContourList } from "./contours";
import { FILL, Mark } from "./drawing";
import { Extent, TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { ImagePlacement } from "./image";
import { endOf, pairOf, startOf } from "./moving-point";
import { colorAt } from "./ramp";

/** This is one mark of the drawing (a fill, or the start or end of a layer) at one time. */
@unmanaged
export class PosedMark {
  /** The colour is premultiplied. For a mark that ends a layer, its alpha is the layer's opacity. */
  color: v128;
  /** These are the corners of the box around a fill. */
  low: v128;
  high: v128;
  mark: Mark;
  firstEdge: i32;
  endEdge: i32;
  /** This places the fill's image on the tile. It is none if the fill has no image. */
  image: ImagePlacement;

  colorAt(x: i32, y: i32): v128 {
    return exists(this.image) ? times(this.color, this.image.colorAt(x, y)) : this.color;
  }

  /**
   * Sets `extent` to the part of the tile that the fill can change. Its `top` and `bottom` are in units of four rows.
   */
  findExtent(extent: Extent): void {
    const size = f32x4(<f32>TILE_WIDTH, <f32>TILE_HEIGHT, 0, 0);
    const low = minLanes(maxLanes(splat(0), this.low), size);
    const high = f32x4.ceil(minLanes(maxLanes(splat(0), this.high), size));
    extent.left = <i32>xOf(low);
    extent.right = min(<i32>xOf(high) + 1, TILE_WIDTH);
    extent.top = <i32>yOf(low) >> 2;
    extent.bottom = (<i32>yOf(high) + 3) >> 2;
  }
}

@unmanaged
export class Instant {
  marks: Records<PosedMark>;
  count: i32;
  /** Each edge is the x and y of its start, and then of its end. */
  edges: Values<v128>;
  edgeCount: i32;
  placements: Records<ImagePlacement>;

  pose(tile: ContourList, time: f32): void {
    this.count = 0;
    this.edgeCount = 0;
    const corner = startOf(tile.region);
    for (let i = 0; i < tile.count; i++) {
      const contour = tile.contours.at(i);
      const mark = contour.mark;
      if (mark.from > time || time >= mark.to) continue;
      const amount = (time - mark.from) / (mark.to - mark.from);
      if (i === 0 || tile.contours.at(i - 1).mark !== mark) this.addMark(mark, time, amount, corner);
      if (mark.kind === FILL) this.addEdges(contour, tile.points, amount, corner);
    }
  }

  private addMark(mark: Mark, time: f32, amount: f32, corner: v128): void {
    const posed = this.marks.at(this.count);
    posed.mark = mark;
    if (exists(mark.ramp)) posed.color = colorAt(mark.ramp, time);
    posed.low = splat(f32.MAX_VALUE);
    posed.high = splat(-f32.MAX_VALUE);
    posed.firstEdge = this.edgeCount;
    posed.endEdge = this.edgeCount;
    posed.image = changetype<ImagePlacement>(0);
    if (exists(mark.image)) {
      const first = mark.outline.pointCount;
      const origin = placeOf(mark.pointAt(first), amount, corner);
      const u = minus(placeOf(mark.pointAt(first + 1), amount, corner), origin);
      const v = minus(placeOf(mark.pointAt(first + 2), amount, corner), origin);
      posed.image = this.placements.at(this.count);
      posed.image.place(mark.image, origin, u, v);
    }
    this.count++;
  }

  /**
   * Appends the contour's edges, at the fraction `amount` of their motion and relative to the tile's `corner`. Edges
   * wholly above, below or right of the tile change nothing in it, and are left out.
   */
  private addEdges(contour: Contour, points: Values<v128>, amount: f32, corner: v128): void {
    const posed = this.marks.at(this.count - 1);
    const edges = this.edges;
    let count = this.edgeCount;
    let low = posed.low;
    let high = posed.high;
    let last = placeOf(points.get(contour.end - 1), amount, corner);
    let lastSides = sidesPassed(last);
    for (let i = contour.first, end = contour.end; i < end; i++) {
      const point = placeOf(points.get(i), amount, corner);
      const sides = sidesPassed(point);
      edges.set(count, pairOf(last, point));
      count += i32((sides & lastSides) === 0);
      low = minLanes(low, point);
      high = maxLanes(high, point);
      last = point;
      lastSides = sides;
    }
    posed.low = low;
    posed.high = high;
    posed.endEdge = count;
    this.edgeCount = count;
  }
}

function placeOf(point: v128, amount: f32, corner: v128): v128 {
  const local = minus(point, corner);
  return mix(startOf(local), endOf(local), amount);
}

/** Returns a bit each for whether a point is right of the tile, below it and above it. */
function sidesPassed(point: v128): i32 {
  const limits = f32x4(<f32>TILE_WIDTH, <f32>TILE_HEIGHT, 1, 0);
  return i32x4.bitmask(f32x4.ge(times(point, f32x4(1, 1, 0, -1)), limits));
}

export function newInstant(arena: Arena, mostMarks: i32, mostEdges: i32): Instant {
  const instant = create<Instant>(arena);
  instant.marks = reserveRecords<PosedMark>(arena, mostMarks);
  instant.placements = reserveRecords<ImagePlacement>(arena, mostMarks);
  instant.edges = reserveValues<v128>(arena, mostEdges + 1);
  return instant;
}
