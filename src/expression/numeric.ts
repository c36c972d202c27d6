// Functions that give the same bits on every machine. Those of `Math` that expressions use agree from Node 20 to 26;
// `Math.pow` and `**` do not.

/** Raises to a power by squaring, so that whole powers are exact where they can be. */
export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (Number.isNaN(base) || !Number.isFinite(exponent)) return Number.NaN;
  if (exponent < 0) return 1 / power(base, -exponent);
  const whole = Math.floor(exponent);
  const part = exponent - whole;
  let result = part === 0 ? 1 : part === 0.5 ? Math.sqrt(base) : Math.exp(part * Math.log(base));
  for (let left = whole, square = base; left > 0; left = Math.floor(left / 2), square *= square) {
    if (left % 2 === 1) result *= square;
  }
  return result;
}

/** Returns the remainder of a ÷ b, with the sign of `b`. */
export function modulo(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
}

const bits = new DataView(new ArrayBuffer(8));

/** MurmurHash3's finaliser. */
function mixBits(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** Hashes the bits of `seed` to a number in [0, 1). Scripts depend on these very numbers. */
export function random(seed: number): number {
  if (!Number.isFinite(seed)) return Number.NaN;
  bits.setFloat64(0, seed + 0);
  return (mixBits(mixBits(bits.getInt32(0) ^ 0x9e3779b9) + bits.getInt32(4)) >>> 0) / 0x100000000;
}

/** A knot's seed lies off the whole numbers, so that `noise(i)` has nothing to do with `random(i)`. */
const knot = (index: number): number => 2 * random(index + 0.318309886) - 1;

/** Value noise: a cubic B-spline of random knots, one for each whole number. It has two continuous derivatives. */
export function noise(x: number): number {
  const cell = Math.floor(x);
  const u = x - cell;
  const v = 1 - u;
  const inner = (4 + u * u * (3 * u - 6)) * knot(cell) + (4 + v * v * (3 * v - 6)) * knot(cell + 1);
  return (v * v * v * knot(cell - 1) + inner + u * u * u * knot(cell + 2)) / 6;
}

/** The most that the noise's first and second derivatives are from `low` to `high`, by the knots' differences. */
export function noiseDerivatives(low: number, high: number): [first: number, second: number] {
  const start = Math.floor(low);
  const cells = Math.floor(high) - start + 1;
  if (!(cells <= 4)) return [2, 4];
  let [first, second] = [0, 0];
  for (let i = 0; i <= cells; i++) {
    const [before, here, after] = [knot(start + i - 1), knot(start + i), knot(start + i + 1)];
    first = Math.max(first, Math.abs(here - before), Math.abs(after - here));
    second = Math.max(second, Math.abs(before - 2 * here + after));
  }
  return [first, second];
}
