// The outline of a stroked polyline, as SVG defines it: out along one side and back along the other.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { Vec2 } from "../../math/types.js";
import { type Contour, distance, unit } from "../../meshes/contour.js";

export interface Pen {
  width: number;
  cap: string;
  join: string;
  miterLimit: number;
  dashes: readonly number[];
  dashOffset: number;
}

/** A polyline that turns by less than this, 15°, stands for a curve, whatever the pen's joins. */
const CURVE_COSINE = 0.966;

const offset = (point: Vec2, way: Vec2, by: number): Vec2 => [point[0] + way[0] * by, point[1] + way[1] * by];
const direction = (from: Vec2, to: Vec2): Vec2 => unit(to[0] - from[0], to[1] - from[1]);
const rightOf = ([x, y]: Vec2): Vec2 => [y, -x];

/** Contours to be filled by the non-zero rule. */
export function stroke(points: readonly Vec2[], closed: boolean, pen: Pen, tolerance: number): Contour[] {
  if (points.length > 1 && pen.dashes.some((dash) => dash > 0)) {
    return dashesOf(closed ? [...points, points[0]] : points, pen).map((dash) => strokeOpen(dash, pen, tolerance));
  }
  if (!closed || points.length < 2) return [strokeOpen(points, pen, tolerance)];
  return [points, points.toReversed()].map((side) =>
    side.flatMap((point, i) => join(side.at(i - 1) ?? point, point, side[(i + 1) % side.length], pen, tolerance)),
  );
}

function strokeOpen(points: readonly Vec2[], pen: Pen, tolerance: number): Contour {
  const radius = pen.width / 2;
  return [points, points.toReversed()].flatMap((side, isBack) => {
    const end = side[side.length - 1];
    // A subpath of no length is a dot, if its caps have any area.
    const ahead: Vec2 = side.length > 1 ? direction(side[side.length - 2], end) : [isBack ? -1 : 1, 0];
    const joins = side.slice(1, -1).flatMap((point, i) => join(side[i], point, side[i + 2], pen, tolerance));
    if (pen.cap === "round") return [...joins, ...arc(end, rightOf(ahead), Math.PI, radius, tolerance)];
    const tip = offset(end, ahead, pen.cap === "square" ? radius : 0);
    return [...joins, offset(tip, rightOf(ahead), radius), offset(tip, rightOf(ahead), -radius)];
  });
}

/** The right-hand side's points at a vertex. */
function join(before: Vec2, point: Vec2, after: Vec2, pen: Pen, tolerance: number): Vec2[] {
  const radius = pen.width / 2;
  const [a, b] = [rightOf(direction(before, point)), rightOf(direction(point, after))];
  const [cosine, sine] = [a[0] * b[0] + a[1] * b[1], a[0] * b[1] - a[1] * b[0]];
  const miter = offset(point, [a[0] + b[0], a[1] + b[1]], radius / (1 + cosine));
  const [from, to] = [offset(point, a, radius), offset(point, b, radius)];
  if (sine < 0) {
    const room = Math.min(distance(before, point), distance(point, after)) / 2;
    // On the inside of a tight turn, going by way of the vertex keeps the winding positive.
    return distance(from, miter) <= room ? [miter] : [from, point, to];
  }
  const overshoot = distance(point, miter) - radius;
  const isMiter = pen.join.startsWith("miter") && overshoot + radius <= pen.miterLimit * radius;
  if (overshoot <= 4 * tolerance || isMiter) return [miter];
  if (pen.join !== "round" && cosine < CURVE_COSINE) return [from, to];
  return arc(point, a, Math.atan2(Math.abs(sine), cosine), radius, tolerance);
}

/** Counter-clockwise from the direction `start`, with both ends. */
function arc(center: Vec2, start: Vec2, angle: number, radius: number, tolerance: number): Vec2[] {
  const step = Math.max(Math.min(Math.sqrt((8 * tolerance) / radius), 0.25), 0.02);
  const count = Math.ceil(angle / step);
  return Array.from({ length: count + 1 }, (_, i) => {
    const [cosine, sine] = [Math.cos((angle * i) / count), Math.sin((angle * i) / count)];
    return offset(center, [start[0] * cosine - start[1] * sine, start[0] * sine + start[1] * cosine], radius);
  });
}

function dashesOf(points: readonly Vec2[], { dashes, dashOffset }: Pen): Vec2[][] {
  const pattern = dashes.length % 2 === 0 ? dashes : [...dashes, ...dashes];
  const period = pattern.reduce((sum, length) => sum + length);
  let index = 0;
  let left = pattern[0] - (((dashOffset % period) + period) % period);
  while (left < 0) left += pattern[++index % pattern.length];
  const pieces: Vec2[][] = index % 2 === 0 ? [[points[0]]] : [];
  const extend = (point: Vec2): void => {
    const piece = pieces[pieces.length - 1];
    if (distance(piece[piece.length - 1], point) > period * 1e-9) piece.push(point);
  };
  for (let i = 1; i < points.length; i++) {
    const [length, way] = [distance(points[i - 1], points[i]), direction(points[i - 1], points[i])];
    for (; left < length; left += pattern[++index % pattern.length]) {
      const point = offset(points[i - 1], way, left);
      if (index % 2 === 0) extend(point);
      else pieces.push([point]);
      if (pieces.length > LIMITS.outlinePoints / 20) throw new InputError("A stroke has too many dashes.");
    }
    left -= length;
    if (index % 2 === 0) extend(points[i]);
  }
  return pieces;
}
