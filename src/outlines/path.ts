// Path data, as HarfBuzz and resvg write it: the absolute commands M, L, Q, C and Z.
import type { Vec2 } from "../math/types.js";
import { distance } from "../meshes/contour.js";

/** Each segment is its control points and then its end: one point for a line, two or three for a Bézier curve. */
export interface Subpath {
  start: Vec2;
  segments: Vec2[][];
  closed: boolean;
}

/** SVG's `matrix(a b c d e f)`. */
export type Transform = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** How far a chord may lie from its curve, as a share of the shape's size: a quarter pixel when it fills 1080p. */
export const FLATNESS = 1.6e-4;

/** The most that a chord may turn from the last, in radians, so that small curves are shaded as curves too. */
const MOST_TURN = 0.2;
const MOST_CHORDS = 256;

export const apply = ([a, b, c, d, e, f]: Transform, [x, y]: Vec2): Vec2 => [a * x + c * y + e, b * x + d * y + f];

/** `inner` first. */
export function concatenate(outer: Transform, inner: Transform): Transform {
  const linear: Transform = [outer[0], outer[1], outer[2], outer[3], 0, 0];
  return [
    ...apply(linear, [inner[0], inner[1]]),
    ...apply(linear, [inner[2], inner[3]]),
    ...apply(outer, [inner[4], inner[5]]),
  ];
}

export function inverseOf([a, b, c, d, e, f]: Transform): Transform | undefined {
  const det = a * d - b * c;
  return det ? [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det] : undefined;
}

export const numbersIn = (text: string): number[] => text.match(/-?[\d.]+(?:e[-+]?\d+)?/g)?.map(Number) ?? [];

export function parsePath(data: string): Subpath[] {
  const subpaths: Subpath[] = [];
  for (const [, command, text] of data.matchAll(/([MLQCZ])([^MLQCZ]*)/g)) {
    const numbers = numbersIn(text);
    const points = Array.from({ length: numbers.length >> 1 }, (_, i): Vec2 => [numbers[2 * i], numbers[2 * i + 1]]);
    const last = subpaths.at(-1);
    if (command === "M") subpaths.push({ start: points[0] ?? [0, 0], segments: [], closed: false });
    else if (last && command === "Z") last.closed = true;
    else if (points.length === 0) continue;
    else if (last?.closed) subpaths.push({ start: last.start, segments: [points], closed: false });
    else last?.segments.push(points);
  }
  return subpaths;
}

/** A polyline within `tolerance` of the subpath, with no point twice in a row. */
export function flatten({ start, segments, closed }: Subpath, tolerance: number): Vec2[] {
  const points = [start];
  let from = start;
  for (const segment of segments) {
    const controls = [from, ...segment];
    const count = chordsFor(controls, tolerance);
    from = segment[segment.length - 1];
    for (let step = 1; step <= count; step++) {
      const point = step === count ? from : bezier(controls, step / count);
      if (distance(point, points[points.length - 1]) > tolerance / 100) points.push(point);
    }
  }
  if (closed && points.length > 1 && distance(start, points[points.length - 1]) <= tolerance / 100) points.pop();
  return points;
}

/** By Wang's formula, and by how far the control polygon turns. */
function chordsFor(controls: readonly Vec2[], tolerance: number): number {
  const degree = controls.length - 1;
  let [bend, turn, length] = [0, 0, 0];
  for (let i = 1; i < degree; i++) {
    const [a, b, c] = [controls[i - 1], controls[i], controls[i + 1]];
    const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]];
    bend = Math.max(bend, distance([ux, uy], [vx, vy]));
    turn += Math.abs(Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy));
    length += distance(a, c);
  }
  const forDistance = Math.sqrt((degree * (degree - 1) * bend) / (8 * tolerance));
  const forTurn = Math.min(turn / MOST_TURN, length / (2 * tolerance));
  return Math.min(Math.ceil(Math.max(forDistance, forTurn, 1)), MOST_CHORDS);
}

function bezier(controls: readonly Vec2[], t: number): Vec2 {
  const s = 1 - t;
  const weights =
    controls.length === 3 ? [s * s, 2 * s * t, t * t] : [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
  let [x, y] = [0, 0];
  for (let i = 0; i < controls.length; i++) {
    x += weights[i] * controls[i][0];
    y += weights[i] * controls[i][1];
  }
  return [x, y];
}
