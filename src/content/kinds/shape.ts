// Each of the manager's own shapes is a kind of content, which hands its fields to the manager.
import type { NodeSpec } from "../../anim/types.js";
import { withDefaults } from "../../scene/field.js";
import type { ShapeKind } from "../../shapes/kind.js";
import type { ContentKind } from "../kind.js";

export const shapesAsContent = (shapes: Record<string, ShapeKind>): Record<string, ContentKind<object>> =>
  Object.fromEntries(Object.entries(shapes).map(([name, shape]) => [name, asContent(name, shape)]));

function asContent(name: string, shape: ShapeKind): ContentKind<object> {
  if (shape.keyed) return { ...shape, spec: (options) => ({ [name]: options }) };
  return {
    ...shape,
    spec(options, warn): NodeSpec {
      const values = shape.fromScript?.(options as never, warn) ?? options;
      return { geometry: withDefaults(shape.fields, { type: name, ...values }) };
    },
  };
}
