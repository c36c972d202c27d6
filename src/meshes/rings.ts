// Circles in a row, joined into a surface: what tubes and arrows are made of.
import type { Vec2, Vec3 } from "../math/types.js";
import { add, cross, dot, scaled, subtract, unitOf } from "../math/vector.js";
import type { Mesh } from "../scene/geometry.js";
import { gridIndices, type Vertices } from "./parametric.js";

/** A place on a line, the unit vector along it, and one at right angles to that. */
export interface Frame {
  center: Vec3;
  tangent: Vec3;
  side: Vec3;
}

export interface Ring extends Frame {
  radius: number;
  /** How much of the surface's normal points away from the line, and how much along it. */
  normal: Vec2;
}

/** `side` turned by the least rotation that takes one unit tangent to another. */
export function transported(side: Vec3, from: Vec3, to: Vec3): Vec3 {
  const sum = 1 + dot(from, to);
  const turned = sum > 1e-9 ? subtract(side, scaled(add(from, to), dot(side, to) / sum)) : side;
  return unitOf(subtract(turned, scaled(to, dot(turned, to))));
}

const TURN = 2 * Math.PI;

/** `arc` is how far round each ring goes. */
export function ringVertices(rings: readonly Ring[], steps: number, arc = TURN): Vertices {
  const angles = Array.from({ length: steps + 1 }, (_, step) => (step < steps ? (arc * step) / steps : arc % TURN));
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const positions = new Float32Array(3 * rings.length * (steps + 1));
  const normals = new Float32Array(positions.length);
  let at = 0;
  for (const { center, tangent, side, radius, normal } of rings) {
    const other = cross(side, tangent);
    for (let step = 0; step <= steps; step++) {
      for (let axis = 0; axis < 3; axis++, at++) {
        const out = side[axis] * cosines[step] + other[axis] * sines[step];
        positions[at] = center[axis] + radius * out + 0;
        normals[at] = normal[0] * out + normal[1] * tangent[axis];
      }
    }
  }
  return { positions, normals };
}

/** A texture wraps round once in u, and `shares` gives each ring its v. */
export function ringMesh(rings: readonly Ring[], steps: number, shares: readonly number[], arc = TURN): Mesh {
  const uvs = new Float32Array(2 * rings.length * (steps + 1));
  for (let vertex = 0; 2 * vertex < uvs.length; vertex++) {
    uvs[2 * vertex] = (vertex % (steps + 1)) / steps;
    uvs[2 * vertex + 1] = shares[Math.floor(vertex / (steps + 1))];
  }
  return { ...ringVertices(rings, steps, arc), uvs, indices: gridIndices(rings.length, steps + 1) };
}
