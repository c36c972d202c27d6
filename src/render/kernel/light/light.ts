// The records behind every source of light that can be sampled.

import { Piece } from "../../../accel/kernel/instance";
import { Arena } from "../../../base/kernel/arena";
import { newRecords, Records, Values } from "../../../base/kernel/arrays";
import { Blend, Timeline } from "../../../base/kernel/timeline";
import { RectangleSampler } from "./rectangle";

export const SUN = 0;
export const POINT = 1;
export const SPOT = 2;
export const AREA = 3;
export const EMITTER = 4;
export const PANORAMA = 5;

/** One light, for one frame. A light has the same number in every frame of a clip. */
@unmanaged
export class Light {
  kind: i32;
  number: i32;
  /** As a drawable's. */
  fade: i32;
  /** Of an analytic light: its `Transform`, and its `AnalyticLight` values. */
  placement: Timeline<Blend>;
  values: Timeline<Blend>;
  /** Of an emitter: its one piece if it is still, or else its pieces. */
  stillPiece: Piece;
  pieces: Timeline<Piece>;
  /** Of an emissive mesh: the cdf over its triangles, from 0 to 1. */
  triangleCdf: Values<f32>;
  /** Where it hangs in the tree of lights. It is left out of a frame in which it is dark. */
  treeNode: usize;
  slot: i32;

  /** Small analytic lights are left to light sampling, which is all but exact for them. */
  isFoundByDiffuse(): bool {
    return this.kind >= AREA;
  }
}

/** A direction in which light arrives at a point. */
@unmanaged
export class LightSample {
  direction: v128;
  /** Radiance over `pdf`. */
  weight: v128;
  distance: f32;
  /** For each unit of solid angle. Infinite from an analytic light with no size, and zero if no light arrives. */
  pdf: f32;
  /** Scratch. */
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

export function setLightFade(lights: Records<Light>, number: i32, fade: i32): void {
  lights.at(number).fade = fade;
}

export function setPanoramaLight(lights: Records<Light>, number: i32): void {
  lights.at(number).kind = PANORAMA;
}
