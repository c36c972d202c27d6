const MAX_STEPS = 60;

/**
 * Where a falling function passes zero, or the end that it is nearest to doing so at, by the Illinois form of regula
 * falsi. The last call is with the answer.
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
