// Draws one frame of a transition from its scenes' finished pictures, a line of pixels at a time. Each pixel is the exact mean
// over its own area and over the shutter. Pixels blend in sRGB, as the overlay's do, and linear light as it is.
import type { TransitionFrame } from "../anim/transition.js";
import { srgbFromLinear } from "../math/srgb.js";
import type { Picture } from "../scene/picture.js";

type Plane = Uint8Array | Float32Array;

/** Mixes `strip`, which has a line of the first picture and then one of the second, into `line`. Both are premultiplied RGBA. */
type LineMixer = (strip: Float64Array, line: Float64Array) => void;

/** In pixels. An edge that travels less is taken to travel this far, so that nothing is divided by zero. */
const LEAST_TRAVEL = 1e-3;

/** A dip has one picture, and the others two. Passes cannot be blended, so they are those of the scene that shows more. */
export function drawTransition(transition: TransitionFrame, [from, to]: readonly Picture[]): Picture {
  const { color, amounts } = transition;
  const shown = [...color.map((value) => 255 * Math.min(srgbFromLinear(value), 1)), 255];
  const pixels = mixPlanes(transition, from, from.pixels, to?.pixels ?? shown);
  const linear = from.linear && mixPlanes(transition, from, from.linear, to?.linear ?? [...color, 1]);
  return { ...(to && meanOf(amounts) >= 0.5 ? to : from), pixels, ...(linear && { linear }) };
}

function mixPlanes<Values extends Plane>(
  transition: TransitionFrame,
  { width, height }: Picture,
  from: Values,
  to: Values | number[],
): Values {
  const { type, toward } = transition;
  const isUpright = (type === "wipe" || type === "slide") && (toward === "up" || toward === "down");
  const [length, count] = isUpright ? [height, width] : [width, height];
  const [along, across] = isUpright ? [4 * width, 4] : [4, 4 * width];
  // A line is read from the side that the transition goes toward.
  const [start, step] = toward === "right" || toward === "down" ? [(length - 1) * along, -along] : [0, along];
  const result = from.slice() as Values;
  const [strip, line] = [new Float64Array(8 * length), new Float64Array(4 * length)];
  const second = strip.subarray(4 * length);
  if (Array.isArray(to)) for (let i = 0; i < second.length; i++) second[i] = to[i % 4];
  const mix = type === "slide" ? slider(transition.amounts, length) : blender(sharesOf(transition, length));
  for (let i = 0; i < count; i++) {
    readLine(from, start + i * across, step, strip, length);
    if (!Array.isArray(to)) readLine(to, start + i * across, step, second, length);
    mix(strip, line);
    writeLine(line, result, start + i * across, step);
  }
  return result;
}

/** Bytes have straight alpha, and linear light is premultiplied already. */
function readLine(plane: Plane, start: number, step: number, line: Float64Array, length: number): void {
  const isStraight = plane instanceof Uint8Array;
  for (let i = 0, at = start; i < 4 * length; i += 4, at += step) {
    const weight = isStraight ? plane[at + 3] / 255 : 1;
    line[i] = weight * plane[at];
    line[i + 1] = weight * plane[at + 1];
    line[i + 2] = weight * plane[at + 2];
    line[i + 3] = plane[at + 3];
  }
}

function writeLine(line: Float64Array, plane: Plane, start: number, step: number): void {
  const isStraight = plane instanceof Uint8Array;
  // An array of bytes cuts off the fraction.
  const rounding = isStraight ? 0.5 : 0;
  for (let i = 0, at = start; i < line.length; i += 4, at += step) {
    const alpha = line[i + 3];
    const weight = !isStraight ? 1 : alpha < 0.5 ? 0 : 255 / alpha;
    plane[at] = weight * line[i] + rounding;
    plane[at + 1] = weight * line[i + 1] + rounding;
    plane[at + 2] = weight * line[i + 2] + rounding;
    plane[at + 3] = alpha + rounding;
  }
}

const meanOf = (amounts: readonly number[]): number =>
  amounts.slice(1).reduce((sum, amount, i) => sum + (amounts[i] + amount) / 2, 0) / (amounts.length - 1);

/** How far, in pixels, the pictures or their edge have gone at the two ends of each piece of the shutter. */
function travels(amounts: readonly number[], length: number): [start: number, end: number][] {
  return amounts.slice(1).map((amount, i) => {
    const [near, far] = [Math.min(amounts[i], amount) * length, Math.max(amounts[i], amount) * length];
    const start = Math.min(near, length - LEAST_TRAVEL);
    return [start, Math.max(far, start + LEAST_TRAVEL)];
  });
}

/** The second picture's share of each pixel of a line. */
function sharesOf({ type, amounts }: TransitionFrame, length: number): Float64Array {
  const shares = new Float64Array(length);
  if (type !== "wipe") return shares.fill(meanOf(amounts));
  // This is the integral of a pixel's coverage, as an edge goes `past` its far side.
  const swept = (past: number): number => (past <= 0 ? 0 : past < 1 ? (past * past) / 2 : past - 0.5);
  for (const [start, end] of travels(amounts, length)) {
    for (let i = 0; i < length; i++) {
      const farSide = length - 1 - i;
      shares[i] += (swept(end - farSide) - swept(start - farSide)) / (end - start) / (amounts.length - 1);
    }
  }
  return shares;
}

function blender(shares: Float64Array): LineMixer {
  return (strip, line) => {
    for (let i = 0; i < line.length; i++) line[i] = strip[i] + shares[i >> 2] * (strip[line.length + i] - strip[i]);
  };
}

/** The second picture pushes the first out. With running sums along the strip, a long blur costs no more than a short one. */
function slider(amounts: readonly number[], length: number): LineMixer {
  const pieces = travels(amounts, length);
  // At each pixel, this is the integral so far of the strip as a moving pixel sees it, which is linear between pixels.
  const sums = new Float64Array(8 * length);

  function addIntegral(strip: Float64Array, line: Float64Array, travel: number, weight: number): void {
    const whole = Math.min(Math.floor(travel), length - 1);
    const part = travel - whole;
    const [own, next] = [part - (part * part) / 2, (part * part) / 2];
    for (let i = 0, at = 4 * whole; i < line.length; i++, at++) {
      line[i] += weight * (sums[at] + own * strip[at] + next * strip[at + 4]);
    }
  }

  return (strip, line) => {
    for (let i = 4; i < strip.length; i++) sums[i] = sums[i - 4] + (strip[i - 4] + strip[i]) / 2;
    line.fill(0);
    for (const [start, end] of pieces) {
      const weight = 1 / (end - start) / pieces.length;
      addIntegral(strip, line, end, weight);
      addIntegral(strip, line, start, -weight);
    }
  };
}
