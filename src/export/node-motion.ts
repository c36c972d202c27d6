// Every node's local matrix as glTF keys. A node's error moves all that hangs from it, so the tolerance is shared out
// along each chain, and measured at the far end of what the node carries.
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import { fromRows, inverse, largestStretch, translationOf } from "../math/affine.js";
import { boxCenter, boxRadius, transformBox } from "../math/box.js";
import { NO_ROTATION } from "../math/rotation.js";
import type { Affine, Box } from "../math/types.js";
import { length, lerpEach } from "../math/vector.js";
import { jointBoxes } from "../meshes/skinning.js";
import { geometryBox, pointsBox } from "../scene/shape-bounds.js";
import type { ExportContext } from "./context.js";
import { angleBetween, blendedMatrix, type Factorization, factorize, nearSide, slerp } from "./factorization.js";
import {
  type Interpolation,
  isConstant,
  type Numbers,
  SAMPLING_SHARE,
  type Sample,
  sampleAdaptively,
  simplify,
} from "./keyframes.js";
import { evenTimes, pieceTimes } from "./times.js";

/** A factor that never changes has one key. */
export type NodeKeys = Record<keyof Factorization, Sample<Numbers>[]>;

/** How far any point may stray, as a share of the size of what moves. */
const TOLERANCE = 7e-4;
/** Even a bare node is kept pointing the right way, as if it carried something of this share of that size. */
const MIN_REACH = 0.1;
const SURVEY_STEPS = 16;
/** Rotations about 170° apart. At 180° rounding would choose the way round. */
const MAX_TURN = 3;

interface Budget {
  /** In the parent's space. */
  tolerance: number;
  /** How far from its origin the node carries things, in its own space. */
  reach: number;
}

const farthest = (box: Box): number => length(boxCenter(box)) + boxRadius(box);

/** Children come before their parents. */
export function nodeMotions(context: ExportContext): Map<NodeId, NodeKeys> {
  const { manager, end } = context;
  const survey = evenTimes(end, SURVEY_STEPS);
  const size = sizeOfAction(manager, survey);
  const stretches = largestStretches(manager, [...survey, ...thinned(manager.keyTimes(), end)]);
  const reaches = ownReaches(manager, survey);
  const optics = new Set([...manager.cameras(), ...manager.lights()]);
  const chains = chainLengths(manager);
  const motions = new Map<NodeId, NodeKeys>();
  for (const node of parentsFirst(manager).reverse()) {
    const parent = manager.parent(node);
    const stretch = stretches.get(node) || 1;
    const reach = Math.max(reaches.get(node) ?? 0, ((optics.has(node) ? 1 : MIN_REACH) * size) / stretch);
    const worldTolerance = (TOLERANCE * size) / (chains.get(node) || 1);
    const tolerance = worldTolerance / ((parent !== undefined && stretches.get(parent)) || 1);
    const box: Box = { min: [-reach, -reach, -reach], max: [reach, reach, reach] };
    // These need only show every key and every swing.
    const options = { box, tolerance: 0.02 * size, evenIfHidden: true };
    const times = mayMove(manager, node)
      ? pieceTimes(context, (from, to) => manager.motion(node, from, to, options))
      : [0];
    const samples = sampleNode((time) => fromRows(manager.localMatrix(node, time)), times, { tolerance, reach });
    motions.set(node, keysFrom(samples, { tolerance, reach }));
    if (parent === undefined) continue;
    const carried = ({ value }: Sample<Factorization>): number =>
      Math.hypot(...value.translation) + reach * Math.max(...value.scale.map(Math.abs));
    reaches.set(
      parent,
      samples.reduce((max, sample) => Math.max(max, carried(sample)), reaches.get(parent) ?? 0),
    );
  }
  return motions;
}

function sampleNode(at: (time: number) => Affine, times: number[], budget: Budget): Sample<Factorization>[] {
  const sample = (start?: Partial<Factorization>): Sample<Factorization>[] =>
    sampleAdaptively<Factorization>(times, {
      at: (time, previous) => factorize(at(time), previous ?? start),
      fits(from, to, amount, time): boolean {
        const truth = at(time);
        const miss = blendedMatrix(from, to, amount).map((value, i) => value - truth[i]);
        return length(translationOf(miss)) + budget.reach * largestStretch(miss) <= SAMPLING_SHARE * budget.tolerance;
      },
    });
  const samples = sample();
  // Where it starts unsheared, its axes may as well start where the shear will need them.
  const sheared = samples.find(({ value }) => value.innerRotation !== NO_ROTATION);
  return sheared && sheared !== samples[0] ? sample({ innerRotation: sheared.value.innerRotation }) : samples;
}

function keysFrom(samples: Sample<Factorization>[], { tolerance, reach }: Budget): NodeKeys {
  const lever = reach * samples.reduce((max, { value }) => Math.max(max, ...value.scale.map(Math.abs)), 0);
  const straight = (weight: number): Interpolation => ({
    blend: lerpEach,
    error: (a, b) => (weight * Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])) / tolerance,
  });
  const spherical: Interpolation = {
    blend: slerp,
    error: (a, b) => (lever * angleBetween(a, b)) / tolerance,
    canJoin: (a, b) => angleBetween(a, b) < MAX_TURN,
  };
  const ways = { translation: straight(1), rotation: spherical, scale: straight(reach), innerRotation: spherical };
  const factors = (Object.keys(ways) as (keyof NodeKeys)[]).map((name) => {
    const own = samples.map(({ time, value }) => ({ time, value: value[name] }));
    return { name, own, isMoving: !isConstant(own, ways[name]) };
  });
  const sharers = factors.filter(({ isMoving }) => isMoving).length;
  const entries = factors.map(({ name, own, isMoving }) => {
    const way = ways[name];
    const keys = isMoving ? simplify(own, { ...way, error: (a, b) => sharers * way.error(a, b) }) : [own[0]];
    if (way === spherical)
      for (let i = 1; i < keys.length; i++) keys[i].value = nearSide(keys[i].value, keys[i - 1].value);
    return [name, keys];
  });
  return Object.fromEntries(entries);
}

function mayMove(manager: AnimationManager, node: NodeId): boolean {
  const parent = manager.parent(node);
  return !manager.isStill(node) || (parent !== undefined && !manager.isStill(parent));
}

/** The usual diagonal of what moves, leaving out the floor and the walls, which would hide its errors. */
function sizeOfAction(manager: AnimationManager, times: number[]): number {
  const movers = manager.nodes().filter((node) => manager.geometry(node) && !manager.isStill(node));
  const diagonals = times
    .map((time) => manager.bounds(time, movers.length > 0 ? movers : undefined))
    .flatMap((box) => (box && boxRadius(box) > 0 ? 2 * boxRadius(box) : []))
    .sort((a, b) => a - b);
  return diagonals[diagonals.length >> 1] ?? 1;
}

function thinned(times: number[], end: number): number[] {
  const inside = times.filter((time) => time > 0 && time < end);
  return inside.filter((_, i) => i % Math.ceil(inside.length / (4 * SURVEY_STEPS)) === 0);
}

function largestStretches(manager: AnimationManager, times: number[]): Map<NodeId, number> {
  const ids = manager.nodes();
  const largest = new Float64Array(ids.length);
  for (const time of times) {
    const worlds = manager.worldAffines(time);
    for (let i = 0; i < ids.length; i++) largest[i] = Math.max(largest[i], largestStretch(worlds, 12 * i));
  }
  return new Map(ids.map((id, i) => [id, largest[i]]));
}

/** How far a node's own geometry, or the skin that it moves, is from its origin. */
function ownReaches(manager: AnimationManager, times: number[]): Map<NodeId, number> {
  const reaches = new Map<NodeId, number>();
  const extend = (node: NodeId, box: Box): unknown =>
    reaches.set(node, Math.max(reaches.get(node) ?? 0, farthest(box)));
  for (const node of manager.nodes()) {
    const geometry = manager.geometry(node);
    if (geometry?.type === "mesh" && geometry.skin && geometry.mesh.influences) {
      const { joints, jointFromMesh } = geometry.skin;
      jointBoxes(geometry.mesh).forEach(
        (box, i) => void (box && extend(joints[i], transformBox(jointFromMesh[i], box))),
      );
    } else if (manager.isDeforming(node)) {
      for (const time of times) {
        const nodeFromWorld = inverse(manager.worldAffine(node, time));
        if (nodeFromWorld) extend(node, pointsBox(manager.vertices(node, time).positions, nodeFromWorld));
      }
    } else if (geometry) extend(node, geometryBox(geometry));
  }
  return reaches;
}

function parentsFirst(manager: AnimationManager): NodeId[] {
  const order = manager.nodes().filter((node) => manager.parent(node) === undefined);
  for (const node of order) for (const child of manager.children(node)) order.push(child);
  return order;
}

/** For each node, how many that may move are on the longest chain through it. */
function chainLengths(manager: AnimationManager): Map<NodeId, number> {
  const order = parentsFirst(manager);
  const lengths = new Map<NodeId | undefined, number>();
  for (const node of order)
    lengths.set(node, (lengths.get(manager.parent(node)) ?? 0) + Number(mayMove(manager, node)));
  for (const node of order.reverse()) {
    const parent = manager.parent(node);
    lengths.set(parent, Math.max(lengths.get(parent) ?? 0, lengths.get(node) ?? 0));
  }
  return lengths as Map<NodeId, number>;
}
