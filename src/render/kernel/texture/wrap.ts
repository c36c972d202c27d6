// Wrapping says what lies beyond an image's edges, one axis at a time.

import { vector } from "../../../math/kernel/vector";

export const enum Wrap {
  Repeat,
  Clamp,
  Mirror,
}

export function wrapIndex(index: i32, size: i32, wrap: Wrap): i32 {
  return <u32>index < <u32>size ? index : wrapOutsideIndex(index, size, wrap);
}

function wrapOutsideIndex(index: i32, size: i32, wrap: Wrap): i32 {
  if (wrap === Wrap.Clamp) return index < 0 ? 0 : size - 1;
  const period = wrap === Wrap.Mirror ? 2 * size : size;
  const phase = ((index % period) + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

/**
 * Let F(t) be the wrapped image's integral along one axis, from 0 to t. For an `end` that may lie any distance outside
 * the image, this returns (x, y, z) such that F(end) = y × F(x) + z × F(size), where x lies inside the image.
 */
export function wrapIntegral(end: f32, size: f32, wrap: Wrap): v128 {
  if (end >= 0 && end <= size) return vector(end, 1, 0);
  if (wrap === Wrap.Clamp) return end < 0 ? vector(1, end, 0) : vector(size - 1, size - end, end - (size - 1));
  const repeats = <f32>Math.floor(<f64>end / <f64>size);
  const rest = end - repeats * size;
  const isReversed = wrap === Wrap.Mirror && (<i32>repeats & 1) === 1;
  return isReversed ? vector(size - rest, -1, repeats + 1) : vector(rest, 1, repeats);
}
