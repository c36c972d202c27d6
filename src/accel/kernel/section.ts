// A section is a plane that cuts instances open. Rays ignore the surfaces that lie beyond it.

import { exists } from "../../base/kernel/arrays";
import { Blend, Timeline } from "../../base/kernel/timeline";
import { absolute, dot, maxComponent, mix, wOf } from "../../math/kernel/vector";

/**
 * A hit on a cap (the face left where a plane cuts a solid) has a primitive number of at least this. No triangle does.
 */
export const FIRST_CAP = 1 << 30;
/** A point counts as on a plane if its height above it is under this share of the size of the coordinates involved. */
const PLANE_EPSILON: f32 = 4e-6;

/** A section is a cutting plane. This record holds its positions while one frame's shutter is open. */
@unmanaged
export class Section {
  /**
   * This holds the plane through time, in world space. The first three lanes of each value are its unit normal, and the
   * fourth is its signed distance from the origin along that normal.
   */
  planes: Timeline<Blend>;
  /**
   * This is the cutting plane of the next ancestor in the scene graph that has one. That plane also cuts every instance
   * that this one cuts.
   */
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

/** Where solids overlap at a point on a cutting plane, at most this many of them get a cut face (a cap) there. */
export const CAP_LAYERS = 4;

/**
 * Returns the primitive number that stands for a cap (a cut face). `level` is how many `parent` links lead from the
 * instance's own `Section` to the one that made the cut. `layer` is the cap's place, from 0 at the front, among the
 * caps of solids that overlap there.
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

/**
 * Returns the cutting plane that made the cut face `primitive`, given the instance's own `Section`, `nearest`. Returns
 * none if the chain of parents is too short.
 */
export function sectionOfCap(nearest: Section, primitive: i32): Section {
  for (let level = levelOfCap(primitive); level > 0 && exists(nearest); level--) nearest = nearest.parent;
  return nearest;
}
