// Where the glyphs of texts and formulas go, and what their author says of each. A glyph's origin is its centre.
import type { NodeSpec } from "../anim/types.js";
import type { Expression } from "../expression/expression.js";
import type { Vec2, Vec3 } from "../math/types.js";
import { centerOf, type Rectangle } from "../meshes/contour.js";
import type { Glyph } from "../outlines/typeset.js";
import type { ChildSite, Site } from "./kind.js";
import type { TypesetOptions } from "./typesetting.js";

export type Style = Required<Pick<TypesetOptions, "size" | "depth" | "bevel" | "anchor">>;

/** Its fields include its share of the `stagger`. It gives nothing if they are faulty. */
export async function letterAt(index: number, site: Site): Promise<ChildSite | undefined> {
  const glyph = await site.glyph(index);
  if (!glyph || glyph.stagger === 0) return glyph;
  return { ...glyph, fields: { ...glyph.fields, delay: (glyph.fields.delay ?? 0) + index * glyph.stagger } };
}

export function originOf({ min, max }: Rectangle, { anchor }: Style): Vec2 {
  const [x, y] = centerOf({ min, max });
  return [anchor.endsWith("left") ? min[0] : anchor.endsWith("right") ? max[0] : x, anchor.startsWith("base") ? 0 : y];
}

export function placeOf({ outline, at }: Glyph, origin: Vec2, { size }: Style): Vec3 {
  const center = centerOf(outline.bounds);
  return [(at[0] + center[0] - origin[0]) * size, (at[1] + center[1] - origin[1]) * size, 0];
}

/** An author's `translate` is added to the place. */
export function atPlace(fields: NodeSpec, place: Vec3): NodeSpec {
  const moved = (translate: readonly (number | Expression)[]): Vec3 =>
    translate.map((value, i) =>
      typeof value === "number" ? value + place[i] : value.plus(place[i]),
    ) as unknown as Vec3;
  return {
    ...fields,
    translate: moved(fields.translate ?? [0, 0, 0]),
    keys: fields.keys?.map((key) => (key.translate ? { ...key, translate: moved(key.translate) } : key)),
  };
}
