import { NODE_FIELDS } from "../../anim/node-fields.js";
import type { NodeFields } from "../../anim/types.js";
import { InputError } from "../../base/errors.js";
import { type Expression, expressionsIn } from "../../expression/expression.js";
import type { Vec3 } from "../../math/types.js";
import { withDefaults } from "../../scene/field.js";
import type { ModeledShape, Shape } from "../../scene/geometry.js";
import { SHAPES, type ShapeName } from "../../scene/shapes.js";
import type { AnimatedData, NodeData } from "../schema/node.js";
import { libraryValues } from "./table-values.js";

/** The fields of a node, a key or a pose, as the manager takes them. */
export const nodeFields = (data: AnimatedData | NodeData, fps: number): NodeFields =>
  libraryValues(NODE_FIELDS, data, fps);

export function shapeOf(type: ShapeName, data: NodeData, fps: number): Shape | ModeledShape {
  const { fields } = SHAPES[type];
  const shape = withDefaults<Shape | ModeledShape>(fields, {
    type,
    ...libraryValues<object>(fields, data[type] ?? {}, fps),
  });
  if (shape.type === "surface") return { ...shape, point: pointFunction(data.surface?.point) };
  return shape.type === "capsule" ? { ...shape, height: Math.max(shape.height, 2 * shape.radius) } : shape;
}

/** A function that has no third parameter makes a surface that stands still. */
function pointFunction(point: readonly (number | Expression)[] | undefined): (u: number, v: number, t: number) => Vec3 {
  if (!point) throw new InputError('A surface needs a "point", such as [= u, = u * v, = v].');
  function moving(u: number, v: number, t: number): Vec3 {
    const variables = { u, v, t };
    return point?.map((part) =>
      typeof part === "number" ? part : Number(part.evaluate(variables)),
    ) as unknown as Vec3;
  }
  return expressionsIn(point).some((part) => part.uses("t")) ? moving : (u: number, v: number): Vec3 => moving(u, v, 0);
}
