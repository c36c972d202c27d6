import type { Affine, Box } from "../../math/types.js";
import { norm } from "../../math/vector.js";
import { quoted } from "../database/tree.js";
import type { RigNode } from "../rig/rig-node.js";
import { WorldTransform, worldCopy } from "../rig/world-transform.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { Rates } from "../tracks/rates.js";
import type { MotionOptions } from "../types.js";
import type { TimeFunction } from "./time-function.js";

const rates = new Rates();

/** How far the box's farthest corner is from the origin. */
export const boundingRadius = ({ min, max }: Box): number =>
  norm(Math.max(-min[0], max[0]), Math.max(-min[1], max[1]), Math.max(-min[2], max[2]));

/** The difference between a matrix and the blend of two others. It is overwritten by the next call. */
export function deviation(value: Affine, start: Affine, end: Affine, amount: number): Affine {
  for (let i = 0; i < 12; i++) difference[i] = value[i] - start[i] - amount * (end[i] - start[i]);
  return difference;
}

const difference = new Float64Array(12);

/** The longest that a matrix makes any point of a box. That point is a corner. */
export function longestImage(m: Affine, { min, max }: Box): number {
  let most = 0;
  for (let corner = 0; corner < 8; corner++) {
    const x = corner & 1 ? max[0] : min[0];
    const y = corner & 2 ? max[1] : min[1];
    const z = corner & 4 ? max[2] : min[2];
    const u = m[0] * x + m[1] * y + m[2] * z + m[3];
    const v = m[4] * x + m[5] * y + m[6] * z + m[7];
    const w = m[8] * x + m[9] * y + m[10] * z + m[11];
    most = Math.max(most, u * u + v * v + w * w);
  }
  return Math.sqrt(most);
}

/** The world matrix of a node that carries a box. */
export class MatrixFunction implements TimeFunction<Affine> {
  constructor(
    private readonly node: RigNode,
    private readonly options: MotionOptions,
  ) {}

  get isConstrained(): boolean {
    return this.node.transform.isConstrained;
  }

  get isDeep(): boolean {
    return this.node.transform.isDeep;
  }

  describe(): string {
    return quoted(this.node.record);
  }

  breaks(from: number, to: number): number[] {
    const times: number[] = [];
    WorldTransform.addBreaks(times, [this.node.transform], from, to);
    if (!this.options.evenIfHidden) this.node.addVisibilityBreaks(times, from, to);
    return times;
  }

  isShown(time: number): boolean {
    return this.options.evenIfHidden || this.node.isVisible(time, AFTER);
  }

  at(time: number, side: Side): Affine {
    return worldCopy(this.node.transform, time, side);
  }

  rates(from: number, to: number): Rates {
    const { linear, translation } = this.node.transform.ratesOver(from, to);
    const { box, tolerance } = this.options;
    const radius = boundingRadius(box);
    const speed = linear.speed * radius + translation.speed;
    return rates.set(0, speed / tolerance, (linear.acceleration * radius + translation.acceleration) / tolerance);
  }

  chordError(value: Affine, start: Affine, end: Affine, amount: number): number {
    return longestImage(deviation(value, start, end, amount), this.options.box) / this.options.tolerance;
  }
}
