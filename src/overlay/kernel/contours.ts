// A contour list holds the closed polygons of a 2D drawing that affect one tile of pixels, or one row of tiles. Each
// point moves in a straight line, and is stored as its x and y at the start of that motion, and then at the end.
import { Arena, create } from "../../base/kernel/arena";
import { Records, reserveRecords, reserveValues, Values } from "../../base/kernel/arrays";
import { fastMax, minLanes, xOf, yOf } from "../../math/kernel/vector";
import { BEGIN, BLEND, Drawing, FILL, Mark } from "./drawing";
import { boxAround, emptyBox, outcodeOf, overlaps, travelOf } from "./moving-point";

/**
 * This is one closed polygon of a filled shape, whose points are those from `first` up to `end` in its list. `mark` is
 * the drawing command that it came from. A command that begins or ends a layer is listed as a contour with no points.
 */
@unmanaged
export class Contour {
  box: v128;
  mark: Mark;
  first: i32;
  end: i32;
  /**
   * This is the farthest, in pixels, that either end of one of the polygon's edges moves. It counts only the edges that
   * may touch `region`, the box of pixels that the contour's list is for.
   */
  travel: f32;
}

@unmanaged
export class ContourList {
  /** The contours give the right picture only inside this box of pixels. Points outside it may have been dropped. */
  region: v128;
  contours: Records<Contour>;
  count: i32;
  points: Values<v128>;
  pointCount: i32;

  /**
   * Fills the list with the drawing's contours that reach `region`. `scratch` has room for any one contour's points.
   */
  takeFromDrawing(drawing: Drawing, region: v128, scratch: Values<v128>): void {
    this.start(region);
    for (let i = 0; i < drawing.markCount; i++) {
      const mark = drawing.marks.at(i);
      if (mark.kind !== FILL) this.addLayerMark(mark);
      else if (overlaps(mark.box, region)) this.addOutline(mark, scratch);
    }
  }

  takeFrom(larger: ContourList, region: v128): void {
    this.start(region);
    for (let i = 0; i < larger.count; i++) {
      const contour = larger.contours.at(i);
      if (contour.first === contour.end) this.addLayerMark(contour.mark);
      else if (overlaps(contour.box, region)) {
        this.addContour(contour.mark, larger.points.from(contour.first), contour.end - contour.first);
      }
    }
  }

  private start(region: v128): void {
    this.region = region;
    this.count = 0;
    this.pointCount = 0;
  }

  private addOutline(mark: Mark, scratch: Values<v128>): void {
    let first = 0;
    for (let contour = 0; contour < mark.outline.contourCount; contour++) {
      const end = mark.outline.contourEnds.get(contour);
      for (let i = first; i < end; i++) scratch.set(i - first, mark.pointAt(i));
      if (end > first) this.addContour(mark, scratch, end - first);
      first = end;
    }
  }

  private addLayerMark(mark: Mark): void {
    const endsEmptyLayer = mark.kind === BLEND && this.contours.at(this.count - 1).mark.kind === BEGIN;
    if (endsEmptyLayer) this.count--;
    else this.append(mark, 0, emptyBox(), 0);
  }

  /**
   * Adds a contour. A point is dropped if it and both of its neighbours lie beyond one side of the region, since that
   * changes nothing inside.
   */
  private addContour(mark: Mark, source: Values<v128>, sourceCount: i32): void {
    const region = this.region;
    const kept = this.points.from(this.pointCount);
    let count = 0;
    let lastCode = 0;
    let codeBefore = 0;
    for (let i = 0; i < sourceCount; i++) {
      const point = source.get(i);
      const code = outcodeOf(point, region);
      if ((code & lastCode & codeBefore) !== 0) count--;
      else codeBefore = lastCode;
      lastCode = code;
      kept.set(count++, point);
    }

    let box = emptyBox();
    let travel: f32 = -1;
    let last = kept.get(count - 1);
    for (let i = 0; i < count; i++) {
      const point = kept.get(i);
      const code = outcodeOf(point, region);
      if ((code & lastCode) === 0) travel = fastMax(travel, fastMax(travelOf(last), travelOf(point)));
      box = minLanes(box, boxAround(point));
      last = point;
      lastCode = code;
    }
    const hasEdgeInside = travel >= 0;
    if (hasEdgeInside || surrounds(kept, count, region)) this.append(mark, count, box, fastMax(travel, 0));
  }

  private append(mark: Mark, pointCount: i32, box: v128, travel: f32): void {
    const contour = this.contours.at(this.count++);
    contour.mark = mark;
    contour.box = box;
    contour.travel = travel;
    contour.first = this.pointCount;
    this.pointCount += pointCount;
    contour.end = this.pointCount;
  }
}

/** Whether a polygon encloses the rectangle `region`. Each edge must lie wholly beyond one side of the rectangle. */
function surrounds(points: Values<v128>, count: i32, region: v128): bool {
  const y = yOf(region) + 0.5;
  let winding = 0;
  let last = points.get(count - 1);
  for (let i = 0; i < count; i++) {
    const point = points.get(i);
    if (xOf(point) <= xOf(region)) winding += i32(yOf(point) > y) - i32(yOf(last) > y);
    last = point;
  }
  return winding !== 0;
}

export function newContourList(arena: Arena, mostContours: i32, mostPoints: i32): ContourList {
  const list = create<ContourList>(arena);
  list.contours = reserveRecords<Contour>(arena, mostContours);
  list.points = reserveValues<v128>(arena, mostPoints);
  return list;
}
