// Shapes that are given as numbers, and kept as meshes, so that no client needs to know them.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { arrow } from "../../meshes/arrow.js";
import { MeshCache } from "../../meshes/mesh-cache.js";
import type { ParametricMesh } from "../../meshes/parametric.js";
import { lathe } from "../../meshes/revolve.js";
import { type SurfaceFormula, surface } from "../../meshes/surface.js";
import { backdrop, shapeMesh } from "../../meshes/tessellate.js";
import { type TubeLine, tube } from "../../meshes/tube.js";
import { withDefaults } from "../../scene/field.js";
import type { Mesh, ModeledShape, Shape } from "../../scene/geometry.js";
import { SOLID_FIELDS, type SolidName } from "../solid-fields.js";
import type { Geometry, MeshContent } from "../types.js";
import type { Values } from "./table-checks.js";

export interface Parametric {
  kind: SolidName | "surface";
  shape: ParametricMesh;
}

const meshes = new MeshCache();
const parametrics = new WeakMap<Mesh, Parametric>();

/** What moves the vertices of a tube, an arrow or a surface that uses the time. */
export const parametricOf = (geometry: Geometry | undefined): Parametric | undefined =>
  geometry?.type === "mesh" ? parametrics.get(geometry.mesh) : undefined;

function remembered(kind: Parametric["kind"], shape: ParametricMesh): Mesh {
  parametrics.set(shape.mesh, { kind, shape });
  return shape.mesh;
}

function checkCount(points: readonly unknown[], what: string): void {
  if (points.length <= LIMITS.curvePoints) return;
  throw new InputError(`The ${what} passes the limit of ${formatCount(LIMITS.curvePoints)} points.`);
}

/** For a shape whose fields are checked and have their defaults. An exact one stays as it is. */
export function geometryOf(shape: Shape | ModeledShape): Geometry {
  const shared = (make: () => Mesh): MeshContent => ({ type: "mesh", mesh: meshes.get(JSON.stringify(shape), make) });
  switch (shape.type) {
    case "lathe":
      checkCount(shape.profile, "lathe");
      if (shape.profile.some(([radius]) => radius < 0)) {
        throw new InputError("A lathe's points are [radius, y], and a radius cannot be negative.");
      }
      return shared(() => lathe(shape.profile, shape.smooth ?? false));
    case "backdrop": {
      const { size, radius } = shape as Required<typeof shape>;
      return shared(() => backdrop(size, radius));
    }
    case "surface": {
      const steps = [shape.steps, shape.steps].flat().slice(-2).map(Number).map(Math.round);
      const made = surface({ ...shape, steps } as unknown as SurfaceFormula);
      return { type: "mesh", mesh: shape.point.length > 2 ? remembered("surface", made) : made.still([0]) };
    }
    default:
      return "round" in shape && shape.round ? shared(() => shapeMesh(shape)) : shape;
  }
}

/** From a node's values, which name its fields as `tube.radius` does. */
export function solidGeometry(kind: SolidName, values: Values): MeshContent {
  const { fields } = SOLID_FIELDS[kind];
  const fixed = Object.entries(fields).filter(([, field]) => !("keyed" in field));
  const given = Object.fromEntries(fixed.map(([name]) => [name, values[`${kind}.${name}`]]));
  const line = withDefaults<TubeLine>(fields, { through: [], ...JSON.parse(JSON.stringify(given)) });
  checkCount(line.through, kind);
  const make = (): Mesh => remembered(kind, kind === "tube" ? tube(line) : arrow(line.radius));
  return { type: "mesh", mesh: meshes.get(JSON.stringify([kind, given]), make) };
}
