// This file samples points on a glowing solid, to light one point (the receiver). Both are in the solid's object space.
// Stretch and shear do not change which side of the solid the receiver sees, so that side can be chosen in this space.

import { BOX, CAPSULE, CONE, CYLINDER, Instance, SPHERE } from "../../../accel/kernel/instance";
import {
  absolute,
  dot,
  fastMax,
  length,
  maxLanes,
  minus,
  normalized,
  PI,
  scaled,
  splat,
  square,
  sumOf,
  TWO_PI,
  times,
  vector,
  xOf,
  yOf,
  yzx,
  zero,
  zOf,
  zxy,
} from "../../../math/kernel/vector";
import { around, coneHeight, onCircle, remapSample, sampleUniformDisk } from "../warp";

export function sampleShape(instance: Instance, receiver: v128, u: f32, v: f32): v128 {
  const halfSize = instance.halfSize;
  if (instance.kind === BOX) return sampleBox(halfSize, receiver, u, v);
  if (seesBallFromOutside(instance, receiver)) return sampleNearSide(xOf(halfSize), receiver, u, v);
  const sideProbability = sideArea(instance) / wholeArea(instance);
  if (u < sideProbability) return sampleSide(instance, remapSample(u, 0, sideProbability), v);
  return sampleEnds(instance, remapSample(u, sideProbability, 1 - sideProbability), v);
}

/** Returns the pdf with which `sampleShape` gives this point, per unit of area in object space. */
export function shapePdf(instance: Instance, receiver: v128, point: v128, normal: v128): f32 {
  const halfSize = instance.halfSize;
  if (instance.kind === BOX) return boxPdf(halfSize, receiver, normal);
  if (!seesBallFromOutside(instance, receiver)) return 1 / wholeArea(instance);
  const offset = minus(receiver, point);
  const distance = length(offset);
  const height = coneHeight(square(xOf(halfSize)) / dot(receiver, receiver));
  return fastMax(dot(normal, offset), 0) / (TWO_PI * height * distance * square(distance));
}

function seesBallFromOutside(instance: Instance, receiver: v128): bool {
  return instance.kind === SPHERE && dot(receiver, receiver) > 1.01 * square(xOf(instance.halfSize));
}

/** Samples a point on a ball's near side, evenly over the cone of directions that the ball fills from the receiver. */
function sampleNearSide(radius: f32, receiver: v128, u: f32, v: f32): v128 {
  const edgeSine = radius / length(receiver);
  const drop = u * coneHeight(square(edgeSine));
  const sineSquared = drop * (2 - drop);
  const cosine = sineSquared / edgeSine + (1 - drop) * Mathf.sqrt(fastMax(1 - sineSquared / square(edgeSine), 0));
  return scaled(around(normalized(receiver), cosine, Mathf.sqrt(fastMax(1 - square(cosine), 0)), v), radius);
}

/**
 * Returns, for each axis, roughly how much of the view from the point `receiver` is filled by the box's nearer face on
 * that axis. All three are 0 if the point is inside the box.
 */
function visibleFaces(halfSize: v128, receiver: v128): v128 {
  return times(faceAreas(halfSize), maxLanes(minus(absolute(receiver), halfSize), zero()));
}

function faceAreas(halfSize: v128): v128 {
  return scaled(times(yzx(halfSize), zxy(halfSize)), 4);
}

function sampleBox(halfSize: v128, receiver: v128, u: f32, v: f32): v128 {
  let weights = visibleFaces(halfSize, receiver);
  let sides = v128.or(splat(1), v128.xor(receiver, absolute(receiver)));
  if (!(sumOf(weights) > 0)) {
    weights = faceAreas(halfSize);
    sides = splat(v < 0.5 ? -1 : 1);
    v = remapSample(v, v < 0.5 ? 0 : 0.5, 0.5);
  }
  const pmfs = scaled(weights, 1 / sumOf(weights));
  const x = xOf(pmfs);
  const y = yOf(pmfs);
  if (u < x) return times(halfSize, vector(xOf(sides), 2 * remapSample(u, 0, x) - 1, 2 * v - 1));
  if (u < x + y) return times(halfSize, vector(2 * remapSample(u, x, y) - 1, yOf(sides), 2 * v - 1));
  return times(halfSize, vector(2 * remapSample(u, x + y, zOf(pmfs)) - 1, 2 * v - 1, zOf(sides)));
}

function boxPdf(halfSize: v128, receiver: v128, normal: v128): f32 {
  const total = sumOf(visibleFaces(halfSize, receiver));
  if (!(total > 0)) return 0.5 / sumOf(faceAreas(halfSize));
  return fastMax(dot(receiver, normal) - dot(halfSize, absolute(normal)), 0) / total;
}

function halfCore(instance: Instance): f32 {
  return yOf(instance.halfSize) - (instance.kind === SPHERE || instance.kind === CAPSULE ? xOf(instance.halfSize) : 0);
}

function sideArea(instance: Instance): f32 {
  const radius = xOf(instance.halfSize);
  return instance.kind === CONE
    ? PI * radius * Mathf.hypot(radius, 2 * halfCore(instance))
    : 4 * PI * radius * halfCore(instance);
}

function wholeArea(instance: Instance): f32 {
  const discs: f32 = instance.kind === CONE ? 1 : instance.kind === CYLINDER ? 2 : 4;
  return sideArea(instance) + discs * PI * square(xOf(instance.halfSize));
}

function sampleSide(instance: Instance, u: f32, v: f32): v128 {
  const drop = instance.kind === CONE ? Mathf.sqrt(u) : u;
  const ring = scaled(onCircle(v), xOf(instance.halfSize) * (instance.kind === CONE ? drop : 1));
  return vector(xOf(ring), (1 - 2 * drop) * halfCore(instance), yOf(ring));
}

function sampleEnds(instance: Instance, u: f32, v: f32): v128 {
  const radius = xOf(instance.halfSize);
  const signed = instance.kind === CONE ? -u : 2 * u - 1;
  const isFlat = instance.kind === CONE || instance.kind === CYLINDER;
  const ring = scaled(sampleUniformDisk(isFlat ? abs(signed) : 1 - square(signed), v), radius);
  return vector(xOf(ring), copysign<f32>(halfCore(instance), signed) + (isFlat ? 0 : signed * radius), yOf(ring));
}
