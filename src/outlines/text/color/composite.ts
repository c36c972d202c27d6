// COLR's ways of combining two groups of layers, which are those of the W3C's "Compositing and Blending".
import { PaintCompositeMode as Mode } from "harfbuzzjs";
import { boundsOf, overlap } from "../../../meshes/contour.js";
import { areasOf, type Layer } from "../../layers.js";
import { difference, intersection } from "../../region.js";
import type { Paint } from "../../svg/paint.js";
import { NOTES } from "./painting.js";

type Blend = (source: number, backdrop: number) => number;

const CLEAR: Paint = [0, 0, 0, 0];

/** Porter and Duff's shares of the source and of the backdrop, given the alpha of each. */
const SHARES: Record<number, (source: number, backdrop: number) => [number, number]> = {
  [Mode.CLEAR]: () => [0, 0],
  [Mode.SRC]: () => [1, 0],
  [Mode.DEST]: () => [0, 1],
  [Mode.SRC_OVER]: (source) => [1, 1 - source],
  [Mode.DEST_OVER]: (_, backdrop) => [1 - backdrop, 1],
  [Mode.SRC_IN]: (_, backdrop) => [backdrop, 0],
  [Mode.DEST_IN]: (source) => [0, source],
  [Mode.SRC_OUT]: (_, backdrop) => [1 - backdrop, 0],
  [Mode.DEST_OUT]: (source) => [0, 1 - source],
  [Mode.SRC_ATOP]: (source, backdrop) => [backdrop, 1 - source],
  [Mode.DEST_ATOP]: (source, backdrop) => [1 - backdrop, source],
  [Mode.XOR]: (source, backdrop) => [1 - backdrop, 1 - source],
  [Mode.PLUS]: () => [1, 1],
};

const screen: Blend = (s, b) => s + b - s * b;
const hardLight: Blend = (s, b) => (s <= 0.5 ? 2 * s * b : screen(2 * s - 1, b));

const BLENDS: Record<number, Blend> = {
  [Mode.MULTIPLY]: (s, b) => s * b,
  [Mode.SCREEN]: screen,
  [Mode.OVERLAY]: (s, b) => hardLight(b, s),
  [Mode.DARKEN]: Math.min,
  [Mode.LIGHTEN]: Math.max,
  [Mode.COLOR_DODGE]: (s, b) => (b === 0 ? 0 : Math.min(1, b / (1 - s))),
  [Mode.COLOR_BURN]: (s, b) => (b === 1 ? 1 : 1 - Math.min(1, (1 - b) / s)),
  [Mode.HARD_LIGHT]: hardLight,
  [Mode.SOFT_LIGHT]: (s, b) =>
    b + (2 * s - 1) * (s <= 0.5 ? b * (1 - b) : (b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b)) - b),
  [Mode.DIFFERENCE]: (s, b) => Math.abs(s - b),
  [Mode.EXCLUSION]: (s, b) => s + b - 2 * s * b,
};

export function composite(source: Layer[], backdrop: Layer[], mode: number, notes: Set<string>): Layer[] {
  const isKnown = mode in SHARES || mode in BLENDS;
  if (!isKnown) notes.add(NOTES.blend);
  if (!isKnown || mode === Mode.SRC_OVER) return [...backdrop, ...source];
  const [tops, bottoms] = [source, backdrop].map((layers) =>
    areasOf(layers, 0).map((area) => ({ ...area, bounds: boundsOf(area.region) })),
  );
  const result: Layer[] = [];
  function add(paint: Paint, cut: () => Layer["region"]): void {
    const region = paint[3] > 0 ? cut() : [];
    if (region.length > 0) result.push({ region, paint });
  }
  const [allTops, allBottoms] = [source, backdrop].map((layers) => layers.flatMap(({ region }) => region));
  for (const top of tops) {
    add(combined(top.paint, CLEAR, mode), () => difference(top.region, allBottoms));
    for (const bottom of bottoms.filter(({ bounds }) => overlap(bounds, top.bounds))) {
      add(combined(top.paint, bottom.paint, mode), () => intersection(top.region, bottom.region));
    }
  }
  for (const bottom of bottoms) add(combined(CLEAR, bottom.paint, mode), () => difference(bottom.region, allTops));
  return result;
}

function combined(source: Paint, backdrop: Paint, mode: number): Paint {
  const blend: Blend = BLENDS[mode] ?? ((s) => s);
  const [ofSource, ofBackdrop] = (SHARES[mode] ?? SHARES[Mode.SRC_OVER])(source[3], backdrop[3]);
  const alpha = Math.min(1, ofSource * source[3] + ofBackdrop * backdrop[3]);
  const part = (i: number): number => {
    const blended = source[i] + backdrop[3] * (blend(source[i], backdrop[i]) - source[i]);
    return Math.min(1, (ofSource * source[3] * blended + ofBackdrop * backdrop[3] * backdrop[i]) / (alpha || 1));
  };
  return [part(0), part(1), part(2), alpha];
}
