// This file gives the 2D overlay motion blur: a tile of pixels is painted at several instants, and the results are
// averaged. Motion and colour are piecewise linear in time, so the shutter interval is split wherever a linear segment
// in the tile ends. Each part gets evenly spaced instants, as many as the tile's fastest change needs.
import { Arena, create } from "../../base/kernel/arena";
import { exists, reserveValues, Values } from "../../base/kernel/arrays";
import { absolute, fastMax, fastMin, maxComponent, minus, wOf } from "../../math/kernel/vector";
import { Contour, ContourList } from "./contours";
import { FILL } from "./drawing";
import { Instant, newInstant } from "./instant";
import { travelOf } from "./moving-point";
import { newSweep, Sweep } from "./sweep";

/**
 * As an edge passes a pixel, the pixel's coverage is constant, then changes linearly, then is constant again. If the
 * edge moves d pixels while the shutter is open, each of those two bends puts an error of at most d / (8 n²) in the
 * mean of n instants. So n = this × √d keeps that error to about half an eight-bit level.
 */
const INSTANTS_PER_ROOT_PIXEL: f32 = 8;
/** A tile is painted at no more than about this many instants. With so many, each adds at most 1/256 to the mean. */
const MOST_INSTANTS: f32 = 256;

@unmanaged
export class Exposure {
  instant: Instant;
  sweep: Sweep;
  /**
   * The shutter interval, from 0 to 1, is split into parts in which all changes are linear. These are the parts' end
   * times, in order.
   */
  cuts: Values<f32>;
  cutCount: i32;

  /**
   * Returns the tile's mean colours over the shutter, each stored as its difference from the pixel to its left. The
   * caller must zero them before the next call.
   */
  expose(tile: ContourList): Values<v128> {
    this.cuts.set(0, 1);
    this.cutCount = 1;
    let speed: f32 = 0;
    for (let i = 0; i < tile.count; i++) speed = fastMax(speed, this.addCuts(tile.contours.at(i)));
    const instants = fastMin(INSTANTS_PER_ROOT_PIXEL * Mathf.sqrt(speed), MOST_INSTANTS);
    let from: f32 = 0;
    for (let part = 0; part < this.cutCount; part++) {
      const length = this.cuts.get(part) - from;
      const count = fastMax(Mathf.ceil(instants * length), 1);
      for (let step: f32 = 0.5; step < count; step += 1) {
        this.instant.pose(tile, fastMin(from + (length * step) / count, LAST_TIME));
        this.sweep.paint(this.instant, length / count);
      }
      from = this.cuts.get(part);
    }
    return this.sweep.line.cells;
  }

  /**
   * Adds to `cuts` each time at which a linear segment of the contour's motion or colour starts or ends. Returns the
   * larger of two numbers: the contour's top speed in pixels per shutter interval, and the squared rate of its fastest
   * colour change.
   */
  private addCuts(contour: Contour): f32 {
    const mark = contour.mark;
    if (mark.kind === FILL && contour.first === contour.end) return 0;
    this.addCut(mark.from);
    this.addCut(mark.to);
    let travel = contour.travel;
    if (exists(mark.image)) {
      for (let i = 0; i < 3; i++) travel = fastMax(travel, travelOf(mark.pointAt(mark.outline.pointCount + i)));
    }
    let speed = travel / (mark.to - mark.from);
    for (let piece = mark.ramp; exists(piece); piece = piece.next) {
      this.addCut(piece.to);
      // One linear change of colour is averaged exactly by its middle instant. Only a product of two changes, such as a
      // fading fill in a fading layer, needs more instants. The error in that product grows as the square of the rate
      // of change, so that square is counted as a speed.
      const change = absolute(minus(piece.end, piece.start));
      const rate = fastMax(maxComponent(change), wOf(change)) / (piece.to - piece.from);
      speed = fastMax(speed, rate * rate);
    }
    return speed;
  }

  private addCut(time: f32): void {
    if (time <= 0 || time >= 1) return;
    const cuts = this.cuts;
    let at = 0;
    while (cuts.get(at) < time) at++;
    if (cuts.get(at) === time) return;
    for (let i = this.cutCount++; i > at; i--) cuts.set(i, cuts.get(i - 1));
    cuts.set(at, time);
  }
}

/**
 * This is the latest time in the shutter interval that is painted. It is just under 1, because a shape that lasts until
 * 1 is not drawn at 1.
 */
const LAST_TIME: f32 = 1 - f32.EPSILON;

export function newExposure(arena: Arena, mostContours: i32, mostPoints: i32, mostCuts: i32): Exposure {
  const exposure = create<Exposure>(arena);
  exposure.instant = newInstant(arena, mostContours, mostPoints);
  exposure.sweep = newSweep(arena, mostContours + 1, mostPoints);
  exposure.cuts = reserveValues<f32>(arena, mostCuts + 1);
  return exposure;
}
