// The outline of a mesh as it is seen from one direction. Each triangle is turned to run the same way round, and the edges
// that two such triangles share cancel. What is left are closed contours that wind once round a point for each triangle on it.
import { append } from "../base/lists.js";
import { edgeCross } from "../math/triangle.js";
import type { Vec3 } from "../math/types.js";
import { isClosed } from "../scene/closed-mesh.js";
import type { Mesh } from "../scene/geometry.js";

/** Vertices, contour after contour. */
export interface Contours {
  vertices: number[];
  ends: number[];
}

/** Where the vertices are as a piece of motion starts and ends. They are one array if nothing moves. */
export interface Motion {
  start: Float32Array;
  end: Float32Array;
}

const HIDDEN = -1;

const knownNeighbors = new WeakMap<Uint32Array, Int32Array>();

/**
 * Gives contours for each patch, by its number. `patches` has the patch of each triangle, and `toward` points at the eye.
 * A closed mesh's far side lies behind its near one, and is left out.
 */
export function silhouettes(
  mesh: Mesh,
  motion: Motion,
  patches: Uint32Array | undefined,
  toward: Vec3,
): Map<number, Contours> {
  const { indices } = mesh;
  const positions = halfway(motion);
  const twinOf = twinFinder(motion);
  const neighbors = knownNeighbors.get(indices) ?? neighborsOf(indices, positions.length / 3);
  knownNeighbors.set(indices, neighbors);
  const kinds = triangleKinds(indices, positions, patches, toward, isClosed(mesh));
  const edges = new Map<number, Map<number, number[]>>();
  for (let corner = 0; corner < indices.length; corner++) {
    const kind = kinds[(corner / 3) | 0];
    if (kind === HIDDEN || (neighbors[corner] >= 0 && kinds[neighbors[corner]] === kind)) continue;
    const from = twinOf(indices[kind & 1 ? nextCorner(corner) : corner]);
    const to = twinOf(indices[kind & 1 ? corner : nextCorner(corner)]);
    if (from === to) continue;
    const leaving = edges.get(kind >> 1) ?? new Map<number, number[]>();
    if (leaving.size === 0) edges.set(kind >> 1, leaving);
    const opposite = leaving.get(to)?.lastIndexOf(from) ?? -1;
    if (opposite < 0) append(leaving, from, to);
    else leaving.get(to)?.splice(opposite, 1);
  }
  return new Map(Array.from(edges, ([patch, leaving]) => [patch, chained(leaving)]));
}

function halfway({ start, end }: Motion): Float32Array {
  if (start === end) return start;
  const middle = new Float32Array(start.length);
  for (let i = 0; i < middle.length; i++) middle[i] = (start[i] + end[i]) / 2;
  return middle;
}

/**
 * Gives one vertex for all those that are at the same place throughout. Meshes repeat a vertex at a seam, at a pole and at
 * the middle of a disc, and the edges that meet there must cancel too.
 */
function twinFinder({ start, end }: Motion): (vertex: number) => number {
  const firsts = new Map<number, number>();
  return (vertex) => {
    let hash = 0;
    for (let i = 3 * vertex; i < 3 * vertex + 3; i++) hash = Math.PI * hash + start[i] + Math.E * end[i];
    const first = firsts.get(hash) ?? vertex;
    firsts.set(hash, first);
    for (let axis = 0; axis < 3; axis++) {
      const [own, other] = [3 * vertex + axis, 3 * first + axis];
      if (start[own] !== start[other] || end[own] !== end[other]) return vertex;
    }
    return first;
  };
}

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** Twice each triangle's patch, plus 1 if it faces away. */
function triangleKinds(
  indices: Uint32Array,
  p: Float32Array,
  patches: Uint32Array | undefined,
  [x, y, z]: Vec3,
  hidesFarSide: boolean,
): Int32Array {
  const kinds = new Int32Array(indices.length / 3);
  const normal = new Float64Array(3);
  for (let i = 0; i < kinds.length; i++) {
    edgeCross(normal, p, 3 * indices[3 * i], 3 * indices[3 * i + 1], 3 * indices[3 * i + 2]);
    const facing = x * normal[0] + y * normal[1] + z * normal[2];
    kinds[i] = hidesFarSide && facing <= 0 ? HIDDEN : 2 * (patches?.[i] ?? 0) + Number(facing < 0);
  }
  return kinds;
}

/** For the edge that leaves each corner, the triangle that has the same edge the other way, or -1. */
function neighborsOf(indices: Uint32Array, vertexCount: number): Int32Array {
  const neighbors = new Int32Array(indices.length).fill(-1);
  // Each vertex has a linked list of the edges that leave it and have no partner yet.
  const firstLeaving = new Int32Array(vertexCount).fill(-1);
  const nextLeaving = new Int32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const from = indices[corner];
    const to = indices[nextCorner(corner)];
    let before = -1;
    let other = firstLeaving[to];
    for (; other >= 0 && indices[nextCorner(other)] !== from; other = nextLeaving[other]) before = other;
    if (other < 0) {
      nextLeaving[corner] = firstLeaving[from];
      firstLeaving[from] = corner;
      continue;
    }
    if (before < 0) firstLeaving[to] = nextLeaving[other];
    else nextLeaving[before] = nextLeaving[other];
    neighbors[corner] = other / 3;
    neighbors[other] = corner / 3;
  }
  return neighbors;
}

/** As many edges arrive at each vertex as leave it, so any walk along them comes back to its start. */
function chained(leaving: Map<number, number[]>): Contours {
  const contours: Contours = { vertices: [], ends: [] };
  for (const [start, unused] of leaving) {
    if (unused.length === 0) continue;
    for (let at = start, next = unused.pop(); next !== undefined; at = next, next = leaving.get(at)?.pop()) {
      contours.vertices.push(at);
    }
    contours.ends.push(contours.vertices.length);
  }
  return contours;
}
