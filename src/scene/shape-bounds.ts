import { IDENTITY } from "../math/affine.js";
import type { Affine, Box } from "../math/types.js";
import { norm } from "../math/vector.js";
import type { Mesh, Shape } from "./geometry.js";
import { instancesIn, lengthOf, type MeshInstance } from "./instanced-mesh.js";

type Bounded = Shape | { type: "mesh"; mesh: Mesh };

const POINT: Box = { min: [0, 0, 0], max: [0, 0, 0] };

const meshBoxes = new WeakMap<Mesh, Box>();

/** The tight box in the geometry's own space. A mesh is taken at rest, and one with no vertices is a point. */
export function geometryBox(geometry: Bounded): Box {
  if (geometry.type !== "mesh") return placedBox(geometry, IDENTITY);
  const { mesh } = geometry;
  const box = meshBoxes.get(mesh) ?? (lengthOf(mesh, "positions") > 0 ? meshBox(mesh, IDENTITY) : POINT);
  meshBoxes.set(mesh, box);
  return box;
}

/** The tight box after a transform. It is exact for curved shapes. */
export function placedBox(geometry: Bounded, m: Affine): Box {
  if (geometry.type === "mesh") return meshBox(geometry.mesh, m);
  const side = (row: number, sign: number): number =>
    m[row + 3] + sign * support(geometry, sign * m[row], sign * m[row + 1], sign * m[row + 2]);
  return { min: [side(0, -1), side(4, -1), side(8, -1)], max: [side(0, 1), side(4, 1), side(8, 1)] };
}

function meshBox(mesh: Mesh, m: Affine): Box {
  const instances = instancesIn(mesh);
  return instances ? instancesBox(instances, m) : pointsBox(mesh.positions, m);
}

/** A translation only shifts a box, so each mesh is measured once. */
function instancesBox(instances: readonly MeshInstance[], m: Affine): Box {
  const boxes = new Map<Mesh, Box>();
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const { mesh, translate } of instances) {
    if (!boxes.has(mesh)) boxes.set(mesh, pointsBox(mesh.positions, m));
    const box = boxes.get(mesh) as Box;
    for (let axis = 0; axis < 3; axis++) {
      const shift = m[4 * axis] * translate[0] + m[4 * axis + 1] * translate[1] + m[4 * axis + 2] * translate[2];
      min[axis] = Math.min(min[axis], box.min[axis] + shift);
      max[axis] = Math.max(max[axis], box.max[axis] + shift);
    }
  }
  return { min, max };
}

/** The support function: the greatest dot product of (x, y, z) with a point of the shape. */
function support(shape: Shape, x: number, y: number, z: number): number {
  const across = norm(x, 0, z);
  switch (shape.type) {
    case "sphere":
      return shape.radius * norm(x, y, z);
    case "box":
      return (Math.abs(x) * shape.size[0] + Math.abs(y) * shape.size[1] + Math.abs(z) * shape.size[2]) / 2;
    case "plane":
      return (Math.abs(x) * shape.size[0] + Math.abs(z) * shape.size[1]) / 2;
    case "cylinder":
      return shape.radius * across + (Math.abs(y) * shape.height) / 2;
    case "cone":
      return Math.max((y * shape.height) / 2, shape.radius * across - (y * shape.height) / 2);
    case "capsule":
      return shape.radius * norm(x, y, z) + Math.abs(y) * Math.max(shape.height / 2 - shape.radius, 0);
    case "torus":
      return shape.radius * across + shape.tube * norm(x, y, z);
  }
}

/** With no points it is inside out, so that it adds nothing to a union. */
export function pointsBox(positions: Float32Array, m: Affine = IDENTITY): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const x = m[4 * axis];
    const y = m[4 * axis + 1];
    const z = m[4 * axis + 2];
    const shift = m[4 * axis + 3];
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < positions.length; i += 3) {
      const value = x * positions[i] + y * positions[i + 1] + z * positions[i + 2];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    min[axis] = low + shift;
    max[axis] = high + shift;
  }
  return { min, max };
}

export function unionBox(a: Box, b: Box): Box {
  return {
    min: [Math.min(a.min[0], b.min[0]), Math.min(a.min[1], b.min[1]), Math.min(a.min[2], b.min[2])],
    max: [Math.max(a.max[0], b.max[0]), Math.max(a.max[1], b.max[1]), Math.max(a.max[2], b.max[2])],
  };
}
