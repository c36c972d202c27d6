// Gives a plot's strands their width, and its fill its area. Two states of a plot get rows of vertices that match.
import type { Vec2, Vec3 } from "../../math/types.js";
import { add, cross, dot, length, perpendicular, scaled, subtract, unitOf } from "../../math/vector.js";
import { gridIndices, type Vertices } from "../../meshes/parametric.js";
import { type Ring, ringVertices, transported } from "../../meshes/rings.js";
import type { Mesh } from "../../scene/geometry.js";
import { matched, type Strand } from "./strand.js";

/** A plot in one state. Its fill reaches from each of the `areas` to the height `base`. */
export interface Drawing {
  lines: readonly Strand[];
  areas: readonly Strand[];
  base: number;
  width: number;
}

/** The rings of a line, and for each row of a fill, its top and its foot. A row with no size parts two strands. */
export interface Rows {
  rings: Ring[];
  bars: [top: Vec3, foot: Vec3][];
}

/** The most that a line turns from one ring to the next, in radians. A sharper corner is rounded by more rings. */
const CORNER_STEP = 0.2;
/** A segment that is shorter than this has no direction of its own. */
const SHORTEST = 1e-9;
const Z: Vec3 = [0, 0, 1];

export const haveSameStrands = (a: Drawing, b: Drawing): boolean =>
  a.lines.length === b.lines.length && a.areas.length === b.areas.length;

/** Takes one state, or two that have the same strands. */
export function rowsOf(states: readonly Drawing[]): Rows[] {
  const all = states.map((): Rows => ({ rings: [], bars: [] }));
  const [first, last] = [states[0], states[states.length - 1]];
  for (const [i, strand] of first.lines.entries()) {
    const lines = matched(strand, last.lines[i]).slice(0, states.length);
    const ways = lines.map(directionsOf);
    const counts = lines[0].map((_, at) =>
      Math.ceil(Math.max(...ways.map((way) => turnOf(way[at], way[at + 1]))) / CORNER_STEP),
    );
    for (const [state, points] of lines.entries())
      addRings(all[state].rings, points, ways[state], counts, states[state].width / 2);
  }
  for (const [i, strand] of first.areas.entries()) {
    for (const [state, points] of matched(strand, last.areas[i]).slice(0, states.length).entries()) {
      const { bars } = all[state];
      bars.push([points[0], points[0]]);
      for (const top of points) bars.push([top, [top[0], states[state].base, top[2]]]);
      bars.push([points[points.length - 1], points[points.length - 1]]);
    }
  }
  return all;
}

/** The direction in which a line comes to each point, and last the one in which it leaves its end. */
function directionsOf(points: readonly Vec3[]): Vec3[] {
  const own = points.slice(1).map((point, i) => subtract(point, points[i]));
  let way = unitOf(own.find((step) => length(step) > SHORTEST) ?? [1, 0, 0]);
  const ways = [way];
  for (const step of own) {
    if (length(step) > SHORTEST) way = unitOf(step);
    ways.push(way);
  }
  return [...ways, way];
}

const turnOf = (from: Vec3, to: Vec3): number => Math.atan2(length(cross(from, to)), dot(from, to));

function addRings(
  rings: Ring[],
  points: readonly Vec3[],
  ways: readonly Vec3[],
  counts: readonly number[],
  radius: number,
): void {
  let tangent = ways[0];
  let side = unitOf(length(cross(Z, tangent)) > 0 ? cross(Z, tangent) : perpendicular(tangent));
  const put = (center: Vec3, size: number, normal: Vec2): number =>
    rings.push({ center, tangent, side, radius: size, normal });
  put(points[0], 0, [0, -1]);
  for (const [i, center] of points.entries()) {
    const [from, to, count] = [ways[i], ways[i + 1], counts[i]];
    const inward = subtract(to, scaled(from, dot(from, to)));
    const [turn, toward] = [turnOf(from, to), length(inward) > SHORTEST ? unitOf(inward) : side];
    for (let step = 0; step <= (count > 1 ? count : 0); step++) {
      const angle = turn * (count > 1 ? step / count : 0.5);
      const next = unitOf(add(scaled(from, Math.cos(angle)), scaled(toward, Math.sin(angle))));
      [side, tangent] = [transported(side, tangent, next), next];
      put(center, radius, [1, 0]);
    }
  }
  put(points[points.length - 1], 0, [0, 1]);
}

function ribbon(rows: readonly (readonly Vec3[])[]): Vertices {
  const [positions, normals] = [new Float32Array(6 * rows.length), new Float32Array(6 * rows.length)];
  for (const [row, [first, second]] of rows.entries()) {
    positions.set(first, 6 * row);
    positions.set(second, 6 * row + 3);
    normals[6 * row + 2] = normals[6 * row + 5] = 1;
  }
  return { positions, normals };
}

function joined(first: Float32Array, second: Float32Array): Float32Array {
  const both = new Float32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** The line is a tube with this many `sides`, or with 1 a flat ribbon. The fill comes first, so that the line covers it. */
export function verticesOf({ rings, bars }: Rows, sides: number): Vertices {
  const across = ({ center, side, radius }: Ring): Vec3[] => [
    add(center, scaled(side, radius)),
    add(center, scaled(side, -radius)),
  ];
  const [fill, line] = [ribbon(bars), sides > 1 ? ringVertices(rings, sides) : ribbon(rings.map(across))];
  return { positions: joined(fill.positions, line.positions), normals: joined(fill.normals, line.normals) };
}

/** `opacity` is that of the fill. */
export function meshOf(rows: Rows, sides: number, opacity: number): Mesh {
  const grid = (count: number, columns: number): Uint32Array => gridIndices(Math.max(count, 1), columns);
  const [fill, line, first] = [grid(rows.bars.length, 2), grid(rows.rings.length, sides + 1), 2 * rows.bars.length];
  const indices = new Uint32Array(fill.length + line.length);
  indices.set(fill);
  indices.set(
    line.map((index) => first + index),
    fill.length,
  );
  const mesh: Mesh = { ...verticesOf(rows, sides), indices };
  if (first > 0)
    mesh.colors = new Float32Array((4 * mesh.positions.length) / 3).map((_, i) =>
      i % 4 === 3 && i < 4 * first ? opacity : 1,
    );
  return mesh;
}
