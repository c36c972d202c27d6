import type { Mesh } from "../scene/geometry.js";
import type { Scales } from "./axis-scale.js";

export interface Vertices {
  positions: Float32Array;
  normals: Float32Array;
}

/** A mesh, and where its vertices are as a piece of motion ends, if they move. */
export interface MovingMesh {
  mesh: Mesh;
  end?: Vertices;
}

export interface Recut {
  /** The vertices of two states, matched so that they can move straight from one to the other. */
  between(start: readonly number[], end: readonly number[]): [Vertices, Vertices];
  /** Whether that motion passes within `tolerance` of the state that is halfway. */
  passes(start: readonly number[], middle: readonly number[], end: readonly number[], tolerance: number): boolean;
}

/** A mesh whose triangles stay the same while its vertices follow a few numbers. */
export interface ParametricMesh {
  /** In one of its states. */
  mesh: Mesh;
  vertices(values: readonly number[]): Vertices;
  /** A few of its points, as x, y, z, x, ... While these move in straight lines, so near enough does all of it. */
  probes(values: readonly number[]): number[];
  /** The mesh to draw if the values never change. */
  still(values: readonly number[]): Mesh;
  /**
   * For a curve that the overlay draws at any size: its triangles from one state to another, cut for a picture in
   * which a pixel is this wide.
   */
  cut?(start: readonly number[], end: readonly number[], pixel: number): MovingMesh;
  /**
   * Its triangles in runs, for a long shape of which only a little moves at a time. Each run then takes only the pieces
   * of motion that it needs itself.
   */
  runs?(): readonly Run[];
  /** For a fine mesh, its vertices without their normals. With `isCoarse`, it gives fewer that have nearly its bounds. */
  points?(values: readonly number[], isCoarse: boolean): Float32Array;
  /** A far smaller mesh that has the same outline when it is seen along Z, if there is one. */
  faceOn?: Pick<ParametricMesh, "mesh" | "vertices">;
  /** For a shape that is cut afresh in each state, so that the vertices of two states do not match by themselves. */
  recut?: Recut;
  /** Whether the node's time follows its keyed numbers. By default it is so only if it has no others. */
  usesTime?: boolean;
  /**
   * For a shape whose points take the units of its parent's axes. The shape that it gives has `numbersOf` the scales at
   * the end of its values. `first` are the scales at time 0.
   */
  inAxes?(first: Scales): ParametricMesh;
  /** For a shape whose triangles depend on which of its keyed fields a node gives at all, by value, key or pose. */
  withFields?(given: ReadonlySet<string>): ParametricMesh;
}

export interface Run extends Pick<ParametricMesh, "mesh" | "vertices" | "probes"> {
  /** Whether none of its triangles has any area. It is then so for any lower first value. */
  isEmpty(values: readonly number[]): boolean;
  /** Whether it is as `mesh` has it, while the other values are as they start. It is then so for any higher first value. */
  isWhole(values: readonly number[]): boolean;
}

/** The triangles of rows of vertices. Seen from outside, each row runs to the right and the next is below it. */
export function gridIndices(rows: number, columns: number): Uint32Array {
  const indices = new Uint32Array(6 * (rows - 1) * (columns - 1));
  for (let row = 1, at = 0; row < rows; row++) {
    for (let above = (row - 1) * columns + 1; above < row * columns; above++) {
      const below = above + columns;
      indices[at++] = above - 1;
      indices[at++] = below - 1;
      indices[at++] = below;
      indices[at++] = above - 1;
      indices[at++] = below;
      indices[at++] = above;
    }
  }
  return indices;
}

/** Without the triangles that have two corners in one place. */
export function withoutDegenerates(mesh: Mesh): Mesh {
  const { positions: p, indices } = mesh;
  const coincide = (a: number, b: number): boolean =>
    p[3 * a] === p[3 * b] && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 2] === p[3 * b + 2];
  const kept: number[] = [];
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [indices[i], indices[i + 1], indices[i + 2]];
    if (!coincide(a, b) && !coincide(b, c) && !coincide(c, a)) kept.push(a, b, c);
  }
  return { ...mesh, indices: new Uint32Array(kept) };
}
