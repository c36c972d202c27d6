import { NO_ROTATION } from "../../math/rotation.js";
import type { Quat, Vec3 } from "../../math/types.js";
import { add, length, scaled } from "../../math/vector.js";
import type { ModelNode } from "../model.js";
import type { UniqueNames } from "../unique-names.js";

/** A bone's radius, as a share of the figure's size. */
const THICKNESS = 1 / 70;

/** A capsule from each joint to each of its children. `boneOf` gives a joint's place in its parent. */
export function stickFigure(
  nodes: readonly ModelNode[],
  joints: readonly number[],
  unique: UniqueNames,
  boneOf: (joint: number) => Vec3 = (joint) => nodes[joint].fields.translate ?? [0, 0, 0],
): ModelNode[] {
  const points = new Map<number | undefined, Vec3>();
  let size = 0;
  for (const joint of joints) {
    const above = points.get(nodes[joint].parent);
    const point: Vec3 = above ? add(above, boneOf(joint)) : [0, 0, 0];
    points.set(joint, point);
    size = Math.max(size, 2 * length(point));
  }
  size ||= 1;
  return joints.flatMap((joint): ModelNode | [] => {
    const { parent } = nodes[joint];
    const name = (): string => unique.claim(`${nodes[joint].name}_bone`);
    if (!points.has(parent)) {
      return { name: name(), parent: joint, fields: { geometry: { type: "sphere", radius: 1.5 * THICKNESS * size } } };
    }
    const bone = boneOf(joint);
    const long = length(bone);
    if (long < 1e-6 * size) return [];
    // Fingers are thinner than limbs.
    const radius = Math.min(THICKNESS * size, long / 4);
    const quaternion: Quat = bone[1] > -long * (1 - 1e-9) ? [bone[2], 0, -bone[0], long + bone[1]] : NO_ROTATION;
    const geometry = { type: "capsule", radius, height: long + 2 * radius } as const;
    return { name: name(), parent, fields: { translate: scaled(bone, 0.5), rotate: { quaternion }, geometry } };
  });
}
