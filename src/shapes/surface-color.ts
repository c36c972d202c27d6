// A surface's colour, which is worked out once for each vertex.
import { InputError } from "../base/errors.js";
import { type Expression, expressionsIn } from "../expression/expression.js";
import type { Vec2, Vec3 } from "../math/types.js";
import type { Color } from "../scene/material.js";

export type SurfaceColor = (u: number, v: number, point: Vec3) => Color;

type Parts = readonly (number | Expression)[];

export function colorFunction(color: Parts, point: Parts, warn: (message: string) => void): SurfaceColor {
  const expressions = expressionsIn(color);
  const timed = expressions.find((part) => part.uses("t"));
  if (timed)
    throw timed.error(`A surface's "color" cannot use t. To change it as a whole, give the material's "color" keys.`);
  const moves = (axis: number): boolean => expressionsIn(point[axis]).some((part) => part.uses("t"));
  const moving = ["x", "y", "z"].find((name, axis) => moves(axis) && expressions.some((part) => part.uses(name)));
  if (moving) warn(`Each point keeps the colour that it has at t = 0, though its ${moving} changes.`);
  return (u, v, [x, y, z]) => {
    const variables = { u, v, x, y, z };
    return color.map((part) =>
      typeof part === "number" ? part : Number(part.evaluate(variables)),
    ) as unknown as Color;
  };
}

/** Returns linear RGBA for each vertex. */
export function vertexColors(
  color: SurfaceColor,
  positions: Float32Array,
  parametersOf: (vertex: number) => Vec2,
): Float32Array {
  const colors = new Float32Array((4 * positions.length) / 3).fill(1);
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const [u, v] = parametersOf(vertex);
    const found = color(u, v, [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]]);
    if (found?.length !== 3 || !found.every(Number.isFinite)) {
      throw new InputError(`A surface's color must be three finite numbers, but at u = ${u}, v = ${v} it is not.`);
    }
    for (let i = 0; i < 3; i++) colors[4 * vertex + i] = Math.min(Math.max(found[i], 0), 1);
  }
  return colors;
}
