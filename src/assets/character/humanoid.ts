// Finds a humanoid's parts by its skeleton's shape at rest, since every tool names them in its own way.
import { translationOf } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { add, cross, dot, length, normalized, scaled, subtract } from "../../math/vector.js";
import { branchesOf, jointsOf, restPose, type Skeleton } from "./skeleton.js";

export interface Limb {
  /** The shoulder, elbow and wrist, or the hip, knee and ankle. */
  joints: [number, number, number];
  /** The joint that it hangs from, if that is not on the spine. */
  collar: number | undefined;
  /** The next joint after the wrist or ankle. */
  tip: number | undefined;
}

export interface Humanoid {
  hips: number;
  /** These run from above the hips to the chest, where the arms part. */
  spine: number[];
  /** These run from above the chest, through the head. */
  neck: number[];
  /** The left comes first. */
  arms: Limb[];
  legs: Limb[];
  /** The ways to its left, up and forwards, in the model's space. */
  axes: [Vec3, Vec3, Vec3];
  /** Where each of the model's nodes is at rest. */
  points: Vec3[];
}

/** Two limbs are a pair if the shorter is this share of the longer. */
const ALIKE = 0.8;
const LEFT = /left|(^|[^a-z])l($|[^a-z])/i;

/** Returns undefined unless the skeleton is upright, with two legs and two arms. */
export function findHumanoid(model: Skeleton): Humanoid | undefined {
  const { nodes } = model;
  const own = jointsOf(model);
  // A file that holds only clips has no skin.
  const joints = own.length > 0 ? own : nodes.flatMap(({ content }, node) => (content ? [] : node));
  const { children } = branchesOf(model, joints);
  const points = restPose(model).map(({ world }) => translationOf(world));
  const apart = (a: number, b: number): number => length(subtract(points[a], points[b]));

  // Each node's longest way down is found from the leaves up.
  const [reach, next] = [nodes.map(() => 0), nodes.map((): number | undefined => undefined)];
  for (let node = nodes.length - 1; node >= 0; node--) {
    for (const child of children[node]) {
      const through = apart(node, child) + reach[child];
      if (through >= reach[node]) [reach[node], next[node]] = [through, child];
    }
  }
  const chainFrom = (node: number | undefined): number[] =>
    node === undefined ? [] : [node, ...chainFrom(next[node])];
  const lineage = (node: number | undefined): number[] =>
    node === undefined ? [] : [...lineage(nodes[node].parent), node];

  const forks = children.flatMap((below, fork) => {
    const chains = below.map(chainFrom).filter((chain) => chain.length >= 3);
    const longest = chains.sort((a, b) => reach[b[0]] - reach[a[0]]).slice(0, 8);
    const pairs = longest.flatMap((a, i) => longest.slice(i + 1).map((b) => [a, b]));
    // A spine may be as long as a leg, but it does not start as far from the fork, or have the same bones.
    const pair = pairs.find(
      ([a, b]) =>
        a.length === b.length &&
        a.reduce((sum, node, i) => sum + Math.abs(apart(node, a[i - 1] ?? fork) - apart(b[i], b[i - 1] ?? fork)), 0) <
          (1 - ALIKE) * reach[a[0]],
    );
    return pair ? { fork, pair, size: reach[pair[0][0]] } : [];
  });
  if (forks.length < 2) return undefined;
  const [pelvis, chest] = forks
    .sort((a, b) => b.size - a.size)
    .slice(0, 2)
    .sort((a, b) => lineage(a.fork).length - lineage(b.fork).length);
  const trunk = lineage(chest.fork);
  const hips = lineage(pelvis.fork).findLast((node) => trunk.includes(node));
  if (hips === undefined) return undefined;

  const limbOf = (chain: number[]): Limb => {
    const sizes = chain.slice(2).map((end, i) => apart(chain[i], chain[i + 1]) * apart(chain[i + 1], end));
    const top = sizes.indexOf(Math.max(...sizes));
    return { joints: [chain[top], chain[top + 1], chain[top + 2]], collar: chain[top - 1], tip: chain[top + 3] };
  };
  const [arms, legs] = [chest.pair.map(limbOf), pelvis.pair.map(limbOf)];
  const middle = ([a, b]: Limb[], at: number): Vec3 => scaled(add(points[a.joints[at]], points[b.joints[at]]), 0.5);
  const across = ([a, b]: Limb[]): Vec3 => subtract(points[a.joints[0]], points[b.joints[0]]);
  const [back, leg] = [subtract(middle(arms, 0), middle(legs, 0)), subtract(middle(legs, 0), middle(legs, 2))];
  if (!(dot(back, leg) > 0.7 * length(back) * length(leg))) return undefined;
  const up = snapped(add(back, leg));
  const ahead = cross(across(legs), up);
  if (!(length(ahead) > 0)) return undefined;

  // Toes and bent knees point forwards. Without them, names tell left from right, and without those it faces +Z, as glTF asks.
  const lead = legs.reduce((sum, { joints: [hip, knee, ankle], tip = ankle }) => {
    const bend = subtract(points[knee], scaled(add(points[hip], points[ankle]), 0.5));
    return sum + dot(add(subtract(points[tip], points[ankle]), bend), normalized(ahead));
  }, 0);
  const [first, second] = legs.map(({ joints: [hip] }) =>
    Number(LEFT.test(nodes[hip].name.replace(/([a-z])([A-Z])/g, "$1 $2"))),
  );
  const sign = Math.sign(Math.abs(lead) > 0.05 * length(leg) ? lead : first - second || ahead[2] || 1);
  if (sign < 0) legs.reverse();
  const left = normalized(cross(up, snapped(scaled(ahead, sign))));
  if (dot(across(arms), left) < 0) arms.reverse();

  const height = (chain: number[]): number => dot(points[chain[chain.length - 1]], up);
  const necks = children[chest.fork].filter((node) => chest.pair.every(([top]) => top !== node)).map(chainFrom);
  return {
    hips,
    spine: trunk.slice(trunk.indexOf(hips) + 1),
    neck: necks.sort((a, b) => height(b) - height(a))[0] ?? [],
    arms,
    legs,
    axes: [left, up, cross(left, up)],
    points,
  };
}

/** Whether its left side mirrors its right, as it does in any true pose at rest. */
export function isSymmetric({ arms, legs, axes: [, up, ahead], points }: Humanoid): boolean {
  const size = length(subtract(points[legs[0].joints[0]], points[legs[0].joints[2]]));
  return [arms, legs].every(([left, right]) =>
    left.joints.every((joint, i) => {
      const across = subtract(points[joint], points[right.joints[i]]);
      return Math.abs(dot(across, up)) + Math.abs(dot(across, ahead)) < (1 - ALIKE) * size;
    }),
  );
}

/** A figure that leans a little at rest is still meant to stand along an axis. */
function snapped(vector: Vec3): Vec3 {
  const unit = normalized(vector);
  const [x, y, z] = unit.map((value) => (Math.abs(value) > 0.97 ? Math.sign(value) : 0));
  return x || y || z ? [x, y, z] : unit;
}

/** Pairs the joints of two humanoids, as the source's node for each of the target's. */
export function pairHumanoids(source: Humanoid, target: Humanoid): Map<number, number> {
  const pairs = new Map([[target.hips, source.hips]]);
  const pair = (ours: number | undefined, theirs: number | undefined): void => {
    if (ours !== undefined && theirs !== undefined) pairs.set(ours, theirs);
  };
  for (const [i, node] of target.spine.entries())
    pair(node, source.spine[Math.ceil(((i + 1) * source.spine.length) / target.spine.length) - 1]);
  for (const [i, node] of target.neck.slice(0, 2).entries()) pair(node, source.neck[i]);
  for (const kind of ["arms", "legs"] as const) {
    for (const [side, ours] of target[kind].entries()) {
      const theirs = source[kind][side];
      pair(ours.collar, theirs.collar);
      for (const [i, node] of ours.joints.entries()) pair(node, theirs.joints[i]);
      if (kind === "legs") pair(ours.tip, theirs.tip);
    }
  }
  return pairs;
}
