// A cap is the face that a section (a cutting plane) leaves on a solid. It has no geometry: a ray hits it if it crosses
// the plane at a point inside the solid. Caps are found after the accelerator's search, so they are the same in every
// accelerator.

import { Arena, create } from "../../base/kernel/arena";
import { exists, newRecords, Records } from "../../base/kernel/arrays";
import { Blend, Timeline } from "../../base/kernel/timeline";
import {
  absolute,
  along,
  axesOf,
  dot,
  fastMax,
  fastMin,
  maxLanes,
  minLanes,
  minus,
  mix,
  wOf,
} from "../../math/kernel/vector";
import { Box, clear } from "./box";
import { InsideTester } from "./inside";
import { Piece } from "./instance";
import { Ray, wantsAny } from "./ray";
import { CAP_LAYERS, capPrimitive, layerOfCap, planeEpsilon, Section, sectionOfCap } from "./section";

/** This is a solid that a cutting plane may pass through. Its box bounds it for as long as the shutter is open. */
@unmanaged
class CutSolid extends Box {
  pieces: Timeline<Piece>;
  level: i32;
}

/** This lists the solids that one section (a cutting plane) may cut in one frame. Its box encloses them all. */
@unmanaged
export class Caps extends Box {
  section: Section;
  /** The smallest solids come first. Where solids overlap, the smallest one's cut face is in front, so it shows. */
  solids: Records<CutSolid>;
  count: i32;
  /** This is the list for the frame's next cutting plane, or none after the last. */
  next: Caps;
}

/**
 * Tests the ray against the caps (the cut faces that a frame's cutting planes leave on solids), and keeps any best hit.
 */
export function offerCaps<Search>(first: Caps, ray: Ray, tester: InsideTester): void {
  for (let caps = first; exists(caps) && !(wantsAny<Search>() && ray.hasHit()); caps = caps.next) {
    offerSectionsCaps(caps, ray, tester);
  }
}

function offerSectionsCaps(caps: Caps, ray: Ray, tester: InsideTester): void {
  const plane = caps.section.planeAt(ray.time);
  const front = distanceToPlane(ray, plane, 0);
  const back = distanceToPlane(ray, plane, caps.section.layerGap * <f32>CAP_LAYERS);
  if (!(fastMax(front, back) >= ray.near && fastMin(front, back) <= ray.distance)) return;
  // The point that is tested for being inside a solid is moved slightly along the plane's normal, to the side that is
  // cut away. So a solid whose own face lies in the plane gets no cut face on top of that face.
  const lift: f32 = 0.5 * planeEpsilon(plane, ray.origin, ray.direction, front);
  const point = along(along(ray.origin, ray.direction, front), plane, lift);
  if (!holds(caps, point)) return;
  for (let i = 0, layer = 0; i < caps.count && layer < CAP_LAYERS; i++) {
    const solid = caps.solids.at(i);
    if (!holds(solid, point)) continue;
    const piece = solid.pieces.at(ray.time);
    if (!exists(piece.instance) || !tester.isInside(piece, point, ray.time)) continue;
    if (offerCap(ray, piece, capPrimitive(solid.level, layer++)) && front <= back) return;
  }
}

/**
 * Records a cut face as the ray's hit, and returns true, if it is the nearest so far. The caller must know that the ray
 * crosses the face. `primitive` comes from `capPrimitive`, and says which cutting plane made the face.
 */
export function offerCap(ray: Ray, piece: Piece, primitive: i32): bool {
  const section = sectionOfCap(piece.section, primitive);
  if (!exists(section)) return false;
  const plane = section.planeAt(ray.time);
  const depth = section.layerGap * <f32>layerOfCap(primitive);
  if (!ray.offer(distanceToPlane(ray, plane, depth), piece, primitive)) return false;
  // The hit point is projected onto the cut face's plane, or rounding could start the next ray on the wrong side.
  const point = along(ray.origin, ray.direction, ray.distance);
  ray.localPoint = along(point, plane, (wOf(plane) - depth - dot(plane, point)) / dot(plane, plane));
  return true;
}

function distanceToPlane(ray: Ray, plane: v128, depth: f32): f32 {
  return (wOf(plane) - depth - dot(plane, ray.origin)) / dot(plane, ray.direction);
}

function holds(box: Box, point: v128): bool {
  return axesOf(v128.and(f32x4.ge(point, box.lower), f32x4.le(point, box.upper))) === 7;
}

export function newSection(arena: Arena, parent: Section, planes: Timeline<Blend>, layerGap: f32): Section {
  const section = create<Section>(arena);
  section.parent = parent;
  section.planes = planes;
  section.layerGap = layerGap;
  return section;
}

/**
 * Stores `section` in all of one instance's `pieces` (the segments of its motion in one frame). It must be the cutting
 * plane of the instance's nearest ancestor that has one. Higher ancestors' planes are reached by `section.parent`.
 */
export function cutPieces(pieces: Timeline<Piece>, section: Section): void {
  for (let i = 0; i < pieces.count; i++) pieces.segments.at(i).section = section;
}

export function newCaps(arena: Arena, section: Section, capacity: i32, next: Caps): Caps {
  const caps = create<Caps>(arena);
  clear<Box>(caps);
  caps.section = section;
  caps.solids = newRecords<CutSolid>(arena, capacity);
  caps.next = next;
  return caps;
}

/**
 * Adds a solid to the list in `caps`, unless the cutting plane misses its box all the time that the shutter is open.
 * `pieces` are the segments of the solid's motion, and their bounds must already be set.
 */
export function addCutSolid(caps: Caps, pieces: Timeline<Piece>, level: i32): void {
  const solid = caps.solids.at(caps.count);
  solid.pieces = pieces;
  solid.level = level;
  clear<Box>(solid);
  for (let i = 0; i < pieces.count; i++) {
    const piece = pieces.segments.at(i);
    if (!exists(piece.instance)) continue;
    solid.lower = minLanes(solid.lower, minLanes(piece.lower, piece.endLower));
    solid.upper = maxLanes(solid.upper, maxLanes(piece.upper, piece.endUpper));
  }
  if (!mayCross(caps.section.planes, solid)) return;
  caps.lower = minLanes(caps.lower, solid.lower);
  caps.upper = maxLanes(caps.upper, solid.upper);
  caps.count++;
}

function mayCross(planes: Timeline<Blend>, box: Box): bool {
  const center = mix(box.lower, box.upper, 0.5);
  let lowest: f32 = Infinity;
  let highest: f32 = -Infinity;
  for (let i = 0; i < planes.endCount(); i++) {
    const plane = v128.load(planes.endAt(i));
    const height = dot(plane, center) - wOf(plane);
    const reach = dot(absolute(plane), minus(box.upper, center));
    lowest = fastMin(lowest, height - reach);
    highest = fastMax(highest, height + reach);
  }
  return lowest <= 0 && highest >= 0;
}
