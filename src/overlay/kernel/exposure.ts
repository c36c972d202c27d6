// This file blurs the overlay's motion: a tile is the mean of its pictures at several instants. The shutter is cut
// wherever a linear piece of motion or colour in the tile ends, and each part gets as many instants, evenly spaced, as
// the fastest change in the tile needs.
import { Arena, create } from "../../base/kernel/arena";
import { exists, reserveValues, Values } from "../../base/kernel/arrays";
import { absolute, fastMax, fastMin, maxComponent, minus, wOf } from "../../math/kernel/vector";
import { Contour, ContourList } from "./contours";
import { Instant, newInstant } from "./instant";
import { Layer, newLayer } from "./layer";
import { travelOf } from "./moving-point";
import { newPainter, Painter } from "./painter";

/**
 * As an edge passes a pixel, the coverage over time is a ramp with two corners. If the edge moves d pixels in the
 * shutter, the mean of n instants is off by at most d / (8 n²) at a corner, so this many times √d instants keep it
 * under half an eight-bit step.
 */
const INSTANTS_PER_ROOT_PIXEL: f32 = 8;
/** With this many instants, each adds no more than one eight-bit step to the mean. */
const MOST_INSTANTS: f32 = 256;

@unmanaged
export class Exposure {
  instant: Instant;
  painter: Painter;
  sum: Layer;
  /** These are the times at which the parts of the shutter end, in order. */
  cuts: Values<f32>;
  cutCount: i32;

  /** Returns a layer with the tile's mean over the shutter. The caller must clear the layer before the next call. */
  expose(tile: ContourList): Layer {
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
        this.painter.paint(this.instant).addInto(this.sum, length / count);
      }
      from = this.cuts.get(part);
    }
    return this.sum;
  }

  /**
   * Cuts the shutter where the contour's motion or colour changes course. Returns its top speed, in pixels a shutter.
   */
  private addCuts(contour: Contour): f32 {
    const mark = contour.mark;
    this.addCut(mark.from);
    this.addCut(mark.to);
    let travel = contour.travel;
    if (exists(mark.image)) {
      for (let i = 0; i < 3; i++) travel = fastMax(travel, travelOf(mark.pointAt(mark.outline.pointCount + i)));
    }
    let speed = travel / (mark.to - mark.from);
    for (let piece = mark.ramp; exists(piece); piece = piece.next) {
      this.addCut(piece.to);
      // One fade is linear, so its middle instant is its mean. Only a product of two fades needs more instants, and its
      // error grows as the square of their rate.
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

/** The shutter is open up to, but not at, 1. */
const LAST_TIME: f32 = 1 - f32.EPSILON;

export function newExposure(arena: Arena, mostMarks: i32, mostEdges: i32, mostCuts: i32, depth: i32): Exposure {
  const exposure = create<Exposure>(arena);
  exposure.instant = newInstant(arena, mostMarks, mostEdges);
  exposure.painter = newPainter(arena, mostMarks, mostEdges, depth);
  exposure.sum = newLayer(arena);
  exposure.cuts = reserveValues<f32>(arena, mostCuts + 1);
  return exposure;
}
