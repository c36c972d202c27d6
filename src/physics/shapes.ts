// Colliders, as Rapier takes them.
import { fingerprintOf } from "../base/fingerprint.js";
import { determinant, transformPoint } from "../math/affine.js";
import type { Vec3 } from "../math/types.js";
import { toRotation } from "./frames.js";
import { farthestPoints, feetOf, pointAt, thickened } from "./hull.js";
import { ColliderDesc, TriMeshFlags } from "./rapier.js";
import type { Collider } from "./setup.js";

export class Shapes {
  private readonly hulls = new Map<Float32Array, Vec3[]>();
  private readonly decompositions = new Map<string, ColliderDesc | null>();

  /** The first is the whole shape, and any others lie inside it. A collider that is only a line or a point gets none. */
  describe(collider: Collider, isFixed: boolean): ColliderDesc[] {
    if (collider.type === "exact") {
      const { shape, frame } = collider;
      return [
        exact(shape)
          .setTranslation(...frame.origin)
          .setRotation(toRotation(frame.rotation)),
      ];
    }
    const { triangles, bodyFromMesh } = collider;
    const place = (point: Vec3): Vec3 => transformPoint(bodyFromMesh, point);
    const hull = this.hulls.get(triangles.positions) ?? farthestPoints(triangles.positions);
    this.hulls.set(triangles.positions, hull);
    const outline = hull.map(place);
    const solid = thickened(outline);
    if (!solid) return [];
    const isHull = collider.type === "hull" || (!isFixed && solid !== outline);
    const hullOf = (points: Vec3[]): ColliderDesc | [] =>
      ColliderDesc.convexHull(Float32Array.from(points.flat())) ?? [];
    if (isHull) return [solid, ...feetOf(solid, bodyFromMesh)].flatMap(hullOf);

    const points = new Float32Array(triangles.positions.length);
    for (let i = 0; i < points.length; i += 3) points.set(place(pointAt(triangles.positions, i)), i);
    const indices = determinant(bodyFromMesh) < 0 ? triangles.indices.toReversed() : triangles.indices;
    if (isFixed) return [ColliderDesc.trimesh(points, indices, TriMeshFlags.FIX_INTERNAL_EDGES_TWO_SIDED)];
    // Bare triangles have no inside to push out of, so a body that moves is cut into convex pieces.
    const key = fingerprintOf([points, indices]);
    const pieces = this.decompositions.get(key) ?? ColliderDesc.convexDecomposition(points, indices);
    this.decompositions.set(key, pieces);
    return pieces ? [pieces] : [solid].flatMap(hullOf);
  }
}

function exact(shape: (Collider & { type: "exact" })["shape"]): ColliderDesc {
  switch (shape.type) {
    case "sphere":
      return ColliderDesc.ball(shape.radius);
    case "cone":
      return ColliderDesc.cone(shape.height / 2, shape.radius);
    case "capsule":
      return ColliderDesc.capsule(Math.max(0, shape.height / 2 - shape.radius), shape.radius);
    case "box": {
      const round = coreRound(shape.round, Math.min(...shape.size) / 2);
      const [x, y, z] = shape.size.map((side) => side / 2 - round);
      return round > 0 ? ColliderDesc.roundCuboid(x, y, z, round) : ColliderDesc.cuboid(x, y, z);
    }
    case "cylinder": {
      const round = coreRound(shape.round, Math.min(shape.radius, shape.height / 2));
      const [half, radius] = [shape.height / 2 - round, shape.radius - round];
      return round > 0 ? ColliderDesc.roundCylinder(half, radius, round) : ColliderDesc.cylinder(half, radius);
    }
  }
}

/** Rapier takes a rounded shape's mass from its core, so some core must be left. */
const coreRound = (round: number | undefined, most: number): number => Math.min(round ?? 0, 0.9 * most);

/** How many times its core's volume a collider has, near enough. It is 1 unless the collider is rounded. */
export function volumeOverCore(collider: Collider): number {
  const shape = collider.type === "exact" ? collider.shape : undefined;
  if (shape?.type !== "box" && shape?.type !== "cylinder") return 1;
  const sides = shape.type === "box" ? shape.size : [2 * shape.radius, shape.height, 2 * shape.radius];
  const round = coreRound(shape.round, Math.min(...sides) / 2);
  return sides.reduce((share, side) => (share * side) / (side - 2 * round), 1);
}
