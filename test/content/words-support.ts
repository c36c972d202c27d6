import { transformPoint } from "../../src/math/affine.js";
import { instancesIn } from "../../src/scene/instanced-mesh.js";
import { load } from "../script/support.js";

/** The glyphs that are drawn at a time: each one's mesh, centre, scale, opacity and colour, from the top left. */
export function drawnGlyphs(manager, time) {
  const glyphs = manager.nodes().flatMap((node) => {
    let opacity = Number(Boolean(manager.geometry(node)) && manager.isVisible(node, time));
    for (let each = node; opacity > 0 && each !== undefined; each = manager.parent(each))
      opacity *= manager.opacityAt(each, time);
    if (opacity === 0) return [];
    const [m, material] = [manager.worldAffine(node, time), manager.materialOf(node)];
    const color = material && manager.materialAt(material, time).color;
    const own = manager.geometry(node).mesh;
    return (instancesIn(own) ?? [{ mesh: own, translate: [0, 0, 0] }]).map(({ mesh, translate }, i) => {
      const [x, y, scale] = [...transformPoint(m, translate).slice(0, 2), m[0]].map(
        (value) => Math.round(value * 1e7) / 1e7 + 0,
      );
      // The glyphs of an instanced mesh are told apart by a fraction.
      return { node: node + i / 1024, mesh, x, y, scale, opacity, color };
    });
  });
  return glyphs.sort((a, b) => a.x - b.x || b.y - a.y);
}

/** Loads one node, `a`, and gives what it draws at any time. */
export async function glyphsOf(node, files = {}) {
  const { manager, warnings } = await load(JSON.stringify({ duration: 4, nodes: { a: node } }), { files });
  return Object.assign((time = 0) => drawnGlyphs(manager, time), { manager, warnings });
}

/** What can be compared between two scenes. */
export const looksOf = (glyphs) =>
  glyphs.map(({ node, mesh, ...rest }) => ({ ...rest, corners: mesh.positions.length }));

export const keyed = (kind, values, more = {}) => values.map((value, at) => ({ at, [kind]: value, ...more }));
