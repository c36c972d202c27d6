import { InputError } from "../../base/errors.js";
import { either, show, suggestion } from "../../base/wording.js";
import { COLOR_MAPS, type Stops, stopsOf } from "../../expression/builtins/color-maps.js";
import { srgbFromLinear } from "../../math/srgb.js";
import { clamp } from "../../math/vector.js";
import type { Color, Image } from "../../scene/material.js";

const TEXELS = 512;

function stopsFor(map: string | readonly Color[]): Stops {
  if (typeof map !== "string") {
    if (map.length === 0) throw new InputError("A colour map needs at least one colour.");
    return stopsOf(map.map((color) => color.map((level) => srgbFromLinear(Math.min(level, 1)))));
  }
  const stops = COLOR_MAPS.get(map)?.();
  if (stops) return stops;
  const advice = suggestion(map, COLOR_MAPS.keys()) ?? `Use ${either([...COLOR_MAPS.keys(), "a list of colours"])}.`;
  throw new InputError(`${show(map)} is not a colour map. ${advice}`);
}

/** A colour map as an image that runs to the right, or upwards. It has the colours of the function `colormap`. */
export function colorBar(map: string | readonly Color[], runsUp: boolean): Image {
  const { places, channels } = stopsFor(map);
  const data = new Uint8Array(4 * TEXELS).fill(255);
  for (let texel = 0; texel < TEXELS; texel++) {
    const at = (runsUp ? TEXELS - 0.5 - texel : texel + 0.5) / TEXELS;
    const before = places.findLastIndex((place) => place <= at);
    const after = Math.min(before + 1, places.length - 1);
    const share = clamp((at - places[before]) / (places[after] - places[before]), 0, 1);
    for (const [channel, levels] of (channels as readonly (readonly number[])[]).entries()) {
      data[4 * texel + channel] = Math.round(255 * (levels[before] + share * (levels[after] - levels[before])));
    }
  }
  return runsUp ? { width: 1, height: TEXELS, data } : { width: TEXELS, height: 1, data };
}
