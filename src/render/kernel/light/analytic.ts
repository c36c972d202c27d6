// Analytic lights are suns, points, spots and area lights. They block no light, and are seen only in reflections.

import { Arena, create } from "../../../base/kernel/arena";
import { Transform } from "../../../math/kernel/transform";
import {
  along,
  cross,
  dot,
  fastMax,
  fastMin,
  length,
  minus,
  scaled,
  square,
  TWO_PI,
  vector,
  xOf,
  yOf,
} from "../../../math/kernel/vector";
import { coneHeight, sampleUniformCone } from "../warp";
import { AREA, LightSample, SPOT, SUN } from "./light";
import { RectangleSampler } from "./rectangle";

@unmanaged
export class AnalyticLight {
  /** This is the light's colour times its intensity. */
  power: v128;
  /** This is the radius of a point or spot light. For a sun, it is the sine of the angle of its apparent radius. */
  radius: f32;
  /** A spot light fades in from its edge to its core, between these cosines of the angle from its axis. */
  edgeCosine: f32;
  coreCosine: f32;
  /** A spot light fades as smoothstep(t) if this is 0, or as t² if it is 1. t is 0 at its edge and 1 at its core. */
  falloff: f32;
  halfWidth: f32;
  halfHeight: f32;
}

export function newAnalyticLight(
  arena: Arena,
  red: f32,
  green: f32,
  blue: f32,
  radius: f32,
  edgeCosine: f32,
  coreCosine: f32,
  falloff: f32,
  halfWidth: f32,
  halfHeight: f32,
): AnalyticLight {
  const light = create<AnalyticLight>(arena);
  light.power = vector(red, green, blue);
  light.radius = radius;
  light.edgeCosine = edgeCosine;
  light.coreCosine = coreCosine;
  light.falloff = falloff;
  light.halfWidth = halfWidth;
  light.halfHeight = halfHeight;
  return light;
}

/** Samples a direction from a point towards the analytic light. */
export function sampleAnalyticLight(
  lightSample: LightSample,
  kind: i32,
  light: AnalyticLight,
  place: Transform,
  from: v128,
  u: f32,
  v: f32,
): void {
  if (kind === AREA) {
    const sampled = areaLightSampler(lightSample, light, place, from).sample(u, v);
    const target = along(
      along(place.origin, place.x, xOf(sampled) * light.halfWidth),
      place.y,
      yOf(sampled) * light.halfHeight,
    );
    const offset = minus(target, from);
    lightSample.distance = length(offset);
    lightSample.direction = scaled(offset, 1 / lightSample.distance);
    weighAreaLight(lightSample, light, place, lightSample.rectangle.relativePdf(xOf(sampled), yOf(sampled)));
    return;
  }
  const height = faceDisc(lightSample, kind, light, place, from);
  if (height > 0) turnWithinDisc(lightSample, kind, light, sampleUniformCone(lightSample.direction, height, u, v));
}

/** Fills `lightSample` with what `sampleAnalyticLight` would have given, had it chosen this direction. */
export function evaluateAnalyticLight(
  lightSample: LightSample,
  kind: i32,
  light: AnalyticLight,
  place: Transform,
  from: v128,
  direction: v128,
): void {
  if (kind === AREA) {
    evaluateAreaLight(lightSample, light, place, from, direction);
    return;
  }
  const height = faceDisc(lightSample, kind, light, place, from);
  const aside = minus(direction, lightSample.direction);
  if (dot(aside, aside) < 2 * height) turnWithinDisc(lightSample, kind, light, direction);
  else lightSample.pdf = 0;
}

/**
 * Aims the sample at the centre of a sun or a ball of light, which looks like an evenly bright disc. Returns the height
 * of the cone that the disc fills: 1 - cos of its half-angle.
 */
function faceDisc(lightSample: LightSample, kind: i32, light: AnalyticLight, place: Transform, from: v128): f32 {
  let irradiance: f32 = 1;
  lightSample.direction = place.z;
  lightSample.distance = Infinity;
  if (kind !== SUN) {
    const offset = minus(place.origin, from);
    lightSample.distance = length(offset);
    lightSample.direction = scaled(offset, 1 / lightSample.distance);
    irradiance = 1 / square(fastMax(lightSample.distance, light.radius));
  }
  const height = coneHeight(square(light.radius) * irradiance);
  if (kind === SPOT) irradiance *= spotFade(light, dot(lightSample.direction, place.z));
  // A wide disc must be brighter to give the same irradiance, since its rim shines at a slant.
  lightSample.weight = scaled(light.power, irradiance / (1 - 0.5 * height));
  lightSample.pdf = irradiance > 0 ? 1 / (TWO_PI * height) : 0;
  return height;
}

function spotFade(light: AnalyticLight, cosine: f32): f32 {
  const t = fastMin(fastMax(0, (cosine - light.edgeCosine) / (light.coreCosine - light.edgeCosine)), 1);
  return t * t * (3 - 2 * t - 2 * light.falloff * (1 - t));
}

function turnWithinDisc(lightSample: LightSample, kind: i32, light: AnalyticLight, direction: v128): void {
  if (kind !== SUN) {
    const aside = scaled(cross(direction, lightSample.direction), lightSample.distance);
    const halfChord = Mathf.sqrt(fastMax(square(light.radius) - dot(aside, aside), 0));
    lightSample.distance = fastMax(lightSample.distance * dot(direction, lightSample.direction) - halfChord, 0);
  }
  lightSample.direction = direction;
}

function evaluateAreaLight(
  lightSample: LightSample,
  light: AnalyticLight,
  place: Transform,
  from: v128,
  direction: v128,
): void {
  // Cramer's rule gives where the ray crosses the rectangle's plane.
  const offset = minus(from, place.origin);
  const normal = cross(place.x, place.y);
  const inverseVolume: f32 = 1 / dot(normal, direction);
  const x = dot(cross(place.y, direction), offset) * inverseVolume;
  const y = dot(cross(direction, place.x), offset) * inverseVolume;
  lightSample.direction = direction;
  lightSample.distance = -dot(normal, offset) * inverseVolume;
  lightSample.pdf = 0;
  if (!(lightSample.distance > 0 && abs(x) <= light.halfWidth && abs(y) <= light.halfHeight)) return;
  weighAreaLight(
    lightSample,
    light,
    place,
    areaLightSampler(lightSample, light, place, from).relativePdf(x / light.halfWidth, y / light.halfHeight),
  );
}

function areaLightSampler(
  lightSample: LightSample,
  light: AnalyticLight,
  place: Transform,
  from: v128,
): RectangleSampler {
  lightSample.rectangle.face(place.origin, scaled(place.x, light.halfWidth), scaled(place.y, light.halfHeight), from);
  return lightSample.rectangle;
}

/** Sets the weight and pdf of a sample on an area light. The rectangle shines only down its own -Z. */
function weighAreaLight(lightSample: LightSample, light: AnalyticLight, place: Transform, relativePdf: f32): void {
  const normal = cross(place.x, place.y);
  const facing = dot(normal, lightSample.direction) * copysign<f32>(1, dot(normal, place.z));
  const solidAngle: f32 =
    (4 * light.halfWidth * light.halfHeight * facing) / (relativePdf * square(lightSample.distance));
  lightSample.weight = scaled(light.power, solidAngle);
  lightSample.pdf = solidAngle > 0 ? 1 / solidAngle : 0;
}
