// A mesh as outlines: one for each patch, which is all of its triangles that have one material and one colour.
import type { Vec3 } from "../math/types.js";
import { add, scaled, subtract } from "../math/vector.js";
import type { Mesh } from "../scene/geometry.js";
import type { ImageTexture } from "../scene/material.js";
import { type Outline, type Rgba, rgbaOf, WHITE } from "./display-list.js";
import { type Motion, silhouettes } from "./silhouette.js";

export interface Patch {
  outline: Outline;
  /** Which of the node's materials it has. */
  slot: number;
  /** The colour of its vertices. */
  tint: Rgba;
}

export interface MeshView {
  /** It points at the eye, in the mesh's space. */
  toward: Vec3;
  /** It is given if the vertices are not where the mesh has them. */
  moving?: Motion;
  texture?: ImageTexture;
}

interface Patches {
  ofTriangle?: Uint32Array;
  looks: Omit<Patch, "outline">[];
}

const knownPatches = new WeakMap<Mesh, Patches>();

export function patchesOf(mesh: Mesh, { toward, moving, texture: given }: MeshView): Patch[] {
  const { ofTriangle, looks } = knownPatches.get(mesh) ?? findPatches(mesh);
  knownPatches.set(mesh, { ofTriangle, looks });
  const { start = mesh.positions, end = start } = moving ?? {};
  return Array.from(silhouettes(mesh, { start, end }, ofTriangle, toward), ([patch, { vertices, ends }]) => {
    const texture = mesh.uvs && given;
    const isInPatch = (triangle: number): boolean => (ofTriangle?.[triangle] ?? 0) === patch;
    function pointsOf(positions: Float32Array): Float32Array {
      const points = new Float32Array(3 * vertices.length + (texture ? 9 : 0));
      for (let i = 0; i < 3 * vertices.length; i++) points[i] = positions[3 * vertices[(i / 3) | 0] + (i % 3)];
      if (texture) points.set(imageCorners(mesh, positions, texture, isInPatch), 3 * vertices.length);
      return points;
    }
    const outline: Outline = { points: pointsOf(start), contourEnds: Int32Array.from(ends), image: texture?.image };
    if (texture?.video) outline.video = texture.video;
    if (end !== start) outline.endPoints = pointsOf(end);
    return { ...looks[patch], outline };
  });
}

/** A triangle has the colour of its first vertex. */
function findPatches({ indices, colors, materialSlots }: Mesh): Patches {
  if (!colors && !materialSlots) return { looks: [{ slot: 0, tint: WHITE }] };
  const looks: Patches["looks"] = [];
  const numbers = new Map<string, number>();
  const ofTriangle = new Uint32Array(indices.length / 3).map((_, triangle) => {
    const [slot, at] = [materialSlots?.[triangle] ?? 0, 4 * indices[3 * triangle]];
    const [red, green, blue, alpha] = colors?.subarray(at, at + 4) ?? WHITE;
    const key = `${slot} ${red} ${green} ${blue} ${alpha}`;
    if (!numbers.has(key)) numbers.set(key, looks.push({ slot, tint: rgbaOf([red, green, blue], alpha) }) - 1);
    return numbers.get(key) ?? 0;
  });
  return { ofTriangle, looks };
}

/** The places of the texture's top left, top right and bottom left corners, by the triangle that covers most of it. */
function imageCorners(
  { indices, uvs = new Float32Array() }: Mesh,
  positions: Float32Array,
  { transform: m = [1, 0, 0, 0, 1, 0] }: ImageTexture,
  isInPatch: (triangle: number) => boolean,
): number[] {
  let best = { area: 0, corners: new Array<number>(9).fill(0) };
  for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
    if (!isInPatch(triangle)) continue;
    const [a, b, c] = Array.from(indices.subarray(3 * triangle, 3 * triangle + 3), (vertex) => {
      const [u, v] = uvs.subarray(2 * vertex, 2 * vertex + 2);
      const [x, y, z] = positions.subarray(3 * vertex, 3 * vertex + 3);
      return { u: m[0] * u + m[1] * v + m[2], v: m[3] * u + m[4] * v + m[5], point: [x, y, z] as Vec3 };
    });
    const area = (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
    if (Math.abs(area) <= best.area) continue;
    const pointAt = (u: number, v: number): Vec3 => {
      const towardB = ((u - a.u) * (c.v - a.v) - (v - a.v) * (c.u - a.u)) / area;
      const towardC = ((b.u - a.u) * (v - a.v) - (b.v - a.v) * (u - a.u)) / area;
      return add(
        a.point,
        add(scaled(subtract(b.point, a.point), towardB), scaled(subtract(c.point, a.point), towardC)),
      );
    };
    best = { area: Math.abs(area), corners: [...pointAt(0, 0), ...pointAt(1, 0), ...pointAt(0, 1)] };
  }
  return best.corners;
}
