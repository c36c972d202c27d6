import { linearFromSrgb } from "../../math/srgb.js";
import type { Color } from "../../scene/material.js";
import type { Element } from "./simplify.js";

/** As SVG blends it: sRGB from 0 to 1, with straight alpha. */
export type Paint = readonly [red: number, green: number, blue: number, alpha: number];

const PATTERN_GREY: Paint = [0.5, 0.5, 0.5, 1];

function fromHex(hex: string, alpha: number): Paint {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16) / 255);
  return [red, green, blue, alpha];
}

/** The weighted sum of paints, each counting as much as it covers. */
function sum(terms: readonly (readonly [Paint, number])[]): Paint {
  const alpha = terms.reduce((total, [paint, weight]) => total + paint[3] * weight, 0);
  const part = (i: number): number =>
    terms.reduce((total, [paint, weight]) => total + paint[i] * paint[3] * weight, 0) / (alpha || 1);
  return [part(0), part(1), part(2), alpha];
}

export const over = (top: Paint, bottom: Paint): Paint =>
  sum([
    [top, 1],
    [bottom, 1 - top[3]],
  ]);

/** The paint that lies a `share` of the way from one to another. */
export const mix = (from: Paint, to: Paint, share: number): Paint =>
  sum([
    [from, 1 - share],
    [to, share],
  ]);

/** A gradient's colours, each faded by `opacity`. */
export function stopsOf({ children }: Element, opacity: number): { offset: number; paint: Paint }[] {
  return children
    .filter(({ name }) => name === "stop")
    .map(({ attributes: stop }) => ({
      offset: Number(stop.offset ?? 0),
      paint: fromHex(stop["stop-color"] ?? "#000000", opacity * Number(stop["stop-opacity"] ?? 1)),
    }));
}

/** A `fill` or a `stroke`. `server` is the gradient or pattern that it names. */
export function paintOf(value: string, server: Element | undefined, opacity: number): Paint {
  if (value.startsWith("#")) return fromHex(value, opacity);
  const stops = server ? stopsOf(server, 1) : [];
  // Each stop holds from half way to the last to half way to the next.
  const reach = (i: number): number =>
    i < 0 ? 0 : i === stops.length - 1 ? 1 : (stops[i].offset + stops[i + 1].offset) / 2;
  const terms = stops.map(({ paint }, i) => [paint, reach(i) - reach(i - 1)] as const);
  const [red, green, blue, alpha] = terms.length > 0 ? sum(terms) : PATTERN_GREY;
  return [red, green, blue, alpha * opacity];
}

export function linearColor(paint: Paint): Color {
  const decode = (value: number): number => Math.fround(linearFromSrgb(value));
  return [decode(paint[0]), decode(paint[1]), decode(paint[2])];
}
