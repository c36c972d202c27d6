// A drawing is the 2D overlay of one frame, as a list of commands, called marks, in painting order. A mark fills an
// outline, or begins or ends a layer. The main thread builds the list.
import { Arena, create } from "../../base/kernel/arena";
import { exists, newRecords, newValues, Points, Records, Values } from "../../base/kernel/arrays";
import { combine, maxLanes, minLanes, plus, splat, wOf, yOf } from "../../math/kernel/vector";
import { TILE_HEIGHT } from "./grid";
import { OverlayImage } from "./image";
import { boxAround, boxOf, emptyBox, overlaps } from "./moving-point";
import { Ramp } from "./ramp";

// These are the kinds of mark (drawing command).
/** Paints the inside of an outline, by the nonzero rule. */
export const FILL = 0;
/** Starts a transparent layer, on which the marks that follow are painted until a `BLEND` or `MASK` ends it. */
export const BEGIN = 1;
/**
 * Ends a layer, and lays it over the one below. The layer's opacity is the alpha of the mark's `ramp`, a colour that
 * changes over time.
 */
export const BLEND = 2;
/** Ends a layer, and multiplies the layer below by the ended layer's alpha. */
export const MASK = 3;

/** An outline is a set of closed polygons (contours), whose points move in straight lines from `start` to `end`. */
@unmanaged
export class Outline {
  /** These are the corners of a box around all of the outline's points. */
  low: v128;
  high: v128;
  start: Points;
  end: Points;
  /** For each contour, this is the index one past its last point. */
  contourEnds: Values<i32>;
  contourCount: i32;
  pointCount: i32;
}

export function newOutline(
  arena: Arena,
  start: Points,
  end: Points,
  contourEnds: Values<i32>,
  contourCount: i32,
): Outline {
  const outline = create<Outline>(arena);
  outline.start = start;
  outline.end = end;
  outline.contourEnds = contourEnds;
  outline.contourCount = contourCount;
  outline.pointCount = contourCount > 0 ? contourEnds.get(contourCount - 1) : 0;
  outline.low = splat(f32.MAX_VALUE);
  outline.high = splat(-f32.MAX_VALUE);
  for (let i = 0; i < outline.pointCount; i++) {
    outline.low = minLanes(outline.low, minLanes(start.get(i), end.get(i)));
    outline.high = maxLanes(outline.high, maxLanes(start.get(i), end.get(i)));
  }
  return outline;
}

@unmanaged
export class Mark {
  /**
   * These are the columns of the affine matrix that takes the outline's points to pixels. The matrix changes over time,
   * so each column's first two lanes hold its x and y at time `from`, and its last two lanes hold them at time `to`.
   */
  x: v128;
  y: v128;
  z: v128;
  origin: v128;
  box: v128;
  kind: i32;
  /** The shape is drawn from time `from` until time `to`. The shutter is open from time 0 to time 1. */
  from: f32;
  to: f32;
  ramp: Ramp;
  outline: Outline;
  /**
   * The image, if any, multiplies the fill's colour. The image's top left, top right and bottom left corners are stored
   * in the outline's arrays of points, at `outline.pointCount` and the two indices after it.
   */
  image: OverlayImage;

  /** Returns one of the outline's points in pixels: its x and y at time `from`, and then at time `to`. */
  pointAt(index: i32): v128 {
    const start = combine(this.x, this.y, this.z, this.outline.start.get(index));
    const end = combine(this.x, this.y, this.z, this.outline.end.get(index));
    return plus(this.origin, v128.shuffle<f32>(start, end, 0, 1, 6, 7));
  }
}

@unmanaged
export class Drawing {
  /** This box covers the whole picture. */
  box: v128;
  marks: Records<Mark>;
  markCount: i32;
  bandCount: i32;
  // Worker threads cannot allocate, so `newOverlayJob` sizes their memory from the counts below. A band is a row of
  // tiles. The two arrays count, for each band, the points and contours of all the fills whose boxes reach it.
  pointsInBand: Values<i32>;
  contoursInBand: Values<i32>;
  layerMarkCount: i32;
  rampPieceCount: i32;
}

export function newDrawing(arena: Arena, width: i32, height: i32, mostMarks: i32): Drawing {
  const drawing = create<Drawing>(arena);
  drawing.box = boxOf(0, 0, <f32>width, <f32>height);
  drawing.marks = newRecords<Mark>(arena, mostMarks);
  drawing.bandCount = (height + TILE_HEIGHT - 1) / TILE_HEIGHT;
  drawing.pointsInBand = newValues<i32>(arena, drawing.bandCount);
  drawing.contoursInBand = newValues<i32>(arena, drawing.bandCount);
  return drawing;
}

/**
 * Adds a command that fills an outline, unless the outline stays outside the picture. `columns` are the four columns of
 * the matrix that takes the outline to pixels. Each holds its x and y at time `from`, and then at time `to`.
 */
export function addFill(
  drawing: Drawing,
  outline: Outline,
  columns: Values<v128>,
  from: f32,
  to: f32,
  ramp: Ramp,
  image: OverlayImage,
): void {
  const mark = drawing.marks.at(drawing.markCount);
  mark.x = columns.get(0);
  mark.y = columns.get(1);
  mark.z = columns.get(2);
  mark.origin = columns.get(3);
  mark.box = emptyBox();
  for (let corner = 0; corner < 8; corner++) {
    const isHigh = i32x4.ne(v128.and(i32x4.splat(corner), i32x4(1, 2, 4, 0)), i32x4.splat(0));
    const point = combine(mark.x, mark.y, mark.z, v128.bitselect(outline.high, outline.low, isHigh));
    mark.box = minLanes(mark.box, boxAround(plus(mark.origin, point)));
  }
  if (outline.pointCount === 0 || !overlaps(mark.box, drawing.box)) return;
  mark.outline = outline;
  mark.image = image;
  append(drawing, FILL, from, to, ramp);
  const seen = maxLanes(mark.box, drawing.box);
  const lastBand = min(<i32>-wOf(seen) / TILE_HEIGHT, drawing.bandCount - 1);
  for (let band = <i32>yOf(seen) / TILE_HEIGHT; band <= lastBand; band++) {
    drawing.pointsInBand.set(band, drawing.pointsInBand.get(band) + outline.pointCount);
    drawing.contoursInBand.set(band, drawing.contoursInBand.get(band) + outline.contourCount);
  }
}

export function beginLayer(drawing: Drawing): void {
  addLayerMark(drawing, BEGIN, changetype<Ramp>(0));
}

export function blendLayer(drawing: Drawing, opacity: Ramp): void {
  addLayerMark(drawing, BLEND, opacity);
}

export function maskWithLayer(drawing: Drawing): void {
  addLayerMark(drawing, MASK, changetype<Ramp>(0));
}

function addLayerMark(drawing: Drawing, kind: i32, ramp: Ramp): void {
  drawing.marks.at(drawing.markCount).image = changetype<OverlayImage>(0);
  append(drawing, kind, 0, 1, ramp);
  drawing.layerMarkCount++;
}

function append(drawing: Drawing, kind: i32, from: f32, to: f32, ramp: Ramp): void {
  const mark = drawing.marks.at(drawing.markCount++);
  mark.kind = kind;
  mark.from = from;
  mark.to = to;
  mark.ramp = ramp;
  for (let piece = ramp; exists(piece); piece = piece.next) drawing.rampPieceCount++;
}
