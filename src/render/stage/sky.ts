// A painted sky, as a small panorama.
import type { Vec3 } from "../../math/types.js";
import { add, dot, scaled } from "../../math/vector.js";
import type { Color, RadianceImage } from "../../scene/material.js";

export interface Sky {
  zenith: Color;
  horizon: Color;
  ground: Color;
  /** Added about the sun, and most of all near the horizon. */
  glow: Color;
}

/** It changes quickly only with height. */
const [WIDTH, HEIGHT] = [64, 128];
/** The sines of the heights over which the horizon's colour falls away, upwards and downwards. */
const [HAZE_ABOVE, HAZE_BELOW] = [0.25, 0.09];

export function skyImage({ zenith, horizon, ground, glow }: Sky, towardSun: Vec3): RadianceImage {
  const data = new Float32Array(3 * WIDTH * HEIGHT);
  for (let row = 0; row < HEIGHT; row++) {
    const polar = (Math.PI * (row + 0.5)) / HEIGHT;
    const y = Math.cos(polar);
    const haze = Math.exp(-Math.abs(y) / (y > 0 ? HAZE_ABOVE : HAZE_BELOW));
    const base = add(scaled(horizon, haze), scaled(y > 0 ? zenith : ground, 1 - haze));
    for (let column = 0; column < WIDTH; column++) {
      const longitude = 2 * Math.PI * ((column + 0.5) / WIDTH - 0.5);
      const direction: Vec3 = [Math.sin(polar) * Math.sin(longitude), y, -Math.sin(polar) * Math.cos(longitude)];
      const nearSun = Math.exp(2.5 * (dot(direction, towardSun) - 1));
      data.set(add(base, scaled(glow, nearSun * (y > 0 ? 0.3 + 0.7 * haze : haze))), 3 * (row * WIDTH + column));
    }
  }
  return { width: WIDTH, height: HEIGHT, data };
}
