import { fromColumns, multiply, transposed } from "../../math/affine.js";
import { CatmullRom } from "../../math/catmull-rom.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, clamp, cross, length, RADIANS_PER_DEGREE, scaled } from "../../math/vector.js";
import type { Side } from "../tracks/clock.js";
import { KINK, Rates, unknownRates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { PathSpec } from "../types.js";
import { across, sidesAlong } from "./path-frames.js";

/** Degrees, for `bank: true`. */
const DEFAULT_BANK = 30;

const AXES: Record<string, Vec3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** `x`, `+y`, `-z` and the like. */
export const axisNamed = (name: string): Vec3 => scaled(AXES[name.slice(-1)], name[0] === "-" ? -1 : 1);

interface Measured {
  curve: CatmullRom;
  /** No point is farther from the origin. */
  radius: number;
  facing?: { sides: readonly Vec3[]; frameFromNode: Affine };
}

/** So that an edit elsewhere in the scene does not measure a path again. */
const measured = new WeakMap<PathSpec, Measured>();

function measure({ through, closed = false, smooth = true, face, bank = 0 }: PathSpec): Measured {
  const curve = new CatmullRom(through, closed, smooth);
  const radius = length(through[0]) + curve.length;
  if (!face || curve.length === 0) return { curve, radius };
  const forward = axisNamed(face);
  // A node that leads with its Y has tipped forwards from +Z or -Z.
  const up: Vec3 = forward[1] === 0 ? [0, 1, 0] : [0, 0, -forward[1]];
  const sides = sidesAlong(curve, (bank === true ? DEFAULT_BANK : Number(bank)) * RADIANS_PER_DEGREE);
  return { curve, radius, facing: { sides, frameFromNode: transposed(fromColumns(cross(up, forward), up, forward)) } };
}

const frame = new Float64Array(12);

/** A node's `path`, played by its `along`. */
export class MotionPath {
  readonly curve: CatmullRom;
  private readonly measured: Measured;

  constructor(
    spec: PathSpec,
    readonly along: Track | undefined,
  ) {
    this.measured = measured.get(spec) ?? measure(spec);
    measured.set(spec, this.measured);
    this.curve = this.measured.curve;
  }

  get turnsNode(): boolean {
    return this.measured.facing !== undefined;
  }

  pointAt(time: number, side: Side): Vec3 {
    return this.curve.pointAt(this.distanceAt(time, side));
  }

  /** Premultiplies a rotation by the one that faces the way. */
  turn(rotation: Affine, time: number, side: Side): void {
    const { curve, facing } = this.measured;
    if (!facing) return;
    const distance = this.distanceAt(time, side);
    const index = curve.spanAt(distance);
    const amount = (distance - curve.spans[index].start) / curve.spans[index].length;
    const tangent = curve.tangentAt(distance);
    const x = across(sideBetween(facing.sides[2 * index], facing.sides[2 * index + 1], amount), tangent);
    const y = cross(tangent, x);
    for (let row = 0; row < 3; row++) {
      frame[4 * row] = x[row];
      frame[4 * row + 1] = y[row];
      frame[4 * row + 2] = tangent[row];
    }
    multiply(rotation, frame, multiply(rotation, facing.frameFromNode, rotation));
  }

  pointRates(from: number, to: number): Rates {
    const { curve, radius } = this.measured;
    const ranges = this.along?.ranges(from, to);
    const [low, high] = ranges ? [ranges.low[0], ranges.high[0]] : [0, 0];
    if (!ranges || curve.length === 0 || (!curve.isClosed && (high <= 0 || low >= 1))) {
      return new Rates().set(radius, 0, 0);
    }
    const speed = curve.length * ranges.speed[0];
    const acceleration = curve.length * ranges.acceleration[0] + this.curvatureOver(low, high) * speed * speed;
    return new Rates().set(radius, speed, Math.min(acceleration, KINK));
  }

  /** The spline's curvature, and so its rate of turning, jumps at each point, which leaves no useful bound. */
  turnRates(from: number, to: number): Rates {
    return this.pointRates(from, to).speed === 0 ? new Rates().set(1, 0, 0) : unknownRates(from, to);
  }

  private distanceAt(time: number, side: Side): number {
    const along = this.along?.numbers(time, side)[0] ?? 0;
    return this.curve.length * (this.curve.isClosed ? along - Math.floor(along) : clamp(along, 0, 1));
  }

  /** Between two values of `along`. A corner, and the stop at an end, count as `KINK`. */
  private curvatureOver(low: number, high: number): number {
    const { curve } = this;
    if (!curve.isClosed && (low < -1e-12 || high > 1 + 1e-12)) return KINK;
    const count = curve.spans.length;
    const [first, last] = [low, high].map((along) => {
      const laps = curve.isClosed ? Math.floor(along) : 0;
      return laps * count + curve.spanAt((along - laps) * curve.length);
    });
    if (!curve.isSmooth) return first === last ? 0 : KINK;
    let most = 0;
    for (let i = 0; i < count && i <= last - first; i++) {
      most = Math.max(most, curve.spans[(((first + i) % count) + count) % count].curvature);
    }
    return Math.min(most, KINK);
  }
}

const sideBetween = (start: Vec3, end: Vec3, amount: number): Vec3 =>
  add(scaled(start, 1 - amount), scaled(end, amount));
