import { InputError } from "../base/errors.js";
import type { Vec2 } from "../math/types.js";
import { lathe } from "../meshes/revolve.js";
import type { Mesh } from "../scene/geometry.js";
import { checkPointCount, type FixedShape } from "./kind.js";

export const LATHE: FixedShape<{ profile: readonly Vec2[]; smooth: boolean }> = {
  type: "map",
  what: "a lathe",
  needs: "profile",
  description: "A profile that is turned about Y.",
  fields: {
    profile: {
      type: "list",
      what: "points, [radius, y]",
      item: { type: "vector", names: ["radius", "y"] },
      description: "Points, [radius, y]. Unless it ends where it began, its ends are joined to the axis.",
    },
    smooth: { type: "flag", default: false, description: "true draws a curve through the points." },
  },
  mesh({ profile, smooth }): Mesh {
    checkPointCount(profile, "lathe");
    if (profile.some(([radius]) => radius < 0)) {
      throw new InputError("A lathe's points are [radius, y], and a radius cannot be negative.");
    }
    return lathe(profile, smooth);
  },
};
