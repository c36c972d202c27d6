// Gives one humanoid another's motion. Each joint turns from rest as its source does, once the two have been put in the
// same pose. Then the hips and ankles go where the source's do, scaled by the legs, so that planted feet stay put.
import {
  fromColumns,
  IDENTITY,
  inverse,
  product,
  transformPoint,
  transformVector,
  transposed,
} from "../../math/affine.js";
import { quaternionOf, rotationMatrix } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, clamp, cross, dot, length, normalized, scaled, subtract } from "../../math/vector.js";
import type { Model, ModelChannel } from "../model.js";
import type { Humanoid, Limb } from "./humanoid.js";
import type { Match } from "./match.js";
import type { Performance } from "./performance.js";
import { restFields, restPose } from "./skeleton.js";

/** The ground is where the lower ankle is for at least this share of a clip. */
const GROUNDED = 0.1;

type Pairs = Match["pairs"];

export function fitHumanoid(
  performance: Performance,
  model: Model,
  pairs: Pairs,
  source: Humanoid,
  target: Humanoid,
): ModelChannel[] {
  const { nodes } = model;
  const { hips, legs, points } = target;
  const rests = restPose(model);
  const isBelow = nodes.map(() => false);
  for (const [node, { parent }] of nodes.entries()) isBelow[node] = node === hips || isBelow[parent ?? -1] === true;
  const body = [...nodes.keys()].filter((node) => isBelow[node] && !nodes[node].fields.geometry);
  const moved = body.filter((node) => pairs.has(node) || legs.some(({ joints }) => joints.includes(node)));
  const aligned = alignments(model, body, pairs, source, target);
  const stance = stanceOf(performance, model, source, target);
  const locals = moved.map((node) => ({
    node,
    intoParent: inverse(rests[node].parentWorld) ?? IDENTITY,
    fromNode: product(rests[node].parentWorld, rotationMatrix(restFields(nodes[node]).rotate.quaternion)),
    values: [] as number[],
  }));
  const intoParent = inverse(rests[hips].parentWorld) ?? IDENTITY;
  const places: number[] = [];

  for (const time of performance.times) {
    const turns = nodes.map(() => IDENTITY);
    const placed = [...points];
    const pose = (fixed: ReadonlyMap<number, Affine>): void => {
      for (const node of body) {
        const { parent = node } = nodes[node];
        turns[node] = fixed.get(node) ?? turns[parent];
        if (node !== hips)
          placed[node] = add(placed[parent], transformVector(turns[parent], subtract(points[node], points[parent])));
      }
    };
    const fixed = new Map<number, Affine>();
    for (const node of moved) {
      const from = pairs.get(node);
      if (from !== undefined) fixed.set(node, product(performance.turnAt(from, time), aligned[node]));
    }
    pose(fixed);
    const shift = subtract(
      stance.pelvisAt(time),
      middleOf(legs, (node) => placed[node]),
    );
    for (const [side, { joints }] of legs.entries()) {
      const ahead = transformVector(turns[joints[0]], target.axes[2]);
      const bends = reach(
        joints.map((node) => placed[node]),
        subtract(stance.ankleAt(side, time), shift),
        ahead,
      );
      for (const [i, bend] of bends.entries()) fixed.set(joints[i], product(bend, turns[joints[i]]));
    }
    pose(fixed);
    places.push(...transformPoint(intoParent, add(points[hips], shift)));
    for (const { node, intoParent, fromNode, values } of locals) {
      const above = turns[nodes[node].parent ?? -1] ?? IDENTITY;
      values.push(...quaternionOf(product(intoParent, transposed(above), turns[node], fromNode)));
    }
  }
  const keys = { interpolation: "linear", times: Float64Array.from(performance.times) } as const;
  return [
    { ...keys, node: hips, field: "translate", values: Float64Array.from(places) },
    ...locals.map(({ node, values }) => ({ ...keys, node, field: "rotate", values: Float64Array.from(values) })),
  ];
}

/** The turn that takes each joint from its own rest pose to the source's: the same facing, and limbs that lie alike. */
function alignments({ nodes }: Model, body: number[], pairs: Pairs, source: Humanoid, target: Humanoid): Affine[] {
  const facing = product(fromColumns(...source.axes), transposed(fromColumns(...target.axes)));
  const aligned = nodes.map(() => facing);
  const limbs = [...target.arms, ...target.legs];
  for (const node of body) {
    // Both stand flat on their feet at rest, however their legs are spread.
    if (target.legs.some(({ joints }) => joints[2] === node)) continue;
    aligned[node] = aligned[nodes[node].parent ?? node];
    const joints: number[] = limbs.find((limb) => limb.joints.includes(node))?.joints ?? [];
    const next = joints[joints.indexOf(node) + 1];
    const [from, to] = [pairs.get(node), pairs.get(next)];
    if (from === undefined || to === undefined) continue;
    const bone = transformVector(aligned[node], subtract(target.points[next], target.points[node]));
    aligned[node] = product(swing(bone, subtract(source.points[to], source.points[from])), aligned[node]);
  }
  return aligned;
}

interface Stance {
  /** The point between the tops of the legs. */
  pelvisAt(time: number): Vec3;
  ankleAt(side: number, time: number): Vec3;
}

/** Where the target's legs should begin and end. */
function stanceOf({ times, pointAt, turnAt }: Performance, model: Model, source: Humanoid, target: Humanoid): Stance {
  const apart = ({ points }: Humanoid, a: number, b: number): number => length(subtract(points[a], points[b]));
  const legsOf = (who: Humanoid): number =>
    who.legs.reduce((sum, { joints: [hip, knee, ankle] }) => sum + apart(who, hip, knee) + apart(who, knee, ankle), 0);
  const widthOf = (who: Humanoid): number => apart(who, who.legs[0].joints[0], who.legs[1].joints[0]);
  const factor = legsOf(target) / legsOf(source);
  const wider = (widthOf(target) - factor * widthOf(source)) / 2;

  const lows = times.map((time) => Math.min(...source.legs.map(({ joints }) => pointAt(joints[2], time)[1])));
  const ground = lows.sort((a, b) => a - b)[Math.floor(GROUNDED * lows.length)];
  const [, , ankle] = target.legs[0].joints;
  // A capture's rest pose is not on the ground, so its toes say where that is.
  const sole = model.isMocap ? target.points[target.legs[0].tip ?? ankle][1] : 0;
  const lift: Vec3 = [0, target.points[ankle][1] - sole - factor * ground, 0];
  const fitted = (point: Vec3): Vec3 => add(scaled(point, factor), lift);
  return {
    pelvisAt: (time) => fitted(middleOf(source.legs, (node) => pointAt(node, time))),
    ankleAt(side, time): Vec3 {
      const [, , node] = source.legs[side].joints;
      // Wider hips set the feet further apart. That is measured from the foot, which is still while it is planted.
      const outwards = transformVector(turnAt(node, time), source.axes[0]);
      return add(fitted(pointAt(node, time)), scaled(outwards, side === 0 ? wider : -wider));
    },
  };
}

const middleOf = ([left, right]: Limb[], pointOf: (node: number) => Vec3): Vec3 =>
  scaled(add(pointOf(left.joints[0]), pointOf(right.joints[0])), 0.5);

/** The further turns of a thigh and a shin that put the ankle at a goal. A straight knee bends `ahead`. */
function reach([hip, knee, ankle]: Vec3[], goal: Vec3, ahead: Vec3): Affine[] {
  const [thigh, shin, leg, wanted] = [
    subtract(knee, hip),
    subtract(ankle, knee),
    subtract(ankle, hip),
    subtract(goal, hip),
  ];
  const [a, b, c] = [length(thigh), length(shin), length(wanted)];
  if (!(a * c * length(leg) > 0)) return [IDENTITY, IDENTITY];
  const line = normalized(wanted);
  const bulge = transformVector(swing(leg, wanted), add(thigh, scaled(ahead, 0.01 * a)));
  const side = normalized(cross(cross(line, bulge), line));
  const cosine = clamp((a * a + c * c - b * b) / (2 * a * c), -1, 1);
  const bent = add(scaled(line, a * cosine), scaled(side, a * Math.sqrt(1 - cosine * cosine)));
  return [swing(thigh, bent), swing(shin, subtract(wanted, bent))];
}

/** The shortest rotation from one direction to another. */
const swing = (from: Vec3, to: Vec3): Affine =>
  rotationMatrix([...cross(from, to), length(from) * length(to) + dot(from, to)]);
