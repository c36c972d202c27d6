// What a glyph's node draws. The origin of each mesh is the glyph's centre.
import type { MeshContent, NodeSpec } from "../anim/types.js";
import { centerOf, type Rectangle, rescaled } from "../meshes/contour.js";
import { MeshBuilder } from "../meshes/mesh-builder.js";
import { identityOf, MeshCache } from "../meshes/mesh-cache.js";
import { extrude } from "../outlines/extrude.js";
import { fill } from "../outlines/region.js";
import { type ColorArea, type Outline, rescaledOutline } from "../outlines/typeset.js";
import type { Mesh } from "../scene/geometry.js";
import { imageOf } from "./glyph-images.js";

export interface GlyphStyle {
  size: number;
  depth: number;
  bevel: number;
}

/** A texture covers the em round each glyph, so that it is not squeezed on a narrow one. */
const EM_SQUARE: Rectangle = { min: [-0.5, -0.5], max: [0.5, 0.5] };
const WHITE = [1, 1, 1] as const;

const meshes = new MeshCache();

/** The part in the text's colour is the node's own geometry. A colour font's parts are its children. */
export interface GlyphContent extends Pick<NodeSpec, "children"> {
  geometry?: MeshContent;
}

export async function glyphContent(outline: Outline, { size, depth, bevel }: GlyphStyle): Promise<GlyphContent> {
  const { contours, areas, bitmaps = [], bounds } = outline;
  const centered = (): Outline => rescaledOutline(outline, centerOf(bounds), 1);
  const geometryOf = (part: string, make: () => Mesh): MeshContent => ({
    type: "mesh",
    mesh: meshes.get(`${identityOf(outline)} ${part} ${size} ${depth} ${bevel}`, make),
  });
  const ink = (): Mesh =>
    extrude(fill(rescaled(contours, centerOf(bounds), 1)), { scale: size, depth, bevel, frame: EM_SQUARE });
  const children: Record<string, NodeSpec> = {};
  if (areas) {
    const geometry = geometryOf("colors", () => coloredMesh(centered().areas ?? [], size, depth));
    children.colors = { geometry, material: { color: WHITE, onlyColor: true } };
  }
  for (const [index, { bytes }] of bitmaps.entries()) {
    const name = `bitmap${index}`;
    // Each lies a little in front of the last, so that no two faces fight for one place.
    const z = depth / 2 + index * size * 1e-3;
    children[name] = {
      geometry: geometryOf(name, () => quad(centered().bitmaps?.[index].frame ?? bounds, size, z)),
      material: { color: WHITE, unlit: true, texture: { image: await imageOf(bytes), wrap: ["clamp", "clamp"] } },
    };
  }
  return {
    ...(contours.length > 0 && { geometry: geometryOf("ink", ink) }),
    ...((areas || bitmaps.length > 0) && { children }),
  };
}

/** It has no bevel, which would cut a groove between every two colours. */
function coloredMesh(areas: readonly ColorArea[], size: number, depth: number): Mesh {
  const mesh = new MeshBuilder();
  const colors: number[] = [];
  for (const { region, color, opacity } of areas) {
    const part = extrude(region, { scale: size, depth, bevel: 0, frame: EM_SQUARE });
    mesh.append(part);
    for (let i = 0; i < part.positions.length; i += 3) colors.push(...color, opacity);
  }
  return { ...mesh.build(), colors: Float32Array.from(colors) };
}

export function quad({ min, max }: Rectangle, size: number, z: number): Mesh {
  const mesh = new MeshBuilder();
  const rows = [max[1], min[1]].map((y, v) =>
    [min[0], max[0]].map((x, u) => mesh.vertex([x * size, y * size, z], [0, 0, 1], [u, v])),
  );
  mesh.grid(rows);
  return mesh.build();
}
