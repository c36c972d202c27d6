import { type Easing, KINK } from "./easing.js";

/** One coordinate of a Bézier curve from 0 to 1. */
class Cubic {
  readonly a: number;
  readonly b: number;
  readonly c: number;

  constructor(first: number, second: number) {
    this.c = 3 * first;
    this.b = 3 * second - 6 * first;
    this.a = 1 - this.b - this.c;
  }

  at(t: number): number {
    return ((this.a * t + this.b) * t + this.c) * t;
  }

  slope(t: number): number {
    return (3 * this.a * t + 2 * this.b) * t + this.c;
  }

  /** Inverts a cubic that only rises, by Newton's method. It keeps inside a bracket because the slope may vanish. */
  solve(value: number): number {
    if (value <= 0 || value >= 1) return value <= 0 ? 0 : 1;
    let low = 0;
    let high = 1;
    let t = value;
    for (let step = 0; step < 60; step++) {
      const error = this.at(t) - value;
      if (Math.abs(error) <= 4e-16 * value) break;
      if (error > 0) high = t;
      else low = t;
      const next = t - error / this.slope(t);
      if (Math.abs(next - t) < 1e-14) return next;
      t = next > low && next < high ? next : (low + high) / 2;
    }
    return t;
  }

  /** The least and the greatest value over an interval. */
  range(from: number, to: number): [number, number] {
    const { a, b, c } = this;
    const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 3 * a * c));
    const values = [from, to, q / (3 * a), c / q].filter((t) => t >= from && t <= to).map((t) => this.at(t));
    return [Math.min(...values), Math.max(...values)];
  }
}

/** The least or the greatest of a·t² + b·t + c over an interval. */
function extreme(pick: typeof Math.max, a: number, b: number, c: number, from: number, to: number): number {
  const vertex = -b / (2 * a);
  const inner = vertex > from && vertex < to ? vertex : from;
  return pick((a * from + b) * from + c, (a * to + b) * to + c, (a * inner + b) * inner + c);
}

const largest = (a: number, b: number, c: number, from: number, to: number): number =>
  Math.max(extreme(Math.max, a, b, c, from, to), -extreme(Math.min, a, b, c, from, to));

/** CSS's `cubic-bezier()`. */
export function cssEasing(x1: number, y1: number, x2: number, y2: number): Easing {
  const x = new Cubic(x1, x2);
  const y = new Cubic(y1, y2);
  const [low, high] = y.range(0, 1);
  // These are the coefficients of y″·x′ - y′·x″, whose cubic terms cancel.
  const bend = [6 * (y.a * x.b - y.b * x.a), 6 * (y.a * x.c - y.c * x.a), 2 * (y.b * x.c - y.c * x.b)];
  return {
    low: low < -1e-12 ? low : 0,
    high: high > 1 + 1e-12 ? high : 1,
    at: (progress) => (progress >= 1 ? 1 : y.at(x.solve(progress))),
    bound(out, start, end) {
      const from = x.solve(start);
      const to = x.solve(end);
      const run = extreme(Math.min, 3 * x.a, 2 * x.b, x.c, from, to);
      if (run > 1e-7) {
        const rise = largest(3 * y.a, 2 * y.b, y.c, from, to);
        out.set(0, rise / run, largest(bend[0], bend[1], bend[2], from, to) / (run * run * run));
      } else {
        const [least, most] = y.range(from, to);
        out.set(0, end > start ? (most - least) / (end - start) : 0, KINK);
      }
    },
  };
}
