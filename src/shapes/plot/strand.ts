// A plot as lines of straight segments, and what is done to those before they are given a width.
import { InputError } from "../../base/errors.js";
import { formatCount } from "../../base/wording.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { clamp, dot, length, subtract } from "../../math/vector.js";

/** A point of a plot, and its parameter there. */
export interface Station {
  at: number;
  point: Vec3;
}

/** An unbroken stretch of a plot. Its parameter rises. */
export type Strand = readonly Station[];

/** The least and the greatest place along X, Y and Z. */
export type Window = readonly Vec2[];

const MOST_DASHES = 10_000;

export const mixed = (a: Vec3, b: Vec3, share: number): Vec3 => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
  a[2] + share * (b[2] - a[2]),
];

const between = (a: Station, b: Station, share: number): Station =>
  share <= 0 ? a : share >= 1 ? b : { at: a.at + share * (b.at - a.at), point: mixed(a.point, b.point, share) };

export const lastOf = (strand: Strand): Station => strand[strand.length - 1];

/** Gives the point at a parameter, or the nearest end. It must be asked in rising order. */
export function walkerOf(strand: Strand): (at: number) => Vec3 {
  let next = 1;
  return (at) => {
    while (next < strand.length - 1 && strand[next].at < at) next++;
    const [a, b] = [strand[next - 1], strand[next]];
    return between(a, b, (at - a.at) / (b.at - a.at) || 0).point;
  };
}

/** The parts whose parameter is in a range. */
export function trimmed(strands: readonly Strand[], [from, to]: Vec2): Strand[] {
  return strands.flatMap((strand) => {
    const [first, last] = [Math.max(from, strand[0].at), Math.min(to, lastOf(strand).at)];
    if (first === strand[0].at && last === lastOf(strand).at) return [strand];
    if (!(first < last)) return [];
    const pointAt = walkerOf(strand);
    const inner = strand.filter(({ at }) => at > first && at < last);
    return [[{ at: first, point: pointAt(first) }, ...inner, { at: last, point: pointAt(last) }]];
  });
}

/** The parts inside a window, by Liang and Barsky's method. */
export function clipped(strands: readonly Strand[], window: Window): Strand[] {
  const parts: Station[][] = [];
  for (const strand of strands) {
    for (let i = 1; i < strand.length; i++) {
      const a = strand[i - 1];
      const b = strand[i];
      let enter = 0;
      let leave = 1;
      for (let axis = 0; axis < 3; axis++) {
        const low = window[axis][0];
        const high = window[axis][1];
        const start = a.point[axis];
        const run = b.point[axis] - start;
        if (run === 0) {
          if (start < low || start > high) leave = 0;
          continue;
        }
        enter = Math.max(enter, ((run > 0 ? low : high) - start) / run);
        leave = Math.min(leave, ((run > 0 ? high : low) - start) / run);
      }
      if (!(enter < leave)) continue;
      const open = parts.at(-1);
      if (open && lastOf(open) === a) open.push(between(a, b, leave));
      else parts.push([between(a, b, enter), between(a, b, leave)]);
    }
  }
  return parts;
}

/**
 * The upper edge of a fill: it is held between two heights, and has a station wherever it passes `base`. It is cut where
 * it meets those heights. Only the ends of strands can move along a curve, so a corner inside one would need many pieces.
 */
export function flattened(strand: Strand, [low, high]: Vec2, base: number): Strand[] {
  const parts: Station[][] = [];
  const held = ({ at, point }: Station): Station => ({ at, point: [point[0], clamp(point[1], low, high), point[2]] });
  let side = Number.NaN;
  function add(from: Station, to: Station): void {
    const y = (from.point[1] + to.point[1]) / 2;
    const own = Number(y > high) - Number(y < low);
    if (own !== side) parts.push([held(from)]);
    parts[parts.length - 1].push(held(to));
    side = own;
  }
  for (let i = 1; i < strand.length; i++) {
    const [a, b] = [strand[i - 1], strand[i]];
    let from = a;
    for (const level of a.point[1] < b.point[1] ? [low, base, high] : [high, base, low]) {
      const share = (level - a.point[1]) / (b.point[1] - a.point[1]);
      if (!(share > 0 && share < 1)) continue;
      const crossing = between(a, b, share);
      add(from, crossing);
      from = crossing;
    }
    add(from, b);
  }
  return parts;
}

/** Each strand starts with a dash. */
export function dashed(strands: readonly Strand[], [dash, gap]: Vec2): Strand[] {
  const dashes: Station[][] = [];
  for (const strand of strands) {
    let [isOn, left] = [true, dash];
    dashes.push([strand[0]]);
    for (let i = 1; i < strand.length; i++) {
      const [a, b] = [strand[i - 1], strand[i]];
      const span = length(subtract(b.point, a.point));
      for (; left < span; isOn = !isOn, left += isOn ? dash : gap) {
        const station = between(a, b, left / span);
        if (isOn) dashes[dashes.length - 1].push(station);
        else if (dashes.push([station]) > MOST_DASHES) {
          throw new InputError(`The plot passes the limit of ${formatCount(MOST_DASHES)} dashes. Make them longer.`);
        }
      }
      left -= span;
      if (isOn) dashes[dashes.length - 1].push(b);
    }
  }
  return dashes;
}

/** Gives two states of a strand the same stations: those of both. Where one is shorter, its end stands for the rest. */
export function matched(start: Strand, end: Strand): [Vec3[], Vec3[]] {
  if (start === end) {
    const points = start.map(({ point }) => point);
    return [points, points];
  }
  const parameters = Array.from(Float64Array.from(new Set([...start, ...end].map(({ at }) => at))).sort());
  return [parameters.map(walkerOf(start)), parameters.map(walkerOf(end))];
}

/**
 * Whether the mean of two states has the ends of the state between them, and passes near all its stations. A point that
 * slides along the curve cannot be seen to, so only the distance across the curve counts.
 */
export function isMeanNear(start: Strand, middle: Strand, end: Strand, tolerance: number): boolean {
  const isNear = (a: Vec3, b: Vec3, wanted: Vec3): boolean => length(subtract(mixed(a, b, 0.5), wanted)) <= tolerance;
  if (!isNear(start[0].point, end[0].point, middle[0].point)) return false;
  if (!isNear(lastOf(start).point, lastOf(end).point, lastOf(middle).point)) return false;
  const [first, last] = [start, end].map(walkerOf);
  // The mean's own ends lie beyond those of whichever state is shorter.
  const mean = [-Infinity, ...middle.map(({ at }) => at), Infinity].map((at) => mixed(first(at), last(at), 0.5));
  return middle.every(({ point }, i) => passesNear(mean, i + 1, point, tolerance));
}

/** Follows a line each way from one of its points, for as long as that leads no further from `wanted`. */
function passesNear(line: readonly Vec3[], start: number, wanted: Vec3, tolerance: number): boolean {
  const first = length(subtract(line[start], wanted));
  if (first <= tolerance) return true;
  return [1, -1].some((step) => {
    for (let i = start, least = first; line[i + step]; i += step) {
      const gap = distanceToSegment(wanted, line[i], line[i + step]);
      if (gap <= tolerance || gap > least) return gap <= tolerance;
      least = gap;
    }
    return false;
  });
}

function distanceToSegment(point: Vec3, a: Vec3, b: Vec3): number {
  const along = subtract(b, a);
  const share = clamp(dot(subtract(point, a), along) / dot(along, along) || 0, 0, 1);
  return length(subtract(mixed(a, b, share), point));
}
