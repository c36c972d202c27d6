// This is Troy Sobotka's AgX tone mapping, with the matrices of Filament and three.js, and Benjamin Wrensch's fit to
// its curve.

import { clamp, combine, fastMax, vector, xOf, yOf, zOf } from "../../math/kernel/vector";

/** The curve covers this range of light, in stops from white. */
const MIN_STOPS: f32 = -12.47393;
const MAX_STOPS: f32 = 4.026069;

/** Maps linear sRGB to linear sRGB. Bright colours go gently to white, and keep their hue on the way. */
export function toneMapAgx(color: v128): v128 {
  const rec2020 = combine(
    f32x4(0.6274, 0.0691, 0.0164, 0),
    f32x4(0.3293, 0.9195, 0.088, 0),
    f32x4(0.0433, 0.0113, 0.8956, 0),
    color,
  );
  const inset = combine(
    f32x4(0.85662715, 0.13731897, 0.11189821, 0),
    f32x4(0.09512124, 0.76124199, 0.07679942, 0),
    f32x4(0.04825161, 0.10143904, 0.81130237, 0),
    rec2020,
  );
  const curved = vector(sigmoid(xOf(inset)), sigmoid(yOf(inset)), sigmoid(zOf(inset)));
  const outset = combine(
    f32x4(1.12710058, -0.14132976, -0.14132976, 0),
    f32x4(-0.11060664, 1.1578237, -0.11060664, 0),
    f32x4(-0.01649394, -0.01649394, 1.25193641, 0),
    curved,
  );
  const linear = vector(linearized(xOf(outset)), linearized(yOf(outset)), linearized(zOf(outset)));
  return combine(
    f32x4(1.6605, -0.1246, -0.0182, 0),
    f32x4(-0.5876, 1.1329, -0.1006, 0),
    f32x4(-0.0728, -0.0083, 1.1187, 0),
    linear,
  );
}

function sigmoid(light: f32): f32 {
  const x = clamp((Mathf.log2(fastMax(light, 1e-10)) - MIN_STOPS) / (MAX_STOPS - MIN_STOPS), 0, 1);
  return (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
}

function linearized(value: f32): f32 {
  return Mathf.pow(fastMax(value, 0), 2.2);
}
