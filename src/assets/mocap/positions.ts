// The format does not say whether a position channel replaces a joint's OFFSET or adds to it. Blender replaces, and most
// files expect that. The others give themselves away by positions that are near zero where the offsets are not.
import type { Vec3 } from "../../math/types.js";
import type { Mocap, MocapJoint } from "./parse-mocap.js";

/** Gives a joint's place in its parent in a frame. An axis that has no channel keeps its offset. */
export type PositionReader = (joint: MocapJoint, frame: Float64Array | undefined) => Vec3;

export function positionReader({ joints, frames }: Mocap): PositionReader {
  const bones = joints.filter(({ parent }) => parent !== undefined);
  const bonesAdd = areNearZero(bones, frames.slice(0, 1));
  // A root may start on the floor, so it must also stay low. It travels, so only its height counts in later frames.
  const rootAdds = (root: MocapJoint): boolean =>
    bonesAdd !== false && areNearZero([root], frames.slice(0, 1)) === true && areNearZero([root], frames, 1) !== false;
  const adding = new Set(joints.filter((joint) => (joint.parent === undefined ? rootAdds(joint) : bonesAdd)));
  return (joint, frame) => {
    const position: [number, number, number] = [...joint.offset];
    for (const { kind, axis, column } of joint.channels) {
      if (kind === "position" && frame) position[axis] = frame[column] + (adding.has(joint) ? position[axis] : 0);
    }
    return position;
  };
}

/** Compares the positions with the offsets. It returns undefined if those are zero, since both readings then agree. */
function areNearZero(joints: MocapJoint[], frames: Float64Array[], onlyAxis?: number): boolean | undefined {
  let [positions, offsets] = [0, 0];
  for (const { channels, offset } of joints) {
    for (const { kind, axis, column } of channels) {
      if (kind !== "position" || axis !== (onlyAxis ?? axis)) continue;
      for (const frame of frames) positions += Math.abs(frame[column]);
      offsets += frames.length * Math.abs(offset[axis]);
    }
  }
  return offsets > 0 ? positions < offsets / 4 : undefined;
}
