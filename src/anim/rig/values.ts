// The numbers and colours of materials, lights and cameras.
import { clamp } from "../../math/vector.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { KINK, Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";

/** One field, before it is kept in range. What it returns is overwritten by the next question to any field. */
export interface Quantity {
  readonly isStill: boolean;
  /** Whether it depends on a constraint. */
  readonly isConstrained?: boolean;
  numbers(time: number, side: Side): ArrayLike<number>;
  ranges(from: number, to: number): { low: number[]; high: number[]; speed: number[]; acceleration: number[] };
  addBreaks: Track["addBreaks"];
}

export interface Field {
  name: string;
  quantity: Quantity;
  /** How many numbers it has. One is a plain number, and more are a list. */
  width: number;
  range: readonly [low: number, high: number];
}

/** Named fields as one list of numbers. Each is clamped, so that no overshoot makes a light negative. */
export class ValueSet<Values> {
  readonly isStill: boolean;
  readonly isConstrained: boolean;

  constructor(
    private readonly fields: readonly Field[],
    private readonly fixed: Partial<Values> = {},
  ) {
    this.isStill = fields.every(({ quantity }) => quantity.isStill);
    this.isConstrained = fields.some(({ quantity }) => quantity.isConstrained);
  }

  numbers(time: number, side: Side): number[] {
    const out: number[] = [];
    for (const { quantity, width, range } of this.fields) {
      const numbers = quantity.numbers(time, side);
      for (let i = 0; i < width; i++) out.push(clamp(numbers[i], range[0], range[1]));
    }
    return out;
  }

  at(time: number): Values {
    return this.named(this.numbers(time, AFTER));
  }

  quantity(name: keyof Values): Quantity {
    return this.fields.filter((field) => field.name === name)[0].quantity;
  }

  named(numbers: readonly number[]): Values {
    const values: Record<string, unknown> = { ...this.fixed };
    let at = 0;
    for (const { name, width } of this.fields) {
      values[name] = width === 1 ? numbers[at] : numbers.slice(at, at + width);
      at += width;
    }
    return values as Values;
  }

  /** For each number. */
  rates(from: number, to: number): Rates[] {
    return this.fields.flatMap(({ quantity, width, range: [least, most] }) => {
      const { low, high, speed, acceleration } = quantity.ranges(from, to);
      const size = clamp(Math.max(...high.slice(0, width)), least, most);
      return Array.from({ length: width }, (_, i) => {
        if (speed[i] === 0 || high[i] <= least || low[i] >= most) return new Rates();
        const meetsLimit = low[i] < least - 1e-12 * size || high[i] > most + 1e-12 * size;
        return new Rates().set(0, speed[i], meetsLimit ? KINK : acceleration[i]);
      });
    });
  }

  addBreaks(out: number[], from: number, to: number): void {
    for (const { quantity } of this.fields) quantity.addBreaks(out, from, to);
  }
}
