// A plot through given points. Its parameter is the share of its length, as that is at time 0.
import { CatmullRom } from "../../math/catmull-rom.js";
import type { Vec3 } from "../../math/types.js";
import { placeOn, type Scales, stretchBetween, stretched, zeroOn } from "../../meshes/axis-scale.js";
import { sampleCurve } from "../../meshes/curve-samples.js";
import type { Strand } from "./strand.js";

/** It breaks at a point that a log axis lacks. */
export function strandsThrough(
  points: readonly (readonly number[])[],
  isSmooth: boolean,
  first: Scales,
): (scales: Scales, tolerance: number) => Strand[] {
  const groups: Vec3[][] = [[]];
  for (const point of points) {
    const place = first.map((scale, axis) => (axis < point.length ? placeOn(scale, point[axis]) : zeroOn(scale)));
    if (place.every(Number.isFinite)) groups[groups.length - 1].push(place as unknown as Vec3);
    else groups.push([]);
  }
  const curves = groups
    .flatMap((group) => (group.length > 1 ? new CatmullRom(group, false, isSmooth) : []))
    .filter(({ segments }) => segments > 0);
  const total = curves.reduce((sum, curve) => sum + curve.length, 0);

  return (scales, tolerance) => {
    const stretch = stretchBetween(first, scales);
    const fine = tolerance / Math.max(...stretch.factors.map(Math.abs));
    let before = 0;
    return curves.map((curve) => {
      const distances = isSmooth ? sampleCurve(curve, fine) : [...curve.spans.map(({ start }) => start), curve.length];
      const strand = distances.map((at) => ({
        at: (before + at) / total,
        point: stretched(curve.pointAt(at), stretch),
      }));
      before += curve.length;
      return strand;
    });
  };
}
