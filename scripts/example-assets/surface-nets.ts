// A mesh of where a signed distance is zero (Gibson, "Constrained Elastic Surface Nets", 1998).
import type { Box, Vec3 } from "../../src/math/types.js";
import { add, normalized, scaled } from "../../src/math/vector.js";

export interface Surface {
  points: Vec3[];
  normals: Vec3[];
  indices: number[];
}

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function surfaceNets(distance: (point: Vec3) => number, { min, max }: Box, cell: number): Surface {
  const counts = min.map((low, axis) => Math.ceil((max[axis] - low) / cell) + 1);
  const steps = [1, counts[0], counts[0] * counts[1]];
  const cornerOf = (index: number): Vec3 => {
    const [x, y, z] = steps.map((step, axis) => Math.floor(index / step) % counts[axis]);
    return add(min, scaled([x, y, z], cell));
  };
  const isInside = Array.from({ length: steps[2] * counts[2] }, (_, index) => distance(cornerOf(index)) < 0);
  const normalAt = (point: Vec3): Vec3 => {
    const [x, y, z] = AXES.map(
      (axis) => distance(add(point, scaled(axis, cell / 4))) - distance(add(point, scaled(axis, -cell / 4))),
    );
    return normalized([x, y, z]);
  };

  const surface: Surface = { points: [], normals: [], indices: [] };
  const vertices = new Map<number, number>();
  /** Each cell that the surface crosses has one vertex, which is moved from its centre onto the surface. */
  const vertexOf = (index: number): number => {
    if (!vertices.has(index)) {
      let point = add(cornerOf(index), scaled([1, 1, 1], cell / 2));
      for (let step = 0; step < 4; step++) point = add(point, scaled(normalAt(point), -distance(point)));
      vertices.set(index, surface.points.push(point) - 1);
      surface.normals.push(normalAt(point));
    }
    return vertices.get(index) ?? 0;
  };
  for (const [index, inside] of isInside.entries()) {
    for (const [axis, step] of steps.entries()) {
      if (inside === (isInside[index + step] ?? false)) continue;
      const [u, v] = [steps[(axis + 1) % 3], steps[(axis + 2) % 3]];
      const [a, b, c, d] = [index - u - v, index - v, index, index - u].map(vertexOf);
      surface.indices.push(...(inside ? [a, b, c, a, c, d] : [a, c, b, a, d, c]));
    }
  }
  return surface;
}
