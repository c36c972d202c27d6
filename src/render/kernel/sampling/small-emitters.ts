// A pixel's samples seldom hit a star, a spark or a lamp that is far out of focus, and the denoiser removes the few
// that do as noise. But such an emitter's position is known. So camera rays are aimed at it, and their light is kept
// apart from the denoiser. This file finds those emitters, and aimed-samples.ts traces the rays.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newRecords, newValues, none, Records, reserveRecords } from "../../../base/kernel/arrays";
import { valuesAt } from "../../../base/kernel/timeline";
import { newPatch, Patch } from "../../../film/kernel/patches";
import { Transform } from "../../../math/kernel/transform";
import {
  clamp,
  dot,
  length,
  maxLanes,
  minLanes,
  minus,
  over,
  PI,
  plus,
  scaled,
  splat,
  square,
  vector,
  xOf,
  yOf,
  zero,
} from "../../../math/kernel/vector";
import { Lens } from "../camera";
import { Frame } from "../frame";
import { EMITTER, Light, PANORAMA } from "../light/light";
import { smoothStep } from "../warp";
import { centerOf, SmallEmitter, SmallEmitters } from "./aim";

/**
 * An emitter is small if its radius is under this many pixels plus half the radius of its defocus blur. Rays aimed at
 * it then supply all of its light. Their share falls smoothly to 0 at twice that radius, so its look never jumps.
 */
const SMALL_RADIUS: f32 = 2;
/** A small emitter's sample count is this × the `samples` setting × the number of pixels that it covers. */
const SAMPLES_FACTOR: f32 = 16;
/**
 * The rays aimed at all small emitters together are limited to about this × the `samples` setting × the picture's
 * number of pixels, so that thousands of sparks do not make a frame slow.
 */
const BUDGET_FACTOR: f32 = 2;
const MIN_SAMPLES: f32 = 8;
const MAX_SAMPLES: f32 = <f32>(1 << 24);
/**
 * A patch is a rectangle of pixels, of 16 bytes each, that holds small emitters' light. A frame's patches have at most
 * `MAX_PATCH_PIXELS` in all, or `MAX_PATCH_PICTURES` times the picture's pixels if that is more. An emitter that does
 * not fit is sampled and denoised like any other surface.
 */
const MAX_PATCH_PIXELS: f32 = <f32>(1 << 21);
const MAX_PATCH_PICTURES: f32 = 3;
/**
 * The picture is cut into a grid of this many cells on each side. The emitters whose middles lie in one cell collect
 * their light in one shared rectangle of pixels, if that is smaller than their separate rectangles together.
 */
const GRID_SIDE = 12;
/** To bound an emitter's path across the picture, the time that the shutter is open is divided into this many steps. */
const STEPS = 16;

/** A track is where an emitter shows in the picture while the shutter is open. Its lengths are in pixels. */
@unmanaged
class Track {
  lower: v128;
  upper: v128;
  travel: f32;
  /** These are the largest radii of the emitter, and of the disc into which the lens spreads one of its points. */
  radius: f32;
  defocus: f32;
  placement: Transform;
  lens: Lens;
  scratch: Transform;

  /**
   * Follows an emitter through the shutter, and sets the track's bounds. Returns false if the emitter is hidden, or
   * comes too near the camera's plane to be projected. The bounds need not be exact, since the light outside them is
   * left to the pixels' own samples.
   */
  follow(frame: Frame, light: Light): bool {
    this.lower = splat(Infinity);
    this.upper = splat(-Infinity);
    this.travel = 0;
    this.radius = 0;
    this.defocus = 0;
    const steps = exists(light.stillPiece) && !frame.viewChanges() ? 0 : STEPS;
    const reach = light.reach;
    let last = zero();
    for (let step = 0; step <= steps; step++) {
      const time = min<f32>(<f32>step / <f32>STEPS, 0.9999);
      const piece = exists(light.stillPiece) ? light.stillPiece : light.pieces.at(time);
      if (!exists(piece.instance)) continue;
      const camera = valuesAt<Transform>(frame.scene.cameraPlacement, time, this.placement);
      const lens = valuesAt<Lens>(frame.scene.lens, time, this.lens);
      const offset = minus(centerOf(light, piece, time, this.scratch), camera.origin);
      const depth = -dot(offset, camera.z);
      if (!(depth > 2 * reach) || (lens.orthographic !== 0 && lens.radius > 0)) return false;
      const scale: f32 = <f32>frame.height / (2 * lens.halfHeight * (lens.orthographic !== 0 ? 1 : depth));
      const center = vector(
        0.5 * <f32>frame.width + scale * dot(offset, camera.x),
        0.5 * <f32>frame.height - scale * dot(offset, camera.y),
        0,
      );
      const defocus: f32 = lens.radius > 0 ? scale * lens.radius * abs(depth / lens.focus - 1) : 0;
      const margin = splat(scale * reach + defocus + 1);
      if (this.radius > 0) this.travel += length(minus(center, last));
      last = center;
      this.lower = minLanes(this.lower, minus(center, margin));
      this.upper = maxLanes(this.upper, plus(center, margin));
      // `reach` is half the diagonal of the emitter's box, so `reach` ÷ √3 is the radius of the ball inside that box.
      this.radius = max(this.radius, (scale * reach) / Mathf.sqrt(3));
      this.defocus = max(this.defocus, defocus);
    }
    return this.radius > 0;
  }
}

/** A rectangle of pixels runs from the x and y of `lower` to just before those of `upper`. */
@unmanaged
class Rectangle {
  lower: v128;
  upper: v128;

  pixels(): f32 {
    const size = minus(this.upper, this.lower);
    return xOf(size) * yOf(size);
  }
}

/** This holds the small emitters whose middles lie in one cell of the picture's grid, and the rectangle around them. */
@unmanaged
class Cell extends Rectangle {
  /** This is the cell's first emitter. Each one's `next` leads to another. */
  first: SmallEmitter;
  /** This is the sum of the pixels in the emitters' own rectangles. */
  separatePixels: f32;

  add(emitter: SmallEmitter, rectangle: Rectangle): void {
    this.lower = exists(this.first) ? minLanes(this.lower, rectangle.lower) : rectangle.lower;
    this.upper = exists(this.first) ? maxLanes(this.upper, rectangle.upper) : rectangle.upper;
    this.separatePixels += rectangle.pixels();
    emitter.next = this.first;
    this.first = emitter;
  }
}

/** This allocates a patch (a rectangle of pixels that collects light) for each list of emitters, within a budget. */
@unmanaged
class Patcher {
  filmArena: Arena;
  emitters: SmallEmitters;
  /** This heads the list of the patches made so far. */
  patches: Patch;
  /** This is the number of pixels that are left in the budget. */
  room: f32;

  add(first: SmallEmitter, rectangle: Rectangle): void {
    if (rectangle.pixels() > this.room) return;
    this.room -= rectangle.pixels();
    const corner = rectangle.lower;
    const size = minus(rectangle.upper, corner);
    this.patches = newPatch(
      this.filmArena,
      <i32>xOf(corner),
      <i32>yOf(corner),
      <i32>xOf(size),
      <i32>yOf(size),
      this.patches,
    );
    for (let emitter = first; exists(emitter); emitter = emitter.next) emitter.light.patch = this.patches;
    this.emitters.chains.set(this.emitters.count++, first);
  }
}

/**
 * Finds the emitters that are small in the frame's picture, and gives each a patch: a rectangle of pixels, made in
 * `filmArena`, to hold its light. Returns the first patch of their list, or none.
 */
export function findSmallEmitters(arena: Arena, filmArena: Arena, frame: Frame): Patch {
  // A patch has no alpha, so its light would not show where the background is transparent.
  if (frame.scene.background.transparent) return none<Patch>();
  let lightCount = 0;
  while (frame.scene.lights.at(lightCount).kind !== PANORAMA) lightCount++;
  const rectangles = reserveRecords<Rectangle>(arena, lightCount);
  const cells = newRecords<Cell>(arena, GRID_SIDE * GRID_SIDE);
  sortIntoCells(arena, frame, lightCount, rectangles, cells);

  const emitters = create<SmallEmitters>(arena);
  emitters.chains = newValues<SmallEmitter>(arena, lightCount);
  const patcher = create<Patcher>(arena);
  patcher.filmArena = filmArena;
  patcher.emitters = emitters;
  patcher.room = max(MAX_PATCH_PIXELS, MAX_PATCH_PICTURES * <f32>frame.width * <f32>frame.height);
  for (let i = 0; i < GRID_SIDE * GRID_SIDE; i++) {
    const cell = cells.at(i);
    if (cell.pixels() < cell.separatePixels) {
      patcher.add(cell.first, cell);
      continue;
    }
    for (let emitter = cell.first; exists(emitter); emitter = cell.first) {
      cell.first = emitter.next;
      emitter.next = none<SmallEmitter>();
      patcher.add(emitter, rectangles.at(emitter.light.number));
    }
  }
  if (emitters.count > 0) frame.smallEmitters = emitters;
  countSamples(frame, emitters);
  return patcher.patches;
}

/**
 * Adds each light that is a small emitter to the grid cell that holds its middle. It also writes the rectangle of
 * pixels that the emitter may cover to `rectangles`, at the light's index.
 */
function sortIntoCells(
  arena: Arena,
  frame: Frame,
  lightCount: i32,
  rectangles: Records<Rectangle>,
  cells: Records<Cell>,
): void {
  const track = create<Track>(arena);
  track.placement = create<Transform>(arena);
  track.scratch = create<Transform>(arena);
  track.lens = create<Lens>(arena);
  const corner = vector(<f32>frame.width, <f32>frame.height, 1);
  for (let i = 0; i < lightCount; i++) {
    const light = frame.scene.lights.at(i);
    if (light.kind !== EMITTER || light.treeNode === 0 || !track.follow(frame, light)) continue;
    const small = SMALL_RADIUS + 0.5 * track.defocus;
    const share: f32 = 1 - smoothStep(small, 2 * small, track.radius);
    // The bounds include one pixel outside the picture on each side, since the Gaussian filter takes samples there too.
    const first = f32x4.floor(maxLanes(splat(-1), track.lower));
    const last = f32x4.floor(minLanes(corner, track.upper));
    if (!(share > 0 && xOf(last) >= xOf(first) && yOf(last) >= yOf(first))) continue;
    light.aimedShare = share;
    const emitter = create<SmallEmitter>(arena);
    const radius = track.radius + track.defocus + 1;
    emitter.light = light;
    emitter.area = PI * square(radius) + 2 * radius * track.travel;
    emitter.isDefocused = track.defocus > track.radius;
    const rectangle = rectangles.at(i);
    rectangle.lower = minus(first, splat(1));
    rectangle.upper = plus(last, splat(2));
    const place = scaled(over(plus(first, last), corner), 0.5 * <f32>GRID_SIDE);
    const column = <i32>clamp(xOf(place), 0, <f32>(GRID_SIDE - 1));
    const row = <i32>clamp(yOf(place), 0, <f32>(GRID_SIDE - 1));
    cells.at(row * GRID_SIDE + column).add(emitter, rectangle);
  }
}

function countSamples(frame: Frame, emitters: SmallEmitters): void {
  let area: f32 = 0;
  for (let i = 0; i < emitters.count; i++) {
    for (let emitter = emitters.chains.get(i); exists(emitter); emitter = emitter.next) area += emitter.area;
  }
  const budget = BUDGET_FACTOR * <f32>frame.width * <f32>frame.height;
  const density = <f32>frame.plan.samples * min(SAMPLES_FACTOR, budget / area);
  for (let i = 0; i < emitters.count; i++) {
    for (let emitter = emitters.chains.get(i); exists(emitter); emitter = emitter.next) {
      // The count is rounded up to a power of two, which stratifies best and seldom changes between frames.
      const wanted = <i32>max(MIN_SAMPLES, min(density * emitter.area, MAX_SAMPLES));
      emitter.samples = 1 << (32 - clz(wanted - 1));
    }
  }
}
