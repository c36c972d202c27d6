// Motion capture as a model: its joints, its one clip, and a stick figure to show them.
import { basename, extname } from "node:path";
import { identity, multiply } from "../../math/affine.js";
import { NO_ROTATION, quaternionOf, writeTurned } from "../../math/rotation.js";
import type { Quat, Vec3 } from "../../math/types.js";
import { RADIANS_PER_DEGREE } from "../../math/vector.js";
import { stickFigure } from "../character/stick-figure.js";
import type { Model, ModelClip, ModelNode } from "../model.js";
import { type ReadContext, readBytes } from "../reading.js";
import { decodeText, withoutEndMark } from "../text.js";
import { nodeName, UniqueNames } from "../unique-names.js";
import { type Mocap, type MocapJoint, parseMocap } from "./parse-mocap.js";
import { type PositionReader, positionReader } from "./positions.js";

export async function readMocap(file: string, { files, warn }: ReadContext): Promise<Model> {
  const text = decodeText(withoutEndMark(await readBytes(files, file)));
  const mocap = parseMocap(file, text, (message, line) => warn({ message, location: { file, line } }));
  const unique = new UniqueNames();
  const nodes: ModelNode[] = [];
  for (const { name, parent, offset } of mocap.joints) {
    const wanted = name === undefined ? `${nodes[parent ?? 0].name}_end` : nodeName(name) || "joint";
    nodes.push({ name: unique.claim(wanted), parent, fields: { translate: offset } });
  }
  const times = Float64Array.from(mocap.frames, (_, frame) => frame * exactFrameTime(mocap.frameTime));
  const positionIn = positionReader(mocap);
  const channels =
    times.length === 0 ? [] : mocap.joints.flatMap((joint, node) => channelsOf(mocap, joint, node, times, positionIn));
  const joints = [...nodes.keys()];
  // Each bone is drawn as long as it is in the first frame.
  const boneOf = (joint: number): Vec3 => positionIn(mocap.joints[joint], mocap.frames[0]);
  return {
    file,
    nodes: nodes.concat(stickFigure(nodes, joints, unique, boneOf)),
    joints,
    materials: [],
    clips: channels.length > 0 ? [{ name: basename(file, extname(file)).normalize(), channels }] : [],
    isMocap: true,
  };
}

/** Snaps a rounded frame time to a whole rate, so that 0.033333 stands for a thirtieth of a second. */
function exactFrameTime(written: number): number {
  const rate = Math.round(1 / written);
  return Math.abs(rate * written - 1) < 1e-4 ? 1 / rate : written;
}

function channelsOf(
  { frames }: Mocap,
  joint: MocapJoint,
  node: number,
  times: Float64Array,
  positionIn: PositionReader,
): ModelClip["channels"] {
  const parts = [
    { kind: "position", field: "translate", valueIn: positionIn },
    { kind: "rotation", field: "rotate", valueIn: rotationIn },
  ] as const;
  return parts
    .filter(({ kind }) => joint.channels.some((channel) => channel.kind === kind))
    .map(({ field, valueIn }) => {
      const values = Float64Array.from(frames.flatMap((frame) => valueIn(joint, frame)));
      return { node, field, interpolation: "linear", times, values };
    });
}

const [rotation, turn] = [identity(), identity()];

/** The channels multiply in the order written, so the last acts first. */
function rotationIn({ channels }: MocapJoint, frame: Float64Array): Quat {
  writeTurned(rotation, NO_ROTATION, 0, 0, 0, 0);
  for (const { kind, axis, column } of channels) {
    if (kind !== "rotation") continue;
    const about = (each: number): number => (each === axis ? frame[column] * RADIANS_PER_DEGREE : 0);
    writeTurned(turn, NO_ROTATION, 0, about(0), about(1), about(2));
    multiply(rotation, rotation, turn);
  }
  return quaternionOf(rotation);
}
