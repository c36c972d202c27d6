// This file removes from a tile the edges that opaque shapes hide for the whole time that the shutter is open. That is
// done once, from front to back, so each instant of motion blur then pays only for the edges that may show.
import { Arena, create } from "../../base/kernel/arena";
import { exists, newValues, Values } from "../../base/kernel/arrays";
import { absolute, clamp, fastMin, maxLanes, minLanes, minus, mix, wOf, xOf, yOf } from "../../math/kernel/vector";
import { Contour, ContourList } from "./contours";
import { BEGIN, FILL, Mark } from "./drawing";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { boxAround, pairOf, startOf } from "./moving-point";

/**
 * To find the pixels that a slanting edge passes over, the edge is cut in half up to this many times, and the bounding
 * box of each part is used.
 */
const MOST_HALVINGS = 12;

/** This is a set of a tile's pixels. It has one 32-bit word for each row, with a bit for each column. */
type Pixels = Values<u32>;

@unmanaged
export class Occlusion {
  /**
   * This is the tile's top left corner in pixels, stored twice (x, y, x, y) because a polygon's point is one vector
   * that holds both its start and its end position.
   */
  corner: v128;
  hidden: Pixels;
  /** The edges of the opaque shape now being added pass over these pixels at some time while the shutter is open. */
  touched: Pixels;
  /**
   * These pixels' centres are inside the opaque shape now being added, by the even-odd rule, at the time when the
   * shutter opens.
   */
  inside: Pixels;

  /** Removes the points that opaque shapes hide from the tile's polygons. A wholly hidden polygon is left with none. */
  cull(tile: ContourList): void {
    this.corner = startOf(tile.region);
    for (let y = 0; y < TILE_HEIGHT; y++) this.hidden.set(y, 0);
    const lowest = tile.contours.at(0).mark;
    let hidesAny = false;
    let depth = 0;
    for (let i = tile.count - 1; i >= 0; i--) {
      const contour = tile.contours.at(i);
      const mark = contour.mark;
      if (mark.kind !== FILL) {
        depth += mark.kind === BEGIN ? -1 : 1;
        continue;
      }
      if (hidesAny) this.shorten(contour, tile.points);
      if (depth > 0 || mark === lowest || !isAlwaysOpaque(mark)) continue;
      this.addContour(contour, tile.points);
      if (tile.contours.at(i - 1).mark !== mark && this.endFill()) hidesAny = true;
    }
  }

  /**
   * Where consecutive points of a polygon have a bounding box that is wholly hidden, this keeps only the first and last
   * of them. That changes nothing outside the box.
   */
  private shorten(contour: Contour, points: Values<v128>): void {
    if (this.hides(contour.box)) {
      contour.end = contour.first;
      return;
    }
    let end = contour.first + 1;
    let run = boxAround(points.get(contour.first));
    let isInRun = false;
    for (let i = end; i < contour.end; i++) {
      const point = points.get(i);
      run = minLanes(run, boxAround(point));
      if (isInRun && this.hides(run)) end--;
      else {
        run = minLanes(boxAround(points.get(end - 1)), boxAround(point));
        isInRun = this.hides(run);
      }
      points.set(end++, point);
    }
    contour.end = end;
  }

  private hides(box: v128): bool {
    const pixels = this.pixelsUnder(box);
    const columns = columnsOf(pixels);
    for (let y = i32x4.extract_lane(pixels, 1); y < i32x4.extract_lane(pixels, 3); y++) {
      if ((columns & ~this.hidden.get(y)) !== 0) return false;
    }
    return true;
  }

  private addContour(contour: Contour, points: Values<v128>): void {
    for (let i = contour.first, before = contour.end - 1; i < contour.end; before = i++) {
      this.touch(points.get(before), points.get(i), MOST_HALVINGS);
      this.toggleRightOf(minus(points.get(before), this.corner), minus(points.get(i), this.corner));
    }
  }

  private touch(from: v128, to: v128, halvings: i32): void {
    const pixels = this.pixelsUnder(minLanes(boxAround(from), boxAround(to)));
    const columns = columnsOf(pixels);
    const top = i32x4.extract_lane(pixels, 1);
    const bottom = i32x4.extract_lane(pixels, 3);
    if (columns === 0 || top === bottom) return;
    const size = absolute(minus(to, from));
    if (halvings > 0 && fastMin(xOf(size), yOf(size)) > 1) {
      this.touch(from, mix(from, to, 0.5), halvings - 1);
      this.touch(mix(from, to, 0.5), to, halvings - 1);
    } else for (let y = top; y < bottom; y++) this.touched.set(y, this.touched.get(y) | columns);
  }

  private toggleRightOf(from: v128, to: v128): void {
    const first = centersBefore(yOf(from), TILE_HEIGHT);
    const last = centersBefore(yOf(to), TILE_HEIGHT);
    for (let y = min(first, last); y < max(first, last); y++) {
      const x = xOf(mix(from, to, (<f32>y + 0.5 - yOf(from)) / (yOf(to) - yOf(from))));
      this.inside.set(y, this.inside.get(y) ^ columnsFrom(centersBefore(x, TILE_WIDTH)));
    }
  }

  /**
   * Finishes an opaque shape: the pixels that are inside it, and that none of its edges passes over, join `hidden`.
   * Returns true if there were any.
   */
  private endFill(): bool {
    let all: u32 = 0;
    for (let y = 0; y < TILE_HEIGHT; y++) {
      const covered = this.inside.get(y) & ~this.touched.get(y);
      this.hidden.set(y, this.hidden.get(y) | covered);
      this.inside.set(y, 0);
      this.touched.set(y, 0);
      all |= covered;
    }
    return all !== 0;
  }

  /**
   * Returns the tile's pixels that a box touches, as integers: first column, first row, last column + 1, last row + 1.
   */
  private pixelsUnder(box: v128): v128 {
    const local = minus(box, pairOf(this.corner, f32x4.neg(this.corner)));
    const sides = f32x4.mul(f32x4.floor(local), f32x4(1, 1, -1, -1));
    const size = f32x4(<f32>TILE_WIDTH, <f32>TILE_HEIGHT, <f32>TILE_WIDTH, <f32>TILE_HEIGHT);
    return i32x4.trunc_sat_f32x4_s(minLanes(size, maxLanes(f32x4.splat(0), sides)));
  }
}

function isAlwaysOpaque(mark: Mark): bool {
  if (mark.from > 0 || 1 > mark.to || exists(mark.image)) return false;
  for (let piece = mark.ramp; exists(piece); piece = piece.next) {
    if (fastMin(wOf(piece.start), wOf(piece.end)) < 1) return false;
  }
  return true;
}

/** Of `count` pixels in a row or column, returns how many have their centres before the coordinate `place`. */
function centersBefore(place: f32, count: i32): i32 {
  return <i32>clamp(Mathf.ceil(place - 0.5), 0, <f32>count);
}

function columnsFrom(first: i32): u32 {
  return <u32>(u64.MAX_VALUE << first);
}

function columnsOf(pixels: v128): u32 {
  return columnsFrom(i32x4.extract_lane(pixels, 0)) & ~columnsFrom(i32x4.extract_lane(pixels, 2));
}

export function newOcclusion(arena: Arena): Occlusion {
  const occlusion = create<Occlusion>(arena);
  occlusion.hidden = newValues<u32>(arena, TILE_HEIGHT);
  occlusion.touched = newValues<u32>(arena, TILE_HEIGHT);
  occlusion.inside = newValues<u32>(arena, TILE_HEIGHT);
  return occlusion;
}
