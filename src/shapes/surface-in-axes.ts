import type { Vec3 } from "../math/types.js";
import { unitOf } from "../math/vector.js";
import { type Scales, scalesIn, stretchBetween, stretched } from "../meshes/axis-scale.js";
import type { ParametricMesh } from "../meshes/parametric.js";

/** Makes a surface that was placed by the scales `first` follow them as they change. Its `colors` are found in its own units. */
export function followingScales(
  placed: ParametricMesh,
  first: Scales,
  colors: Float32Array | undefined,
): ParametricMesh {
  function moved<Points extends Float32Array | number[]>(points: Points, move: (point: Vec3) => Vec3): Points {
    const result = points.slice() as Points;
    for (let i = 0; i < points.length; i += 3) {
      [result[i], result[i + 1], result[i + 2]] = move([points[i], points[i + 1], points[i + 2]]);
    }
    return result;
  }
  const { points } = placed;
  return {
    mesh: { ...placed.mesh, colors },
    vertices(values) {
      const stretch = stretchBetween(first, scalesIn(values, first));
      const { positions, normals } = placed.vertices(values);
      const [a, b, c] = stretch.factors;
      return {
        positions: moved(positions, (point) => stretched(point, stretch)),
        normals: moved(normals, ([x, y, z]) => unitOf([x / a, y / b, z / c])),
      };
    },
    probes(values) {
      const stretch = stretchBetween(first, scalesIn(values, first));
      return moved(placed.probes(values), (point) => stretched(point, stretch));
    },
    points:
      points &&
      ((values, isCoarse): Float32Array => {
        const stretch = stretchBetween(first, scalesIn(values, first));
        return moved(points(values, isCoarse), (point) => stretched(point, stretch));
      }),
    still: (values) => ({ ...placed.still(values), colors }),
  };
}
