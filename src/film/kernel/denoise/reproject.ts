// Finds one pixel in each frame of the window, by following the motion vectors from frame to frame.

import { exists, Records } from "../../../base/kernel/arrays";
import {
  absolute,
  allW,
  maxLanes,
  minLanes,
  minus,
  plus,
  scaled,
  splat,
  sumOf,
  times,
  withW,
  zero,
} from "../../../math/kernel/vector";
import { Film } from "../film";
import { albedoOf, geometryOf, MATTE_GREY, MOTION_ONE } from "../guides";
import { TapWeight } from "./catmull-rom";
import { within } from "./grid";
import { compress, saturate, sumsOf, toneOfCompressed } from "./lanes";
import { SLOTS, Workspace } from "./workspace";

/** Light above this many times white is not filtered, or the least weight would smear it over its surroundings. */
export const MAX_LIGHT: f32 = 64;
/** In pixels. Where two frames' motion vectors differ by more, something else is in the way. */
const MAX_MISMATCH = 2;
const MOTION_BITS = 5;

/** A pixel as one frame saw it. */
@unmanaged
export class Reprojected {
  /** Exposed, and over the matte's grey. */
  color: v128;
  /** Both have the mean of the channels in their fourth lane. */
  compressed: v128;
  toned: v128;
  albedo: v128;
  geometry: v128;
  /** From the middle frame: in light, in guides and in motion. The fourth lane is 0 if it is outside the picture. */
  differences: v128;
  /** The mismatch and that same flag, the speed, and how far it is from a pixel's centre. */
  motion: v128;
}

export function reprojectPixel(workspace: Workspace, x: i32, y: i32, found: Records<Reprojected>): void {
  const film = workspace.films.get(0);
  x = min(x, film.color.width - 1);
  y = min(y, film.color.height - 1);
  describe(found.at(0), film.color.row(y).get(x), film.guides.row(y).get(x), workspace.gains);
  if (workspace.neighborCount === 0) return;
  const motion = motionAt(film, x, y);
  follow(workspace, 1, x, y, motion, found);
  follow(workspace, 2, x, y, swapped(motion), found);
}

/** In 32nds of a pixel: backward in x and y, forward in z and w. */
export function motionAt(film: Film, x: i32, y: i32): v128 {
  return v128.load_ext<i16>(changetype<usize>(film.motion.row(y).from(x)));
}

/** Goes through one side's slots, from `first`. `step` has that side's motion in x and y. */
function follow(workspace: Workspace, first: i32, x: i32, y: i32, step: v128, found: Records<Reprojected>): void {
  for (let slot = first, placeX = x << MOTION_BITS, placeY = y << MOTION_BITS; slot < SLOTS; slot += 2) {
    const film = workspace.films.get(slot);
    if (!exists(film)) return;
    const stepX = i32x4.extract_lane(step, 0);
    const stepY = i32x4.extract_lane(step, 1);
    placeX += stepX;
    placeY += stepY;
    const nearX = (placeX + 16) >> MOTION_BITS;
    const nearY = (placeY + 16) >> MOTION_BITS;
    const insideX = within(nearX, film.color.width);
    const insideY = within(nearY, film.color.height);
    const apart = abs(placeX - (nearX << MOTION_BITS)) + abs(placeY - (nearY << MOTION_BITS));
    const pixel = found.at(slot);
    if (apart > 0) resample(pixel, film, placeX, placeY, workspace);
    else describe(pixel, film.color.row(insideY).get(insideX), film.guides.row(insideY).get(insideX), workspace.gains);

    const there = first === 1 ? motionAt(film, insideX, insideY) : swapped(motionAt(film, insideX, insideY));
    const mismatch = abs(stepX + i32x4.extract_lane(there, 2)) + abs(stepY + i32x4.extract_lane(there, 3));
    const isInside = <f32>(nearX === insideX && nearY === insideY);
    const speed = saturate(<f32>(abs(stepX) + abs(stepY)), 4 * MOTION_ONE);
    pixel.motion = f32x4(saturate(<f32>mismatch, MOTION_ONE), isInside, speed, <f32>apart / MOTION_ONE);
    compareWith(pixel, found.at(0));
    if (mismatch < MAX_MISMATCH << MOTION_BITS) step = i32x4.add(step, i32x4.add(there, swapped(there)));
  }
}

function swapped(motion: v128): v128 {
  return v128.shuffle<i64>(motion, motion, 1, 0);
}

function describe(pixel: Reprojected, color: v128, guides: v128, gains: v128): void {
  // In this order, what is not a number becomes 0.
  const held = minLanes(maxLanes(zero(), times(color, gains)), f32x4(MAX_LIGHT, MAX_LIGHT, MAX_LIGHT, 1));
  pixel.color = plus(held, times(minus(splat(1), allW(held)), f32x4(MATTE_GREY, MATTE_GREY, MATTE_GREY, 0)));
  pixel.compressed = compress(withW(pixel.color, sumOf(pixel.color) * (<f32>1 / 3)));
  pixel.toned = toneOfCompressed(pixel.compressed);
  const positive = i16x8.max_s(guides, i16x8(0, 0, 0, 0, -32768, -32768, -32768, 0));
  pixel.albedo = albedoOf(positive);
  pixel.geometry = geometryOf(positive);
}

function compareWith(pixel: Reprojected, middle: Reprojected): void {
  const light = withW(absolute(minus(pixel.toned, middle.toned)), 0);
  const geometry = times(absolute(minus(pixel.geometry, middle.geometry)), f32x4(1, 1, 8, 0));
  const guides = plus(withW(absolute(minus(pixel.albedo, middle.albedo)), 0), geometry);
  pixel.differences = v128.shuffle<f64>(sumsOf(light, guides, light, guides), pixel.motion, 0, 2);
}

function resample(pixel: Reprojected, film: Film, placeX: i32, placeY: i32, workspace: Workspace): void {
  const across = workspace.catmullRom.get(placeX & 31);
  const down = workspace.catmullRom.get(placeY & 31);
  const left = (placeX >> MOTION_BITS) - 1;
  const top = (placeY >> MOTION_BITS) - 1;
  const width = film.color.width;
  const a = within(left, width);
  const b = within(left + 1, width);
  const c = within(left + 2, width);
  const d = within(left + 3, width);
  let color = zero();
  let guides = zero();
  for (let row = 0; row < 4; row++) {
    const y = within(top + row, film.color.height);
    const colors = film.color.row(y);
    const outer = plus(times(colors.get(a), across.at(0).ofColor), times(colors.get(d), across.at(3).ofColor));
    const inner = plus(times(colors.get(b), across.at(1).ofColor), times(colors.get(c), across.at(2).ofColor));
    color = plus(color, times(plus(outer, inner), down.at(row).ofColor));
    const packed = film.guides.row(y);
    const first = i16x8.add(weighted(packed.get(a), across.at(0)), weighted(packed.get(b), across.at(1)));
    const second = i16x8.add(weighted(packed.get(c), across.at(2)), weighted(packed.get(d), across.at(3)));
    guides = i16x8.add(guides, weighted(i16x8.add(first, second), down.at(row)));
  }
  // The filter's negative lobes would put a dark ring round what is very bright.
  const upper = film.color.row(within(top + 1, film.color.height));
  const lower = film.color.row(within(top + 2, film.color.height));
  const least = minLanes(minLanes(upper.get(b), upper.get(c)), minLanes(lower.get(b), lower.get(c)));
  describe(pixel, maxLanes(scaled(least, 0.5), color), guides, workspace.gains);
}

function weighted(guides: v128, tap: TapWeight): v128 {
  return i16x8.q15mulr_sat_s(guides, tap.ofGuides);
}
