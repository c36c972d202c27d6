const MAX_STEPS = 60;

/**
 * Finds where a falling function passes zero, by the Illinois form of regula falsi. If it never does, this returns the
 * end that is nearer to zero. The last call of `f` is with the answer.
 */
export function findRoot(f: (x: number) => number, from: number, to: number): number {
  let [low, atLow] = [from, f(from)];
  if (atLow <= 0) return from;
  let [high, atHigh] = [to, f(to)];
  if (atHigh >= 0) return to;
  const tolerance = 1e-11 * (atLow - atHigh);
  let [x, last] = [to, 0];
  for (let step = 0; step < MAX_STEPS; step++) {
    x = (low * atHigh - high * atLow) / (atHigh - atLow);
    const value = f(x);
    if (Math.abs(value) <= tolerance) break;
    if (value > 0) [low, atLow, atHigh] = [x, value, last > 0 ? atHigh / 2 : atHigh];
    else [high, atHigh, atLow] = [x, value, last < 0 ? atLow / 2 : atLow];
    last = value;
  }
  return x;
}
