// A section is a plane that cuts instances open. Rays ignore the surfaces that lie beyond it.

import { exists } from "../../base/kernel/arrays";
import { Blend, Timeline } from "../../base/kernel/timeline";
import { absolute, dot, maxComponent, mix, wOf } from "../../math/kernel/vector";

/** A hit on a cap, the face that a cut leaves, has a primitive from this number up. No mesh has so many triangles. */
export const FIRST_CAP = 1 << 30;
/** A point counts as on a plane if its height above it is under this share of the size of the coordinates involved. */
const PLANE_EPSILON: f32 = 4e-6;

/** This is a section through one frame's shutter. */
@unmanaged
export class Section {
  /** Each record is a plane in world space: a unit normal, and in the fourth lane the offset along it. */
  planes: Timeline<Blend>;
  /** This is the next section up the node tree. It also cuts every instance that this section cuts. */
  parent: Section;
  /** Where solids overlap, their cut faces lie this far behind each other, so that they do not coincide. */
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

/** Whether the section, or an ancestor of it, cuts away the ray's point at `distance`. A face in the plane is kept. */
export function isCutAway(section: Section, origin: v128, direction: v128, distance: f32, time: f32): bool {
  for (; exists(section); section = section.parent) {
    const plane = section.planeAt(time);
    const height = dot(plane, origin) - wOf(plane) + dot(plane, direction) * distance;
    if (height > planeEpsilon(plane, origin, direction, distance)) return true;
  }
  return false;
}

/** Whether the section, or an ancestor of it, moves while the shutter is open. */
export function sectionMoves(section: Section): bool {
  for (; exists(section); section = section.parent) if (section.planes.constant === 0) return true;
  return false;
}

/** At most this many overlapping solids have a cap at one point. */
export const CAP_LAYERS = 4;

/**
 * Numbers a cap (a cut face) as a primitive. `level` counts the sections from the instance's nearest up to the one that
 * made the cap, and `layer` is the cap's place among those of overlapping solids.
 */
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
