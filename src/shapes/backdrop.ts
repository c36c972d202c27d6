import type { Vec3 } from "../math/types.js";
import { backdrop } from "../meshes/tessellate.js";
import { AMOUNT, POINT } from "../scene/field.js";
import type { FixedShape } from "./kind.js";

export const BACKDROP: FixedShape<{ size: Vec3; radius: number }> = {
  type: "map",
  what: "a backdrop",
  description: "A floor that curves up into a wall at its -Z edge.",
  fields: {
    size: { ...POINT, above: 0, uniform: true, default: [40, 20, 20], description: "Its width, height and depth." },
    radius: { ...AMOUNT, default: 3, description: "Of the curve." },
  },
  mesh: ({ size, radius }) => backdrop(size, radius),
};
