// Plays one file's clip on another file's joints.
import { basename } from "node:path";
import { decompose } from "../anim/template.js";
import { InputError } from "../base/errors.js";
import { IDENTITY, inverse, product, toRows, transformPoint, transformVector, transposed } from "../math/affine.js";
import { quaternionOf, rotationMatrix } from "../math/rotation.js";
import type { Affine, Vec3 } from "../math/types.js";
import { add, dot, length, scaled, subtract } from "../math/vector.js";
import { fitHumanoid } from "./character/fit-humanoid.js";
import { isSymmetric } from "./character/humanoid.js";
import { haveOtherAxes, isOneSkeleton } from "./character/likeness.js";
import { describeMatch, type JointNames, matchJoints } from "./character/match.js";
import { perform } from "./character/performance.js";
import { restPose } from "./character/skeleton.js";
import type { Model, ModelClip } from "./model.js";
import { quote } from "./text.js";

type Channels = ModelClip["channels"];

const MAX_LISTED = 12;

const PLACING = /^(translate|rotate|scale)$/;

export interface MatchListener {
  warn(message: string): void;
  /** Is told which joints were matched. */
  note?(message: string): void;
}

/** The channels, for the nodes of `target`. */
export function retarget(
  channels: Channels,
  source: Model,
  target: Model,
  joints: JointNames | undefined,
  { warn, note }: MatchListener,
): Channels {
  const match = matchJoints(source, target, joints);
  const { pairs, humanoids } = match;
  const matches: (number | undefined)[] = [];
  for (const [to, from] of pairs) matches[from] = to;
  note?.(describeMatch(match, source, target));
  const placing = channels.filter(({ field, material }) => material === undefined && PLACING.test(field));
  if (
    !humanoids ||
    placing.length === 0 ||
    (!source.isMocap && isOneSkeleton(source, target, pairs, humanoids.target.hips))
  ) {
    if (!humanoids && !source.isMocap && placing.length > 0 && haveOtherAxes(source, target, pairs))
      warn(
        `The joints of ${basename(source.file)} have other axes than those of ${basename(target.file)}, so the clip may look wrong. Export both in the same way.`,
      );
    return copied(channels, source, target, matches, warn);
  }
  if (!source.isMocap && !isSymmetric(humanoids.source))
    warn(
      `${basename(source.file)} was saved in the middle of a move, so the back, head and feet may be turned wrongly. Export it with its skin, or at rest.`,
    );
  const others = channels.filter((each) => !placing.includes(each) && each.material === undefined);
  if (others.some(({ node }) => matches[node] === undefined))
    warn(
      `The clip from ${basename(source.file)} also changes meshes, lights or cameras that match nothing in ${basename(target.file)}.`,
    );
  return [
    ...fitHumanoid(perform(source, placing), target, pairs, humanoids.source, humanoids.target),
    ...others.flatMap((each) => {
      const node = matches[each.node];
      return node === undefined ? [] : { ...each, node };
    }),
  ];
}

/** Hands each channel to the node that matches its own. Those that match nothing are listed. */
function copied(
  channels: Channels,
  source: Model,
  target: Model,
  matches: readonly (number | undefined)[],
  warn: (message: string) => void,
): Channels {
  const ofNodes = channels.filter(({ material }) => material === undefined);
  const kept = ofNodes.filter(({ node }) => matches[node] !== undefined);
  const lost = [...new Set(ofNodes.filter(({ node }) => matches[node] === undefined).map(({ node }) => node))];
  if (lost.length > 0) {
    const names = lost.slice(0, MAX_LISTED).map((node) => quote(source.nodes[node].name));
    const list = names.join(", ") + (lost.length > names.length ? ` and ${lost.length - names.length} more` : "");
    const files = `${basename(source.file)} match nothing in ${basename(target.file)}`;
    if (kept.length === 0)
      throw new InputError(
        `The joints of ${files}: ${list}. Pair them in "joints". "keyray pose" lists a model's names.`,
      );
    warn(`Some joints of ${files}, and are skipped: ${list}.`);
  }
  const convert = source.isMocap ? mocapFitter(source, target, matches) : undefined;
  return kept.map((channel) => ({
    ...channel,
    node: matches[channel.node] ?? 0,
    values: convert?.(channel) ?? channel.values,
  }));
}

/**
 * A capture's joints have no rotation at rest, and its lengths are in its own units. A model's joints may each have axes
 * of their own. Then the capture's bones lie as the model's do in the model's space, and its rotations are turned to suit.
 */
function mocapFitter(
  source: Model,
  target: Model,
  matches: readonly (number | undefined)[],
): (channel: Channels[number]) => Float64Array {
  const rests = restPose(target);
  const offsets = source.nodes.map(({ fields }): Vec3 => fields.translate ?? [0, 0, 0]);
  const fit = { own: 0, model: 0, ownLength: 0, modelLength: 0, sourceLength: 0 };
  for (const [i, { parent, fields }] of source.nodes.entries()) {
    const rest = rests[matches[i] ?? -1];
    if (!rest || fields.geometry || parent === undefined || matches[parent] === undefined) continue;
    const bone = transformVector(rest.parentWorld, rest.translate);
    fit.own += dot(offsets[i], rest.translate) / (length(rest.translate) || 1);
    fit.model += dot(offsets[i], bone) / (length(bone) || 1);
    fit.ownLength += length(rest.translate);
    fit.modelLength += length(bone);
    fit.sourceLength += length(offsets[i]);
  }
  const isInModelSpace = fit.model >= fit.own;
  const size = (isInModelSpace ? fit.modelLength : fit.ownLength) / fit.sourceLength;
  const factor = size > 0 && Number.isFinite(size) ? size : 1;
  const orientation = (m: Affine): Affine =>
    isInModelSpace ? rotationMatrix(decompose(toRows(m)).rotation) : IDENTITY;

  return ({ node, field, values }) => {
    const { translate, world, parentWorld } = rests[matches[node] ?? 0];
    const [before, after] = [transposed(orientation(parentWorld)), orientation(world)];
    const intoParent = (isInModelSpace && inverse(parentWorld)) || IDENTITY;
    const convert = ([x, y, z, w]: readonly number[]): readonly number[] => {
      if (field === "rotate") return quaternionOf(product(before, rotationMatrix([x, y, z, w]), after));
      if (source.nodes[node].parent === undefined) return transformPoint(intoParent, scaled([x, y, z], factor));
      return add(translate, transformVector(intoParent, scaled(subtract([x, y, z], offsets[node]), factor)));
    };
    const width = field === "rotate" ? 4 : 3;
    const converted = new Float64Array(values.length);
    for (let at = 0; at < values.length; at += width) {
      converted.set(convert([values[at], values[at + 1], values[at + 2], values[at + 3]]), at);
    }
    return converted;
  };
}
