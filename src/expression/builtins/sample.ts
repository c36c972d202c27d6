// An image's brightness between its pixels.
import { type Interval, times } from "../interval.js";
import type { Operator } from "../operators.js";
import { Brightness, describe } from "../values.js";
import type { Builtin } from "./builtin.js";

const { abs, ceil, floor, max, min } = Math;

/** A span over more pixels than this takes the bounds that hold for any image. */
const MOST_PIXELS = 1024;

/** The image lies as a texture does on a surface: u runs to the right and v up, and its edges are held. */
function operatorOf({ width, height, levels }: Brightness): Operator {
  const columnAt = (u: number): number => min(max(u * width - 0.5, 0), width - 1);
  const rowAt = (v: number): number => min(max((1 - v) * height - 0.5, 0), height - 1);
  const pixel = (x: number, y: number): number => levels[y * width + x];
  function value(u: number, v: number): number {
    const [x, y] = [columnAt(u), rowAt(v)];
    const along = (row: number): number => {
      const left = pixel(floor(x), row);
      return left + (pixel(ceil(x), row) - left) * (x - floor(x));
    };
    const top = along(floor(y));
    return top + (along(ceil(y)) - top) * (y - floor(y));
  }
  function bound(out: Interval, u: Interval, v: Interval): void {
    const [left, right] = [floor(columnAt(u.low)), ceil(columnAt(u.high))];
    const [top, bottom] = [floor(rowAt(v.high)), ceil(rowAt(v.low))];
    const isLarge = (right - left + 1) * (bottom - top + 1) > MOST_PIXELS;
    let [low, high, across, down] = isLarge ? [0, 1, 1, 1] : [1, 0, 0, 0];
    for (let y = top; y <= bottom && !isLarge; y++) {
      for (let x = left; x <= right; x++) {
        const level = pixel(x, y);
        low = min(low, level);
        high = max(high, level);
        if (x > left) across = max(across, abs(level - pixel(x - 1, y)));
        if (y > top) down = max(down, abs(level - pixel(x, y - 1)));
      }
    }
    if (right - left <= 1 && bottom - top <= 1) {
      // Between four pixels the extremes are at the span's corners, so the bounds close in as the span shrinks.
      const corners = [u.low, u.high].flatMap((each) => [value(each, v.low), value(each, v.high)]);
      [low, high] = [min(...corners), max(...corners)];
    }
    const speed = times(across * width, u.speed) + times(down * height, v.speed);
    out.set(low, high, speed, speed > 0 ? Infinity : 0);
  }
  return {
    name: "sample",
    value: (u: number, v: number) => (Number.isNaN(u) || Number.isNaN(v) ? Number.NaN : value(u, v)),
    bound,
  };
}

export const sample: Builtin = {
  parameters: ["image", "u", "v"],
  call(c, [given, ...place], name) {
    const image = c.present(given);
    if (!(image instanceof Brightness)) {
      return c.fail(`sample needs an image that is named under "data", not ${describe(image)}.`);
    }
    const operator = operatorOf(image);
    return c.itemwise(name, place, (numbers) => c.apply(operator, numbers));
  },
};
