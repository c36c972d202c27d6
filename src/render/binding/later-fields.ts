// A shot stores digests of fields. One that is newer than the format counts only where it is not at its default, so
// that a shot baked before the field existed still matches its scene.
import type { Table } from "../../scene/field.js";

/** The fields that version 1 of the format digests in a fixed order. This list never grows. */
const IN_VERSION_1 = {
  material: ["color", "metallic", "roughness", "specular", "transmission", "ior", "opacity", "emission"],
  light: ["type", "color", "intensity", "angle", "blend", "radius", "size"],
  camera: ["fov", "aperture", "focus", "ortho"],
  shape: ["size", "radius", "height", "tube"],
};

/** The name and value of each newer field in the table that `values` sets. */
export function laterFields(kind: keyof typeof IN_VERSION_1, table: Table, values: object): [string, unknown][] {
  return Object.entries(table).flatMap(([name, { default: given }]): [string, unknown][] => {
    const value: unknown = Reflect.get(values, name);
    if (value === undefined || IN_VERSION_1[kind].includes(name)) return [];
    const fallback: unknown = typeof given === "function" ? given(values) : given;
    return JSON.stringify(value) === JSON.stringify(fallback) ? [] : [[name, value]];
  });
}
