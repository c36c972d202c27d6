// An animation curve gives one number. Its keys share attributes in runs, and each says how to get to the next key.
import type { FbxFile, FbxObject } from "./fbx-file.js";
import { childNamed, valueNamed } from "./record.js";

// These are the bits of `KeyAttrFlags`, as the SDK's FbxAnimCurveDef names them.
const CONSTANT = 0x2;
const CUBIC = 0x8;
const CONSTANT_NEXT = 0x100;
const TANGENT_TCB = 0x200;
const TANGENT_USER = 0x400;
const CLAMP = 0x1000;
const TIME_INDEPENDENT = 0x2000;
const CLAMP_PROGRESSIVE = 0x4000;
const WEIGHTED_RIGHT = 0x100_0000;
const WEIGHTED_NEXT_LEFT = 0x200_0000;

const THIRD = 1 / 3;
const BISECTIONS = 40;

interface Attributes {
  flags: number;
  /** The slopes, per second, with which the curve leaves this key and comes to the next. */
  slopes: [number, number];
  /** How far those two tangents reach, as shares of the time between the keys. */
  reaches: [number, number];
}

const STRAIGHT: Attributes = { flags: 0, slopes: [0, 0], reaches: [THIRD, THIRD] };

export class Curve {
  constructor(
    readonly times: ArrayLike<number> & Iterable<number>,
    private readonly values: ArrayLike<number>,
    private readonly attributes: readonly Attributes[] = [],
  ) {}

  /** At a jump, `isBefore` asks for the value that is left behind. */
  valueAt(time: number, isBefore = false): number {
    const { times, values } = this;
    const key = this.keyBefore(time, isBefore);
    if (key < 0 || key === times.length - 1) return values[Math.max(key, 0)];
    const { flags, reaches } = this.attributes[key] ?? STRAIGHT;
    if (flags & CONSTANT) return values[flags & CONSTANT_NEXT ? key + 1 : key];
    if (time === times[key + 1]) return values[key + 1];
    const span = times[key + 1] - times[key];
    const share = (time - times[key]) / span;
    const [from, to] = [values[key], values[key + 1]];
    if (!(flags & CUBIC) || share === 0) return from + share * (to - from);
    const leaving = from + reaches[0] * span * this.slopeAt(key, key);
    const coming = to - reaches[1] * span * this.slopeAt(key + 1, key);
    return bezier(from, leaving, coming, to, parameterAt(share, reaches));
  }

  /** How the curve goes on from a time, as far as its next key. */
  shapeAfter(time: number): "flat" | "straight" | "curved" {
    const key = this.keyBefore(time, false);
    const { flags } = this.attributes[key] ?? STRAIGHT;
    if (key < 0 || key === this.times.length - 1 || flags & CONSTANT) return "flat";
    const isLevel = this.values[key] === this.values[key + 1];
    if (!(flags & CUBIC)) return isLevel ? "flat" : "straight";
    return isLevel && this.slopeAt(key, key) === 0 && this.slopeAt(key + 1, key) === 0 ? "flat" : "curved";
  }

  private keyBefore(time: number, isStrictly: boolean): number {
    let [low, high] = [-1, this.times.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isStrictly ? this.times[middle] < time : this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The slope at a key, on the segment that starts at the key `segment`. */
  private slopeAt(key: number, segment: number): number {
    const { flags } = this.attributes[key];
    if (flags & TANGENT_USER || !(flags & CUBIC)) return this.attributes[segment].slopes[key - segment];

    // A file does not hold an automatic slope. It comes from the keys on both sides.
    const { times, values } = this;
    const [before, after] = [Math.max(key - 1, 0), Math.min(key + 1, times.length - 1)];
    const chord = (a: number, b: number): number =>
      times[b] > times[a] ? (values[b] - values[a]) / (times[b] - times[a]) : 0;
    const [left, right, across] = [chord(before, key), chord(key, after), chord(before, after)];
    if (before === key || after === key) return flags & CLAMP_PROGRESSIVE ? 0 : across;
    if (flags & CLAMP && left * right === 0) return 0;
    const slope = flags & TIME_INDEPENDENT ? across : (left + right) / 2;
    if (!(flags & CLAMP_PROGRESSIVE)) return slope;
    // This keeps the curve from passing either neighbour's value.
    return left * right > 0 ? Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(left), 3 * Math.abs(right)) : 0;
  }
}

/** Returns undefined for a curve with no keys. */
export function readCurve(file: FbxFile, { record }: FbxObject): Curve | undefined {
  const times = Float64Array.from(file.array(record, "KeyTime")).map((ticks) => ticks / file.ticksPerSecond);
  const values = file.finiteArray(record, "KeyValueFloat");
  if (times.length !== values.length)
    file.fail(`a curve has ${times.length} times, but ${values.length} values`, record);
  if (!times.every((time, i) => isTime(time) && time >= (times[i - 1] ?? time)))
    file.fail("a curve's times are out of range, or run backwards", record);
  if (times.length === 0) return undefined;
  for (const side of ["Pre-Extrapolation", "Post-Extrapolation"]) {
    // A binary file has the letter's code.
    const type = valueNamed(childNamed(record, side), "Type") ?? "C";
    if (type !== "C" && type !== 67) file.warn("curves that repeat past their last keys are held still there");
  }

  const [flags, runs] = [file.array(record, "KeyAttrFlags"), file.array(record, "KeyAttrRefCount")];
  const data = file.array(record, "KeyAttrDataFloat");
  // Text files write the bits of these floats as whole numbers.
  const areBits = !(data instanceof Float32Array) && data.every(Number.isInteger);
  const { buffer } = areBits ? Int32Array.from(data) : Float32Array.from(data);
  const [floats, bits] = [new Float32Array(buffer), new Uint32Array(buffer)];
  const attributes: Attributes[] = new Array(times.length).fill(STRAIGHT);
  for (let run = 0, key = 0; run < Math.min(flags.length, runs.length) && key < times.length; run++) {
    const [right, left] = [floats[4 * run], floats[4 * run + 1]].map((slope) => (Number.isFinite(slope) ? slope : 0));
    const reach = (flag: number, packed: number): number => (flags[run] & flag ? Math.min(packed / 9999, 1) : THIRD);
    const weights = bits[4 * run + 2];
    if (flags[run] & CUBIC && flags[run] & TANGENT_TCB && (right !== 0 || left !== 0 || weights !== 0))
      file.warn("the tension, continuity and bias of keys are left out");
    const end = key + Math.max(0, Math.floor(runs[run]) || 0);
    const reaches: Attributes["reaches"] = [
      reach(WEIGHTED_RIGHT, weights & 0xffff),
      reach(WEIGHTED_NEXT_LEFT, weights >>> 16),
    ];
    attributes.fill({ flags: flags[run], slopes: [right, left], reaches }, key, end);
    key = end;
  }
  return new Curve(times, values, attributes);
}

/** A time code can put a take many hours in, but not a year. */
export const isTime = (seconds: number): boolean => Math.abs(seconds) < 3e7;

function bezier(a: number, b: number, c: number, d: number, s: number): number {
  const r = 1 - s;
  return r * r * r * a + 3 * r * s * (r * b + s * c) + s * s * s * d;
}

/** With weighted tangents, time too is a cubic in the parameter. */
function parameterAt(share: number, [leaving, coming]: Attributes["reaches"]): number {
  if (leaving === THIRD && coming === THIRD) return share;
  let [low, high] = [0, 1];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (bezier(0, leaving, 1 - coming, 1, middle) < share) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
