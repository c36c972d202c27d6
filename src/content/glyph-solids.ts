// The meshes of glyphs that need Manifold.
import type { Contour } from "../meshes/contour.js";
import { MeshBuilder } from "../meshes/mesh-builder.js";
import { extrude } from "../outlines/extrude.js";
import type { Extrusion } from "../outlines/prism.js";
import { fill } from "../outlines/region.js";
import type { ColorArea } from "../outlines/typeset.js";
import type { Mesh } from "../scene/geometry.js";

export const filledMesh = (contours: readonly Contour[], extrusion: Extrusion): Mesh =>
  extrude(fill(contours), extrusion);

/** It has no bevel, which would cut a groove between every two colours. */
export function coloredMesh(areas: readonly ColorArea[], extrusion: Extrusion): Mesh {
  const mesh = new MeshBuilder();
  const colors: number[] = [];
  for (const { region, color, opacity } of areas) {
    const part = extrude(region, { ...extrusion, bevel: 0 });
    mesh.append(part);
    for (let i = 0; i < part.positions.length; i += 3) colors.push(...color, opacity);
  }
  return { ...mesh.build(), colors: Float32Array.from(colors) };
}
