// Compares two scenes by where their vertices are, whatever their numbering.
import type { AnimationManager } from "../../src/anim/manager.js";

/** The vertices of all triangles, in the world, as three numbers each. */
export function posedPoints(manager: AnimationManager, time: number): number[] {
  return manager.nodes().flatMap((node) => {
    const geometry = manager.geometry(node);
    if (geometry?.type !== "mesh") return [];
    const { positions } = manager.vertices(node, time);
    return [...new Set(geometry.mesh.indices)].flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
  });
}

/** The longest side of the box around the points. */
export function sizeOf(points: readonly number[]): number {
  const sides = [0, 1, 2].map((axis) => {
    const values = points.filter((_, i) => i % 3 === axis).sort((a, b) => a - b);
    return values[values.length - 1] - values[0];
  });
  return Math.max(...sides);
}

/** Hausdorff's distance: the farthest that any point of either set is from the other set. */
export const farthestApart = (a: readonly number[], b: readonly number[]): number =>
  Math.max(farthestFrom(a, b), farthestFrom(b, a));

function farthestFrom(from: readonly number[], to: readonly number[]): number {
  let [farthest, last] = [0, 0];
  for (let i = 0; i < from.length; i += 3) {
    // The search starts at the last match, which is usually near, and ends once the point cannot be the farthest.
    let [nearest, best] = [Infinity, last];
    for (let step = 0; step < to.length && nearest > farthest; step += 3) {
      const j = (last + step) % to.length;
      const square = (from[i] - to[j]) ** 2 + (from[i + 1] - to[j + 1]) ** 2 + (from[i + 2] - to[j + 2]) ** 2;
      if (square < nearest) [nearest, best] = [square, j];
    }
    [farthest, last] = [Math.max(farthest, nearest), best];
  }
  return Math.sqrt(farthest);
}
