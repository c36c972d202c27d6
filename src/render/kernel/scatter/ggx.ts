// This is the GGX microfacet model with height-correlated masking. `alpha` is roughness squared.

import { Arena } from "../../../base/kernel/arena";
import { newValues, Values } from "../../../base/kernel/arrays";
import {
  along,
  clamp,
  dot,
  fastMax,
  INVERSE_PI,
  minus,
  mix,
  normalized,
  plus,
  scaled,
  square,
  vector,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { around } from "../warp";
import { integrateSheen, sheenAlpha } from "./sheen";

/**
 * Returns the density of microfacets at an angle to the normal. The caller gives the angle's squared sine from a cross
 * product, because 1 - cos² has no digits left on a sharp highlight.
 */
export function ggxDistribution(alpha: f32, cosine: f32, sineSquared: f32): f32 {
  return INVERSE_PI * square(alpha / (square(alpha * cosine) + sineSquared));
}

/** Returns (1 + 2Λ) times the cosine, where Λ is Smith's masking term for a direction with that cosine. */
function projected(alpha: f32, cosine: f32): f32 {
  return Mathf.sqrt(square(alpha) + (1 - square(alpha)) * square(cosine));
}

/** Returns the share of microfacets that are not masked from the view, divided by the view's cosine. */
export function visibleOverCosine(alpha: f32, cosine: f32): f32 {
  return 2 / (cosine + projected(alpha, cosine));
}

/** Returns the share of the microfacets seen by the viewer that the light reaches too. */
export function shadowing(alpha: f32, viewCosine: f32, lightCosine: f32): f32 {
  const view = projected(alpha, viewCosine);
  return (lightCosine * (viewCosine + view)) / (lightCosine * view + viewCosine * projected(alpha, lightCosine));
}

/**
 * Samples a microfacet's normal in proportion to how much of the view it fills (Dupuy and Benyoub, "Sampling Visible
 * GGX Normals with Spherical Caps", 2023).
 */
export function sampleVisibleNormal(alpha: f32, normal: v128, view: v128, u: f32, v: f32): v128 {
  const stretchedView = normalized(squash(view, normal, alpha));
  const height: f32 = 1 - u * (1 + dot(stretchedView, normal));
  const onCap = around(normal, height, Mathf.sqrt(fastMax(1 - square(height), 0)), v);
  return normalized(squash(plus(onCap, stretchedView), normal, alpha));
}

/** Multiplies the part of a vector that lies in the surface by `alpha`, and keeps the part along the normal. */
function squash(v: v128, normal: v128, alpha: f32): v128 {
  return along(scaled(v, alpha), normal, (1 - alpha) * dot(v, normal));
}

export function reflect(view: v128, normal: v128): v128 {
  return minus(scaled(normal, 2 * dot(view, normal)), view);
}

/** Returns (1 - cos)⁵, which blends from F0 to the grazing reflectance in Schlick's approximation. */
export function schlickWeight(cosine: f32): f32 {
  const away = clamp(1 - cosine, 0, 1);
  return square(square(away)) * away;
}

const TABLE_SIDE = 32;
export const ALBEDO_TABLE_BYTES = TABLE_SIDE * TABLE_SIDE * 16;
const LATTICE_POINTS = 233;

/**
 * The table has a row for each roughness, and a column for each square root of the view's cosine. An entry is the light
 * reflected per unit of head-on reflectance (lane x), of grazing reflectance (lane y) and of sheen colour (lane z).
 */
export type AlbedoTable = Values<v128>;

/** Computing the table takes too long to do at every start, so it is computed and stored when the package is built. */
export function newAlbedoTable(arena: Arena): AlbedoTable {
  const table = newValues<v128>(arena, TABLE_SIDE * TABLE_SIDE);
  for (let row = 0; row < TABLE_SIDE; row++) {
    for (let column = 0; column < TABLE_SIDE; column++) {
      const alpha = fastMax(square(<f32>row / <f32>(TABLE_SIDE - 1)), 1e-4);
      const cosine = fastMax(square(<f32>column / <f32>(TABLE_SIDE - 1)), 1e-3);
      const sheen = integrateSheen(sheenAlpha(Mathf.sqrt(alpha)), cosine);
      table.set(row * TABLE_SIDE + column, f32x4.replace_lane(integrateAlbedo(alpha, cosine), 2, sheen));
    }
  }
  return table;
}

export function albedoOf(table: AlbedoTable, roughness: f32, cosine: f32): v128 {
  const last = <f32>TABLE_SIDE - 1.001;
  const row = clamp(roughness, 0, 1) * last;
  const column = clamp(Mathf.sqrt(cosine), 0, 1) * last;
  const first = <i32>row * TABLE_SIDE + <i32>column;
  const across = column - Mathf.floor(column);
  const below = mix(table.get(first), table.get(first + 1), across);
  const above = mix(table.get(first + TABLE_SIDE), table.get(first + TABLE_SIDE + 1), across);
  return mix(below, above, row - Mathf.floor(row));
}

/**
 * Integrates the light reflected per unit of F0 (in lane x) and of F90 (in lane y). The sample points cover half of the
 * azimuths, since the lobe is symmetric. They are densest at steep microfacets, which is where masking loses light.
 */
function integrateAlbedo(alpha: f32, cosine: f32): v128 {
  const normal = vector(0, 0, 1);
  const view = vector(Mathf.sqrt(1 - square(cosine)), 0, cosine);
  const count = LATTICE_POINTS;
  let sum = zero();
  for (let i = 0; i < count; i++) {
    const fromTail = (<f32>i + 0.5) / <f32>count;
    const spoke = <f32>i * 0.618034;
    const microfacet = sampleVisibleNormal(alpha, normal, view, 1 - square(fromTail), (spoke - Mathf.floor(spoke)) / 2);
    const lightCosine = zOf(reflect(view, microfacet));
    if (!(lightCosine > 0)) continue;
    const schlick = schlickWeight(dot(view, microfacet));
    sum = along(sum, vector(1 - schlick, schlick, 0), 2 * fromTail * shadowing(alpha, cosine, lightCosine));
  }
  return scaled(sum, 1 / <f32>count);
}
