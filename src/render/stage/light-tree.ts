// Groups a frame's lights four by four, for the kernel to choose among.
import type { Address } from "../../base/address.js";
import { boxCenter } from "../../math/box.js";
import type { Box, Vec3 } from "../../math/types.js";
import { length, scaled, subtract } from "../../math/vector.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";

/** Where a light or a group of them is, roughly, and the irradiance that it gives at distance 1. */
export interface LightBounds {
  center: Vec3;
  radius: number;
  power: number;
}

interface Member extends LightBounds {
  light?: number;
  node?: Address<kernel.LightTreeNode>;
}

const FAR = 1e9;
/** More lights than this are not sorted to be halved, since a frame may have a million sparks. */
const MOST_SORTED = 64;

/** A sun or a panorama, as a source so far away that no scene's size matters. `spread` is the sine of its radius. */
export function farLightBounds(toward: Vec3, spread: number, irradiance: number): LightBounds {
  return { center: scaled(toward, FAR), radius: FAR * spread, power: irradiance * FAR * FAR };
}

/** `lightBounds` are in the order of `lights`. Those that are dark are left out; if all are, there is no tree. */
export function uploadLightTree(
  arena: RenderArena,
  lights: Address<kernel.Records<kernel.Light>>,
  lightBounds: readonly (LightBounds | undefined)[],
): Address<kernel.LightTreeNode> {
  const { exports } = arena;

  function node(members: Member[]): Member {
    const address = exports.newLightTreeNode(arena.address);
    for (const { center, radius, power, light, node = 0 } of members) {
      exports.boundMember(address, ...center, radius, power);
      if (light === undefined) exports.addNodeTo(address, node);
      else exports.addLightTo(address, lights, light);
    }
    return { ...enclosing(members), node: address };
  }

  function group(members: Member[]): Member {
    if (members.length === 1) return members[0];
    return node(members.length <= 4 ? members : halve(members).flatMap(halve).map(group));
  }

  const shining: Member[] = [];
  lightBounds.forEach((bounds, light) => {
    if (bounds && bounds.power > 0)
      shining.push({ center: bounds.center, radius: bounds.radius, power: bounds.power, light });
  });
  if (shining.length === 0) return 0;
  const isFar = ({ center, radius }: Member): boolean => length(center) + radius > FAR / 2;
  const [far, near] = [shining.filter(isFar), shining.filter((member) => !isFar(member))];
  if (far.length === 0 && near.length > 1) return group(near).node ?? 0;
  // Bounds around both far and near lights would say nothing of either.
  const farGroup = far.length > 1 ? [{ ...group(far), center: [0, 0, 0] as const, radius: FAR }] : far;
  return node(shining.length <= 4 ? shining : [...farGroup, ...(near.length > 0 ? [group(near)] : [])]).node ?? 0;
}

function enclosing(members: readonly LightBounds[]): LightBounds {
  const center = boxCenter(boxOfCenters(members));
  return {
    center,
    radius: Math.max(...members.map((member) => length(subtract(member.center, center)) + member.radius)),
    power: members.reduce((sum, member) => sum + member.power, 0),
  };
}

function halve(members: Member[]): Member[][] {
  const { min, max } = boxOfCenters(members);
  const sides = subtract(max, min);
  const axis = sides.indexOf(Math.max(...sides));
  const sorted =
    members.length > MOST_SORTED
      ? aboutMedian(members, axis)
      : members.toSorted((a, b) => a.center[axis] - b.center[axis]);
  return [sorted.slice(0, sorted.length >> 1), sorted.slice(sorted.length >> 1)];
}

/** Reorders the members so that none of the first half is farther along an axis than any of the second (quickselect). */
function aboutMedian(members: Member[], axis: number): Member[] {
  const middle = members.length >> 1;
  for (let low = 0, high = members.length - 1; low < high; ) {
    const pivot = members[middle].center[axis];
    let [left, right] = [low, high];
    while (left <= right) {
      while (members[left].center[axis] < pivot) left++;
      while (members[right].center[axis] > pivot) right--;
      if (left > right) break;
      const held = members[left];
      members[left++] = members[right];
      members[right--] = held;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
  return members;
}

function boxOfCenters(members: readonly LightBounds[]): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const { center } of members) {
    for (let axis = 0; axis < 3; axis++) {
      if (center[axis] < min[axis]) min[axis] = center[axis];
      if (center[axis] > max[axis]) max[axis] = center[axis];
    }
  }
  return { min, max };
}
