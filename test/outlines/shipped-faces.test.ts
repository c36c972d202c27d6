import { expect, it } from "vitest";
import { extrude } from "../../src/outlines/extrude.js";
import { prism } from "../../src/outlines/prism.js";
import { fill } from "../../src/outlines/region.js";
import { shippedFace } from "../../src/outlines/shipped-faces.js";
import { layOut } from "../../src/outlines/text/layout.js";
import { Typeface } from "../../src/outlines/text/typeface.js";
import { centeredContours } from "../../src/outlines/typeset.js";
import { SHIPPED_FONTS } from "../../src/scene/font.js";

const contoursOf = (text, name, weight?) =>
  layOut(text, [Typeface.shipped(name).at(weight)], { align: "left", spacing: 0, lineHeight: 1 }).glyphs.map(
    ({ outline }) => centeredContours(outline),
  );

it.each(SHIPPED_FONTS)("the faces of %s that ship give the very meshes that Manifold does", (name) => {
  for (const contours of contoursOf("a B 8 @ ~ −", name)) {
    for (const depth of [0, 0.2]) {
      const extrusion = { scale: 0.3, depth, bevel: 0 };
      expect(prism(shippedFace(contours), extrusion)).toEqual(extrude(fill(contours), extrusion));
    }
  }
});

it("has no face for another letter or another weight", () => {
  const others = [...contoursOf("é", "Inter"), ...contoursOf("e", "Inter", 401)];
  expect(others.map(shippedFace)).toEqual([undefined, undefined]);
});
