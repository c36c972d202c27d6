import { boundsOf, signedArea } from "../../src/meshes/contour.js";
import { extrude } from "../../src/outlines/extrude.js";
import { fill } from "../../src/outlines/region.js";
import { layOut } from "../../src/outlines/text/layout.js";
import { Typeface } from "../../src/outlines/text/typeface.js";
import { geometryBox } from "../../src/scene/shape-bounds.js";
import { badlyShaded, isWatertight, volumeOf } from "./mesh-measures.js";

const [DEPTH, BEVEL] = [0.2, 0.02];

/** Every Latin, Greek and Cyrillic character that the shipped font has. */
export function lettersOfInter(): string[] {
  const font = Typeface.shipped().at();
  const all = Array.from({ length: 0x1ffff }, (_, code) => String.fromCodePoint(code));
  return all.filter((letter) => /[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}]/u.test(letter) && font.has(letter));
}

/** What is wrong with a letter's bevelled solid. */
export function flawsOf(letter: string, weight: number): string[] {
  const { glyphs } = layOut(letter, [Typeface.shipped().at(weight)], { align: "left", spacing: 0, lineHeight: 1 });
  return glyphs.flatMap(({ outline }) => {
    const region = fill(outline.contours);
    const mesh = extrude(region, { scale: 1, depth: DEPTH, bevel: BEVEL });
    const share = volumeOf(mesh) / (DEPTH * region.reduce((sum, contour) => sum + signedArea(contour), 0));
    const [box, { min, max }] = [geometryBox({ type: "mesh", mesh }), boundsOf(region)];
    const errors = [...min, -DEPTH / 2, ...max, DEPTH / 2].map((value, i) => value - [...box.min, ...box.max][i]);
    const flaws = {
      "has open edges": !isWatertight(mesh),
      "has the wrong volume": !(share > 0.9 && share < 1),
      "has the wrong bounds": errors.some((error) => Math.abs(error) > 1e-5),
      "has normals that stray": badlyShaded(mesh) > 0.01,
    };
    return Object.entries(flaws).flatMap(([flaw, isThere]) => (isThere ? `${letter} at ${weight} ${flaw}` : []));
  });
}
