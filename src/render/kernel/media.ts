// A ray's media are the solids of glass that it is inside. Where solids overlap, the one with the highest instance
// number fills the overlap, as in Schmidt and Budge's "Simple Nested Dielectrics in Ray Traced Images" (2002).

import { PLANE } from "../../accel/kernel/instance";
import { Arena, create } from "../../base/kernel/arena";
import { copyRecord, exists, newRecords, none, Records } from "../../base/kernel/arrays";
import {
  dot,
  fastMax,
  maxComponent,
  minLanes,
  over,
  scaled,
  splat,
  vector,
  xOf,
  yOf,
  zOf,
} from "../../math/kernel/vector";
import { CLEARCOAT_F0 } from "./scatter/bsdf";
import { fresnelDielectric } from "./scatter/fresnel";
import { schlickWeight } from "./scatter/ggx";
import { MaterialParams } from "./surface/material";
import { Surface } from "./surface/surface";

/** A ray keeps track of this many nested solids, and ignores any more that it enters. */
const MAX_MEDIA = 8;
/** Indices of refraction that differ by less than this count as the same. Rough refraction needs at least this step. */
const MIN_IOR_STEP: f32 = 1e-3;

@unmanaged
export class Medium {
  absorption: v128;
  /**
   * This is the share of light that passes one face of the solid. It is the square root of the material's colour,
   * because a ray crosses two faces.
   */
  tint: v128;
  ior: f32;
  /** This is the number of the solid's instance. Where solids overlap, the one with the highest number counts. */
  priority: i32;

  describe(surface: Surface): void {
    this.absorption = surface.material.absorption;
    this.tint = f32x4.sqrt(surface.params.color);
    this.ior = fastMax(surface.params.ior, 1);
    this.priority = surface.instance.number;
  }
}

@unmanaged
export class MediumStack {
  private media: Records<Medium>;
  count: i32;

  reserve(arena: Arena): void {
    this.media = newRecords<Medium>(arena, MAX_MEDIA);
  }

  copy(other: MediumStack): void {
    this.count = other.count;
    for (let i = 0; i < other.count; i++) copyRecord(this.media.at(i), other.media.at(i));
  }

  /**
   * Returns the solid with the highest priority among those that the ray is inside, ignoring the one whose instance
   * number is `except`. Returns none if no solid is left, which means air.
   */
  top(except: i32): Medium {
    let top = none<Medium>();
    for (let i = 0; i < this.count; i++) {
      const medium = this.media.at(i);
      if (medium.priority !== except && (!exists(top) || medium.priority > top.priority)) top = medium;
    }
    return top;
  }

  enter(medium: Medium): void {
    if (this.count < MAX_MEDIA) copyRecord(this.media.at(this.count++), medium);
  }

  leave(medium: Medium): void {
    for (let i = 0; i < this.count; i++) {
      if (this.media.at(i).priority !== medium.priority) continue;
      copyRecord(this.media.at(i), this.media.at(--this.count));
      return;
    }
  }

  /** Returns the share of light that is left after a distance, by the Beer-Lambert law. */
  transmittance(distance: f32): v128 {
    return this.count > 0 && distance < Infinity ? attenuation(this.top(-1).absorption, distance) : splat(1);
  }

  /**
   * Returns the share of light that is left on reaching a surface. If the ray leaves a solid there that it was never
   * seen to enter, the whole distance counts as inside that solid.
   */
  transmittanceTo(surface: Surface, direction: v128, distance: f32): v128 {
    if (this.count > 0) return this.transmittance(distance);
    return isSolidGlass(surface) && dot(surface.normal, direction) > 0
      ? attenuation(surface.material.absorption, distance)
      : splat(1);
  }
}

/** A boundary is a face of glass, as one ray meets it. */
@unmanaged
export class Boundary {
  /** This is the share of each colour that passes the face. */
  tint: v128;
  /** This is the index of refraction beyond the face, divided by the index before it. */
  eta: f32;
  isThin: bool;
  isEntered: bool;
  /**
   * Whether the face neither bends nor reflects light. That is so if it lies inside a solid of higher priority, or
   * between two solids with the same index of refraction.
   */
  isSeamless: bool;
  /** Whether `touched` is another solid, whose face lies on this one. */
  touches: bool;
  touched: Medium;
  private own: Medium;
  private isClosed: bool;

  reserve(arena: Arena): void {
    this.own = newRecords<Medium>(arena, 1).at(0);
    this.touched = newRecords<Medium>(arena, 1).at(0);
  }

  /** Works out the boundary that a ray in `media` meets at this surface. Set `touches` and `touched` first. */
  describe(surface: Surface, direction: v128, media: MediumStack): void {
    const own = this.own;
    own.describe(surface);
    this.isThin = isThinWalled(surface);
    this.isEntered = dot(surface.normal, direction) < 0;
    this.isClosed = surface.drawable.isClosed;
    let outer = media.top(own.priority);
    if (this.touches && (!exists(outer) || this.touched.priority > outer.priority)) outer = this.touched;

    const relative = exists(outer) ? own.ior / outer.ior : own.ior;
    const isMatched = abs(relative - 1) < MIN_IOR_STEP;
    this.eta = isMatched ? 1 + MIN_IOR_STEP : relative;
    if (this.isThin ? this.eta < 1 : !this.isEntered) this.eta = 1 / this.eta;
    this.tint = this.isThin ? surface.params.color : own.tint;
    this.isSeamless = false;
    if (this.isThin || !exists(outer)) return;

    const isHidden = outer.priority > own.priority;
    this.isSeamless = isHidden || (isMatched && glassShare(surface.params) >= 1);
    // The ray was already tinted as it entered the surrounding solid, so this face applies only the remaining ratio.
    this.tint = isHidden ? splat(1) : minLanes(splat(1), over(own.tint, outer.tint));
  }

  /**
   * Returns the reflectance for a ray that goes straight through. Such a ray has the same angle at each face, so it is
   * always treated as entering, and total internal reflection never traps it.
   */
  straightReflectance(cosine: f32): f32 {
    return fresnelDielectric(fastMax(cosine, 1e-4), fastMax(this.eta, 1 / this.eta));
  }

  /** Returns the share of light that goes straight through the face, before `tint` is applied. */
  straightShare(surface: Surface, direction: v128): f32 {
    if (this.isSeamless) return 1;
    const params = surface.params;
    const cosine = abs(dot(surface.shadingNormal, direction));
    const coat = params.clearcoat * (CLEARCOAT_F0 + (1 - CLEARCOAT_F0) * schlickWeight(cosine));
    return glassShare(params) * (1 - this.straightReflectance(cosine)) * (1 - coat);
  }

  /** Updates a ray's stack of media as the ray crosses this face. */
  cross(media: MediumStack): void {
    if (this.isThin) return;
    if (!this.isEntered) media.leave(this.own);
    else if (this.isClosed) media.enter(this.own);
    if (!this.touches) return;
    if (this.isEntered) media.leave(this.touched);
    else media.enter(this.touched);
  }
}

export function glassShare(params: MaterialParams): f32 {
  return (1 - params.metallic) * params.transmission;
}

export function isSolidGlass(surface: Surface): bool {
  return glassShare(surface.params) > 0 && !isThinWalled(surface);
}

function isThinWalled(surface: Surface): bool {
  return surface.material.thin || surface.instance.kind === PLANE;
}

function attenuation(absorption: v128, distance: f32): v128 {
  if (!(maxComponent(absorption) > 0)) return splat(1);
  const depth = scaled(absorption, -distance);
  return vector(Mathf.exp(xOf(depth)), Mathf.exp(yOf(depth)), Mathf.exp(zOf(depth)));
}

export function newMediumStack(arena: Arena): MediumStack {
  const media = create<MediumStack>(arena);
  media.reserve(arena);
  return media;
}

export function newBoundary(arena: Arena): Boundary {
  const boundary = create<Boundary>(arena);
  boundary.reserve(arena);
  return boundary;
}
