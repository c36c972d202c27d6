// Decides which joint of a clip's file moves each joint of a model.
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import type { Model } from "../model.js";
import { quote } from "../text.js";
import { findHumanoid, type Humanoid, pairHumanoids } from "./humanoid.js";
import { isOneSkeleton } from "./likeness.js";

/** The model's name for each of the clip's joints. */
export type JointNames = Readonly<Record<string, string>>;

export interface Match {
  /** The source's node for each of the target's that has one. */
  pairs: Map<number, number>;
  isByShape: boolean;
  /** They are given only if both skeletons are humanoids. */
  humanoids?: { source: Humanoid; target: Humanoid };
}

/** Without the rig's own prefix, as in `mixamorig:Hips`, or case, or spacing. */
const loosely = (name: string): string =>
  name
    .replace(/^.*[:|]/, "")
    .replace(/[\s_.-]/g, "")
    .toLowerCase();

function finderOf({ nodes }: Model): (name: string) => number | undefined {
  const exact = new Map(nodes.map(({ name }, index) => [name, index]));
  const loose = new Map(nodes.map(({ name }, index) => [loosely(name), index] as const).reverse());
  return (name) => exact.get(name) ?? loose.get(loosely(name));
}

/** The given names come first, then equal names, and then shape. */
export function matchJoints(source: Model, target: Model, joints: JointNames = {}): Match {
  const [inSource, inTarget] = [finderOf(source), finderOf(target)];
  const given = Object.entries(joints).map(([theirs, ours]) => {
    const [to, from] = [inTarget(ours), inSource(theirs)];
    if (to !== undefined && from !== undefined) return [to, from] as const;
    const [{ file }, name] = from === undefined ? [source, theirs] : [target, ours];
    throw new InputError(`${basename(file)} has no joint ${quote(name)}. "keyray pose" lists a model's names.`);
  });
  const withGiven = (pairs: Iterable<readonly [number, number]>): Map<number, number> =>
    new Map([...[...pairs].filter(([, from]) => given.every(([, taken]) => taken !== from)), ...given]);
  const named = source.nodes.flatMap(({ name }, from) => {
    const to = inTarget(name);
    return to === undefined ? [] : [[to, from] as const];
  });
  const pairs = withGiven(named);
  const [theirs, ours] = [findHumanoid(source), findHumanoid(target)];
  if (!theirs || !ours) return { pairs, isByShape: false };

  const humanoids = { source: theirs, target: ours };
  const shaped = pairHumanoids(theirs, ours);
  // One tool's "LeftShoulder" is another's collar, and unnamed nodes are numbered. So names must bear the shape out.
  const limbs = [...ours.arms, ...ours.legs].flatMap((limb) => limb.joints);
  const isByShape =
    limbs.some((node) => pairs.get(node) !== shaped.get(node) && given.every(([to]) => to !== node)) &&
    !(limbs.every((node) => pairs.has(node)) && isOneSkeleton(source, target, pairs, ours.hips));
  if (!isByShape) return { pairs: withGiven([...shaped, ...named]), isByShape, humanoids };
  const meshes = named.filter(([to]) => target.nodes[to].content);
  return { pairs: withGiven([...meshes, ...shaped]), isByShape, humanoids };
}

/** Says what was matched, in the form that `joints` takes. */
export function describeMatch({ pairs, isByShape }: Match, source: Model, target: Model): string {
  const written = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name));
  const list = [...pairs]
    .filter(([to]) => !target.nodes[to].content && !target.nodes[to].fields.geometry)
    .sort(([, a], [, b]) => a - b)
    .map(([to, from]) => `${written(source.nodes[from].name)}: ${written(target.nodes[to].name)}`);
  return `${basename(source.file)} moves ${basename(target.file)} by ${isByShape ? "shape" : "name"}: {${list.join(", ")}}`;
}
