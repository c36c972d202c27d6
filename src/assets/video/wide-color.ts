// Video whose primaries or transfer function are not sRGB's, by way of linear light (ITU-R BT.2100, BT.2087 and BT.2408).
import { linearFromSrgb, srgbFromLinear } from "../../math/srgb.js";
import type { YCbCr } from "./encoding.js";

export const SIGNAL_LEVELS = 4096;
const LIGHT_LEVELS = 16_384;
/** HDR's reference white, and the peak of the display that HLG is shown on, in candelas a square metre. */
const [WHITE, HLG_PEAK] = [203, 1000];
/** HDR's light is kept up to this share of white. All that is brighter rolls off towards white. */
const KNEE = 0.6;

/** Each is the rows of a matrix into sRGB's primaries. */
const GAMUTS: Record<YCbCr["primaries"], readonly number[]> = {
  bt709: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  p3: [1.2249, -0.2249, 0, -0.0421, 1.0421, 0, -0.0196, -0.0786, 1.0982],
  bt2020: [1.6605, -0.5876, -0.0729, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1188],
};

const TO_LINEAR: Record<YCbCr["transfer"], (signal: number) => number> = {
  srgb: linearFromSrgb,
  pq(signal): number {
    const root = signal ** (1 / 78.84375);
    return (10_000 / WHITE) * (Math.max(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578125);
  },
  hlg: (signal) =>
    signal <= 0.5 ? (signal * signal) / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12,
};

/** The values are rounded to single precision, which hides the last bits in which Nodes' powers differ. */
const tableOf = (length: number, of: (share: number) => number): Float32Array =>
  Float32Array.from({ length }, (_, at) => of(at / (length - 1)));

/** Gives a function from three signals to an sRGB texel, with red in its low byte. It gives none if they are sRGB already. */
export function wideColorConverter({
  transfer,
  primaries,
}: YCbCr): ((r: number, g: number, b: number) => number) | undefined {
  if (transfer === "srgb" && primaries === "bt709") return undefined;
  const linear = tableOf(SIGNAL_LEVELS, TO_LINEAR[transfer]);
  const codes = tableOf(LIGHT_LEVELS, (light) => Math.round(255 * srgbFromLinear(light)));
  // HLG holds the scene's light, which a display raises to a power of 1.2 by its luminance.
  const gains = transfer === "hlg" && tableOf(LIGHT_LEVELS, (luminance) => (HLG_PEAK / WHITE) * luminance ** 0.2);
  const levelOf = (light: number): number => (Math.min(Math.max(light, 0), 1) * (LIGHT_LEVELS - 1) + 0.5) | 0;
  const m = GAMUTS[primaries];
  return (redSignal, greenSignal, blueSignal) => {
    const r = linear[redSignal];
    const g = linear[greenSignal];
    const b = linear[blueSignal];
    const red = m[0] * r + m[1] * g + m[2] * b;
    const green = m[3] * r + m[4] * g + m[5] * b;
    const blue = m[6] * r + m[7] * g + m[8] * b;
    let gain = gains ? gains[levelOf(0.2627 * r + 0.678 * g + 0.0593 * b)] : 1;
    const over = gain * Math.max(red, green, blue) - KNEE;
    if (transfer !== "srgb" && over > 0) gain *= (KNEE + ((1 - KNEE) * over) / (over + 1 - KNEE)) / (KNEE + over);
    return codes[levelOf(gain * red)] | (codes[levelOf(gain * green)] << 8) | (codes[levelOf(gain * blue)] << 16);
  };
}
