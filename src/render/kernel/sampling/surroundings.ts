// This file measures means and variances of the first samples in the pixels around each pixel. From them the sampling
// map, a small network, decides how many more samples the pixel takes. The pixel's own samples are left out, since a
// count that depended on their values would bias its mean.

import { Arena, create } from "../../../base/kernel/arena";
import { newRecords, Records } from "../../../base/kernel/arrays";
import { setFourInputs } from "../../../film/kernel/network/convolution";
import { MapInput } from "../../../film/kernel/network/inputs";
import {
  along,
  dot,
  maxLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  square,
  sumOf,
  times,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { GuideSums } from "../guides/guide-sums";

/** The network that decides a pixel's sample count reads 32 numbers for that pixel, of 2 bytes each. */
export const FEATURE_BYTES = 64;
/**
 * Statistics are averaged over two squares centred on a pixel, which extend this many pixels to each side. The small
 * square detects edges. The large one holds enough samples to detect rare bright paths.
 */
const NEAR = 1;
const FAR = 4;
/** This is added before a logarithm is taken. Smaller variances do not matter, and may be only rounding error. */
const LEAST: f32 = 1e-4;
/**
 * Speeds are mapped into the range from 0 to 1. One under this, about a fiftieth of a pixel a frame, counts as still.
 */
const LEAST_SPEED: f32 = 0.005;

/**
 * This holds the means of one pixel's samples. It is also used for the sum or mean of those over a square of pixels.
 */
@unmanaged
class Moments {
  /**
   * `toned` is the light as a display shows it (about its square root), `albedo` is the square root of the albedo, and
   * `normal` is in world space. Each has its squared length in lane w.
   */
  toned: v128;
  albedo: v128;
  normal: v128;
  /**
   * `bounce` holds means over the samples, and `bounceSquared` holds mean squares. Lanes x, y and z are for the red,
   * green and blue light gathered after a diffuse first bounce. Lane w is for a whole sample's brightness.
   */
  bounce: v128;
  bounceSquared: v128;
  /**
   * Lane x is 1 if the pixel shows a moving object, lane y if it shows a moving shadow, and lane z if it shows moving
   * metal. Lane w is the mean number of bounces per path.
   */
  motion: v128;
  /**
   * The lanes hold roughness, the share of metal and glass, speed in the picture, and the share that is not background.
   */
  surface: v128;
  /**
   * These are mean squares of single samples. Lane x is for displayed light. Lane y is for brightness, and counts only
   * the samples whose first bounce was not diffuse.
   */
  squares: v128;
}

@unmanaged
export class Surroundings {
  /** This is a summed-area table of the pixels' moments. Its first row and column stay 0. */
  table: Records<Moments>;
  stride: i32;
  width: i32;
  height: i32;
  pixels: Records<Moments>;
  means: Moments;
  /**
   * These four fields are measured around the pixel that `describe` was last called for. "Near" means its 3×3 pixels,
   * and "far" its 9×9. `brightnessVariance` is the variance of one sample's brightness over the 3×3.
   */
  brightnessVariance: f32;
  nearAlbedoVariance: f32;
  farAlbedoVariance: f32;
  isMoving: bool;

  /**
   * Adds a pixel's means to the table. Pixels must be added in reading order, once each has taken `samples` samples.
   */
  add(x: i32, y: i32, sums: GuideSums, samples: i32, speed: f32): void {
    const share: f32 = 1 / <f32>samples;
    const pixel = this.pixels.at(y * this.stride + x);
    pixel.toned = withSquare(scaled(sums.toned, share));
    pixel.albedo = withSquare(f32x4.sqrt(scaled(sums.albedo, share)));
    pixel.normal = withSquare(scaled(sums.worldNormal, share));
    pixel.bounce = scaled(withW(sums.shownBounce, sums.brightness), share);
    pixel.bounceSquared = scaled(withW(sums.shownBounceSquared, sums.brightnessSquared), share);
    const bounces = <f32>sums.bounces * share;
    pixel.motion = f32x4(<f32>sums.showsMover, <f32>sums.hasMovingShadow, <f32>sums.showsMovingMetal, bounces);
    pixel.surface = f32x4.replace_lane(scaled(sums.surface, share), 2, speed);
    pixel.squares = scaled(f32x4(sums.tonedSquared, sums.glossySquared, 0, 0), share);
    const corner = this.at(x, y);
    const beside = this.at(x, y + 1);
    for (let lane: usize = 0; lane < offsetof<Moments>(); lane += sizeof<v128>()) {
      const above = minus(v128.load(corner + lane, offsetof<Moments>()), v128.load(corner + lane));
      const inRow = plus(v128.load(beside + lane), v128.load(changetype<usize>(pixel) + lane));
      v128.store(beside + lane, plus(above, inRow), offsetof<Moments>());
    }
  }

  /**
   * Writes at address `at` the inputs of the network that decides this pixel's sample count. `settings` holds the last
   * four inputs, which are the same for every pixel of the frame.
   */
  describe(x: i32, y: i32, settings: v128, at: usize): void {
    const means = this.means;
    this.average(x, y, FAR);
    setFourInputs(at, MapInput.farLightContrast, contrastsOf(means));
    setFourInputs(at, MapInput.farBrightness, noisesOf(means));
    setFourInputs(at, MapInput.farMover, means.motion);
    this.farAlbedoVariance = varianceOf(means.albedo);
    this.average(x, y, NEAR);
    setFourInputs(at, MapInput.lightContrast, contrastsOf(means));
    setFourInputs(at, MapInput.brightness, noisesOf(means));
    setFourInputs(at, MapInput.mover, means.motion);
    setFourInputs(at, MapInput.roughness, means.surface);
    setFourInputs(at, MapInput.samples, settings);
    this.brightnessVariance = wOf(means.bounceSquared) - square(wOf(means.bounce));
    this.nearAlbedoVariance = varianceOf(means.albedo);
    this.isMoving = zOf(means.surface) > LEAST_SPEED;
  }

  /** Returns the square root of the mean albedo of a pixel's first samples. */
  albedoAt(x: i32, y: i32): v128 {
    return this.pixels.at(y * this.stride + x).albedo;
  }

  private at(x: i32, y: i32): usize {
    return changetype<usize>(this.table.at(y * this.stride + x));
  }

  private average(x: i32, y: i32, reach: i32): void {
    const left = max(x - reach, 0);
    const top = max(y - reach, 0);
    const across = min(x + reach + 1, this.width) - left;
    const down = min(y + reach + 1, this.height) - top;
    const share = splat(1 / <f32>max(across * down - 1, 1));
    const box = this.at(left, top);
    const own = changetype<usize>(this.pixels.at(y * this.stride + x));
    const row = this.stride * offsetof<Moments>();
    for (let lane: usize = 0; lane < offsetof<Moments>(); lane += sizeof<v128>()) {
      const all = boxSum(box + lane, across * offsetof<Moments>(), down * row);
      const others = minus(all, v128.load(own + lane));
      v128.store(changetype<usize>(this.means) + lane, times(others, share));
    }
  }
}

export function newSurroundings(arena: Arena, side: i32): Surroundings {
  const surroundings = create<Surroundings>(arena);
  surroundings.stride = side + 1;
  surroundings.table = newRecords<Moments>(arena, (side + 1) * (side + 1));
  surroundings.pixels = newRecords<Moments>(arena, side * (side + 1));
  surroundings.means = create<Moments>(arena);
  return surroundings;
}

function boxSum(corner: usize, across: usize, down: usize): v128 {
  const upper = minus(v128.load(corner + across), v128.load(corner));
  return minus(minus(v128.load(corner + down + across), v128.load(corner + down)), upper);
}

function withSquare(value: v128): v128 {
  return withW(value, dot(value, value));
}

function varianceOf(moments: v128): f32 {
  return wOf(moments) - dot(moments, moments);
}

/**
 * Returns the logarithms of four variances. Lanes x, y and z are for light, albedo and normal, from pixel to pixel.
 * Lane w is for light, from sample to sample within a pixel.
 */
function contrastsOf(means: Moments): v128 {
  const within = xOf(means.squares) - wOf(means.toned);
  return logarithms(f32x4(varianceOf(means.toned), varianceOf(means.albedo), varianceOf(means.normal), within));
}

/**
 * Returns four logarithms, one in each lane: of the mean brightness, of its variance, of the variance that diffuse
 * bounces add to displayed light, and of the mean square brightness of samples whose first bounce was not diffuse.
 */
function noisesOf(means: Moments): v128 {
  const variances = minus(means.bounceSquared, times(means.bounce, means.bounce));
  const shown = sumOf(over(variances, along(splat(0.04), times(means.toned, means.toned), 4)));
  return logarithms(f32x4(wOf(means.bounce), wOf(variances), shown, yOf(means.squares)));
}

/** Returns about (log2(value) + 7) / 4 in each lane, by reading the float's bits as an integer. */
export function logarithms(values: v128): v128 {
  const bits = plus(maxLanes(zero(), values), splat(LEAST));
  return along(splat(-30), f32x4.convert_i32x4_s(bits), 1 / <f32>(1 << 25));
}
