// The networks' layers run in 16-bit integers, which are twice as fast as floats, and the same on every machine.

import { scaled } from "../../../math/kernel/vector";
import { exponential, rounded } from "../lanes";

/** Activations and weights are fixed-point numbers, with this many bits of fraction. */
const ACTIVATION_BITS = 10;
const WEIGHT_BITS = 12;
const ACTIVATION_ONE: f32 = <f32>(1 << ACTIVATION_BITS);
/** A network's output is multiplied by this to give a logit, or the logarithm of a factor. */
export const LOGIT_SCALE: f32 = 4;
/** The logarithm of a factor is at most this, so that products of factors stay finite. */
const MAX_POWER: f32 = 16;

/**
 * This is a layer's header in the file of weights. A block follows it for each group of eight outputs. The block holds
 * their eight 32-bit biases, and then their 16-bit weights for the `side` × `side` pixels that the layer reads, row by
 * row. For each two consecutive inputs, there is one pair of weights for each of the eight outputs.
 */
@unmanaged
export class Layer {
  inputs: i32;
  outputs: i32;
  side: i32;
  /** If this is 0, a leaky ReLU is applied to the layer's outputs. */
  isLinear: i32;

  next(): Layer {
    const bytes = this.outputs * (4 + 2 * this.side * this.side * this.inputs);
    return changetype<Layer>(changetype<usize>(this) + offsetof<Layer>() + bytes);
  }
}

/** Stores four of a network's inputs for the pixel at address `at`, from `first` on, which inputs.ts names. */
export function setFourInputs(at: usize, first: i32, values: v128): void {
  const fixed = rounded(scaled(values, ACTIVATION_ONE));
  v128.store_lane<i64>(at + 2 * first, i16x8.narrow_i32x4_s(fixed, fixed), 0);
}

/** Loads four activations. */
export function loadActivations(at: usize): v128 {
  return scaled(f32x4.convert_i32x4_s(v128.load_ext<i16>(at)), 1 / ACTIVATION_ONE);
}

/** Loads four positive factors. A network gives each as its logarithm, since it must range as widely as noise does. */
export function loadFactors(at: usize): v128 {
  return exponential(scaled(loadActivations(at), LOGIT_SCALE), MAX_POWER);
}

/**
 * Runs a layer on `count` pixels of a row, rounded up to a multiple of four. `input` and `output` are the addresses of
 * the first pixel, and `rowBytes` is the distance between the input's rows.
 */
export function convolve(layer: Layer, input: usize, rowBytes: i32, output: usize, count: i32): void {
  const side = layer.side;
  const inputBytes = 2 * layer.inputs;
  const outputBytes = 2 * layer.outputs;
  const corner = input - (side >> 1) * (rowBytes + inputBytes);
  const leak = layer.isLinear ? 0 : 3;
  for (let x = 0; x < count; x += 4) {
    let weights = changetype<usize>(layer) + offsetof<Layer>();
    for (let channel = 0; channel < outputBytes; channel += 16) {
      // Each pass sums eight outputs for four pixels, A to D, which is as much as the processor's registers hold. `low`
      // stands for the first four outputs, and `high` for the other four.
      let lowA = v128.load(weights);
      let highA = v128.load(weights, 16);
      let lowB = lowA;
      let highB = highA;
      let lowC = lowA;
      let highC = highA;
      let lowD = lowA;
      let highD = highA;
      weights += 32;
      for (let row = 0; row < side; row++) {
        let from = corner + x * inputBytes + row * rowBytes;
        const end = from + side * inputBytes;
        do {
          const low = v128.load(weights);
          const high = v128.load(weights, 16);
          const a = v128.load_splat<i32>(from);
          lowA = i32x4.add(lowA, i32x4.dot_i16x8_s(a, low));
          highA = i32x4.add(highA, i32x4.dot_i16x8_s(a, high));
          const b = v128.load_splat<i32>(from + inputBytes);
          lowB = i32x4.add(lowB, i32x4.dot_i16x8_s(b, low));
          highB = i32x4.add(highB, i32x4.dot_i16x8_s(b, high));
          const c = v128.load_splat<i32>(from + 2 * inputBytes);
          lowC = i32x4.add(lowC, i32x4.dot_i16x8_s(c, low));
          highC = i32x4.add(highC, i32x4.dot_i16x8_s(c, high));
          const d = v128.load_splat<i32>(from + 3 * inputBytes);
          lowD = i32x4.add(lowD, i32x4.dot_i16x8_s(d, low));
          highD = i32x4.add(highD, i32x4.dot_i16x8_s(d, high));
          weights += 32;
          from += 4;
        } while (from !== end);
      }
      const to = output + x * outputBytes + channel;
      v128.store(to, activate(lowA, highA, leak));
      v128.store(to + outputBytes, activate(lowB, highB, leak));
      v128.store(to + 2 * outputBytes, activate(lowC, highC, leak));
      v128.store(to + 3 * outputBytes, activate(lowD, highD, leak));
    }
  }
}

/**
 * Narrows eight 32-bit sums to 16-bit activations, and applies a leaky ReLU, which halves each negative activation
 * `leak` times.
 */
function activate(low: v128, high: v128, leak: i32): v128 {
  const values = i16x8.narrow_i32x4_s(i32x4.shr_s(low, WEIGHT_BITS), i32x4.shr_s(high, WEIGHT_BITS));
  return i16x8.max_s(values, i16x8.shr_s(values, leak));
}
