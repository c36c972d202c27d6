// One of our fields can follow from two of glTF's values, which a clip animates apart, such as a glow's colour and strength.
import type { FieldChannel } from "../../anim/types.js";

export type Keys = Pick<FieldChannel, "interpolation" | "times" | "values">;

/** The span between two keys is fitted with this many cubics. One alone is exact for a product of straight lines. */
const CUBICS_PER_SPAN = 4;

/** Gives keys for a function of some values, each of which has keys or is constant. A jump takes two keys at one time. */
export function combineChannels(inputs: readonly (Keys | number[])[], combine: (values: number[][]) => number[]): Keys {
  const all = inputs.flatMap((input) => (Array.isArray(input) ? [] : Array.from(input.times)));
  const spans = [...new Set(all)].sort((a, b) => a - b);
  const [times, values]: number[][] = [[], []];
  const reached = inputs.map(() => 0);
  function addKey(time: number, value: number[], tangent: number[]): void {
    times.push(time);
    values.push(...tangent, ...value, ...tangent);
  }
  for (const [index, start] of spans.entries()) {
    for (const [i, input] of inputs.entries()) {
      while (!Array.isArray(input) && input.times[reached[i] + 1] <= start) reached[i]++;
    }
    const at = (time: number): number[] =>
      combine(inputs.map((input, i) => (Array.isArray(input) ? input : valueAfter(input, reached[i], time))));
    const end = spans[index + 1];
    if (end === undefined) {
      const last = at(start);
      addKey(start, last, new Array(last.length).fill(0));
      break;
    }
    const timeAt = (parts: number): number => (parts === CUBICS_PER_SPAN ? end : start + length * parts);
    const length = (end - start) / CUBICS_PER_SPAN;
    for (let part = 0; part < CUBICS_PER_SPAN; part++) {
      const [a, b, c, d] = [0, 1, 2, 3].map((third) => at(timeAt(part + third / 3)));
      // These are the slopes, at its two ends, of the cubic through those four values.
      const leaving = a.map((_, i) => (-11 * a[i] + 18 * b[i] - 9 * c[i] + 2 * d[i]) / (2 * length));
      const arriving = a.map((_, i) => (11 * d[i] - 18 * c[i] + 9 * b[i] - 2 * a[i]) / (2 * length));
      addKey(timeAt(part), a, leaving);
      addKey(timeAt(part + 1), d, arriving);
    }
  }
  return { interpolation: "cubic", times, values };
}

/** The value between a key and the next, by glTF's formulas. */
function valueAfter({ interpolation, times, values }: Keys, key: number, time: number): number[] {
  const isCubic = interpolation === "cubic";
  const width = values.length / times.length / (isCubic ? 3 : 1);
  const span = times[key + 1] - times[key];
  const u = interpolation === "step" || !(span > 0) ? 0 : Math.max((time - times[key]) / span, 0);
  return Array.from({ length: width }, (_, i) => {
    const item = (offset: number): number => values[((isCubic ? 3 * key + 1 : key) + offset) * width + i];
    if (u === 0) return item(0);
    if (!isCubic) return item(0) + u * (item(1) - item(0));
    const tangents = span * u * (1 - u) * ((1 - u) * item(1) - u * item(2));
    return item(0) + u * u * (3 - 2 * u) * (item(3) - item(0)) + tangents;
  });
}
