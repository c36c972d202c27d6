// This stage takes pixels of the frame being denoised (the middle frame), and finds the same surface points in the
// frames before and after it, by following motion vectors from frame to frame. Each part of the work is a short loop of
// its own over a run of adjacent pixels, so that the processor can overlap the work on several pixels.

import { exists, Records } from "../../../base/kernel/arrays";
import {
  absolute,
  allW,
  allX,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  splat,
  sumOf,
  times,
  withW,
  zero,
} from "../../../math/kernel/vector";
import { Film } from "../film";
import { albedoOf, geometryOf, MATTE_GREY, MOTION_BITS, MOTION_ONE } from "../guides";
import { compress, sumsOf, toneOfCompressed } from "../lanes";
import { bandScratch } from "../steps";
import { showsVideoAt } from "../video-marks";
import { within } from "./grid";
import { PATCH_BYTES, resample, Stored } from "./resample";
import { SLOTS, Workspace } from "./workspace";

/**
 * Light is clamped to this many times white before it is filtered. Brighter light would visibly smear over the pixels
 * around it, even with a tiny filter weight.
 */
export const MAX_LIGHT: f32 = 64;
/** Where two frames' motion vectors differ by this many pixels or more, they belong to different surfaces. */
const MAX_MISMATCH = 2;
export const PIXEL_RUN = 32;

/**
 * Each pixel of the frame being denoised shows some surface point. This record holds what one frame shows at that same
 * point. `describe` multiplies its colour by the exposure, and composites it over a grey background (`MATTE_GREY`).
 */
@unmanaged
export class Reprojected extends Stored {
  /**
   * The first two lanes hold the surface point's position in this frame. The last two hold its motion to the frame that
   * is one further in time from the frame being denoised. All four are integers, in 32nds of a pixel.
   */
  place: v128;
  /**
   * `compressed` is the colour with its highlights compressed (`compress`), and `toned` is about what a display shows
   * (`tone`). The fourth lane of each holds the mean of the colour's red, green and blue, mapped in the same way as the
   * other lanes.
   */
  compressed: v128;
  toned: v128;
  albedo: v128;
  geometry: v128;
  /**
   * The first three lanes say how much this pixel differs from the frame being denoised: the first in light, the second
   * in albedo, normal and depth, and the third in motion vectors. The fourth lane is 1, or 0 if the pixel must not be
   * used, as when it is outside the picture.
   */
  differences: v128;
  /**
   * The first lane says how much this frame's motion vector disagrees with the one that was followed to reach it, from
   * 0 to 1. The second lane is 1 if the pixel may be used, or else 0. The third is the surface point's speed, mapped
   * into the range from 0 to 1. The fourth is the distance, in pixels, from `place` to the nearest pixel's centre.
   */
  motion: v128;
}

/** Reprojecting `PIXEL_RUN` pixels takes this many bytes of the thread's scratch memory. */
export const RUN_BYTES = PIXEL_RUN * SLOTS * offsetof<Reprojected>() + PATCH_BYTES;

/**
 * Returns the results of this thread's latest `reprojectRun` for one of its pixels, counted from the run's left end.
 * There is one record for each frame, and that of the frame being denoised comes first.
 */
export function slotsOf(pixel: i32): Records<Reprojected> {
  return changetype<Records<Reprojected>>(bandScratch() + pixel * SLOTS * offsetof<Reprojected>());
}

/**
 * Takes `count` pixels of the frame being denoised, from (`left`, `y`) rightwards, and finds what each neighbouring
 * frame shows at the same surface points. `slotsOf` returns the results. Past the picture's right and lower edges, the
 * edge pixels are repeated. `isPlain` says that the pixels have one colour in all frames, so motion can be ignored.
 */
export function reprojectRun(workspace: Workspace, left: i32, y: i32, count: i32, isPlain: bool): void {
  const middle = workspace.films.get(0);
  y = min(y, middle.color.height - 1);
  for (let i = 0; i < count; i++) {
    const x = min(left + i, middle.color.width - 1);
    describe(slotsOf(i).at(0), middle.color.row(y).get(x), middle.guides.row(y).get(x), workspace.gains);
  }
  const isStill = workspace.neighborCount > 0 && (isPlain || standsStill(workspace, left, y, count));
  for (let slot = 1; slot < SLOTS; slot++) {
    const film = workspace.films.get(slot);
    if (!exists(film)) continue;
    const isLater = (slot & 1) === 0;
    if (isStill) {
      fetchInPlace(film, slot, left, y, count);
    } else {
      if (slot <= 2) startFollowing(middle, isLater, left, y, count);
      follow(film, slot, isLater, count);
      fetch(film, slot, count, workspace);
    }
    if (exists(film.unlitShare) || film.videoState !== middle.videoState) {
      dropGhosts(middle, film, slot, left, y, count);
    }
    for (let i = 0; i < count; i++) {
      const pixel = slotsOf(i).at(slot);
      describe(pixel, pixel.color, pixel.guides, workspace.gains);
    }
    for (let i = 0; i < count; i++) compareWith(slotsOf(i).at(slot), slotsOf(i).at(0));
  }
}

/**
 * Returns a pixel's two motion vectors, in 32nds of a pixel. The first two lanes lead to the previous frame, and the
 * last two lead to the next frame.
 */
export function motionAt(film: Film, x: i32, y: i32): v128 {
  return v128.load_ext<i16>(changetype<usize>(film.motion.row(y).from(x)));
}

/** Whether the `count` pixels from (`left`, `y`) rightwards have no motion in any of the frames that are blended. */
function standsStill(workspace: Workspace, left: i32, y: i32, count: i32): bool {
  if (left + count > workspace.films.get(0).color.width) return false;
  let moves: u64 = 0;
  for (let slot = 0; slot < SLOTS && moves === 0; slot++) {
    const film = workspace.films.get(slot);
    if (!exists(film)) continue;
    const motion = film.motion.row(y).from(left);
    for (let i = 0; i < count; i++) moves |= motion.get(i);
  }
  return moves === 0;
}

/** Reads `count` pixels of a row from a neighbouring frame's film, at the same positions, since none of them moves. */
function fetchInPlace(film: Film, slot: i32, left: i32, y: i32, count: i32): void {
  const colors = film.color.row(y);
  const guides = film.guides.row(y);
  const last = film.color.width - 1;
  for (let i = 0; i < count; i++) {
    const pixel = slotsOf(i).at(slot);
    pixel.place = placeOf(min(left + i, last), y);
    pixel.motion = f32x4(0, 1, 0, 0);
    pixel.color = colors.get(min(left + i, last));
    pixel.guides = guides.get(min(left + i, last));
  }
}

/**
 * Marks as unusable those pixels of a neighbouring frame (`film`) that would leave a ghost image in the frame being
 * denoised (`middle`). A pixel is unusable if only one of the two frames shows an unlit surface there, since such a
 * surface has no noise to hide a ghost. It is also unusable if it shows a video texture that is at another video frame.
 */
function dropGhosts(middle: Film, film: Film, slot: i32, left: i32, y: i32, count: i32): void {
  const shares = film.unlitShare;
  const hasOtherVideo = film.videoState !== middle.videoState;
  for (let i = 0; i < count; i++) {
    const pixel = slotsOf(i).at(slot);
    const x = min(left + i, film.color.width - 1);
    const near = i32x4.shr_s(i32x4.add(pixel.place, i32x4.splat(16)), MOTION_BITS);
    const column = within(i32x4.extract_lane(near, 0), film.color.width);
    const row = within(i32x4.extract_lane(near, 1), film.color.height);
    let isOtherUnlit = false;
    if (exists(shares)) {
      const isThere = shares.row(row).get(column) !== 0;
      const isHere = middle.unlitShare.row(y).get(x) !== 0;
      isOtherUnlit = isHere ? !isThere : isThere || resamplesUnlit(film, pixel.place);
    }
    const isOtherVideo = hasOtherVideo && (showsVideoAt(middle, x, y) || showsVideoAt(film, column, row));
    if (isOtherUnlit || isOtherVideo) pixel.motion = f32x4.replace_lane(pixel.motion, 1, 0);
  }
}

/**
 * Whether a position lies between pixels, and any of the 4×4 pixels that interpolation reads shows an unlit surface.
 */
function resamplesUnlit(film: Film, place: v128): bool {
  const placeX = i32x4.extract_lane(place, 0);
  const placeY = i32x4.extract_lane(place, 1);
  if (((placeX | placeY) & 31) === 0) return false;
  const shares = film.unlitShare;
  let found = 0;
  for (let down = -1; down <= 2; down++) {
    const row = shares.row(within((placeY >> MOTION_BITS) + down, shares.height));
    for (let across = -1; across <= 2; across++) {
      found |= row.get(within((placeX >> MOTION_BITS) + across, shares.width));
    }
  }
  return found !== 0;
}

function placeOf(x: i32, y: i32): v128 {
  return i32x4.shl(i32x4.replace_lane(i32x4.splat(x), 1, y), MOTION_BITS);
}

function startFollowing(middle: Film, isLater: bool, left: i32, y: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const x = min(left + i, middle.color.width - 1);
    slotsOf(i).at(0).place = v128.shuffle<i64>(placeOf(x, y), onwardAt(middle, isLater, x, y), 0, 2);
  }
}

/**
 * Finds where `count` surface points lie in a neighbouring frame, `film`. It adds each point's motion to its position,
 * both of which are already known for the frame that is one nearer in time to the frame being denoised.
 */
function follow(film: Film, slot: i32, isLater: bool, count: i32): void {
  const last = i32x4(film.color.width - 1, film.color.height - 1, 0, 0);
  const nearer = max(slot - 2, 0);
  for (let i = 0; i < count; i++) {
    const before = slotsOf(i).at(nearer).place;
    const step = swapped(before);
    const place = i32x4.add(before, step);
    const near = i32x4.shr_s(i32x4.add(place, i32x4.splat(16)), MOTION_BITS);
    const inside = i32x4.max_s(i32x4.min_s(near, last), zero());
    const there = onwardAt(film, isLater, i32x4.extract_lane(inside, 0), i32x4.extract_lane(inside, 1));
    const mismatch = i32x4.add(step, swapped(there));
    const apart = i32x4.sub(place, i32x4.shl(near, MOTION_BITS));
    const sizes = sizesOf(mismatch, i32x4.sub(near, inside), step, apart);
    const values = f32x4.convert_i32x4_s(sizes);
    const halves = plus(times(values, f32x4(1, 0, 1, 0)), f32x4(MOTION_ONE, 1, 4 * MOTION_ONE, MOTION_ONE));
    const pixel = slotsOf(i).at(slot);
    pixel.motion = v128.shuffle<f32>(over(values, halves), v128.and(i32x4.eq(sizes, zero()), splat(1)), 0, 5, 2, 3);
    // The point's motion to the following frame is `step` plus its acceleration, which is the sum of the forward and
    // backward motion vectors in `there`. If those disagree with `step`, they belong to another surface, and no
    // acceleration is added.
    const isOurs = i32x4.lt_s(allX(sizes), i32x4.splat(MAX_MISMATCH << MOTION_BITS));
    const next = i32x4.add(step, v128.and(i32x4.add(there, swapped(there)), isOurs));
    pixel.place = v128.shuffle<i64>(place, next, 0, 2);
  }
}

function fetch(film: Film, slot: i32, count: i32, workspace: Workspace): void {
  for (let i = 0; i < count; i++) {
    const pixel = slotsOf(i).at(slot);
    const placeX = i32x4.extract_lane(pixel.place, 0);
    const placeY = i32x4.extract_lane(pixel.place, 1);
    if (((placeX | placeY) & 31) !== 0) {
      resample(pixel, film, placeX, placeY, workspace.catmullRom, bandScratch() + RUN_BYTES - PATCH_BYTES);
      continue;
    }
    const x = within(placeX >> MOTION_BITS, film.color.width);
    const y = within(placeY >> MOTION_BITS, film.color.height);
    pixel.color = film.color.row(y).get(x);
    pixel.guides = film.guides.row(y).get(x);
  }
}

/**
 * Returns a pixel's two motion vectors. The one in the first two lanes leads away in time from the frame being
 * denoised, and the one in the last two lanes leads back towards it. `isLater` says that `film` comes after that frame.
 */
export function onwardAt(film: Film, isLater: bool, x: i32, y: i32): v128 {
  return isLater ? swapped(motionAt(film, x, y)) : motionAt(film, x, y);
}

/** Takes four integer vectors, and sums the absolute values of each one's first two lanes. Returns the four sums. */
function sizesOf(a: v128, b: v128, c: v128, d: v128): v128 {
  const first = i32x4.abs(v128.shuffle<i64>(a, b, 0, 2));
  const second = i32x4.abs(v128.shuffle<i64>(c, d, 0, 2));
  return i32x4.add(v128.shuffle<i32>(first, second, 0, 2, 4, 6), v128.shuffle<i32>(first, second, 1, 3, 5, 7));
}

function swapped(motion: v128): v128 {
  return v128.shuffle<i64>(motion, motion, 1, 0);
}

function describe(pixel: Reprojected, color: v128, guides: v128, gains: v128): void {
  // With the arguments in this order, NaN becomes 0.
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
