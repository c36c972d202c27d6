// This file defines `Light`, which describes one source that shadow rays can be aimed at, and `LightSample`, which is
// one sampled direction towards such a source. The constants below are the values of `Light.kind`.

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
  /**
   * A light is faded by the `opacity` of its node and of that node's ancestors. This is the index of the nearest such
   * `Fade`, or 0 if there is none.
   */
  fade: i32;
  /**
   * For a sun, point, spot or area light, these give its `Transform` and its `AnalyticLight` values at each time while
   * the shutter is open.
   */
  placement: Timeline<Blend>;
  values: Timeline<Blend>;
  /**
   * A glowing object has `stillPiece` if it does not move, or else `pieces`. A `Piece` holds the object's instance and
   * its motion during one interval of time.
   */
  stillPiece: Piece;
  pieces: Timeline<Piece>;
  /** An emissive mesh has this cdf over its triangles, from 0 to 1. */
  triangleCdf: Values<f32>;
  /**
   * In the light tree, this light is child number `slot` of `treeNode`, a `LightTreeNode`. `treeNode` is 0 in a frame
   * in which the light is dark.
   */
  treeNode: usize;
  slot: i32;
  /**
   * If a glowing object is small in the picture, camera rays are aimed straight at it. They supply this share (0 to 1)
   * of its directly seen light, and the pixels' ordinary samples supply the rest. The aimed rays' light is summed in
   * `patch`, a rectangle of pixels that is not denoised.
   */
  aimedShare: f32;
  patch: Patch;

  /**
   * Whether a ray from a diffuse bounce collects this light when it hits it. Suns, points and spots are counted only by
   * shadow rays aimed at them, which give almost no noise for such lights.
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
