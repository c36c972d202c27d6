import { edgeCross, edgeDot } from "../../math/triangle.js";
import { norm } from "../../math/vector.js";

/** Scales each triple to length 1. One with no direction becomes zero, which means a flat face. */
export function normalizeAll(vectors: Float32Array): Float32Array {
  for (let i = 0; i < vectors.length; i += 3) {
    const length = Math.sqrt(vectors[i] ** 2 + vectors[i + 1] ** 2 + vectors[i + 2] ** 2);
    const hasDirection = length > 0 && length < Number.POSITIVE_INFINITY;
    for (let axis = i; axis < i + 3; axis++) vectors[axis] = hasDirection ? vectors[axis] / length : 0;
  }
  return vectors;
}

export interface FaceFrames {
  /** A unit normal for each triangle; zero where it has no area. */
  normals: Float32Array;
  /** The angle at each corner. Weighting by it makes a vertex's normal independent of how faces were cut up. */
  angles: Float32Array;
}

export function faceFrames(positions: Float32Array, indices: Uint32Array): FaceFrames {
  const normals = new Float32Array(indices.length);
  const angles = new Float32Array(indices.length);
  const normal = new Float64Array(3);
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i] * 3;
    const b = indices[i + 1] * 3;
    const c = indices[i + 2] * 3;
    edgeCross(normal, positions, a, b, c);
    const area = norm(normal[0], normal[1], normal[2]);
    if (area === 0) continue;
    for (let axis = 0; axis < 3; axis++) normals[i + axis] = normal[axis] / area;
    const dot = edgeDot(positions, a, b, c);
    angles[i] = Math.atan2(area, dot);
    angles[i + 1] = Math.atan2(area, edgeDot(positions, a, b, b) - dot);
    angles[i + 2] = Math.PI - angles[i] - angles[i + 1];
  }
  return { normals, angles };
}

/** `count` normals, each the mean of the faces whose corners name it in `owners`. */
export function meanNormals({ normals, angles }: FaceFrames, owners: Uint32Array, count: number): Float32Array {
  const sums = new Float32Array(count * 3);
  for (let corner = 0; corner < owners.length; corner++) {
    const face = corner - (corner % 3);
    for (let axis = 0; axis < 3; axis++) sums[owners[corner] * 3 + axis] += normals[face + axis] * angles[corner];
  }
  return normalizeAll(sums);
}
