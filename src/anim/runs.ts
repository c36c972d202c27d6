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

/** Whether a material is glass at any time. Its other fields may change without that. */
export function isEverGlass(manager: AnimationManager, material: string | undefined): boolean {
  if (material === undefined) return false;
  const transmission = internals.rigOf(manager).material(material).quantity("transmission");
  return !transmission.isStill || transmission.numbers(0, AFTER)[0] > 0;
}

/** Whether nothing but its first value changes the shape in the node's own space. */
const hasOneTrack = ({ tracks }: ParametricDeformer): boolean => tracks.slice(1).every(({ isStill }) => isStill);

/**
 * The instances of its shape's runs, or else the instance itself. A run has one that deforms, and a rigid one that takes
 * its place while it is whole. So most of a long shape has its BVH built once, and not for each frame.
 */
export function inRuns(manager: AnimationManager, instance: SceneInstance): SceneInstance[] {
  const deformer = shapeDeformerOf(manager, instance.node);
  const runs = deformer?.shape.runs?.();
  if (!(deformer && runs)) return [instance];
  return runs.flatMap((run) => {
    const geometry = { type: "mesh", mesh: run.mesh } as const;
    const deforming = { ...instance, geometry, box: geometryBox(geometry), run };
    return hasOneTrack(deformer) ? [deforming, { ...deforming, deforms: false }] : deforming;
  });
}

/** Whether an instance is that of a run which is empty all through an interval, or whose other instance shows it. */
export function isSpareRun(manager: AnimationManager, instance: SceneInstance, from: number, to: number): boolean {
  const { node, run, deforms } = instance;
  const deformer = run && shapeDeformerOf(manager, node);
  if (!(run && deformer)) return false;
  const [track] = deformer.tracks;
  const times = [from, to];
  track.addBreaks(times, from, to);
  times.sort((a, b) => a - b);
  let [least] = track.numbers(from, AFTER);
  let most = least;
  for (let i = 1; i < times.length; i++) {
    if (times[i] === times[i - 1]) continue;
    const { low, high } = track.ranges(times[i - 1], times[i]);
    [least, most] = [Math.min(least, low[0]), Math.max(most, high[0])];
  }
  const isRigid = hasOneTrack(deformer) && run.isWhole([least]);
  return deforms ? isRigid || run.isEmpty([most]) : !isRigid;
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

/** Where a deforming instance's vertices are in the world. With `isCoarse`, fewer that have nearly its bounds will do. */
export function pointsOf(
  manager: AnimationManager,
  { node, run }: SceneInstance,
  time: number,
  isCoarse = false,
): Pick<PosedVertices, "positions"> {
  const rig = internals.rigOf(manager);
  const deformer = rig.deformer(rig.node(node));
  const pose = deformer.poseAt(time, AFTER);
  const shaped = shapeDeformerOf(manager, node);
  // A shape that does not use the time may rest, and is then posed only once.
  const positions = (isCoarse || shaped?.usesTime) && shaped?.shape.points?.(pose.weights, isCoarse);
  if (!positions) return posed(run ?? deformer, pose);
  return poseVertices({ positions, indices: deformer.mesh.indices }, undefined, { ...pose, weights: [] });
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
