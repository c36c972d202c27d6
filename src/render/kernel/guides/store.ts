import { exists } from "../../../base/kernel/arrays";
import { MATTE_GREY, packMotion } from "../../../film/kernel/guides";
import { Transform } from "../../../math/kernel/transform";
import { along, maxLanes, plus, scaled, splat, withW, wOf, zero } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "./guide-sums";
import { motionOf } from "./motion";

/** Writes the denoiser's inputs for one pixel to the film, and any training data, from the sums of `count` samples. */
export function storeGuides(frame: Frame, x: i32, y: i32, sums: GuideSums, count: i32, scratch: Transform): void {
  const film = frame.film;
  if (exists(film.guides)) film.guides.row(y).set(x, sums.pack(count));
  if (exists(film.bounceLight)) {
    const light = plus(sums.bounceLight, sums.cachedLight);
    const weight = plus(sums.bounceWeight, sums.cachedWeight);
    film.bounceLight.row(y).set(x, withW(scaled(light, 1 / <f32>count), <f32>(count - sums.cachedPaths)));
    film.bounceWeight.row(y).set(x, withW(scaled(weight, 1 / <f32>count), <f32>count));
  }
  if (exists(film.motion)) film.motion.row(y).set(x, packMotion(motionInPixels(frame, sums, scratch)));
}

/** Writes one pixel of each optional output that the film has (albedo, normal, motion), from `count` samples' sums. */
export function storePasses(frame: Frame, x: i32, y: i32, sums: GuideSums, count: i32, scratch: Transform): void {
  const film = frame.film;
  const isHit = exists(sums.piece);
  if (exists(film.albedoPass)) {
    const id: f32 = isHit ? <f32>(sums.piece.number + 1) : 0;
    film.albedoPass.row(y).set(x, withW(scaled(albedoPassOf(sums.albedo), 1 / <f32>count), id));
  }
  if (exists(film.normalPass)) {
    film.normalPass.row(y).set(x, withW(scaled(sums.worldNormal, 1 / <f32>count), isHit ? sums.depth : Infinity));
  }
  if (exists(film.motionPass)) film.motionPass.row(y).set(x, motionInPixels(frame, sums, scratch));
}

/**
 * Returns how many pixels the nearest hit in a pixel moves, right and down. Lanes x and y lead to its place in the
 * previous frame, and lanes z and w to its place in the next.
 */
export function motionInPixels(frame: Frame, sums: GuideSums, scratch: Transform): v128 {
  const mayMove = frame.cameraMoves || (exists(sums.piece) && !sums.piece.isStill());
  return mayMove ? scaled(motionOf(sums, frame.poses, scratch), 0.5 * <f32>frame.height) : zero();
}

/**
 * Returns a sum of albedos without the grey that samples of a transparent background add to it. The fourth lane of
 * `albedo` says how much of that grey it holds.
 */
export function albedoPassOf(albedo: v128): v128 {
  return maxLanes(zero(), along(albedo, splat(MATTE_GREY), -wOf(albedo)));
}
