// Interval arithmetic on a number and on the sizes of its first two derivatives in time.

/** Zero times anything is zero here: what does not move adds no speed, however steep the function. */
export const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/** What a number does over a span of time. An infinite acceleration stands for a corner. */
export class Interval {
  low = 0;
  high = 0;
  speed = 0;
  acceleration = 0;
  /** If the number may jump, its speed and acceleration say nothing. */
  mayJump = false;
  /** Whether the number may be undefined somewhere, as the root of a negative number is. */
  mayFail = false;

  get size(): number {
    return Math.max(-this.low, this.high);
  }

  /** The number comes no nearer to zero than this. */
  get leastSize(): number {
    return Math.max(0, this.low, -this.high);
  }

  get isSteady(): boolean {
    return this.speed === 0 && !this.mayJump;
  }

  /** An end that is no number, as infinity less infinity is, leaves that side open. */
  set(low: number, high: number, speed: number, acceleration: number): void {
    this.low = Number.isNaN(low) ? -Infinity : low;
    this.high = Number.isNaN(high) ? Infinity : high;
    this.speed = Number.isNaN(speed) ? Infinity : speed;
    this.acceleration = Number.isNaN(acceleration) ? Infinity : acceleration;
  }

  copy(other: Interval): void {
    this.set(other.low, other.high, other.speed, other.acceleration);
  }

  /** The chain rule, for a function of `x` with this range, and with derivatives of at most these sizes. */
  chain(x: Interval, low: number, high: number, first: number, second: number): void {
    this.set(low, high, times(first, x.speed), times(second, x.speed * x.speed) + times(first, x.acceleration));
  }

  /** Sets the bounds of a number that is constant between its jumps. */
  step(low: number, high: number): void {
    this.set(low, high, 0, 0);
    this.mayJump = low !== high;
  }

  sum(a: Interval, b: Interval): void {
    this.set(a.low + b.low, a.high + b.high, a.speed + b.speed, a.acceleration + b.acceleration);
  }

  difference(a: Interval, b: Interval): void {
    this.set(a.low - b.high, a.high - b.low, a.speed + b.speed, a.acceleration + b.acceleration);
  }

  product(a: Interval, b: Interval): void {
    const p = times(a.low, b.low);
    const q = times(a.low, b.high);
    const r = times(a.high, b.low);
    const s = times(a.high, b.high);
    this.set(
      a === b ? a.leastSize * a.leastSize : Math.min(p, q, r, s),
      Math.max(p, q, r, s),
      times(a.speed, b.size) + times(a.size, b.speed),
      times(a.acceleration, b.size) + 2 * times(a.speed, b.speed) + times(a.size, b.acceleration),
    );
  }

  quotient(a: Interval, b: Interval): void {
    const least = b.leastSize;
    if (least === 0) {
      this.set(-Infinity, Infinity, Infinity, Infinity);
      this.mayFail = true;
      return;
    }
    const low = Math.min(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
    const high = Math.max(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
    const size = Math.max(-low, high);
    const speed = (a.speed + times(size, b.speed)) / least;
    this.set(low, high, speed, (a.acceleration + 2 * times(speed, b.speed) + times(size, b.acceleration)) / least);
  }
}
