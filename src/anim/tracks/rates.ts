import { KINK } from "../../expression/easings/easing.js";

export { KINK };

/** Upper bounds, over an interval, on the size of something and of its first two derivatives. */
export class Rates {
  size = 0;
  speed = 0;
  acceleration = 0;

  set(size: number, speed: number, acceleration: number): this {
    this.size = size;
    this.speed = speed;
    this.acceleration = acceleration;
    return this;
  }

  copy(other: Rates): this {
    return this.set(other.size, other.speed, other.acceleration);
  }

  add(other: Rates): this {
    return this.set(this.size + other.size, this.speed + other.speed, this.acceleration + other.acceleration);
  }

  /** Multiplies these rates by another's, by the product rule. */
  multiply({ size, speed, acceleration }: Rates): this {
    return this.set(
      this.size * size,
      this.speed * size + this.size * speed,
      this.acceleration * size + 2 * this.speed * speed + this.size * acceleration,
    );
  }

  /** Turns the rates of an angle into those of its rotation matrix. */
  toRotation(): this {
    return this.set(1, this.speed, this.acceleration + this.speed * this.speed);
  }

  /** Turns the rates of a vector that is never shorter than `least` into those of its direction. */
  toDirection(least: number, duration: number): this {
    if (this.speed === 0) return this.set(1, 0, 0);
    if (!(least > 0)) return this.set(1, 2 / duration, KINK);
    const speed = this.speed / least;
    // The worst mix of motion along and across the vector gives 2 / √3.
    return this.set(1, speed, this.acceleration / least + 1.16 * speed * speed);
  }
}

/** Returns rates for a rotation of which nothing is known. Its motion is then probed until it is within tolerance. */
export const unknownRates = (from: number, to: number): Rates => new Rates().set(1, 2 / (to - from), KINK);

/** The rates of an affine matrix: of its linear part, as the most that it lengthens a vector, and of its translation. */
export class AffineRates {
  readonly linear = new Rates().set(1, 0, 0);
  readonly translation = new Rates();

  reset(): this {
    this.linear.set(1, 0, 0);
    this.translation.set(0, 0, 0);
    return this;
  }

  copy(other: AffineRates): this {
    this.linear.copy(other.linear);
    this.translation.copy(other.translation);
    return this;
  }

  /** Premultiplies this by a linear map. */
  map(linear: Rates): void {
    this.linear.multiply(linear);
    this.translation.multiply(linear);
  }

  /** Premultiplies this by another affine map. */
  premultiply(outer: AffineRates): void {
    this.map(outer.linear);
    this.translation.add(outer.translation);
  }
}

/** Bounds on each of a track's numbers over an interval. */
export class Ranges {
  readonly low: number[] = [];
  readonly high: number[] = [];
  readonly speed: number[] = [];
  readonly acceleration: number[] = [];
  duration = 0;

  size(index: number): number {
    return Math.max(-this.low[index], this.high[index]);
  }

  /** Returns the rates of `count` numbers, taken as one vector. */
  ofVector(out: Rates, at: number, count: number): Rates {
    let size = 0;
    let speed = 0;
    let acceleration = 0;
    for (let i = at; i < at + count; i++) {
      size += this.size(i) ** 2;
      speed += this.speed[i] ** 2;
      acceleration += this.acceleration[i] ** 2;
    }
    return out.set(Math.sqrt(size), Math.sqrt(speed), Math.sqrt(acceleration));
  }

  ofNumber(out: Rates, at: number): Rates {
    return out.set(this.size(at), this.speed[at], this.acceleration[at]);
  }
}
