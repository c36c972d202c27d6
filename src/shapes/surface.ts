// A surface given by a formula. Its one value is the time.

import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { type Expression, expressionsIn } from "../expression/expression.js";
import type { Vec2, Vec3 } from "../math/types.js";
import { pointOn, type Scales } from "../meshes/axis-scale.js";
import { normalsOf, volumeOf, weld } from "../meshes/grid-surface.js";
import { gridIndices, type ParametricMesh, type Vertices, withoutDegenerates } from "../meshes/parametric.js";
import * as check from "../scene/checks.js";
import { POINT } from "../scene/field.js";
import type { Mesh } from "../scene/geometry.js";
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

export function surface(formula: SurfaceFormula): ParametricMesh {
  const { u, v, steps } = formula;
  const [columns, rows] = [steps[0] + 1, steps[1] + 1];
  const count = columns * rows;
  // Rows run down the texture, and so from the last v to the first.
  const sharesOf = (vertex: number): Vec2 => [(vertex % columns) / steps[0], Math.floor(vertex / columns) / steps[1]];
  const at = (across: number, down: number, time: number): Vec3 =>
    checkedPoint(formula, u[0] + (u[1] - u[0]) * across, v[1] + (v[0] - v[1]) * down, time);
  function pointOf(across: number, down: number, time: number): Vec3 {
    try {
      return at(across, down, time);
    } catch (error) {
      // A formula such as sin(r) / r has no value at one point, but has a limit there.
      const inward = (share: number, by: number): number => share + (share < 0.75 ? by : -by);
      try {
        const [near, nearer] = [1e-6, 1e-8].map((by) => at(inward(across, by), inward(down, by * 0.7), time));
        if (near.every((value, i) => Math.abs(value - nearer[i]) <= 0.01 * (1 + Math.abs(value)))) return nearer;
      } catch {}
      throw error;
    }
  }
  /** It looks for no limits, so that the engine can inline the formula and keep its points off the heap. */
  function fillRow(out: Float32Array, across: Float64Array, down: number, time: number): void {
    for (let column = 0; column < across.length; column++) {
      const point = at(across[column], down, time);
      out[3 * column] = point[0];
      out[3 * column + 1] = point[1];
      out[3 * column + 2] = point[2];
    }
  }
  /** The points at which `most` steps along each side end, or all the points if there are fewer steps. */
  function positionsAt(time: number, most = Infinity): Float32Array {
    const [across, down] = steps.map((all) => {
      const taken = Math.min(all, most);
      return Float64Array.from({ length: taken + 1 }, (_, i) => Math.round((i * all) / taken) / all);
    });
    const positions = new Float32Array(3 * across.length * down.length);
    for (const [row, share] of down.entries()) {
      const out = positions.subarray(3 * row * across.length);
      try {
        fillRow(out, across, share, time);
      } catch {
        for (const [column, each] of across.entries()) out.set(pointOf(each, share, time), 3 * column);
      }
    }
    return positions;
  }

  const points = ([time]: readonly number[], isCoarse: boolean): Float32Array =>
    positionsAt(time, isCoarse ? COARSE_STEPS : Infinity);

  const indices = gridIndices(rows, columns);
  const first = positionsAt(0);
  const { isClosed } = weld(first, columns);
  if (isClosed && volumeOf(first, indices) < 0) indices.reverse();
  function vertices([time]: readonly number[]): Vertices {
    const positions = time === 0 ? first.slice() : positionsAt(time);
    return { positions, normals: normalsOf(positions, indices, weld(positions, columns).twins) };
  }
  const uvs = new Float32Array(2 * count);
  for (let vertex = 0; vertex < count; vertex++) [uvs[2 * vertex], uvs[2 * vertex + 1]] = sharesOf(vertex);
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
    ...(Math.max(...steps) > COARSE_STEPS && { points }),
    probes: ([time]) => probed.flatMap((vertex) => pointOf(...sharesOf(vertex), time)),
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
