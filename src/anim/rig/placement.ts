import { copy, IDENTITY, multiply } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, scaled } from "../../math/vector.js";
import { axesAbove } from "../database/shapes.js";
import { rotationBlend, scaleBlend, transformBlend, translationBlend } from "../tracks/blends.js";
import type { Side } from "../tracks/clock.js";
import type { AffineRates, Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { PathSpec } from "../types.js";
import type { FieldTracks } from "./field-tracks.js";
import { MotionPath } from "./motion-path.js";

const ZERO: Vec3 = [0, 0, 0];
const matrix = new Float64Array(12);

export function scaleColumns(out: Affine, scales: Float64Array, at: number): void {
  for (let row = 0; row < 12; row += 4) {
    out[row] *= scales[at];
    out[row + 1] *= scales[at + 1];
    out[row + 2] *= scales[at + 2];
  }
}

function translate(out: Affine, offset: ArrayLike<number>): void {
  out[3] += offset[0];
  out[7] += offset[1];
  out[11] += offset[2];
}

/** local = T(translate + path) · T(pivot) · R(face) · R(rotate) · S(scale) · transform · T(-pivot). */
export class Placement {
  readonly translate: Track | undefined;
  readonly pivot: Track | undefined;
  readonly rotate: Track | undefined;
  readonly scale: Track | undefined;
  readonly transform: Track | undefined;

  readonly path: MotionPath | undefined;

  constructor(fields?: FieldTracks) {
    this.rotate = fields?.track("rotate", ZERO, rotationBlend);
    this.scale = fields?.track("scale", 1, scaleBlend);
    this.transform = fields?.track("transform", [], transformBlend);
    this.pivot = fields?.track("pivot", ZERO, translationBlend);
    // In axes, `translate` has their units, and it moves the space that the node is placed in.
    this.translate = fields && !axesAbove(fields.node) ? fields.track("translate", ZERO, translationBlend) : undefined;
    const path = fields?.node.values.path as PathSpec | undefined;
    this.path = path && new MotionPath(path, fields?.number("along", 0));
  }

  movingTracks(): Track[] {
    const { translate, pivot, rotate, scale, transform, path } = this;
    return [translate, pivot, rotate, scale, transform, path?.along].filter(
      (track): track is Track => track?.isStill === false,
    );
  }

  writeRotation(out: Affine, time: number, side: Side): void {
    if (this.rotate) this.rotate.writeMatrix(out, time, side);
    else copy(out, IDENTITY);
    this.path?.turn(out, time, side);
  }

  write(out: Affine, time: number, side: Side): void {
    this.writeRotation(out, time, side);
    this.complete(out, time, side);
  }

  /** All that acts on the node before its rotation does. */
  writeInner(out: Affine, time: number, side: Side): void {
    copy(out, IDENTITY);
    if (!this.scale && !this.transform && !this.pivot) return;
    this.complete(out, time, side);
    translate(out, scaled(this.centre(time, side), -1));
  }

  /** Makes a rotation into the whole local matrix. */
  complete(out: Affine, time: number, side: Side): void {
    if (this.scale) scaleColumns(out, this.scale.numbers(time, side), 0);
    if (this.transform) {
      this.transform.writeMatrix(matrix, time, side);
      multiply(out, out, matrix);
    }
    if (this.pivot) {
      const pivot = this.pivot.numbers(time, side);
      for (let axis = 0, row = 0; axis < 3; axis++, row += 4) {
        out[row + 3] += pivot[axis] - (out[row] * pivot[0] + out[row + 1] * pivot[1] + out[row + 2] * pivot[2]);
      }
    }
    if (this.translate) translate(out, this.translate.numbers(time, side));
    if (this.path) translate(out, this.path.pointAt(time, side));
  }

  /** The point that the node turns about, in its parent's space. */
  centre(time: number, side: Side): Vec3 {
    const shift = this.translate?.numbers(time, side);
    let centre: Vec3 = shift ? [shift[0], shift[1], shift[2]] : ZERO;
    const pivot = this.pivot?.numbers(time, side);
    if (pivot) centre = add(centre, [pivot[0], pivot[1], pivot[2]]);
    return this.path ? add(centre, this.path.pointAt(time, side)) : centre;
  }

  /** Premultiplies the rates by the local matrix. `rotation` holds the rates of a rotation that replaces `rotate`. */
  bound(affine: AffineRates, from: number, to: number, rotation?: Rates): void {
    this.pivot?.bound(affine, from, to);
    this.transform?.bound(affine, from, to);
    this.scale?.bound(affine, from, to);
    if (rotation) affine.map(rotation);
    else this.boundRotation(affine, from, to);
    this.boundCentre(affine, from, to);
  }

  boundRotation(affine: AffineRates, from: number, to: number): void {
    this.rotate?.bound(affine, from, to);
    if (this.path?.turnsNode) affine.map(this.path.turnRates(from, to));
  }

  boundCentre(affine: AffineRates, from: number, to: number): void {
    this.pivot?.bound(affine, from, to);
    this.translate?.bound(affine, from, to);
    if (this.path) affine.translation.add(this.path.pointRates(from, to));
  }
}

/** For a transform that is no node's, but stands in for a node's parent. */
export const NO_PLACEMENT = new Placement();
