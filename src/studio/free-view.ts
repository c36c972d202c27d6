// The free camera, for the server and the page alike. It orbits a target, and keeps Y up.
import { column } from "../math/affine.js";
import { rigidFrame } from "../math/rigid-frame.js";
import type { Affine, Vec3 } from "../math/types.js";
import { add, clamp, RADIANS_PER_DEGREE, scaled } from "../math/vector.js";

export interface FreeView {
  target: Vec3;
  distance: number;
  /** The angle in radians about Y, from +Z, of the direction from the target to the eye. */
  azimuth: number;
  /** Radians above the horizon. */
  elevation: number;
  /** These two mean what they do in a script's camera. */
  fov: number;
  ortho: number;
}

/** The view stops short of straight up, where `lookAt` could no longer say which way the picture is turned. */
export const MAX_ELEVATION = 89 * RADIANS_PER_DEGREE;
export const DISTANCES = { min: 1e-6, max: 1e9 };

export function worldFromView({ target, distance, azimuth, elevation }: FreeView): Affine {
  const level = Math.cos(elevation);
  const back: Vec3 = [level * Math.sin(azimuth), Math.sin(elevation), level * Math.cos(azimuth)];
  return rigidFrame(back, [0, 1, 0], add(target, scaled(back, distance)));
}

/** `right` and `down` are a drag, in heights of the picture. The scene turns with the pointer. */
export function orbit(view: FreeView, right: number, down: number): FreeView {
  const elevation = clamp(view.elevation + Math.PI * down, -MAX_ELEVATION, MAX_ELEVATION);
  return { ...view, azimuth: view.azimuth - Math.PI * right, elevation };
}

/** Pans the view, so that what is as far away as the target stays under the pointer. */
export function pan(view: FreeView, right: number, down: number): FreeView {
  const height = view.ortho || 2 * view.distance * Math.tan((view.fov / 2) * RADIANS_PER_DEGREE);
  const frame = worldFromView(view);
  const shift = add(scaled(column(frame, 0), -right * height), scaled(column(frame, 1), down * height));
  return { ...view, target: add(view.target, shift) };
}

/** A factor above 1 shows more. An orthographic eye stays where it is, so that it cuts off nothing. */
export function zoom(view: FreeView, factor: number): FreeView {
  const field = view.ortho > 0 ? "ortho" : "distance";
  return { ...view, [field]: clamp(view[field] * factor, DISTANCES.min, DISTANCES.max) };
}
