// A plot as lines of straight segments, and what is done to those before they are given a width.
import { InputError } from "../../base/errors.js";
import { formatCount } from "../../base/wording.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { clamp, length, subtract } from "../../math/vector.js";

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
      const [a, b] = [strand[i - 1], strand[i]];
      let [enter, leave] = [0, 1];
      for (let axis = 0; axis < 3; axis++) {
        const [[low, high], start] = [window[axis], a.point[axis]];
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

/** The upper edge of a fill: it is held between two heights, and has a station wherever it passes those or `base`. */
export function flattened(strand: Strand, [low, high]: Vec2, base: number): Strand {
  const stations = [strand[0]];
  for (let i = 1; i < strand.length; i++) {
    const [a, b] = [strand[i - 1], strand[i]];
    const shares = [low, base, high].map((level) => (level - a.point[1]) / (b.point[1] - a.point[1]));
    for (const share of shares.filter((each) => each > 0 && each < 1).sort((p, q) => p - q))
      stations.push(between(a, b, share));
    stations.push(b);
  }
  return stations.map(({ at, point: [x, y, z] }) => ({ at, point: [x, clamp(y, low, high), z] }));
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

/** Whether the mean of two states keeps near the state between them, at its ends and wherever all three have a point. */
export function isMeanNear(start: Strand, middle: Strand, end: Strand, tolerance: number): boolean {
  const isNear = (a: Vec3, b: Vec3, wanted: Vec3): boolean => length(subtract(mixed(a, b, 0.5), wanted)) <= tolerance;
  if (!isNear(start[0].point, end[0].point, middle[0].point)) return false;
  if (!isNear(lastOf(start).point, lastOf(end).point, lastOf(middle).point)) return false;
  const [first, last] = [start, end].map(walkerOf);
  const [from, to] = [Math.max(start[0].at, end[0].at), Math.min(lastOf(start).at, lastOf(end).at)];
  return middle.every(({ at, point }) => at < from || at > to || isNear(first(at), last(at), point));
}
