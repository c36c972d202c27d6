// Solids of revolution about Y.
import { InputError } from "../base/errors.js";
import { CatmullRom } from "../math/catmull-rom.js";
import type { Vec2, Vec3 } from "../math/types.js";
import type { Mesh } from "../scene/geometry.js";
import { boundsOf, distance, longerSide, normalsAt, signedArea } from "./contour.js";
import { sampleCurve } from "./curve-samples.js";
import { MeshBuilder } from "./mesh-builder.js";

/** A point of a profile, as [radius, y], and the outward normal there. */
export interface ProfilePoint {
  point: Vec2;
  normal: Vec2;
}

/** Chords stray by a sixth of a pixel when the solid fills 1080p. */
export const STEPS_ROUND = 128;

/** Each strip is smooth, and runs down the outside. A texture wraps once, with its middle towards +Z. */
export function revolve(strips: readonly (readonly ProfilePoint[])[], steps = STEPS_ROUND): Mesh {
  const mesh = new MeshBuilder();
  const directions = Array.from({ length: steps + 1 }, (_, step): Vec2 => {
    const angle = 2 * Math.PI * ((step % steps) / steps - 0.5);
    return [Math.sin(angle), Math.cos(angle)];
  });
  const reaches = strips.map((strip) => {
    const reach = [0];
    for (let i = 1; i < strip.length; i++) reach.push(reach[i - 1] + distance(strip[i - 1].point, strip[i].point));
    return reach;
  });
  const isFace = strips.map((strip) => strip.length === 2 && isDisc(strip[0].point, strip[1].point));
  const total = reaches.reduce((sum, reach, i) => sum + (isFace[i] ? 0 : reach[reach.length - 1]), 0);
  let before = 0;
  for (const [index, strip] of strips.entries()) {
    const diameter = 2 * Math.max(strip[0].point[0], strip[1].point[0]);
    const row = ({ point: [radius, y], normal: [out, up] }: ProfilePoint, i: number): number[] =>
      directions.map(([x, z], step) => {
        // As on a cylinder, a flat end holds the whole texture.
        const uv: Vec2 = isFace[index]
          ? [0.5 + (radius * x) / diameter, 0.5 + (up * radius * z) / diameter]
          : [step / steps, (before + reaches[index][i]) / total];
        return mesh.vertex([radius * x, y, radius * z], [out * x, up, out * z], uv);
      });
    mesh.grid(strip.map(row));
    if (!isFace[index]) before += reaches[index][strip.length - 1];
  }
  return mesh.build();
}

const isDisc = (a: Vec2, b: Vec2): boolean => a[1] === b[1] && a[0] * b[0] === 0;

/** With its ends, by the angles of its normals above the horizontal. */
export function arcStrip(center: Vec2, radius: number, from: number, to: number, steps: number): ProfilePoint[] {
  // So that a quarter turn ends exactly on the axis, or level with the face that it meets.
  const exact = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = from + ((to - from) * step) / steps;
    const normal: Vec2 = [exact(Math.cos(angle)), exact(Math.sin(angle))];
    return { point: [center[0] + radius * normal[0], center[1] + radius * normal[1]], normal };
  });
}

export function straightStrip(from: Vec2, to: Vec2): ProfilePoint[] {
  const length = distance(from, to) || 1;
  const normal: Vec2 = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
  return [from, to].map((point) => ({ point, normal }));
}

/** A profile that ends where it began is a ring. Any other is closed through the axis. */
export function lathe(given: readonly Vec2[], smooth: boolean): Mesh {
  const size = longerSide(boundsOf([given]));
  const isRing = given.length > 2 && distance(given[0], given[given.length - 1]) <= 1e-9 * size;
  const curve = smooth && size > 0 ? smoothed(given, isRing) : given;
  const onAxis = ([, y]: Vec2): Vec2 => [0, y];
  const all = isRing || size <= 0 ? curve : [onAxis(curve[0]), ...curve, onAxis(curve[curve.length - 1])];
  const points = all
    .map((point) => (point[0] < 1e-9 * size ? onAxis(point) : point))
    .filter((point, i, each) => distance(point, each.at(i - 1) ?? point) > 1e-9 * size);
  const area = signedArea(points);
  if (!(Math.abs(area) > 1e-12 * size * size)) {
    throw new InputError(
      "A lathe's profile encloses no area. It needs points [radius, y] at different heights, off the axis.",
    );
  }
  // Down the outside is clockwise, and normalsAt takes the other way.
  if (area > 0) points.reverse();
  const at = (i: number): Vec2 => points[(i + points.length) % points.length];
  const normals = points.map((point, i) => {
    const mirrored = ([radius, y]: Vec2): Vec2 => [-radius, y];
    // At the axis, the profile runs on into its own mirror image.
    const [before, after] = [at(i - 1), at(i + 1)];
    const isPole = point[0] === 0;
    return normalsAt(
      isPole && after[0] === 0 ? mirrored(before) : after,
      point,
      isPole && before[0] === 0 ? mirrored(after) : before,
      0.02 * size,
    );
  });
  const top = points.findIndex((point, i) => point[0] === 0 && at(i + 1)[0] > 0);
  const strips: ProfilePoint[][] = [];
  for (let step = 0; step < points.length; step++) {
    const [i, next] = [0, 1].map((ahead) => (Math.max(top, 0) + step + ahead) % points.length);
    if (points[i][0] === 0 && points[next][0] === 0) continue;
    const [leaving, arriving] = normals[i];
    if (step === 0 || leaving !== arriving || points[i][0] === 0) strips.push([{ point: points[i], normal: leaving }]);
    strips[strips.length - 1].push({ point: points[next], normal: normals[next][1] });
  }
  return revolve(strips);
}

/** A curve through the points. One that is given twice is a corner. */
function smoothed(profile: readonly Vec2[], isRing: boolean): Vec2[] {
  const runs: Vec3[][] = [];
  for (const [i, point] of profile.entries()) {
    if (i === 0 || distance(point, profile[i - 1]) === 0) runs.push([]);
    runs[runs.length - 1].push([...point, 0]);
  }
  const size = longerSide(boundsOf([profile]));
  return runs.flatMap((run) => {
    if (run.length < 2) return [];
    // A curve that reaches the axis crosses it level, as if it went on to its mirror image.
    const beyond = (end: Vec3, [radius, y]: Vec3): Vec3[] => (end[0] === 0 && run.length > 2 ? [[-radius, y, 0]] : []);
    const [head, tail] = [beyond(run[0], run[1]), beyond(run[run.length - 1], run[run.length - 2])];
    const curve = new CatmullRom([...head, ...run, ...tail], isRing && runs.length === 1, true);
    const startOf = (segment: number): number =>
      curve.spans[(segment * curve.spans.length) / curve.segments]?.start ?? curve.length;
    return sampleCurve(curve, 1e-4 * size, startOf(head.length), startOf(curve.segments - tail.length))
      .map((distance) => curve.pointAt(distance))
      .map(([radius, y]): Vec2 => [radius, y]);
  });
}
