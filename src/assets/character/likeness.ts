// Compares the joints of two files, to tell whether a clip can be copied from one to the other as it is.
import { column, translationOf } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { dot, length, subtract } from "../../math/vector.js";
import type { Model } from "../model.js";
import { jointsOf, type Rest, restPose } from "./skeleton.js";

/** Files round their numbers, so vectors within this share of each other are equal. */
const ROUNDING = 1e-3;
/** A clip may shift a joint by this share of the longest bone, and a file may be saved so. */
const PLAY = 0.02;
/** The cosines of the angles past which a bone is posed differently, and lies along another axis. */
const [SAME_POSE, SAME_AXIS] = [0.995, 0.9];

/** The source's node for each of the target's that has one. */
type Pairs = ReadonlyMap<number, number>;

const isNear = (a: Vec3, b: Vec3, tolerance = ROUNDING * length(a)): boolean => length(subtract(a, b)) <= tolerance;

const diverge = (a: Vec3, b: Vec3, cosine: number): boolean => dot(a, b) < cosine * length(a) * length(b);

const haveSameAxes = (a: Affine, b: Affine): boolean => [0, 1, 2].every((i) => isNear(column(a, i), column(b, i)));

const boneOf = ({ world, parentWorld }: Rest): Vec3 => subtract(translationOf(world), translationOf(parentWorld));

/** Whether the two are one skeleton, with the same bones on the same axes, in whatever pose each was saved. */
export function isOneSkeleton(source: Model, target: Model, pairs: Pairs, hips: number): boolean {
  const [theirs, ours] = [restPose(source), restPose(target)];
  const joints = [...pairs].filter(([to]) => !target.nodes[to].content && !target.nodes[to].fields.geometry);
  const carriers = new Set<number>();
  for (let node: number | undefined = hips; node !== undefined; node = target.nodes[node].parent) carriers.add(node);
  const bones = new Map(joints.filter(([to]) => !carriers.has(to) && hasPairedParent(source, target, pairs, to)));
  const longest = [...bones.keys()].reduce((most, to) => Math.max(most, length(ours[to].translate)), 0);
  const hangsAlike = ([to, from]: [number, number]): boolean => {
    if (bones.has(to)) return isNear(ours[to].translate, theirs[from].translate, PLAY * longest);
    const [a, b] = [ours[to].parentWorld, theirs[from].parentWorld];
    return haveSameAxes(a, b) && isNear(translationOf(a), translationOf(b), ROUNDING * (1 + length(translationOf(a))));
  };
  if (!joints.every(hangsAlike)) return false;
  if (joints.every(([to, from]) => haveSameAxes(ours[to].world, theirs[from].world))) return true;
  // If every long bone still points the same way, the poses are equal, and the joints are rolled about their bones.
  return [...bones].some(
    ([to, from]) =>
      length(ours[to].translate) > longest / 4 && diverge(boneOf(ours[to]), boneOf(theirs[from]), SAME_POSE),
  );
}

/** Whether most joints lie in another direction from their parents, as seen in those parents' own axes. */
export function haveOtherAxes(source: Model, target: Model, pairs: Pairs): boolean {
  const [theirs, ours] = [restPose(source), restPose(target)];
  const joints = jointsOf(target).filter((to) => pairs.has(to) && hasPairedParent(source, target, pairs, to));
  const turned = joints.filter((to) => diverge(ours[to].translate, theirs[pairs.get(to) ?? 0].translate, SAME_AXIS));
  return turned.length > joints.length / 2;
}

function hasPairedParent(source: Model, target: Model, pairs: Pairs, to: number): boolean {
  const parent = pairs.get(target.nodes[to].parent ?? -1);
  return parent !== undefined && parent === source.nodes[pairs.get(to) ?? 0].parent;
}
