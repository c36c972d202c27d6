import { column, translationOf } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { dot, length, subtract } from "../../math/vector.js";
import { AFTER, BEFORE, type Side } from "../tracks/clock.js";
import { Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import { directionRates, tighten } from "./targets.js";
import type { Quantity } from "./values.js";
import { WorldTransform } from "./world-transform.js";

/** A camera's focus where it names nodes: a plain distance, plus each node's depth along the view times its weight. */
export class Focus implements Quantity {
  readonly isStill: boolean;
  readonly isConstrained = true;

  constructor(
    private readonly camera: WorldTransform,
    private readonly track: Track,
    private readonly targets: readonly WorldTransform[],
  ) {
    this.isStill = track.isStill && camera.isStill && targets.every((target) => target.isStill);
  }

  numbers(time: number, side: Side): number[] {
    const [distance, ...weights] = this.track.numbers(time, side).subarray(0, 1 + this.targets.length);
    const back = this.backwards(time, side);
    const depth = (i: number): number => -dot(this.lineTo(this.targets[i], time, side), back) / (length(back) || 1);
    return [weights.reduce((sum, weight, i) => sum + weight * depth(i), distance)];
  }

  ranges(from: number, to: number): ReturnType<Quantity["ranges"]> {
    const duration = to - from;
    const ranges = this.track.ranges(from, to);
    const total = ranges.ofNumber(new Rates(), 0);
    const weights = this.targets.map((_, i) => ranges.ofNumber(new Rates(), 1 + i));
    const { linear, translation } = this.camera.ratesOver(from, to);
    const view = directionRates(
      new Rates().copy(linear),
      this.backwards(from, AFTER),
      this.backwards(to, BEFORE),
      duration,
    );
    for (const [i, target] of this.targets.entries()) {
      const line = new Rates().copy(target.ratesOver(from, to).translation).add(translation);
      tighten(line, this.lineTo(target, from, AFTER), this.lineTo(target, to, BEFORE), duration);
      total.add(line.multiply(view).multiply(weights[i]));
    }
    const [start, end] = [this.numbers(from, AFTER)[0], this.numbers(to, BEFORE)[0]];
    const sag = Math.min(total.speed * duration, (total.acceleration * duration * duration) / 8);
    const [low, high] = [Math.min(start, end) - sag, Math.max(start, end) + sag];
    return { low: [low], high: [high], speed: [total.speed], acceleration: [total.acceleration] };
  }

  addBreaks(out: number[], from: number, to: number): void {
    this.track.addBreaks(out, from, to);
    WorldTransform.addBreaks(out, [this.camera, ...this.targets], from, to);
  }

  private backwards(time: number, side: Side): Vec3 {
    return column(this.camera.worldAt(time, side), 2);
  }

  private lineTo(target: WorldTransform, time: number, side: Side): Vec3 {
    return subtract(translationOf(target.worldAt(time, side)), translationOf(this.camera.worldAt(time, side)));
  }
}
