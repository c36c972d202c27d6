// These records stand for every source of light that can be sampled.

import { Piece } from "../../../accel/kernel/instance";
import { Arena } from "../../../base/kernel/arena";
import { newRecords, Records, Values } from "../../../base/kernel/arrays";
import { Blend, Timeline } from "../../../base/kernel/timeline";
import { Patch } from "../../../film/kernel/patches";
import { RectangleSampler } from "./rectangle";

export const SUN = 0;
export const POINT = 1;
export const SPOT = 2;
export const AREA = 3;
export const EMITTER = 4;
export const PANORAMA = 5;

/** This is one light in one frame. A light has the same number in every frame of a clip. */
@unmanaged
export class Light {
  /**
   * `center` is the middle of an emitter's glowing part, in the instance's own space. All of that part lies within
   * `reach` of the middle, in world units.
   */
  center: v128;
  reach: f32;
  kind: i32;
  number: i32;
  /** This numbers the nearest node at or above the light whose `opacity` may fade it. It counts from 1: 0 is none. */
  fade: i32;
  /** An analytic light has these timelines, of its `Transform` and of its `AnalyticLight` values. */
  placement: Timeline<Blend>;
  values: Timeline<Blend>;
  /** An emitter has one piece if it is still, or else a timeline of pieces. */
  stillPiece: Piece;
  pieces: Timeline<Piece>;
  /** An emissive mesh has this cdf over its triangles, from 0 to 1. */
  triangleCdf: Values<f32>;
  /** The light hangs in this slot of this node of the light tree. It has no node in a frame in which it is dark. */
  treeNode: usize;
  slot: i32;
  /**
   * If the emitter is small in the picture, this share of the light that the camera sees from it is found by samples
   * aimed at it. That light goes to `patch`, a rectangle of pixels that is not denoised.
   */
  aimedShare: f32;
  patch: Patch;

  /**
   * Whether a diffuse bounce may run into the light. Suns, points and spots are left to light sampling, which is all
   * but exact for them.
   */
  isFoundByDiffuse(): bool {
    return this.kind >= AREA;
  }
}

/** A light sample is a direction from which light arrives at a point. */
@unmanaged
export class LightSample {
  direction: v128;
  /** The weight is the arriving radiance divided by `pdf`. */
  weight: v128;
  distance: f32;
  /**
   * The pdf is per unit of solid angle. It is infinite for an analytic light with no size, and 0 if no light arrives.
   */
  pdf: f32;
  /** This is scratch memory for sampling an area light. */
  rectangle: RectangleSampler;
}

export function newLights(arena: Arena, count: i32): Records<Light> {
  const lights = newRecords<Light>(arena, count);
  for (let i = 0; i < count; i++) lights.at(i).number = i;
  return lights;
}

export function setAnalyticLight(
  lights: Records<Light>,
  number: i32,
  kind: i32,
  placement: Timeline<Blend>,
  values: Timeline<Blend>,
): void {
  const light = lights.at(number);
  light.kind = kind;
  light.placement = placement;
  light.values = values;
}

export function setEmitter(
  lights: Records<Light>,
  number: i32,
  stillPiece: Piece,
  pieces: Timeline<Piece>,
  triangleCdf: Values<f32>,
): void {
  const light = lights.at(number);
  light.kind = EMITTER;
  light.stillPiece = stillPiece;
  light.pieces = pieces;
  light.triangleCdf = triangleCdf;
}

export function setEmitterReach(lights: Records<Light>, number: i32, x: f32, y: f32, z: f32, reach: f32): void {
  lights.at(number).center = f32x4(x, y, z, 0);
  lights.at(number).reach = reach;
}

export function setLightFade(lights: Records<Light>, number: i32, fade: i32): void {
  lights.at(number).fade = fade;
}

export function setPanoramaLight(lights: Records<Light>, number: i32): void {
  lights.at(number).kind = PANORAMA;
}
