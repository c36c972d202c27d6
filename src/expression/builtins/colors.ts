// The functions that give a colour, as linear light.
import { either, show, suggestion } from "../../base/wording.js";
import type { Calculator } from "../calculator.js";
import * as op from "../operators.js";
import { describe, isList, type Single, type Value } from "../values.js";
import { type Builtin, clamp, linear } from "./builtin.js";
import { COLOR_MAPS, type Stops, stopsOf } from "./color-maps.js";
import { interpolated } from "./interpolate.js";

/** Converts a level from sRGB to linear light. */
function decode(c: Calculator, x: Single): Value {
  const curved = c.apply(op.POWER, [c.apply(op.DIVIDE, [c.apply(op.ADD, [x, 0.055]), 1.055]), 2.4]);
  return c.select(c.apply(op.LESS, [0.04045, x]), curved, c.apply(op.DIVIDE, [x, 12.92]));
}

export const rgb: Builtin = {
  parameters: ["r", "g", "b"],
  call: (c, args) => args.map((level) => decode(c, clamp(c, c.apply(op.DIVIDE, [c.number(level, "rgb"), 255]), 0, 1))),
};

/** This follows CSS Color 4, but takes shares from 0 to 1 in place of percentages. */
export const hsl: Builtin = {
  parameters: ["h", "s", "l"],
  call(c, args) {
    const [hue, ...shares] = args.map((arg) => c.number(arg, "hsl"));
    const percent = shares.find((share) => typeof share === "number" && share > 2);
    if (percent) c.fail(`hsl takes saturation and lightness from 0 to 1, not ${percent}. For 70%, write 0.7.`);
    const [saturation, lightness] = shares.map((share) => clamp(c, share, 0, 1));
    const chroma = c.apply(op.MULTIPLY, [saturation, c.apply(op.MIN, [lightness, linear(c, -1, lightness, 1)])]);
    return [0, 8, 4].map((start) => {
      const k = c.remainder(c.apply(op.ADD, [c.apply(op.DIVIDE, [hue, 30]), start]), 12);
      const ramp = c.apply(op.MAX, [linear(c, -1, k, 3), linear(c, 1, k, -9)]);
      return decode(c, clamp(c, linear(c, chroma, clamp(c, ramp, -1, 1), lightness), 0, 1));
    });
  },
};

/** Converts a level from linear light to sRGB. */
function encode(c: Calculator, x: Single): Value {
  const curved = linear(c, 1.055, c.apply(op.POWER, [c.apply(op.MAX, [x, 0]), 1 / 2.4]), -0.055);
  return c.select(c.apply(op.LESS, [0.0031308, x]), curved, c.apply(op.MULTIPLY, [x, 12.92]));
}

function srgbLevels(c: Calculator, given: Value): readonly Value[] {
  const color = c.present(given);
  if (isList(color) && color.length === 3) return color.map((level) => encode(c, c.number(level, "A colour")));
  if (typeof color !== "string" || !c.origin.srgbOf) {
    return c.fail(`colormap needs colours such as [1, 0.5, 0], not ${describe(color)}.`);
  }
  const levels = c.origin.srgbOf(color);
  return typeof levels === "string" ? c.fail(`Each item of a colour map ${levels}`) : levels;
}

function stopsFor(c: Calculator, map: Value): Stops {
  if (isList(map) && map.length > 0) {
    return c.cached(map, "colormap", () => stopsOf(map.map((color) => srgbLevels(c, color))));
  }
  const named = COLOR_MAPS.get(map as string);
  if (named) return named();
  const near = typeof map === "string" && suggestion(map, COLOR_MAPS.keys());
  const advice = near || `Use ${either([...[...COLOR_MAPS.keys()].map(show), "a list of colours"])}.`;
  return c.fail(`${describe(map)} is not a colour map. ${advice}`);
}

/** The colours are mixed in sRGB, as those of a CSS gradient are. */
export const colormap: Builtin = {
  parameters: ["name", "x"],
  call(c, [map, x], name) {
    const { places, channels } = stopsFor(c, c.present(map));
    return c.itemwise(name, [x], ([at]) =>
      channels.map((levels) => decode(c, interpolated(c, places, levels, at) as Single)),
    );
  },
};
