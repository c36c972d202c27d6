import type { Vec2 } from "../math/types.js";
import { type Contour, distance, orientation } from "../meshes/contour.js";

/**
 * Triangles for the band between a region and its inset, as indices into the points of both in order. It walks each pair
 * of contours, taking the shorter rung each time, which is far quicker than a general triangulation. Triangles that all
 * face up and have the band's edges cover it exactly. If it finds none such, as where contours have split, it gives up.
 */
export function stitch(outer: readonly Contour[], inner: readonly Contour[]): number[] | undefined {
  if (outer.length !== inner.length || outer.length > 16) return undefined;
  const points = [...outer.flat(), ...inner.flat()];
  const starts = [0];
  for (const contour of [...outer, ...inner]) starts.push(starts[starts.length - 1] + contour.length);
  const unpaired = new Set(outer.keys());
  const corners: number[] = [];
  for (const [index, contour] of inner.entries()) {
    let nearest = { partner: 0, at: 0, gap: Infinity };
    for (const partner of unpaired) {
      for (const [at, point] of outer[partner].entries()) {
        const gap = distance(point, contour[0]);
        if (gap < nearest.gap) nearest = { partner, at, gap };
      }
    }
    unpaired.delete(nearest.partner);
    const { length } = outer[nearest.partner];
    const outside = (step: number): number => starts[nearest.partner] + ((nearest.at + step) % length);
    const inside = (step: number): number => starts[outer.length + index] + (step % contour.length);
    const rung = (from: Vec2, to: Vec2, isValid: boolean): number => (isValid ? distance(from, to) : Infinity);
    for (let i = 0, j = 0; i < length || j < contour.length; ) {
      const a = points[outside(i)];
      const b = points[inside(j)];
      const nextA = points[outside(i + 1)];
      const nextB = points[inside(j + 1)];
      const byOutside = rung(nextA, b, i < length && orientation(a, nextA, b) > 0);
      const byInside = rung(a, nextB, j < contour.length && orientation(a, nextB, b) > 0);
      if (byOutside === Infinity && byInside === Infinity) return undefined;
      if (byOutside <= byInside) corners.push(outside(i), outside(++i), inside(j));
      else corners.push(outside(i), inside(j + 1), inside(j++));
    }
  }
  return corners;
}
