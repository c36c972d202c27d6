// What a glyph's node draws. The origin of each mesh is the glyph's centre.
import type { MeshContent, NodeSpec } from "../anim/types.js";
import { centerOf, type Rectangle } from "../meshes/contour.js";
import { MeshBuilder } from "../meshes/mesh-builder.js";
import { identityOf, MeshCache } from "../meshes/mesh-cache.js";
import { type Extrusion, type Face, prism } from "../outlines/prism.js";
import { shippedFace } from "../outlines/shipped-faces.js";
import { centeredContours, type Outline, rescaledOutline } from "../outlines/typeset.js";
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
const faces = new WeakMap<Outline, Face | undefined>();

let loading: Promise<typeof import("./glyph-solids.js")> | undefined;

/** An `import()` is slow even for a module that is loaded, and this is asked for each glyph. */
function solids(): NonNullable<typeof loading> {
  loading ??= import("./glyph-solids.js");
  return loading;
}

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
  const extrusion = { scale: size, depth, bevel, frame: EM_SQUARE };
  const children: Record<string, NodeSpec> = {};
  if (areas) {
    const { coloredMesh } = await solids();
    const geometry = geometryOf("colors", () => coloredMesh(centered().areas ?? [], extrusion));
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
    ...(contours.length > 0 && { geometry: geometryOf("ink", await inkOf(outline, extrusion)) }),
    ...((areas || bitmaps.length > 0) && { children }),
  };
}

/** Gives the way to make the mesh of the part that has the text's colour. */
async function inkOf(outline: Outline, extrusion: Extrusion): Promise<() => Mesh> {
  if (!faces.has(outline)) faces.set(outline, shippedFace(centeredContours(outline)));
  const face = faces.get(outline);
  if (face && (extrusion.bevel === 0 || extrusion.depth === 0)) return () => prism(face, extrusion);
  const { filledMesh } = await solids();
  return () => filledMesh(centeredContours(outline), extrusion);
}

export function quad({ min, max }: Rectangle, size: number, z: number): Mesh {
  const mesh = new MeshBuilder();
  const rows = [max[1], min[1]].map((y, v) =>
    [min[0], max[0]].map((x, u) => mesh.vertex([x * size, y * size, z], [0, 0, 1], [u, v])),
  );
  mesh.grid(rows);
  return mesh.build();
}
