// What each particle is a copy of: all the geometry at or below its source, which is the node that has `particles`.
import { InputError } from "../../base/errors.js";
import { IDENTITY, identity, inverse, product } from "../../math/affine.js";
import { boxCenter, transformBox } from "../../math/box.js";
import type { Affine, Box } from "../../math/types.js";
import { geometryBox, placedBox, unionBox } from "../../scene/shape-bounds.js";
import type { NodeRecord } from "../database/records.js";
import { quoted } from "../database/tree.js";
import { localAffine } from "../rig/queries.js";
import type { Rig } from "../rig/rig.js";
import { AFTER } from "../tracks/clock.js";
import type { Geometry, NodeId } from "../types.js";

export interface Part {
  node: NodeId;
  /** It never deforms. */
  geometry: Geometry;
  /** A particle's space is its source's, moved to the middle of the content, about which it spins. */
  particleFromPart: Affine;
}

export interface Content {
  parts: Part[];
  /** Around all the parts, in the source's space. */
  box: Box;
}

/** The content as it is at one time. A node below that has `particles` of its own is no part of it. */
export function contentOf(rig: Rig, source: NodeRecord, time: number): Content {
  const placed = new Map([[source, IDENTITY]]);
  for (const [record, sourceFromNode] of placed) {
    for (const child of record.children?.values() ?? []) {
      if (!child.values.particles) placed.set(child, product(sourceFromNode, localAffine(rig, child.id, time)));
    }
  }
  const holders = [...placed].filter(([{ geometry }]) => geometry);
  if (holders.length === 0) {
    throw new InputError(`${quoted(source)} has particles, but nothing to copy. Give it content, such as a sphere.`);
  }
  const found = holders.flatMap(([{ id }, sourceFromNode]) => {
    const part = rig.node(id).isAlwaysHidden ? undefined : frozen(rig, id, time, source, sourceFromNode);
    return part && (part.geometry.type !== "mesh" || part.geometry.mesh.indices.length > 0)
      ? { node: id, ...part }
      : [];
  });
  const boxes = found.map(({ geometry, matrix }) => placedBox(geometry, matrix));
  const box = boxes.reduce(unionBox, boxes[0] ?? { min: [0, 0, 0], max: [0, 0, 0] });
  const centering = identity();
  for (const [axis, middle] of boxCenter(box).entries()) centering[4 * axis + 3] = -middle;
  const parts = found.map(({ matrix, ...part }) => ({ ...part, particleFromPart: product(centering, matrix) }));
  return { parts, box };
}

/** A node's geometry, with its skin, morphs or keyed shape as they are at one time, and its place in the source's space. */
function frozen(
  rig: Rig,
  id: NodeId,
  time: number,
  source: NodeRecord,
  sourceFromNode: Affine,
): { geometry: Geometry; matrix: Affine } {
  const node = rig.node(id);
  const geometry = rig.geometry(node) as Geometry;
  const deformer = rig.activeDeformer(node);
  const sourceFromWorld = deformer && inverse(rig.transformOf(source.id).worldAt(time, AFTER));
  if (!sourceFromWorld || geometry.type !== "mesh") return { geometry, matrix: sourceFromNode };
  const { positions, normals } = deformer.vertices(deformer.poseAt(time, AFTER));
  const mesh = { ...geometry.mesh, positions: positions.slice(), normals: normals?.slice(), morphTargets: undefined };
  return { geometry: { ...geometry, mesh, skin: undefined }, matrix: sourceFromWorld };
}

/** The box around a part under a matrix. For a mesh it is loose, so that its cost does not grow with the vertices. */
export const quickBox = (geometry: Geometry, matrix: Affine): Box =>
  geometry.type === "mesh" ? transformBox(matrix, geometryBox(geometry)) : placedBox(geometry, matrix);
