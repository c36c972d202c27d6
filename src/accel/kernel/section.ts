// A section is a plane that cuts instances open. Rays ignore the surfaces that lie beyond it.

import { exists } from "../../base/kernel/arrays";
import { Blend, Timeline } from "../../base/kernel/timeline";
import { absolute, dot, maxComponent, mix, wOf } from "../../math/kernel/vector";

/** A hit on a cap has a primitive from this number up, which no mesh has triangles enough to reach. */
export const FIRST_CAP = 1 << 30;
/** A point is within rounding of a plane if it is nearer than this share of the numbers that went into it. */
const PLANE_EPSILON: f32 = 4e-6;

/** This is a section through one frame's shutter. */
@unmanaged
export class Section {
  /** Each record is a plane in world space: a unit normal, and in the fourth lane the offset along it. */
  planes: Timeline<Blend>;
  /** The next section up the node tree, which cuts all that this one does. */
  parent: Section;
  /** The caps of solids that overlap lie this far behind each other. */
  layerGap: f32;

  planeAt(time: f32): v128 {
    const blend = this.planes.at(time);
    return mix(v128.load(blend.start), v128.load(blend.end), (time - blend.from) * blend.rate);
  }
}

/** Returns the height above the plane within which a ray's point cannot be told from one that is on it. */
export function planeEpsilon(plane: v128, origin: v128, direction: v128, distance: f32): f32 {
  const travel = maxComponent(absolute(direction)) * abs(distance);
  return PLANE_EPSILON * (maxComponent(absolute(origin)) + travel + abs(wOf(plane)));
}

/** Whether this section, or one above it, removes a point of a ray. A face that lies in the plane is kept. */
export function isCutAway(section: Section, origin: v128, direction: v128, distance: f32, time: f32): bool {
  for (; exists(section); section = section.parent) {
    const plane = section.planeAt(time);
    const height = dot(plane, origin) - wOf(plane) + dot(plane, direction) * distance;
    if (height > planeEpsilon(plane, origin, direction, distance)) return true;
  }
  return false;
}

/** Whether this section, or one above it, moves while the shutter is open. */
export function sectionMoves(section: Section): bool {
  for (; exists(section); section = section.parent) if (section.planes.constant === 0) return true;
  return false;
}

/** At most this many overlapping solids have a cap at one point. */
export const CAP_LAYERS = 4;

/** `level` counts the sections between the instance's nearest and the one that made the cap. */
export function capPrimitive(level: i32, layer: i32): i32 {
  return FIRST_CAP + level * CAP_LAYERS + layer;
}

export function levelOfCap(primitive: i32): i32 {
  return (primitive - FIRST_CAP) / CAP_LAYERS;
}

export function layerOfCap(primitive: i32): i32 {
  return (primitive - FIRST_CAP) % CAP_LAYERS;
}

/** Returns the section that made a cap, or none if the instance has no such section. */
export function sectionOfCap(nearest: Section, primitive: i32): Section {
  for (let level = levelOfCap(primitive); level > 0 && exists(nearest); level--) nearest = nearest.parent;
  return nearest;
}
