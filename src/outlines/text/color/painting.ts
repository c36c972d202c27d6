import type { Layer } from "../../layers.js";
import type { Paint } from "../../svg/paint.js";

/** A colour glyph as its font paints it, in ems. */
export interface Painting {
  /** From the bottom up. */
  layers: Layer[];
  /** What is drawn otherwise than the font says. */
  notes: Set<string>;
}

/** Stands for the text's own colour. Where that is mixed with another colour, it counts as black. */
export const FOREGROUND: Paint = [1 / 255, 2 / 255, 3 / 255, 1];

export const isForeground = (paint: Paint): boolean => paint.every((part, i) => Math.abs(part - FOREGROUND[i]) < 1e-3);

export const NOTES = {
  gradient: "Gradients are drawn as narrow bands of flat colour.",
  cone: "A gradient between two circles that lie apart is drawn in one colour.",
  blend: "Layers that blend by hue, saturation, colour or luminosity are simply laid over each other.",
};
