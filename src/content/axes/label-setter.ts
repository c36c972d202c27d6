// The labels of axes, measured and made into nodes.
import type { NodeSpec } from "../../anim/types.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import type { Font } from "../../outlines/text/font.js";
import { layOut } from "../../outlines/text/layout.js";
import type { Typeset } from "../../outlines/typeset.js";
import { glyphContent } from "../glyph-meshes.js";
import { placeOf, type Style } from "../letters.js";
import type { Label } from "./ticks.js";

/** In ems: the height of a figure, and an exponent's size and rise. */
const FIGURE = 0.73;
const EXPONENT = { size: 0.7, rise: 0.42 };

export class LabelSetter {
  private readonly typesets = new Map<string, Typeset>();

  constructor(
    private readonly fonts: readonly Font[],
    private readonly em: number,
  ) {}

  /** The box that it keeps to, which is centred on its node. */
  sizeOf({ text, exponent }: Label): Vec2 {
    const raised = exponent ? EXPONENT.size * this.typeset(exponent).width : 0;
    return [this.em * (this.typeset(text).width + raised), this.em * (exponent ? 1.15 : 1)];
  }

  /** Its glyphs, by their names. */
  async glyphsOf(label: Label): Promise<Record<string, NodeSpec>> {
    const { em } = this;
    const [left, baseline] = [-this.sizeOf(label)[0] / 2, (-FIGURE * em) / 2];
    const glyphs = await this.run(label.text, em, [left, baseline, 0]);
    if (label.exponent) {
      const start: Vec3 = [left + em * this.typeset(label.text).width, baseline + EXPONENT.rise * em, 0];
      glyphs.push(...(await this.run(label.exponent, EXPONENT.size * em, start)));
    }
    return Object.fromEntries(glyphs.entries());
  }

  private run(text: string, size: number, [x, y]: Vec3): Promise<NodeSpec[]> {
    const style: Style = { size, depth: 0, bevel: 0, anchor: "baseline" };
    const glyphs = this.typeset(text).glyphs.map(async (glyph) => ({
      ...(await glyphContent(glyph.outline, style)),
      translate: placeOf(glyph, [-x / size, -y / size], style),
    }));
    return Promise.all(glyphs);
  }

  private typeset(text: string): Typeset {
    const typeset =
      this.typesets.get(text) ?? layOut(text, this.fonts, { align: "center", spacing: 0, lineHeight: 1.2 });
    this.typesets.set(text, typeset);
    return typeset;
  }
}
