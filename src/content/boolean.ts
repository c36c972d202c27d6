// Constructive solid geometry on meshes. Each face keeps its normals, texture coordinates, colours and material.
import { adjugate, determinant, transformPoint, transformVector } from "../math/affine.js";
import { boxOfPoints, boxRadius } from "../math/box.js";
import type { Affine, Vec3 } from "../math/types.js";
import { length } from "../math/vector.js";
import { type Gap, gapOf, weld } from "../meshes/weld.js";
import { Manifold, Mesh as ManifoldMesh, type Solid } from "../outlines/libraries/manifold.js";
import { withScratch } from "../outlines/region.js";
import type { Mesh } from "../scene/geometry.js";

export type BooleanOperation = "subtract" | "intersect" | "union";

export interface Operand {
  mesh: Mesh;
  matrix: Affine;
  /** For each of the mesh's material slots, the slot in the result. */
  slots: readonly number[];
  keepsColors: boolean;
  /** Throws, for a mesh that is not closed. */
  refuse(gap: Gap | undefined): never;
}

export type SolidTree = Operand | { operation: BooleanOperation; operands: readonly SolidTree[] };

/** Where each of a vertex's numbers starts, after its position. */
const [NORMAL, UV, COLOR, SLOT, WIDTH] = [3, 6, 8, 12, 13];

/** Cracks of these shares of a mesh's diagonal are welded, the narrowest first, so that small details survive if they can. */
const WELD_TOLERANCES = [1e-5, 1e-4, 1e-3];

export function evaluate(tree: SolidTree): Mesh {
  return withScratch((own) => {
    function solidOf(node: SolidTree): Solid {
      if ("mesh" in node) return own(importWelded(node));
      const solids = node.operands.map(solidOf);
      const run = { subtract: Manifold.difference, intersect: Manifold.intersection, union: Manifold.union };
      return solids.length === 1 ? solids[0] : own((run[node.operation] as (all: Solid[]) => Solid)(solids));
    }
    return exportMesh(solidOf(tree));
  });
}

function importWelded(operand: Operand): Solid {
  let { mesh } = operand;
  let solid = importMesh(operand, mesh);
  for (const share of WELD_TOLERANCES) {
    if (solid) break;
    mesh = weld(operand.mesh, share * 2 * boxRadius(boxOfPoints(operand.mesh.positions)));
    solid = importMesh(operand, mesh);
  }
  return solid ?? operand.refuse(gapOf(mesh));
}

/** Gives nothing for a mesh that is not closed. */
function importMesh(operand: Operand, mesh: Mesh): Solid | undefined {
  const { matrix, slots } = operand;
  const sign = determinant(matrix) < 0 ? -1 : 1;
  const undo = adjugate(new Float64Array(12), matrix);
  const forNormals = undo.map((_, i) => (i % 4 === 3 ? 0 : sign * undo[4 * (i % 4) + (i >> 2)]));
  const colors = operand.keepsColors ? mesh.colors : undefined;
  const properties: number[] = [];
  const [mergeFrom, mergeTo]: number[][] = [[], []];
  const [bySlot, byPosition] = [new Map<number, number>(), new Map<string, number>()];
  const triple = (values: Float32Array, at: number): Vec3 => [values[3 * at], values[3 * at + 1], values[3 * at + 2]];
  const triVerts = mesh.indices.map((vertex, corner) => {
    const slot = slots[mesh.materialSlots?.[Math.floor(corner / 3)] ?? 0] ?? slots[0];
    const known = bySlot.get(vertex * 65_536 + slot);
    if (known !== undefined) return known;
    const index = bySlot.size;
    bySlot.set(vertex * 65_536 + slot, index);
    const position = triple(mesh.positions, vertex);
    const normal = mesh.normals ? transformVector(forNormals, triple(mesh.normals, vertex)) : ([0, 0, 0] as const);
    properties.push(...transformPoint(matrix, position), ...normal.map((part) => part / (length(normal) || 1)));
    properties.push(...(mesh.uvs?.subarray(2 * vertex, 2 * vertex + 2) ?? [0, 0]));
    properties.push(...(colors?.subarray(4 * vertex, 4 * vertex + 4) ?? [1, 1, 1, 1]), slot);
    const twin = byPosition.get(`${position}`);
    if (twin === undefined) byPosition.set(`${position}`, index);
    else [mergeFrom[mergeFrom.length], mergeTo[mergeTo.length]] = [index, twin];
    return index;
  });
  const build = (): Solid | undefined => {
    const input = new ManifoldMesh({
      numProp: WIDTH,
      vertProperties: new Float32Array(properties),
      triVerts,
      mergeFromVert: new Uint32Array(mergeFrom),
      mergeToVert: new Uint32Array(mergeTo),
    });
    // Closes seams whose two sides differ by rounding.
    input.merge();
    try {
      return new Manifold(input);
    } catch {
      return undefined;
    }
  };
  if (sign < 0) triVerts.reverse();
  const solid = build();
  if (!solid || solid.volume() >= 0) return solid;
  // The file's faces are inside out, which a render of it alone would not show.
  solid.delete();
  triVerts.reverse();
  return build();
}

function exportMesh(solid: Solid): Mesh {
  const output = solid.getMesh();
  const { vertProperties: all, triVerts: indices, numProp, runIndex } = output;
  const count = all.length / numProp;
  const part = (from: number, width: number): Float32Array =>
    new Float32Array(count * width).map((_, i) => all[Math.floor(i / width) * numProp + from + (i % width)] + 0);
  const normals = part(NORMAL, 3);
  // What was subtracted is seen from inside.
  const turned = new Set<number>();
  for (let run = 0; run < output.numRun; run++) {
    if (output.backside(run))
      for (const vertex of indices.subarray(runIndex[run], runIndex[run + 1])) turned.add(vertex);
  }
  for (const vertex of turned) for (let i = 3 * vertex; i < 3 * vertex + 3; i++) normals[i] = -normals[i];
  const colors = part(COLOR, 4);
  return {
    positions: part(0, 3),
    indices: indices.slice(),
    normals,
    uvs: part(UV, 2),
    ...(colors.some((value) => value < 0.9999) && { colors }),
    materialSlots: new Uint16Array(indices.length / 3).map((_, i) => Math.round(all[indices[3 * i] * numProp + SLOT])),
  };
}
