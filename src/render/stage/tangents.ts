// The tangents that normal maps are read along.
import type { Vec3 } from "../../math/types.js";
import { add, cross, dot, length, scaled, subtract, unitOf } from "../../math/vector.js";
import type { Mesh } from "../../scene/geometry.js";
import { triangleCorners } from "../../scene/surface-area.js";

const known = [new WeakMap<Mesh, Float32Array>(), new WeakMap<Mesh, Float32Array>()];

/**
 * Four numbers for each corner: its tangent as a sum of its triangle's two edges and normal, and the bitangent's sign.
 * In that form a tangent follows a skin or a morph with no posing of its own. A flat mesh needs none.
 */
export function tangentWeights(mesh: Mesh, uvSet: number): Float32Array | undefined {
  const { indices, normals, tangents } = mesh;
  const uvs = (uvSet === 1 && mesh.secondUvs) || mesh.uvs;
  if (!normals || !uvs) return undefined;
  const cached = known[uvSet].get(mesh);
  if (cached) return cached;

  // A file may give tangents to only some of a mesh's parts.
  const isGiven = (vertex: number): boolean => !!tangents && tangents[4 * vertex + 3] !== 0;
  const weights = indices.every(isGiven) ? new Float32Array(4 * indices.length) : mikkTangents(mesh, normals, uvs);
  for (let corner = 0; corner < indices.length; corner++) {
    const at = 4 * indices[corner];
    if (tangents && isGiven(indices[corner])) weights.set(tangents.subarray(at, at + 4), 4 * corner);
  }
  for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
    const [a, b, c] = triangleCorners(mesh, triangle);
    const [toB, toC] = [subtract(b, a), subtract(c, a)];
    const normal = cross(toB, toC);
    const area = length(normal);
    const duals = [
      scaled(cross(toC, normal), area ** -2),
      scaled(cross(normal, toB), area ** -2),
      scaled(normal, area ** -1.5),
    ];
    for (let at = 12 * triangle; at < 12 * triangle + 12; at += 4) {
      const tangent = vectorAt(weights, at);
      for (let i = 0; i < 3; i++) weights[at + i] = dot(tangent, duals[i]);
    }
  }
  known[uvSet].set(mesh, weights);
  return weights;
}

/**
 * Four numbers for each corner, by Mikkelsen's rule ("Simulation of Wrinkled Surfaces Revisited", 2008): corners that
 * agree in position, normal, UV and handedness share the mean of their faces' tangents, weighted by their angles.
 * meshoptimizer has this too, but can only be started asynchronously, and staging is synchronous.
 */
export function mikkTangents(mesh: Mesh, normals: Float32Array, uvs: Float32Array): Float32Array {
  const { positions, indices } = mesh;
  const firsts = new Map<string, number>();
  const welded = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const key = `${vectorAt(positions, 3 * vertex)} ${vectorAt(normals, 3 * vertex)} ${uvs[2 * vertex]} ${uvs[2 * vertex + 1]}`;
    if (!firsts.has(key)) firsts.set(key, vertex);
    return firsts.get(key) ?? vertex;
  });
  const sums = new Float32Array(2 * positions.length);
  const tangents = new Float32Array(4 * indices.length);
  const sumAt = (corner: number): number => 6 * welded[indices[corner]] + (tangents[4 * corner + 3] < 0 ? 3 : 0);

  for (let first = 0; first < indices.length; first += 3) {
    const points = triangleCorners(mesh, first / 3);
    const uvTo = (corner: number, axis: number): number =>
      uvs[2 * indices[first + corner] + axis] - uvs[2 * indices[first] + axis];
    const turn = uvTo(1, 0) * uvTo(2, 1) - uvTo(1, 1) * uvTo(2, 0);
    const dpdu = subtract(
      scaled(subtract(points[1], points[0]), uvTo(2, 1)),
      scaled(subtract(points[2], points[0]), uvTo(1, 1)),
    );
    for (let i = 0; i < 3; i++) {
      const normal = vectorAt(normals, 3 * indices[first + i]);
      const flat = (v: Vec3): Vec3 => unitOf(subtract(v, scaled(normal, dot(v, normal))));
      const [next, last] = [1, 2].map((step) => flat(subtract(points[(i + step) % 3], points[i])));
      const angle = Math.acos(Math.max(-1, Math.min(1, dot(next, last))));
      // v runs down the image and the bitangent up it, so an image that is not mirrored turns clockwise.
      tangents[4 * (first + i) + 3] = turn > 0 ? -1 : 1;
      const at = sumAt(first + i);
      sums.set(add(vectorAt(sums, at), scaled(flat(dpdu), angle * Math.sign(turn))), at);
    }
  }
  for (let corner = 0; corner < indices.length; corner++)
    tangents.set(unitOf(vectorAt(sums, sumAt(corner))), 4 * corner);
  return tangents;
}

const vectorAt = (values: Float32Array, at: number): Vec3 => [values[at], values[at + 1], values[at + 2]];
