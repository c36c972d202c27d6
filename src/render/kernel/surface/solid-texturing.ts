// This file places a pattern (a solid texture, such as wood) on a surface. The pattern lies in the node's own space, or
// in the rest pose of a deforming mesh.

import {
  absolute,
  along,
  cross,
  dot,
  length,
  maxComponent,
  normalized,
  over,
  scaled,
  times,
  withW,
  xOf,
  yOf,
  zOf,
} from "../../../math/kernel/vector";
import { Pattern } from "../texture/pattern";
import { Surface } from "./surface";

/**
 * The pattern is read slightly below the surface, by this share of 1 + the point's largest coordinate. Otherwise
 * rounding would speckle a face that lies exactly on the boundary between two stripes.
 */
const INSET: f32 = 2e-5;
/** A ray that grazes a surface is taken to meet it at no less than this cosine, which keeps its footprint finite. */
const MIN_COSINE: f32 = 1e-3;

/**
 * Returns the pattern's colour over the pixel's footprint, and tilts the shading normal by its bumps. The pixel's beam
 * arrives along `direction`, and `right` and `up` span its cross-section there.
 */
export function samplePattern(pattern: Pattern, surface: Surface, direction: v128, right: v128, up: v128): v128 {
  const toRight = ontoTangentPlane(right, direction, surface.normal);
  const toUp = ontoTangentPlane(up, direction, surface.normal);
  const scale = pattern.inverseScale;
  const first = times(surface.restDirection(toRight), scale);
  const second = times(surface.restDirection(toUp), scale);
  const normal = normalized(over(surface.restNormal(), scale));
  let point = times(surface.restPoint(), scale);
  point = along(point, normal, -INSET * (1 + maxComponent(absolute(point))));

  const x = f32x4(xOf(point), xOf(point) + xOf(first), xOf(point) + xOf(second), 0);
  const y = f32x4(yOf(point), yOf(point) + yOf(first), yOf(point) + yOf(second), 0);
  const z = f32x4(zOf(point), zOf(point) + zOf(first), zOf(point) + zOf(second), 0);
  const values = pattern.valuesAt(x, y, z, normal);
  if (pattern.depth !== 0) {
    // The bumps grow with the pattern, so that their slopes are the same at any scale.
    const depth = pattern.depth * Mathf.sqrt(length(cross(toRight, toUp)) / length(cross(first, second)));
    tilt(surface, toRight, toUp, depth * (xOf(values) - yOf(values)), depth * (xOf(values) - zOf(values)));
  }
  return withW(pattern.colorAt(xOf(values), x, y, z), 1);
}

function ontoTangentPlane(edge: v128, direction: v128, normal: v128): v128 {
  const cosine = dot(direction, normal);
  return along(edge, direction, -dot(edge, normal) / copysign<f32>(max(abs(cosine), MIN_COSINE), cosine));
}

/** Tilts the normal, given the rise along two tangents (Mikkelsen, "Bump Mapping Unparametrized Surfaces", 2010). */
function tilt(surface: Surface, first: v128, second: v128, firstRise: f32, secondRise: f32): void {
  const normal = surface.normal;
  const gradient = along(scaled(cross(second, normal), firstRise), cross(normal, first), secondRise);
  const slope = scaled(gradient, 1 / dot(first, cross(second, normal)));
  const steepness = length(slope);
  // The slope is capped at 1. Otherwise a sharp step in the pattern would tilt the normal by almost 90°, so that it
  // could face away from the camera and be shaded black.
  if (steepness < Infinity)
    surface.shadingNormal = normalized(along(surface.shadingNormal, slope, -1 / max<f32>(steepness, 1)));
}
