// What a body collides as: one collider for each geometry at or below its node.
import { exactShapeOf } from "../anim/free-motion.js";
import type { AnimationManager } from "../anim/manager.js";
import type { Geometry, NodeId } from "../anim/types.js";
import { column, determinant, IDENTITY, product } from "../math/affine.js";
import { transformBox } from "../math/box.js";
import type { Affine, Box, Vec3 } from "../math/types.js";
import { dot, length, subtract } from "../math/vector.js";
import { shapeMesh } from "../meshes/tessellate.js";
import type { Shape } from "../scene/geometry.js";
import { geometryBox, pointsBox, unionBox } from "../scene/shape-bounds.js";
import { frameOf, intoFrameOf } from "./frames.js";
import type { Collider, Triangles } from "./setup.js";

/** Lengths that differ by less than this share are taken as equal. */
const SLACK = 1e-6;
/** A flat thing that falls is given this share of its length as its thickness. */
export const FLAT_THICKNESS = 0.03;

/** The nodes with geometry at or below a node. A node that `isApart`, such as another body, is left out with all below it. */
export function partsOf(manager: AnimationManager, top: NodeId, isApart: (node: NodeId) => boolean): NodeId[] {
  const nodes = [top];
  for (const node of nodes) for (const child of manager.children(node)) if (!isApart(child)) nodes.push(child);
  return nodes.filter((node) => {
    const geometry = manager.geometry(node);
    return geometry && (geometry.type !== "mesh" || geometry.mesh.indices.length > 0);
  });
}

/** Whether a part changes its place or size in a node's frame, at any of these times. */
export function movesWithin(manager: AnimationManager, part: NodeId, node: NodeId, times: readonly number[]): boolean {
  if (manager.isStill(part) && manager.isStill(node)) return false;
  const [first, ...others] = times.map((time) =>
    product(intoFrameOf(manager.worldAffine(node, time)), manager.worldAffine(part, time)),
  );
  const slack = 1e-4 * Math.max(...first.map(Math.abs));
  return others.some((other) => other.some((value, i) => Math.abs(value - first[i]) > slack));
}

export class Colliders {
  private readonly meshes = new Map<string, Triangles>();

  constructor(private readonly manager: AnimationManager) {}

  /** The parts as they are at a time, in the frame of `node`, and the sides of the box around them. */
  of(
    parts: readonly NodeId[],
    node: NodeId,
    time: number,
    type: "hull" | "mesh",
    isFixed: boolean,
  ): { colliders: Collider[]; size: Vec3 } {
    const { manager } = this;
    const bodyFromWorld = intoFrameOf(manager.worldAffine(node, time));
    const colliders: Collider[] = [];
    let bounds: Box | undefined;
    for (const part of parts) {
      const geometry = manager.geometry(part) as Geometry;
      const posed = manager.isDeforming(part) ? manager.vertices(part, time).positions.slice() : undefined;
      const bodyFromMesh = product(bodyFromWorld, posed ? IDENTITY : manager.worldAffine(part, time));
      if (determinant(bodyFromMesh) === 0) continue;
      const box = posed ? pointsBox(posed, bodyFromMesh) : transformBox(bodyFromMesh, geometryBox(geometry));
      bounds = bounds ? unionBox(bounds, box) : box;
      const given = exactShapeOf(geometry);
      const shape = given && stretched(given, bodyFromMesh, isFixed);
      if (shape) colliders.push({ type: "exact", shape, frame: frameOf(bodyFromMesh) });
      else {
        const { positions, indices } = this.trianglesOf(geometry);
        const isConvex = given !== undefined && given.type !== "torus" && given.type !== "plane";
        colliders.push({
          type: isConvex ? "hull" : type,
          triangles: posed ? { positions: posed, indices } : { positions, indices },
          bodyFromMesh,
        });
      }
    }
    return { colliders, size: bounds ? subtract(bounds.max, bounds.min) : [0, 0, 0] };
  }

  private trianglesOf(geometry: Geometry): Triangles {
    if (geometry.type === "mesh") return geometry.mesh;
    const key = JSON.stringify(geometry);
    const mesh = this.meshes.get(key) ?? shapeMesh(geometry);
    this.meshes.set(key, mesh);
    return mesh;
  }
}

/** The shape with a matrix's scale in its own sizes, if it is then still one that Rapier knows exactly. */
function stretched(shape: Shape, m: Affine, isFixed: boolean): (Collider & { type: "exact" })["shape"] | undefined {
  const axes = [0, 1, 2].map((axis) => column(m, axis));
  const [x, y, z] = axes.map(length);
  const isSheared = axes.some((axis, i) => {
    const next = axes[(i + 1) % 3];
    return Math.abs(dot(axis, next)) > SLACK * length(axis) * length(next);
  });
  const [isRound, isEven] = [z, y].map((other) => Math.abs(x - other) <= SLACK * x);
  if (isSheared) return undefined;
  switch (shape.type) {
    case "box": {
      const size: Vec3 = [x * shape.size[0], y * shape.size[1], z * shape.size[2]];
      return { type: "box", size, round: Math.min(x, y, z) * (shape.round ?? 0) };
    }
    case "plane": {
      const [width, depth] = [x * shape.size[0], z * shape.size[1]];
      return { type: "box", size: [width, isFixed ? 0 : FLAT_THICKNESS * Math.max(width, depth), depth] };
    }
    case "sphere":
      return isRound && isEven ? { type: "sphere", radius: x * shape.radius } : undefined;
    case "cylinder": {
      const round = Math.min(x, y) * (shape.round ?? 0);
      return isRound ? { type: "cylinder", radius: x * shape.radius, height: y * shape.height, round } : undefined;
    }
    case "cone":
    case "capsule":
      if (!isRound || (shape.type === "capsule" && !isEven)) return undefined;
      return { type: shape.type, radius: x * shape.radius, height: y * shape.height };
    case "torus":
      return undefined;
  }
}
