// A surface given by a formula. Its one value is the time.

import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { type Expression, expressionsIn } from "../expression/expression.js";
import type { Vec2, Vec3 } from "../math/types.js";
import { pointOn, type Scales } from "../meshes/axis-scale.js";
import { gridIndices, type ParametricMesh, type Vertices, withoutDegenerates } from "../meshes/parametric.js";
import * as check from "../scene/checks.js";
import { POINT } from "../scene/field.js";
import type { Mesh } from "../scene/geometry.js";
import { geometryBox } from "../scene/shape-bounds.js";
import type { FixedShape } from "./kind.js";
import { colorFunction, type SurfaceColor, vertexColors } from "./surface-color.js";
import { followingScales } from "./surface-in-axes.js";

export interface SurfaceFormula {
  u: Vec2;
  v: Vec2;
  steps: Vec2;
  point(u: number, v: number, t: number): Vec3;
  color?: SurfaceColor;
}

const RANGE = { type: "vector", names: ["from", "to"], default: [0, 1] } as const;

const stepCount = check.between(1, LIMITS.surfaceSteps);

type SurfaceValues = Omit<SurfaceFormula, "steps"> & { steps: number | Vec2 };
type ScriptPoint = readonly (number | Expression)[];
type ScriptSurface = Omit<SurfaceValues, "point" | "color"> & { point?: ScriptPoint; color?: ScriptPoint };

export const SURFACE: FixedShape<SurfaceValues> = {
  type: "map",
  what: "a surface",
  needs: "point",
  description: "A surface whose points are expressions of u, v and t.",
  fields: {
    u: { ...RANGE, description: "The range of u." },
    v: { ...RANGE, description: "The range of v." },
    point: { ...POINT, variables: ["u", "v", "t"], description: "[x, y, z], in expressions of u, v and t." },
    color: {
      type: "color",
      variables: ["u", "v", "x", "y", "z"],
      description: "A colour, in expressions of u, v and the point's x, y and z. It multiplies the material's.",
    },
    steps: {
      type: "vector",
      names: ["u", "v"],
      min: 1,
      max: LIMITS.surfaceSteps,
      uniform: true,
      default: [64, 64],
      description: "How many parts each range is cut into: [u, v], or one number for both.",
    },
  },
  checks: {
    point: (value, name) => (typeof value === "function" ? value : check.refuse(value, name, "a function of u and v")),
    color: (value, name) =>
      typeof value === "function" ? value : check.refuse(value, name, "a function of u, v and a point"),
    steps: (value, name) => (check.isList(value) ? check.list(stepCount, 2) : stepCount)(value, name),
  },
  fromScript: ({ point, color, ...values }: ScriptSurface, warn) => ({
    ...values,
    point: pointFunction(point),
    ...(color && { color: colorFunction(color, point ?? [], warn) }),
  }),
  mesh(values): ParametricMesh {
    const [across, down] = [values.steps, values.steps].flat().map(Math.round);
    const formula: SurfaceFormula = { ...values, steps: [across, down] };
    const [made, usesTime] = [surface(formula), values.point.length > 2];
    const mesh = usesTime ? made.mesh : made.still([0]);
    function inAxes(first: Scales): ParametricMesh {
      const point: SurfaceFormula["point"] = (u, v, t) => pointOn(first, checkedPoint(formula, u, v, t));
      const placed = surface({ u: formula.u, v: formula.v, steps: formula.steps, point });
      return { ...followingScales(placed, first, mesh.colors), usesTime };
    }
    return { ...made, mesh, still: usesTime ? made.still : () => mesh, usesTime, inAxes };
  },
};

/** A function that has no third parameter makes a surface that stands still. */
function pointFunction(point: ScriptPoint | undefined): SurfaceFormula["point"] {
  if (!point) throw new InputError('A surface needs a "point", such as [= u, = u * v, = v].');
  const [x, y, z] = point.map((part) => (typeof part === "number" ? (): number => part : part.functionOf("u", "v")));
  const moving = (u: number, v: number, t: number): Vec3 => [x(u, v, t), y(u, v, t), z(u, v, t)];
  return expressionsIn(point).some((part) => part.uses("t")) ? moving : (u: number, v: number): Vec3 => moving(u, v, 0);
}

const PROBES = 256;
/** The bounds of a finer surface than this are found from fewer of its points. */
const COARSE_STEPS = 128;
/** Points nearer than this share of the surface's size are one. */
const WELD = 1e-6;

export function surface(formula: SurfaceFormula): ParametricMesh {
  const { u, v, steps } = formula;
  const [columns, rows] = [steps[0] + 1, steps[1] + 1];
  const count = columns * rows;
  // Rows run down the texture, and so from the last v to the first.
  const sharesOf = (vertex: number): Vec2 => [(vertex % columns) / steps[0], Math.floor(vertex / columns) / steps[1]];
  const at = (across: number, down: number, time: number): Vec3 =>
    checkedPoint(formula, u[0] + (u[1] - u[0]) * across, v[1] + (v[0] - v[1]) * down, time);
  function pointOf(vertex: number, time: number): Vec3 {
    try {
      return at((vertex % columns) / steps[0], Math.floor(vertex / columns) / steps[1], time);
    } catch (error) {
      const [across, down] = sharesOf(vertex);
      // A formula such as sin(r) / r has no value at one point, but has a limit there.
      const inward = (share: number, by: number): number => share + (share < 0.75 ? by : -by);
      try {
        const [near, nearer] = [1e-6, 1e-8].map((by) => at(inward(across, by), inward(down, by * 0.7), time));
        if (near.every((value, i) => Math.abs(value - nearer[i]) <= 0.01 * (1 + Math.abs(value)))) return nearer;
      } catch {}
      throw error;
    }
  }
  function positionsAt(time: number, chosen?: Uint32Array): Float32Array {
    const positions = new Float32Array(3 * (chosen?.length ?? count));
    for (let i = 0; 3 * i < positions.length; i++) {
      const point = pointOf(chosen ? chosen[i] : i, time);
      for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = point[axis];
    }
    return positions;
  }
  function coarsePoints([time]: readonly number[]): Float32Array {
    const [across, down] = steps.map((all) => {
      const taken = Math.min(all, COARSE_STEPS);
      return Array.from({ length: taken + 1 }, (_, i) => Math.round((i * all) / taken));
    });
    return positionsAt(time, Uint32Array.from(down.flatMap((row) => across.map((column) => row * columns + column))));
  }

  const indices = gridIndices(rows, columns);
  const first = positionsAt(0);
  const { isClosed } = weld(first, columns);
  if (isClosed && volumeOf(first, indices) < 0) indices.reverse();
  // A frame asks for the opening of its shutter twice.
  let last: { time: number; vertices: Vertices } | undefined;
  function vertices([time]: readonly number[]): Vertices {
    if (last?.time === time) return last.vertices;
    const positions = time === 0 ? first.slice() : positionsAt(time);
    last = { time, vertices: { positions, normals: normalsOf(positions, indices, weld(positions, columns).twins) } };
    return last.vertices;
  }
  const uvs = new Float32Array(2 * count).map((_, i) => sharesOf(i >> 1)[i & 1]);
  const mesh: Mesh = { ...vertices([0]), uvs, indices };
  if (formula.color) {
    mesh.colors = vertexColors(formula.color, first, (vertex) => {
      const [across, down] = sharesOf(vertex);
      return [u[0] + (u[1] - u[0]) * across, v[1] + (v[0] - v[1]) * down];
    });
  }
  // Scattered by the golden ratio, so that no wave has its nodes at all of them.
  const probed = Array.from({ length: Math.min(PROBES, count) }, (_, i) =>
    count <= PROBES
      ? i
      : Math.floor(((i + 0.5) / PROBES) * rows) * columns + Math.floor(((i * 0.618034) % 1) * columns),
  );
  return {
    mesh,
    vertices,
    ...(Math.max(...steps) > COARSE_STEPS && { coarsePoints }),
    probes: ([time]) => probed.flatMap((vertex) => pointOf(vertex, time)),
    still: () => withoutDegenerates(mesh),
  };
}

function checkedPoint({ point }: SurfaceFormula, u: number, v: number, t: number): Vec3 {
  const found = point(u, v, t);
  if (found?.length === 3 && Math.abs(found[0]) + Math.abs(found[1]) + Math.abs(found[2]) < 1e12) return found;
  throw new InputError(
    `A surface's point must be three finite numbers, but at u = ${u}, v = ${v}, t = ${t} it is not.`,
  );
}

/** Makes the points of a seam or a pole exactly one. `twins` names, for each vertex, the one that stands for it. */
function weld(positions: Float32Array, columns: number): { twins: Uint32Array; isClosed: boolean } {
  const count = positions.length / 3;
  const twins = new Uint32Array(count);
  for (let vertex = 0; vertex < count; vertex++) twins[vertex] = vertex;
  const { min, max } = geometryBox({ type: "mesh", mesh: { positions, indices: twins } });
  const near = WELD * Math.max(...max.map((value, i) => Math.max(value - min[i], Math.abs(value))));
  const isNear = (a: number, b: number): boolean =>
    [0, 1, 2].every((axis) => Math.abs(positions[3 * a + axis] - positions[3 * b + axis]) <= near);
  function join(edge: readonly number[], twinOf: (vertex: number) => number): boolean {
    if (!edge.every((vertex) => isNear(vertex, twinOf(vertex)))) return false;
    for (const vertex of edge) twins[vertex] = twins[twinOf(vertex)];
    return true;
  }
  const top = Array.from({ length: columns }, (_, i) => i);
  const left = Array.from({ length: count / columns }, (_, i) => i * columns);
  const closed = [
    { edge: left, across: columns - 1 },
    { edge: top, across: count - columns },
  ].map(({ edge, across }) => {
    const opposite = edge.map((vertex) => vertex + across);
    const poles = [edge, opposite].map((each) => join(each, () => each[0]));
    return join(opposite, (vertex) => vertex - across) || poles.every(Boolean);
  });
  for (let vertex = 0; vertex < count; vertex++) {
    while (twins[twins[vertex]] !== twins[vertex]) twins[vertex] = twins[twins[vertex]];
    if (twins[vertex] !== vertex) positions.copyWithin(3 * vertex, 3 * twins[vertex], 3 * twins[vertex] + 3);
  }
  return { twins, isClosed: closed.every(Boolean) };
}

/** Calls `visit` with each triangle's first index and its normal, as long as twice its area. */
function eachFace(
  p: Float32Array,
  indices: Uint32Array,
  visit: (at: number, x: number, y: number, z: number) => void,
): void {
  for (let i = 0; i < indices.length; i += 3) {
    const a = 3 * indices[i];
    const b = 3 * indices[i + 1];
    const c = 3 * indices[i + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    visit(i, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  }
}

function volumeOf(positions: Float32Array, indices: Uint32Array): number {
  let sum = 0;
  eachFace(positions, indices, (at, x, y, z) => {
    const corner = 3 * indices[at];
    sum += x * positions[corner] + y * positions[corner + 1] + z * positions[corner + 2];
  });
  return sum / 6;
}

function normalsOf(positions: Float32Array, indices: Uint32Array, twins: Uint32Array): Float32Array {
  const sums = new Float64Array(positions.length);
  eachFace(positions, indices, (at, x, y, z) => {
    for (let corner = at; corner < at + 3; corner++) {
      const sum = 3 * twins[indices[corner]];
      sums[sum] += x;
      sums[sum + 1] += y;
      sums[sum + 2] += z;
    }
  });
  const normals = new Float32Array(positions.length);
  for (let vertex = 0; vertex < twins.length; vertex++) {
    const sum = 3 * twins[vertex];
    const size = Math.sqrt(sums[sum] * sums[sum] + sums[sum + 1] * sums[sum + 1] + sums[sum + 2] * sums[sum + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[3 * vertex + axis] = sums[sum + axis] / size;
  }
  return normals;
}
