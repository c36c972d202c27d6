// A point, a direction or a colour is one v128. Its four lanes are called x, y, z and w. Functions of three dimensions,
// such as `dot` and `length`, ignore the fourth lane.

export const PI: f32 = Mathf.PI;
export const TWO_PI: f32 = 2 * Mathf.PI;
export const INVERSE_PI: f32 = 1 / Mathf.PI;

export function vector(x: f32, y: f32, z: f32): v128 {
  return f32x4.replace_lane(f32x4.replace_lane(f32x4.splat(x), 1, y), 2, z);
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function zero(): v128 {
  return i32x4.splat(0);
}

export function xOf(v: v128): f32 {
  return f32x4.extract_lane(v, 0);
}

export function yOf(v: v128): f32 {
  return f32x4.extract_lane(v, 1);
}

export function zOf(v: v128): f32 {
  return f32x4.extract_lane(v, 2);
}

export function wOf(v: v128): f32 {
  return f32x4.extract_lane(v, 3);
}

export function laneOf(v: v128, lane: i32): f32 {
  return xOf(i8x16.swizzle(v, i32x4.splat(0x03020100 + lane * 0x04040404)));
}

export function withW(v: v128, w: f32): v128 {
  return f32x4.replace_lane(v, 3, w);
}

export function allX(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 0, 0, 0, 0);
}

export function allY(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 1, 1, 1);
}

export function allZ(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 2, 2, 2);
}

export function allW(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 3, 3, 3, 3);
}

export function yzx(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 2, 0, 3);
}

export function zxy(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 0, 1, 3);
}

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function scaled(v: v128, factor: f32): v128 {
  return f32x4.mul(v, f32x4.splat(factor));
}

export function negated(v: v128): v128 {
  return f32x4.neg(v);
}

export function absolute(v: v128): v128 {
  return f32x4.abs(v);
}

/** Returns from + step × amount. */
export function along(from: v128, step: v128, amount: f32): v128 {
  return plus(from, scaled(step, amount));
}

export function mix(a: v128, b: v128, amount: f32): v128 {
  return along(a, minus(b, a), amount);
}

// The four functions below use WebAssembly's pseudo-minimum and -maximum, which are one instruction each. The ordinary
// `min` and `max` take many more instructions, in order to handle NaN. If either argument is NaN, these give `a`.
export function minLanes(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function maxLanes(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function fastMin(a: f32, b: f32): f32 {
  return xOf(minLanes(splat(a), splat(b)));
}

export function fastMax(a: f32, b: f32): f32 {
  return xOf(maxLanes(splat(a), splat(b)));
}

export function clamp(value: f32, low: f32, high: f32): f32 {
  return xOf(minLanes(splat(high), maxLanes(splat(low), splat(value))));
}

export function square(value: f32): f32 {
  return value * value;
}

export function sumOf(v: v128): f32 {
  return xOf(plus(plus(v, allY(v)), allZ(v)));
}

export function maxComponent(v: v128): f32 {
  return xOf(maxLanes(maxLanes(v, allY(v)), allZ(v)));
}

export function minComponent(v: v128): f32 {
  return xOf(minLanes(minLanes(v, allY(v)), allZ(v)));
}

export function dot(a: v128, b: v128): f32 {
  return sumOf(times(a, b));
}

export function cross(a: v128, b: v128): v128 {
  return yzx(minus(times(a, yzx(b)), times(yzx(a), b)));
}

export function length(v: v128): f32 {
  return Mathf.sqrt(dot(v, v));
}

export function normalized(v: v128): v128 {
  return over(v, splat(length(v)));
}

/** Multiplies the vector `v` by the matrix whose columns are `x`, `y` and `z`. */
export function combine(x: v128, y: v128, z: v128, v: v128): v128 {
  return plus(plus(times(x, allX(v)), times(y, allY(v))), times(z, allZ(v)));
}

/** Returns a bit for each of the mask's x, y and z lanes that is set: 1 for x, 2 for y and 4 for z. */
export function axesOf(mask: v128): i32 {
  return i32x4.bitmask(mask) & 7;
}
