// Closes the cracks that rounding leaves between a mesh's faces, and finds the gaps that are left.
import { append } from "../base/lists.js";
import type { Vec3 } from "../math/types.js";
import { add, length, scaled, subtract } from "../math/vector.js";
import type { Mesh } from "../scene/geometry.js";

/** An edge that more faces run along one way than the other. */
interface OpenEdge {
  ends: [number, number];
  /** Whether it has a face on each side, so that one of the two is turned over. */
  isTurned: boolean;
}

export interface Gap {
  edgeCount: number;
  /** The middle of the longest open edge. */
  at: Vec3;
  isTurned: boolean;
}

const pointOf = ({ positions }: Mesh, i: number): Vec3 => [
  positions[3 * i],
  positions[3 * i + 1],
  positions[3 * i + 2],
];

/** Moves each vertex of an open edge onto an earlier one that is within `tolerance`, and drops the faces that collapse. */
export function weld(mesh: Mesh, tolerance: number): Mesh {
  const twins = twinsOf(mesh);
  const cells = new Map<string, number[]>();
  const targets = new Map<number, number>();
  for (const vertex of new Set(openEdgesOf(mesh, twins).flatMap(({ ends }) => ends))) {
    const point = pointOf(mesh, vertex);
    // A cell is two tolerances wide, so the eight that these offsets reach hold all that is near enough.
    const cellAt = (offset: (axis: number) => number): string =>
      point.map((value, axis) => Math.floor((value + offset(axis)) / (2 * tolerance))).join();
    const near = [0, 1, 2, 3, 4, 5, 6, 7]
      .flatMap((corner) => cells.get(cellAt((axis) => ((corner >> axis) & 1 ? tolerance : -tolerance))) ?? [])
      .find((other) => length(subtract(pointOf(mesh, other), point)) <= tolerance);
    if (near === undefined)
      append(
        cells,
        cellAt(() => 0),
        vertex,
      );
    else targets.set(vertex, near);
  }
  const welded = twins.map((twin) => targets.get(twin) ?? twin);
  const { indices, materialSlots } = mesh;
  const isKept = (face: number): boolean =>
    new Set(indices.subarray(3 * face, 3 * face + 3).map((i) => welded[i])).size === 3;
  return {
    ...mesh,
    positions: mesh.positions.map((_, i) => mesh.positions[3 * welded[Math.floor(i / 3)] + (i % 3)]),
    indices: indices.filter((_, corner) => isKept(Math.floor(corner / 3))),
    materialSlots: materialSlots?.filter((_, face) => isKept(face)),
  };
}

/** Gives nothing for a mesh that is closed. */
export function gapOf(mesh: Mesh): Gap | undefined {
  const edges = openEdgesOf(mesh, twinsOf(mesh));
  if (edges.length === 0) return undefined;
  const lengthOf = ({ ends }: OpenEdge): number => length(subtract(pointOf(mesh, ends[0]), pointOf(mesh, ends[1])));
  const { ends, isTurned } = edges.reduce((longest, edge) => (lengthOf(edge) > lengthOf(longest) ? edge : longest));
  return { edgeCount: edges.length, at: scaled(add(pointOf(mesh, ends[0]), pointOf(mesh, ends[1])), 0.5), isTurned };
}

/** For each vertex, the first one that is at the same place. */
function twinsOf(mesh: Mesh): Uint32Array {
  const firsts = new Map<string, number>();
  return new Uint32Array(mesh.positions.length / 3).map((_, vertex) => {
    const place = pointOf(mesh, vertex).join();
    if (!firsts.has(place)) firsts.set(place, vertex);
    return firsts.get(place) ?? vertex;
  });
}

function openEdgesOf({ indices }: Mesh, twins: Uint32Array): OpenEdge[] {
  const balances = new Map<number, number>();
  for (let corner = 0; corner < indices.length; corner++) {
    const [from, to] = [twins[indices[corner]], twins[indices[corner % 3 === 2 ? corner - 2 : corner + 1]]];
    const edge = Math.min(from, to) * twins.length + Math.max(from, to);
    const balance = (balances.get(edge) ?? 0) + Math.sign(to - from);
    if (balance === 0) balances.delete(edge);
    else balances.set(edge, balance);
  }
  return Array.from(balances, ([edge, balance]) => ({
    ends: [Math.floor(edge / twins.length), edge % twins.length],
    isTurned: balance % 2 === 0,
  }));
}
