// This file finds normals and texture coordinates on shapes that are not meshes, such as spheres, in object space.

import { BOX, CAPSULE, CONE, Instance, PLANE, SPHERE } from "../../../accel/kernel/instance";
import {
  absolute,
  along,
  clamp,
  cross,
  dot,
  fastMax,
  length,
  maxComponent,
  minus,
  normalized,
  PI,
  scaled,
  splat,
  TWO_PI,
  vector,
  xOf,
  yOf,
  zOf,
} from "../../../math/kernel/vector";

/** Returns the outward unit normal of the part of the surface that a point is nearest to. */
export function shapeNormal(instance: Instance, point: v128): v128 {
  const kind = instance.kind;
  const halfSize = instance.halfSize;
  if (kind === PLANE) return f32x4(0, 1, 0, 0);
  if (kind === BOX) return boxNormal(point, halfSize);
  if (kind === SPHERE || kind === CAPSULE) return normalized(minus(point, nearestOnCore(point, halfSize)));
  const flat = f32x4.replace_lane(point, 1, 0);
  const outward = length(flat) > 0 ? normalized(flat) : f32x4(1, 0, 0, 0);
  const side =
    kind === CONE
      ? normalized(vector(2 * yOf(halfSize) * xOf(outward), xOf(halfSize), 2 * yOf(halfSize) * zOf(outward)))
      : outward;
  const beyondCap = (kind === CONE ? -yOf(point) : abs(yOf(point))) - yOf(halfSize);
  if (beyondCap <= beyondSide(instance, point, side)) return side;
  return vector(0, kind === CONE ? -1 : copysign<f32>(1, yOf(point)), 0);
}

/** Moves a point that rounding left near the surface onto it. */
export function ontoShape(instance: Instance, point: v128, normal: v128): v128 {
  const halfSize = instance.halfSize;
  if (instance.kind === PLANE) return point;
  if (instance.kind === SPHERE || instance.kind === CAPSULE)
    return along(nearestOnCore(point, halfSize), normal, xOf(halfSize));
  const isFlat = instance.kind === BOX || abs(yOf(normal)) === 1;
  const beyond = isFlat ? dot(point, normal) - dot(halfSize, absolute(normal)) : beyondSide(instance, point, normal);
  return along(point, normal, -beyond);
}

function boxNormal(point: v128, halfSize: v128): v128 {
  const beyond = minus(absolute(point), halfSize);
  const axis = ctz(i32x4.bitmask(f32x4.ge(beyond, splat(maxComponent(beyond)))) | 4);
  const signedOnes = v128.or(splat(1), v128.xor(point, absolute(point)));
  return v128.and(signedOnes, i32x4.eq(i32x4.splat(axis), i32x4(0, 1, 2, 3)));
}

/**
 * Returns the nearest point of a capsule's core, the segment that its surface lies a radius from. A sphere's core is a
 * point.
 */
function nearestOnCore(point: v128, halfSize: v128): v128 {
  const halfCore = yOf(halfSize) - xOf(halfSize);
  return vector(0, clamp(yOf(point), -halfCore, halfCore), 0);
}

/** Returns how far a point is outside the curved side of a cylinder or a cone. */
function beyondSide(instance: Instance, point: v128, normal: v128): f32 {
  return dot(point, normal) - (instance.kind === CONE ? yOf(instance.halfSize) * yOf(normal) : xOf(instance.halfSize));
}

/**
 * This holds the texture coordinates at a point, and how the point moves with each. Seen from outside, u runs right and
 * v down.
 */
@unmanaged
export class UvFrame {
  uv: v128;
  dpdu: v128;
  dpdv: v128;

  /**
   * Finds the uv frame on a shape. Each flat face holds the whole image. Curved sides wrap the image once, with its
   * middle towards +Z.
   */
  ofShape(instance: Instance, point: v128, normal: v128): void {
    const isRound = instance.kind === SPHERE || instance.kind === CAPSULE;
    if (instance.kind === BOX || (!isRound && abs(yOf(normal)) === 1)) this.ofFace(instance.halfSize, point, normal);
    else this.ofSide(instance, point, normal, isRound);
  }

  /**
   * Finds the uv frame on the flat face left where a plane cuts a solid open. The image's top points towards +Y, unless
   * the face is level, and the image repeats every `size` units of object space.
   */
  ofCap(point: v128, normal: v128, size: f32): void {
    const vertical = abs(yOf(normal)) > 0.999 ? vector(0, 0, yOf(normal)) : f32x4(0, -1, 0, 0);
    const right = normalized(cross(normal, vertical));
    const down = cross(right, normal);
    this.uv = vector(0.5 + dot(point, right) / size, 0.5 + dot(point, down) / size, 0);
    this.dpdu = scaled(right, size);
    this.dpdv = scaled(down, size);
  }

  private ofFace(halfSize: v128, point: v128, normal: v128): void {
    const down = yOf(normal) === 0 ? f32x4(0, -1, 0, 0) : vector(0, 0, yOf(normal));
    const right = cross(normal, down);
    const width: f32 = 2 * dot(absolute(right), halfSize);
    const height: f32 = 2 * dot(absolute(down), halfSize);
    this.uv = vector(0.5 + dot(point, right) / width, 0.5 + dot(point, down) / height, 0);
    this.dpdu = scaled(right, width);
    this.dpdv = scaled(down, height);
  }

  /**
   * Finds the uv frame on a curved side. v runs from 0 at the top to 1 at the bottom, by distance along the surface.
   */
  private ofSide(instance: Instance, point: v128, normal: v128, isRound: bool): void {
    const radius = xOf(instance.halfSize);
    const halfHeight = yOf(instance.halfSize);
    const eastward = vector(zOf(point), 0, -xOf(point));
    let v: f32 = 0.5 - yOf(point) / (2 * halfHeight);
    let outline = instance.kind === CONE ? Mathf.hypot(radius, 2 * halfHeight) : 2 * halfHeight;
    if (isRound) {
      outline = PI * radius + 2 * (halfHeight - radius);
      const latitude = Mathf.asin(clamp(yOf(normal), -1, 1));
      v = 0.5 - (yOf(nearestOnCore(point, instance.halfSize)) + latitude * radius) / outline;
    }
    this.uv = vector(0.5 + Mathf.atan2(xOf(point), zOf(point)) / TWO_PI, v, 0);
    this.dpdu = scaled(eastward, TWO_PI);
    this.dpdv = scaled(cross(eastward, normal), outline / fastMax(length(eastward), 1e-20));
  }
}
