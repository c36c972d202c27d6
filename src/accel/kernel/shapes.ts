// This file intersects rays with analytic shapes, in the shapes' own space. The solids are convex, so a ray is inside
// one over a single span of distances, from where it enters to where it leaves.

import { instrumented } from "../../base/kernel/build";
import {
  absolute,
  allX,
  allY,
  allZ,
  along,
  dot,
  fastMax,
  fastMin,
  maxComponent,
  maxLanes,
  minComponent,
  minLanes,
  minus,
  negated,
  over,
  plus,
  splat,
  square,
  times,
  vector,
  xOf,
  yOf,
} from "../../math/kernel/vector";
import { BOX, CONE, CYLINDER, Piece, PLANE, SPHERE } from "./instance";
import { Ray } from "./ray";

/** Intersects the ray, which must be in the shape's space, with the shape. Returns true if that is its new best hit. */
export function intersectShape(ray: Ray, piece: Piece): bool {
  return offerSpan(ray, piece, shapeSpan(ray, piece));
}

/**
 * Returns a vector whose first lane is the distance at which the ray enters a shape, and whose second lane is the
 * distance at which it leaves. The ray must be in the shape's space.
 */
export function shapeSpan(ray: Ray, piece: Piece): v128 {
  const kind = piece.kind;
  if (kind === PLANE) return planeSpan(ray, piece);
  if (instrumented()) ray.objectTests++;
  const halfSize = piece.instance.halfSize;
  if (kind === BOX) return boxSpan(ray.localOrigin, ray.localDirection, halfSize);
  return roundSpan(kind, ray.localOrigin, ray.localDirection, halfSize);
}

export function planeSpan(ray: Ray, piece: Piece): v128 {
  if (instrumented()) ray.objectTests++;
  const distance = allY(over(negated(ray.localOrigin), ray.localDirection));
  const within = f32x4.le(
    absolute(plus(ray.localOrigin, times(ray.localDirection, distance))),
    piece.instance.halfSize,
  );
  // A miss sets all the bits of both distances, which makes them NaN, so every later comparison rejects them.
  return v128.or(distance, v128.not(v128.and(allX(within), allZ(within))));
}

/**
 * Whether the ray enters or leaves a shape between `ray.near` and `ray.distance`. The first two lanes of `inside` are
 * the distances of entry and exit. This test has no branch. If it returns false, `offerSpan` would find no hit.
 */
export function mayHitSpan(ray: Ray, inside: v128): bool {
  const inRange = v128.and(f32x4.ge(inside, splat(ray.near)), f32x4.le(inside, splat(ray.distance)));
  return (i32x4.bitmask(v128.and(inRange, f32x4.le(allX(inside), allY(inside)))) & 3) !== 0;
}

export function offerSpan(ray: Ray, piece: Piece, inside: v128): bool {
  if (!(entryOf(inside) <= exitOf(inside))) return false;
  const isPlane = piece.kind === PLANE;
  if (!ray.offer(entryOf(inside), piece, 0) && (isPlane || !ray.offer(exitOf(inside), piece, 1))) return false;
  const point = along(ray.localOrigin, ray.localDirection, ray.distance);
  ray.localPoint = isPlane ? f32x4.replace_lane(point, 1, 0) : point;
  return true;
}

// A span is a range of distances along the ray. It is empty unless its entry is at or before its exit.
function span(entry: f32, exit: f32): v128 {
  return f32x4.replace_lane(f32x4.splat(entry), 1, exit);
}

function entryOf(range: v128): f32 {
  return xOf(range);
}

function exitOf(range: v128): f32 {
  return yOf(range);
}

function nowhere(): v128 {
  return span(Infinity, -Infinity);
}

function overlap(a: v128, b: v128): v128 {
  return span(fastMax(entryOf(a), entryOf(b)), fastMin(exitOf(a), exitOf(b)));
}

/**
 * Returns the range of distances in which a ray is inside a convex solid, given its ranges in two parts of the solid.
 * Either range may be empty.
 */
function join(a: v128, b: v128): v128 {
  const first = v128.bitselect(a, nowhere(), f32x4.le(allX(a), allY(a)));
  const second = v128.bitselect(b, nowhere(), f32x4.le(allX(b), allY(b)));
  return v128.shuffle<f32>(minLanes(first, second), maxLanes(first, second), 0, 5, 0, 0);
}

function boxSpan(origin: v128, direction: v128, halfSize: v128): v128 {
  const first = over(minus(negated(halfSize), origin), direction);
  const second = over(minus(halfSize, origin), direction);
  return span(maxComponent(minLanes(first, second)), minComponent(maxLanes(first, second)));
}

function slabSpan(origin: v128, direction: v128, halfHeight: f32): v128 {
  if (yOf(direction) === 0) return abs(yOf(origin)) <= halfHeight ? span(-Infinity, Infinity) : nowhere();
  const first = (-halfHeight - yOf(origin)) / yOf(direction);
  const second = (halfHeight - yOf(origin)) / yOf(direction);
  return span(fastMin(first, second), fastMax(first, second));
}

function roundSpan(kind: i32, origin: v128, direction: v128, halfSize: v128): v128 {
  const radius = xOf(halfSize);
  if (kind === SPHERE) return ballSpan(origin, direction, radius);
  if (kind === CYLINDER) return cylinderSpan(origin, direction, radius, yOf(halfSize));
  if (kind === CONE) return coneSpan(origin, direction, radius, yOf(halfSize));
  const toCap = vector(0, yOf(halfSize) - radius, 0);
  const caps = join(
    ballSpan(minus(origin, toCap), direction, radius),
    ballSpan(plus(origin, toCap), direction, radius),
  );
  return join(caps, cylinderSpan(origin, direction, radius, yOf(toCap)));
}

/**
 * Returns the distances at which the ray enters and leaves a sphere. They are computed from the ray's nearest point to
 * the centre, which stays precise for a small, distant sphere (Haines et al., Ray Tracing Gems, ch. 7).
 */
function ballSpan(origin: v128, direction: v128, radius: f32): v128 {
  const speedSquared = dot(direction, direction);
  const middle = -dot(origin, direction) / speedSquared;
  const nearest = along(origin, direction, middle);
  const room = square(radius) - dot(nearest, nearest);
  // If the ray misses, the root is NaN, and so are both distances, which callers take as no hit.
  const half = Mathf.sqrt(room / speedSquared);
  return span(middle - half, middle + half);
}

function cylinderSpan(origin: v128, direction: v128, radius: f32, halfHeight: f32): v128 {
  const flatOrigin = f32x4.replace_lane(origin, 1, 0);
  const flatDirection = f32x4.replace_lane(direction, 1, 0);
  const slab = slabSpan(origin, direction, halfHeight);
  if (dot(flatDirection, flatDirection) > 0) return overlap(ballSpan(flatOrigin, flatDirection, radius), slab);
  return dot(flatOrigin, flatOrigin) <= square(radius) ? slab : nowhere();
}

/**
 * Returns the distances at which the ray enters and leaves a cone whose tip points up. The equation describes a double
 * cone, so the result is clipped to the heights between base and tip.
 */
function coneSpan(origin: v128, direction: v128, radius: f32, halfHeight: f32): v128 {
  const middle = -dot(origin, direction) / dot(direction, direction);
  const fromTip = minus(along(origin, direction, middle), vector(0, halfHeight, 0));
  const weights = vector(1, -square(radius / (2 * halfHeight)), 1);
  const a = dot(times(direction, weights), direction);
  const b = dot(times(direction, weights), fromTip);
  const c = dot(times(fromTip, weights), fromTip);
  const discriminant = b * b - a * c;
  if (a > 0 && discriminant < 0) return nowhere();
  const q = -(b + copysign(Mathf.sqrt(fastMax(discriminant, 0)), b));
  const first = middle + (q === 0 ? 0 : fastMin(c / q, q / a));
  const second = middle + (q === 0 ? 0 : fastMax(c / q, q / a));
  const slab = slabSpan(origin, direction, halfHeight);
  if (a >= 0) return overlap(span(first, second), slab);
  return overlap(yOf(direction) < 0 ? span(second, Infinity) : span(-Infinity, first), slab);
}
