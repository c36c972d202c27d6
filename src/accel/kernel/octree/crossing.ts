// This file tests whether an object's surface crosses a voxel, since a voxel wholly inside a solid need not list that
// solid. The tests may report a crossing where there is none, which slows tracing but changes no hit.

import { Transform } from "../../../math/kernel/transform";
import {
  absolute,
  axesOf,
  combine,
  cross,
  dot,
  fastMax,
  maxLanes,
  minLanes,
  minus,
  negated,
  plus,
  splat,
  square,
  sumOf,
  times,
  vector,
  xOf,
  yOf,
  yzx,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { BOX, CAPSULE, CONE, Instance, PLANE, SPHERE, StillPiece } from "../instance";

/**
 * A voxel wholly inside a cone does not list the cone. For that test the cone is narrowed by this share of its base's
 * radius, since hits near its tip are computed least exactly.
 */
const CONE_SKIN: f32 = 0.01;

// Only the main thread builds trees, so one scratch matrix at a fixed address is enough.
const worldFromObject = changetype<Transform>(memory.data(offsetof<Transform>(), 16));

/**
 * Whether the surface of a triangle or shape may cross the voxel. The caller has already found that the voxel overlaps
 * that triangle's or shape's bounding box.
 */
export function surfaceCrosses(piece: StillPiece, primitive: i32, center: v128, halfSide: f32): bool {
  if (!piece.isMesh()) return shapeCrosses(piece, center, halfSide);
  const mesh = piece.instance.mesh;
  piece.writeTransform(0, worldFromObject);
  const a = minus(worldFromObject.point(mesh.positions.get(mesh.vertexOf(primitive, 0))), center);
  const b = minus(worldFromObject.point(mesh.positions.get(mesh.vertexOf(primitive, 1))), center);
  const c = minus(worldFromObject.point(mesh.positions.get(mesh.vertexOf(primitive, 2))), center);
  if (planeSeparates(a, b, c, halfSide)) return false;
  return !(edgeSeparates(a, b, c, halfSide) || edgeSeparates(b, c, a, halfSide) || edgeSeparates(c, a, b, halfSide));
}

// These tests of separating axes follow Akenine-Möller, "Fast 3D Triangle-Box Overlap Testing" (2001). The voxel is at
// the origin.

/**
 * Whether the triangle's normal is an axis that separates it from the voxel. All three corners are projected, so the
 * answer is safe even for a thin triangle whose normal is inexact.
 */
function planeSeparates(a: v128, b: v128, c: v128, halfSide: f32): bool {
  const normal = cross(minus(b, a), minus(c, a));
  const heights = vector(dot(normal, a), dot(normal, b), dot(normal, c));
  const reach = splat(halfSide * sumOf(absolute(normal)));
  return axesOf(f32x4.gt(heights, reach)) === 7 || axesOf(f32x4.lt(heights, negated(reach))) === 7;
}

/** Whether any of three axes separates triangle and voxel: the cross products of edge `ab` with the x, y and z axes. */
function edgeSeparates(a: v128, b: v128, c: v128, halfSide: f32): bool {
  const edge = minus(b, a);
  const ofEdge = cross(edge, a);
  const ofCorner = cross(edge, c);
  const reach = times(plus(yzx(absolute(edge)), yzx(yzx(absolute(edge)))), splat(halfSide));
  const isAbove = f32x4.gt(minLanes(ofEdge, ofCorner), reach);
  return axesOf(v128.or(isAbove, f32x4.lt(maxLanes(ofEdge, ofCorner), negated(reach)))) !== 0;
}

/**
 * Whether a shape's surface may cross the voxel. It tests the axis-aligned box around the voxel in the shape's space.
 */
function shapeCrosses(piece: StillPiece, center: v128, halfSide: f32): bool {
  const instance = piece.instance;
  const middle = combine(piece.inverseX, piece.inverseY, piece.inverseZ, minus(center, piece.origin));
  const reach = combine(absolute(piece.inverseX), absolute(piece.inverseY), absolute(piece.inverseZ), splat(halfSide));
  const nearest = maxLanes(minus(absolute(middle), reach), zero());
  const farthest = plus(absolute(middle), reach);
  if (axesOf(f32x4.gt(nearest, instance.halfSize)) !== 0) return false;
  if (instance.kind === PLANE) return true;
  const isWithinBox = axesOf(f32x4.lt(farthest, instance.halfSize)) === 7;
  if (instance.kind === BOX) return !isWithinBox;

  const radius = xOf(instance.halfSize);
  if (squaredFromCore(instance, nearest) > square(radius)) return false;
  const top = yOf(middle) + yOf(reach);
  const hollow: f32 =
    instance.kind === CONE ? radius * (0.5 - (0.5 * top) / yOf(instance.halfSize) - CONE_SKIN) : radius;
  return !(isWithinBox && hollow > 0 && squaredFromCore(instance, farthest) < square(hollow));
}

/**
 * Returns a point's squared distance from a round shape's core. The core is its centre, its axis, or for a capsule the
 * part of its axis between the caps' centres.
 */
function squaredFromCore(instance: Instance, point: v128): f32 {
  const across = square(xOf(point)) + square(zOf(point));
  if (instance.kind !== SPHERE && instance.kind !== CAPSULE) return across;
  return across + square(fastMax(yOf(point) - (yOf(instance.halfSize) - xOf(instance.halfSize)), 0));
}
