// Groups a frame's lights four by four, for the kernel to choose among.
import type { Address } from "../../base/address.js";
import { boxCenter, boxOfPoints } from "../../math/box.js";
import type { Vec3 } from "../../math/types.js";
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

  const shining = lightBounds.flatMap((bounds, light) => (bounds && bounds.power > 0 ? { ...bounds, light } : []));
  if (shining.length === 0) return 0;
  const isFar = ({ center, radius }: Member): boolean => length(center) + radius > FAR / 2;
  const [far, near] = [shining.filter(isFar), shining.filter((member) => !isFar(member))];
  if (far.length === 0 && near.length > 1) return group(near).node ?? 0;
  // Bounds around both far and near lights would say nothing of either.
  const farGroup = far.length > 1 ? [{ ...group(far), center: [0, 0, 0] as const, radius: FAR }] : far;
  return node(shining.length <= 4 ? shining : [...farGroup, ...(near.length > 0 ? [group(near)] : [])]).node ?? 0;
}

function enclosing(members: readonly LightBounds[]): LightBounds {
  const center = boxCenter(boxOfPoints(members.flatMap((member) => member.center)));
  return {
    center,
    radius: Math.max(...members.map((member) => length(subtract(member.center, center)) + member.radius)),
    power: members.reduce((sum, member) => sum + member.power, 0),
  };
}

function halve(members: Member[]): Member[][] {
  const { min, max } = boxOfPoints(members.flatMap((member) => member.center));
  const sides = subtract(max, min);
  const axis = sides.indexOf(Math.max(...sides));
  const sorted = members.toSorted((a, b) => a.center[axis] - b.center[axis]);
  return [sorted.slice(0, sorted.length >> 1), sorted.slice(sorted.length >> 1)];
}
