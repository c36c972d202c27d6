// A flat shape that lies between two lines of as many points each, as a ring does, and the solid that it makes.
import type { Vec2 } from "../math/types.js";
import type { Mesh } from "../scene/geometry.js";
import { boundsOf, unit } from "./contour.js";
import { gridIndices, type Vertices, withoutDegenerates } from "./parametric.js";

/** A point of each line. `normal` points out of the shape at `outer`, and into it at `inner`. */
export interface Rung {
  outer: Vec2;
  inner: Vec2;
  normal: Vec2;
}

export interface Strip {
  /** Counter-clockwise, with every edge moved inwards by `inset`. A closed strip ends with its first rung again. */
  rungs(inset: number): Rung[];
  /** Whether its first and last rungs are edges of the shape, which need walls. */
  isOpen: boolean;
  /** The radius of its bevel, narrowed to fit. */
  bevel: number;
}

export interface Solid {
  depth: number;
  isBevelled: boolean;
}

/** The sine and cosine of how far the surface has turned from the wall, at each edge of a bevel's bands. */
export const BEVEL_PROFILE: readonly Vec2[] = [
  [0, 1],
  [0.38268343, 0.92387953],
  [Math.SQRT1_2, Math.SQRT1_2],
  [0.92387953, 0.38268343],
  [1, 0],
];

type Vertex = readonly [x: number, y: number, z: number, nx: number, ny: number, nz: number];

/** Seen from outside, each row runs to the right and the next is below it. */
type Grid = Vertex[][];

function face(rungs: readonly Rung[], z: number, facing: 1 | -1): Grid {
  const row = (line: "inner" | "outer"): Vertex[] => rungs.map(({ [line]: [x, y] }) => [x, y, z, 0, 0, facing]);
  return facing > 0 ? [row("inner"), row("outer")] : [row("outer"), row("inner")];
}

function gridsOf({ rungs, isOpen, bevel }: Strip, { depth, isBevelled }: Solid): Grid[] {
  if (depth === 0) return [face(rungs(0), 0, 1)];
  const back = (isBevelled ? BEVEL_PROFILE : BEVEL_PROFILE.slice(0, 1)).map(([sine, cosine]) => ({
    rungs: rungs(bevel * (1 - cosine)),
    z: bevel * (1 - sine) - depth / 2,
    sine: -sine,
    cosine,
  }));
  const levels = [...back.map((level) => ({ ...level, z: -level.z, sine: -level.sine })).reverse(), ...back];
  const wall = (edge: (rungs: Rung[]) => [point: Vec2, normal: Vec2][]): Grid =>
    levels.map(({ rungs, z, sine, cosine }) =>
      edge(rungs).map(([[x, y], [nx, ny]]) => [x, y, z, nx * cosine, ny * cosine, sine]),
    );
  const [uncut, { rungs: cap }] = [back[0].rungs, levels[0]];
  const grids = [
    face(cap, depth / 2, 1),
    face(cap, -depth / 2, -1),
    wall((all) => all.map(({ outer, normal }) => [outer, normal])),
    wall((all) => all.toReversed().map(({ inner, normal: [x, y] }) => [inner, [-x, -y]])),
  ];
  if (!isOpen) return grids;
  const last = uncut.length - 1;
  const before = unit(uncut[0].normal[1], -uncut[0].normal[0]);
  const after = unit(-uncut[last].normal[1], uncut[last].normal[0]);
  return [
    ...grids,
    wall((all) => [all[0].inner, all[0].outer].map((point) => [point, before])),
    wall((all) => [all[last].outer, all[last].inner].map((point) => [point, after])),
  ];
}

function verticesOf(grids: readonly Grid[]): Vertices {
  const count = grids.reduce((sum, rows) => sum + rows.length * rows[0].length, 0);
  const [positions, normals] = [new Float32Array(3 * count), new Float32Array(3 * count)];
  let at = 0;
  for (const row of grids.flat()) {
    for (const vertex of row) {
      for (let axis = 0; axis < 3; axis++, at++) {
        // Adding zero turns -0 into 0, so that equal positions have equal bits.
        positions[at] = Math.fround(vertex[axis]) + 0;
        normals[at] = vertex[3 + axis];
      }
    }
  }
  return { positions, normals };
}

export const stripVertices = (strip: Strip, solid: Solid): Vertices => verticesOf(gridsOf(strip, solid));

/** A texture covers the bounds of `textured`, which has as many rungs, as seen from the front. */
export function stripMesh(strip: Strip, solid: Solid, textured: Strip = strip): Mesh {
  const grids = gridsOf(strip, solid);
  const indices: number[] = [];
  let first = 0;
  for (const rows of grids) {
    for (const index of gridIndices(rows.length, rows[0].length)) indices.push(first + index);
    first += rows.length * rows[0].length;
  }
  const points = (textured === strip ? grids : gridsOf(textured, solid)).flat(2).map(([x, y]): Vec2 => [x, y]);
  const { min, max } = boundsOf([points]);
  const [width, height] = [max[0] - min[0] || 1, max[1] - min[1] || 1];
  const uvs = new Float32Array(points.flatMap(([x, y]) => [(x - min[0]) / width, (max[1] - y) / height]));
  return withoutDegenerates({ ...verticesOf(grids), uvs, indices: new Uint32Array(indices) });
}
