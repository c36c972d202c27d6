// The gain depends only on the samples nearby, so a part of a mix is limited just as the whole is.

/** The gain is worked out once a millisecond. Blocks are counted from the film's start. */
export const BLOCK = 48;
/** The gain takes twice this many blocks to fall or rise. That is slower than any wave that can be heard. */
const RAMP = 25;
/** How many samples on each side the limiter must see. */
export const LOOK_AROUND = (2 * RAMP + 2) * BLOCK;
/** A peak is brought a little under full scale, since a lossy encoder overshoots. */
const CEILING = 0.95;

/** Turns the samples down, in place, around those that would clip. Gives the peak that each block had. */
export function limit(samples: Float32Array, channels: number): Float32Array {
  const size = BLOCK * channels;
  const peaks = Float32Array.from({ length: samples.length / size }, (_, block) => {
    let peak = 0;
    for (let at = block * size; at < (block + 1) * size; at++) peak = Math.max(peak, Math.abs(samples[at]));
    return peak;
  });
  if (peaks.every((peak) => peak <= 1)) return peaks;
  const near = (values: Float32Array, at: number, reach: number): Float32Array =>
    values.subarray(Math.max(0, at - reach), at + reach + 1);
  const allowed = peaks.map((peak) => (peak > 1 ? CEILING / peak : 1));
  // A mean of minima is smooth, and is nowhere more than is allowed.
  const lowest = allowed.map((_, block) => Math.min(...near(allowed, block, RAMP + 1)));
  const gains = lowest.map((_, block) => near(lowest, block, RAMP).reduce((sum, gain) => sum + gain) / (2 * RAMP + 1));
  for (let block = 0; block + 1 < gains.length; block++) {
    const slope = (gains[block + 1] - gains[block]) / BLOCK;
    for (let at = 0; at < size; at++) samples[block * size + at] *= gains[block] + slope * Math.floor(at / channels);
  }
  return peaks;
}
