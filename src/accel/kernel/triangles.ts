// Rays are tested against four triangles at a time, as in Woop, Benthin and Wald, "Watertight Ray/Triangle
// Intersection" (2013). Two triangles that share an edge compute the same number for it with opposite signs, so no ray
// slips between them.

import { Points, Values } from "../../base/kernel/arrays";
import {
  absolute,
  allX,
  allY,
  allZ,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  splat,
  sumOf,
  times,
  vector,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { Mesh, Piece } from "./instance";
import { Ray, wantsAny } from "./ray";

/** This holds one coordinate of the three corners of four triangles. */
@unmanaged
class Corners {
  a: v128;
  b: v128;
  c: v128;
}

const AXES = 3;

/**
 * A packet holds up to four triangles, one in each SIMD lane. Their numbers come first in memory, and then one
 * `Corners` record for each of the x, y and z axes. A lane with no triangle holds NaN, which no ray hits.
 */
@unmanaged
export class Triangle4 {
  numbers: v128;

  static bytes(moving: bool): usize {
    const bytes = offsetof<Triangle4>() + (moving ? 2 : 1) * AXES * offsetof<Corners>();
    // The size for deforming triangles is rounded up to whole cache lines, which makes the allocator align it to one.
    return moving ? (bytes + 63) & ~63 : bytes;
  }

  corners(axis: i32): Corners {
    return changetype<Corners>(changetype<usize>(this) + offsetof<Triangle4>() + axis * offsetof<Corners>());
  }

  /** Returns each corner's end position less its start position on one axis. Only deforming triangles store this. */
  travel(axis: i32): Corners {
    return this.corners(AXES + axis);
  }

  count(): i32 {
    return 4 - popcnt(i32x4.bitmask(this.numbers));
  }

  /** Returns the number of the triangle in a lane, which is negative if the lane is spare. */
  number(lane: i32): i32 {
    return changetype<Values<i32>>(this).get(lane);
  }

  setNumber(lane: i32, triangle: i32): void {
    changetype<Values<i32>>(this).set(lane, triangle);
  }

  clearNumbers(): void {
    this.numbers = i32x4.splat(-1);
  }

  clear(): void {
    this.clearNumbers();
    for (let axis = 0; axis < AXES; axis++) this.corners(axis).a = splat(NaN);
  }

  setTriangle(lane: i32, mesh: Mesh, triangle: i32, positions: Points): void {
    this.setNumber(lane, triangle);
    for (let corner = 0; corner < 3; corner++) {
      this.setCorner(0, corner, lane, positions.get(mesh.vertexOf(triangle, corner)));
    }
  }

  setMovingTriangle(lane: i32, mesh: Mesh, triangle: i32, start: Points, end: Points): void {
    this.setTriangle(lane, mesh, triangle, start);
    for (let corner = 0; corner < 3; corner++) {
      const vertex = mesh.vertexOf(triangle, corner);
      this.setCorner(AXES, corner, lane, minus(end.get(vertex), start.get(vertex)));
    }
  }

  private setCorner(firstAxis: i32, corner: i32, lane: i32, point: v128): void {
    const index = corner * 4 + lane;
    changetype<Values<f32>>(this.corners(firstAxis)).set(index, xOf(point));
    changetype<Values<f32>>(this.corners(firstAxis + 1)).set(index, yOf(point));
    changetype<Values<f32>>(this.corners(firstAxis + 2)).set(index, zOf(point));
  }
}

/**
 * Prepares the ray for the watertight triangle test. It picks as `forwardAxis` the axis on which the local direction is
 * largest, and finds the shear that makes the direction parallel to that axis.
 */
export function prepareForTriangles(ray: Ray): void {
  const size = absolute(ray.localDirection);
  const isLongest = f32x4.ge(size, maxLanes(maxLanes(allX(size), allY(size)), allZ(size)));
  const forward = ctz(i32x4.bitmask(isLongest) | 4);
  const across = select<i32>(0, forward + 1, forward === 2);
  const up = 3 - forward - across;
  ray.acrossAxis = across;
  ray.upAxis = up;
  ray.forwardAxis = forward;
  const origin = changetype<Values<f32>>(changetype<usize>(ray) + offsetof<Ray>("localOrigin"));
  const direction = changetype<Values<f32>>(changetype<usize>(ray) + offsetof<Ray>("localDirection"));
  ray.shearedOrigin = vector(origin.get(across), origin.get(up), origin.get(forward));
  ray.shear = over(vector(direction.get(across), direction.get(up), 1), splat(direction.get(forward)));
}

/** This type argument marks triangles that stand still in their instance's space. */
export class Rigid {}
/** This type argument marks triangles whose corners move. */
export class Deforming {}

export function deforms<Kind>(): bool {
  return idof<Kind>() === idof<Deforming>();
}

function place<Kind>(start: v128, travel: v128, amount: v128): v128 {
  return deforms<Kind>() ? plus(start, times(travel, amount)) : start;
}

/**
 * Tests with no branch whether the ray's infinite line goes through any of the four triangles. If so, the caller may
 * call `offerCrossings`. `amount` interpolates deforming corners, from 0 at their start to 1 at their end.
 */
export function crossesTriangle4<Kind>(ray: Ray, packet: Triangle4, amount: v128): bool {
  const shear = ray.shear;
  const origin = ray.shearedOrigin;

  const z = packet.corners(ray.forwardAxis);
  const dz = deforms<Kind>() ? packet.travel(ray.forwardAxis) : z;
  const az = minus(place<Kind>(z.a, dz.a, amount), allZ(origin));
  const bz = minus(place<Kind>(z.b, dz.b, amount), allZ(origin));
  const cz = minus(place<Kind>(z.c, dz.c, amount), allZ(origin));

  const x = packet.corners(ray.acrossAxis);
  const dx = deforms<Kind>() ? packet.travel(ray.acrossAxis) : x;
  const ax = minus(minus(place<Kind>(x.a, dx.a, amount), allX(origin)), times(az, allX(shear)));
  const bx = minus(minus(place<Kind>(x.b, dx.b, amount), allX(origin)), times(bz, allX(shear)));
  const cx = minus(minus(place<Kind>(x.c, dx.c, amount), allX(origin)), times(cz, allX(shear)));

  const y = packet.corners(ray.upAxis);
  const dy = deforms<Kind>() ? packet.travel(ray.upAxis) : y;
  const ay = minus(minus(place<Kind>(y.a, dy.a, amount), allY(origin)), times(az, allY(shear)));
  const by = minus(minus(place<Kind>(y.b, dy.b, amount), allY(origin)), times(bz, allY(shear)));
  const cy = minus(minus(place<Kind>(y.c, dy.c, amount), allY(origin)), times(cz, allY(shear)));

  const u = minus(times(cx, by), times(cy, bx));
  const v = minus(times(ax, cy), times(ay, cx));
  const w = minus(times(bx, ay), times(by, ax));
  // A lane with no triangle has NaN in `v`, which goes first: `minLanes` and `maxLanes` drop a second argument's NaN.
  const inside = v128.or(f32x4.ge(minLanes(minLanes(v, u), w), zero()), f32x4.le(maxLanes(maxLanes(v, u), w), zero()));
  const crossed = i32x4.bitmask(inside);
  ray.crossedLanes = crossed;
  ray.weightA = u;
  ray.weightB = v;
  ray.weightC = w;
  ray.weightedDepth = plus(plus(times(u, az), times(v, bz)), times(w, cz));
  return crossed !== 0;
}

/** Passes each crossing that `crossesTriangle4` found to `ray.offer`. Returns true if one became the ray's hit. */
export function offerCrossings<Search>(ray: Ray, piece: Piece, packet: Triangle4): bool {
  let found = false;
  for (let lanes = ray.crossedLanes; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    // `inLane` views the ray from `lane` floats further on in memory, so the first lane of each of its vectors belongs
    // to this triangle.
    const inLane = changetype<Ray>(changetype<usize>(ray) + lane * sizeof<f32>());
    const weights = vector(xOf(inLane.weightA), xOf(inLane.weightB), xOf(inLane.weightC));
    const total = sumOf(weights);
    if (!ray.offer((xOf(inLane.weightedDepth) * zOf(ray.shear)) / total, piece, packet.number(lane))) continue;
    ray.barycentrics = over(weights, splat(total));
    if (wantsAny<Search>()) return true;
    found = true;
  }
  return found;
}
