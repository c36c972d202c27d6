// A deforming instance's vertices, whether it is a whole node or one run of its shape's triangles.
import type { Run } from "../meshes/parametric.js";
import { type MeshPose, poseVertices } from "../meshes/skinning.js";
import { geometryBox } from "../scene/shape-bounds.js";
import type { SceneInstance } from "./instances.js";
import type { AnimationManager } from "./manager.js";
import { flatten, mapPieces } from "./pieces/flatten.js";
import { deformation } from "./pieces/index.js";
import { ParametricFunction } from "./pieces/parametric.js";
import { Deformer } from "./rig/deformer.js";
import { internals } from "./rig/internals.js";
import { ParametricDeformer } from "./rig/parametric-deformer.js";
import { AFTER } from "./tracks/clock.js";
import type { NodeId, Piece, PosedVertices } from "./types.js";

function shapeDeformerOf(manager: AnimationManager, node: NodeId): ParametricDeformer | undefined {
  const rig = internals.rigOf(manager);
  const deformer = rig.activeDeformer(rig.node(node));
  return deformer instanceof ParametricDeformer && deformer.isActive ? deformer : undefined;
}

/** One instance for each run of its shape, or else the instance itself. */
export function inRuns(manager: AnimationManager, instance: SceneInstance): SceneInstance[] {
  const runs = shapeDeformerOf(manager, instance.node)?.shape.runs?.();
  if (!runs) return [instance];
  return runs.map((run) => {
    const geometry = { type: "mesh", mesh: run.mesh } as const;
    return { ...instance, geometry, box: geometryBox(geometry), run };
  });
}

const lastPosed = new WeakMap<Run | Deformer, { pose: MeshPose; vertices: PosedVertices }>();

/** A mesh that rests is asked for in one pose again and again, and gets the same arrays. Nobody may change them. */
function posed(part: Run | Deformer, pose: MeshPose): PosedVertices {
  const last = lastPosed.get(part);
  if (last && isSamePose(last.pose, pose)) return last.vertices;
  const vertices =
    part instanceof Deformer
      ? part.vertices(pose)
      : poseVertices({ ...part.mesh, ...part.vertices(pose.weights) }, undefined, { ...pose, weights: [] });
  lastPosed.set(part, { pose, vertices });
  return vertices;
}

function isSamePose(a: MeshPose, b: MeshPose): boolean {
  function isSame(own: ArrayLike<number>, other: ArrayLike<number>): boolean {
    for (let i = 0; i < own.length; i++) if (!Object.is(own[i], other[i])) return false;
    return own.length === other.length;
  }
  return isSame(a.weights, b.weights) && a.worldFromMesh.every((matrix, i) => isSame(matrix, b.worldFromMesh[i]));
}

export function verticesOf(manager: AnimationManager, { node, run }: SceneInstance, time: number): PosedVertices {
  const rig = internals.rigOf(manager);
  const deformer = rig.deformer(rig.node(node));
  return posed(run ?? deformer, deformer.poseAt(time, AFTER));
}

export function deformationOf(
  manager: AnimationManager,
  { node, run }: SceneInstance,
  from: number,
  to: number,
  tolerance: number,
): Piece<PosedVertices>[] {
  const deformer = shapeDeformerOf(manager, node);
  if (!(run && deformer)) return deformation(internals.rigOf(manager), node, from, to, tolerance, posed);
  const poses = new ParametricFunction(internals.rigOf(manager).node(node), deformer, tolerance, run);
  const shown = flatten(poses, from, to).filter(
    ({ start, end }) => !run.isEmpty(start.weights) || !run.isEmpty(end.weights),
  );
  return mapPieces(shown, (pose) => posed(run, pose));
}

/** Points in the world that have nearly the bounds of a deforming node. */
export function coarsePointsOf(manager: AnimationManager, node: NodeId, time: number): Float32Array {
  const deformer = shapeDeformerOf(manager, node);
  if (!deformer?.shape.coarsePoints) return manager.vertices(node, time).positions;
  const { worldFromMesh, weights } = deformer.poseAt(time, AFTER);
  const points = { positions: deformer.shape.coarsePoints(weights), indices: new Uint32Array() };
  return poseVertices(points, undefined, { worldFromMesh, weights: [] }).positions;
}
