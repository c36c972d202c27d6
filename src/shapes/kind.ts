// What a kind of shape declares. docs/extending.md, "How to add a kind of content", walks through one.
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import type { ParametricMesh } from "../meshes/parametric.js";
import type { MapField } from "../scene/field.js";
import type { Mesh } from "../scene/geometry.js";
import type { ByHand } from "../scene/table-checks.js";

/** A shape with no field that can be keyed. A program gives it as `geometry: { type: NAME, ...fields }`. */
export interface FixedShape<Values> extends MapField {
  keyed?: undefined;
  /** A program must give each field of a primitive that has a default: only scripts may leave those out. */
  isPrimitive?: true;
  /** A field that has no default and must be given, though a script may take it from a part. */
  needs?: string;
  /** The library's checks of fields that it takes in another form than their rows say. */
  checks?: ByHand;
  /** Turns the values that a script gives into a program's, where the two differ. Defaults are added afterwards. */
  fromScript?(values: never, warn: (message: string) => void): Values;
  /**
   * The values are checked, and have their defaults. A parametric mesh has the node's time as its one number. With no
   * mesh, the kernel traces the shape exactly.
   */
  mesh?(values: Values): Mesh | ParametricMesh | undefined;
}

/** A shape that keys can change. A program gives it as a field of the node, `NAME: { ...fields }`, and so does a key. */
export interface KeyedShape<Values> extends MapField {
  keyed: true;
  /** A script must write at least one field after the shape's name. */
  isNeverEmpty?: true;
  /** The library's checks of fields that it takes in another form than their rows say. */
  checks?: ByHand;
  /**
   * The values are those of the fields that cannot be keyed. The mesh then follows the numbers of the keyed fields, in
   * the table's order: one for a number, and one for each part of a vector. Each keyed field needs a default.
   */
  mesh(values: Values): ParametricMesh;
}

export type ShapeKind = FixedShape<object> | KeyedShape<object>;

export function checkPointCount(points: readonly unknown[], what: string): void {
  if (points.length <= LIMITS.curvePoints) return;
  throw new InputError(`The ${what} passes the limit of ${formatCount(LIMITS.curvePoints)} points.`);
}
