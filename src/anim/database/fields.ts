// Checks of the fields that can be set and keyed, and of keys.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { suggestion } from "../../base/wording.js";
import * as check from "../../scene/checks.js";
import { type Field, rowsWhere, type Table, unkeyedIn } from "../../scene/field.js";
import { MATERIAL_MAPS, MATERIAL_VALUES } from "../../scene/material.js";
import type { Particles } from "../../scene/particles.js";
import { type ByHand, type Checks, checksOf, checkValues, nodeRef, type Values } from "../../scene/table-checks.js";
import type { KeyedShape } from "../../shapes/kind.js";
import { KEYED_SHAPES } from "../../shapes/list.js";
import { NODE_FIELDS } from "../node-fields.js";
import { SHEARS } from "../tracks/blends.js";
import { NAMED_EASINGS } from "../tracks/ease.js";
import type { Ease, NodeRef, PathSpec, Timing } from "../types.js";
import { withExpressions } from "./expression-checks.js";

export interface KeyRecord {
  at: number;
  ease: Ease | undefined;
  values: Values;
}

const rotation: check.Check<unknown> = (value, name) => {
  if (check.isList(value)) return check.vector(value, name);
  if (check.isMap(value) && "quaternion" in value)
    return { quaternion: check.quaternion(value.quaternion, "quaternion") };
  if (check.isMap(value) && "axis" in value) {
    return { axis: check.direction(value.axis, "axis"), angle: check.number(value.angle, "angle") };
  }
  return check.refuse(value, name, "[x, y, z], {axis, angle} or {quaternion}");
};

const scale: check.Check<unknown> = (value, name) => (check.isList(value) ? check.vector : check.number)(value, name);

const checks = (each: Record<string, check.Check<unknown>>): Checks => new Map(Object.entries(each));

const SHEAR_CHECKS = new Map(SHEARS.map((pair) => [pair, check.number]));

const OPERATIONS = checks({
  translate: check.vector,
  rotate: rotation,
  scale,
  shear: (value, name) => checkValues(value, name, SHEAR_CHECKS),
  mirror: (value, name) => (check.isList(value) ? check.direction : check.oneOf("x", "y", "z"))(value, name),
  matrix: check.matrix,
});

const operation: check.Check<unknown> = (value, name) => {
  const values = checkValues(value, name, OPERATIONS);
  return Object.keys(values).length === 1 ? values : check.refuse(value, name, "exactly one operation");
};

export const MATERIAL_CHECKS = withExpressions(MATERIAL_VALUES, checksOf(MATERIAL_VALUES));

const pathFields = checksOf({ path: NODE_FIELDS.path });

const path: check.Check<unknown> = (value, name) => {
  const checked = checkValues({ path: value }, name, pathFields).path as PathSpec;
  return checked.through.length > 1 ? checked : check.refuse(checked.through, "path.through", "two points or more");
};

const particleFields = checksOf({ particles: NODE_FIELDS.particles }, { "particles.direction": check.direction });

const particles: check.Check<unknown> = (value, name) => {
  const checked = checkValues({ particles: value }, name, particleFields).particles as Particles;
  const { at = 0, until = at, life = 0, colors } = checked;
  if (until < at) check.refuse(until, "particles.until", `no earlier than its at (${at})`);
  if (typeof life === "number") check.between(0)(life, "particles.life");
  else check.list(check.between(0), 2)(life, "particles.life");
  if (colors && (colors.length === 0 || colors.length > LIMITS.particleColors)) {
    throw new InputError(
      `particles.colors must have from 1 to ${LIMITS.particleColors} colours, not ${colors.length}.`,
    );
  }
  return checked;
};

const SHAPE_CHECKS = Object.entries<KeyedShape<object>>(KEYED_SHAPES).flatMap(([kind, shape]) =>
  Object.entries(shape.checks ?? {}).map(([name, each]) => [`${kind}.${name}`, each]),
);

const BY_HAND: ByHand = {
  ...Object.fromEntries(SHAPE_CHECKS),
  path,
  particles,
  up: check.direction,
  "section.normal": check.direction,
  rotate: rotation,
  scale,
  transform: check.list(operation),
  // A program may give an area light no size at all.
  "light.size": check.list(check.between(0), 2),
  "camera.focus": (value, name) => {
    if (typeof value === "number") return check.positive(value, name);
    return { node: nodeRef(check.isMap(value) ? value.node : value, name) };
  },
};

const isSpread = (field: Field): field is Field & { type: "map" } => field.type === "map" && field.keyed === true;
const SPREAD = new Map(
  Object.entries<Field>(NODE_FIELDS).flatMap(([name, field]) => (isSpread(field) ? [[name, field] as const] : [])),
);

/** A node's fields by the names of their tracks. A light's type is given once, when it is added. */
export const FLAT_NODE_FIELDS: Table = Object.fromEntries(
  Object.entries<Field>(NODE_FIELDS)
    .flatMap(([name, field]): [string, Field][] =>
      isSpread(field) ? Object.entries(field.fields).map(([inner, row]) => [`${name}.${inner}`, row]) : [[name, field]],
    )
    .filter(([name]) => name !== "light.type"),
);

const nodeChecks = (test: (field: Field) => unknown): Checks => checksOf(rowsWhere(FLAT_NODE_FIELDS, test), BY_HAND);
const NODE_CHECKS = withExpressions(
  FLAT_NODE_FIELDS,
  nodeChecks(({ keyed }) => keyed !== "only"),
);
const NODE_KEY_CHECKS = nodeChecks(({ keyed }) => keyed);
const UNKEYED_IN_NODE = unkeyedIn(FLAT_NODE_FIELDS, [
  "light.type",
  "geometry",
  "material",
  "children",
  "repeat",
  "delay",
]);
const UNKEYED_IN_MATERIAL = unkeyedIn(MATERIAL_MAPS, ["onlyColor", "repeat", "delay"]);

/** Spreads `camera`, `light` and the other keyed maps into a field for each of their values. */
export function flatFields(fields: unknown): Values {
  const flat: Values = {};
  const all = check.map(fields, "The fields");
  for (const name of Object.keys(all)) {
    const given = all[name];
    const field = SPREAD.get(name);
    if (!field) flat[name] = given;
    else if (given !== undefined) {
      const map = field.short && !check.isMap(given) ? { [field.short]: given } : check.map(given, name);
      for (const [inner, value] of Object.entries(map)) flat[`${name}.${inner}`] = value;
    }
  }
  return flat;
}

export function checkNodeFields(fields: unknown): Values {
  const values = checkValues(flatFields(fields), "The fields", NODE_CHECKS);
  // A section that gives none of its fields would leave no trace.
  const { section } = fields as Values;
  if (check.isMap(section) && Object.keys(section).length === 0) values["section.offset"] = 0;
  return values;
}

/** For the fields of a key or a pose. */
export const checkKeyedFields = (fields: unknown): Values =>
  checkValues(flatFields(fields), "The fields", NODE_KEY_CHECKS, UNKEYED_IN_NODE);

export const checkMaterialFields = (fields: unknown): Values =>
  checkValues(fields, "The values", MATERIAL_CHECKS, UNKEYED_IN_MATERIAL);

/** The node that a field's value names, if it names one. */
export function targetOf(field: string, value: unknown): NodeRef | undefined {
  if (check.isMap(value)) return value.node as NodeRef | undefined;
  const isName = !Array.isArray(value) && field !== "camera.focus" && !(field === "attach" && value === "none");
  return isName ? (value as NodeRef | undefined) : undefined;
}

const SPRING_CHECKS = checks({ bounce: check.between(0, 1) });

export function checkEase(ease: unknown): Ease | undefined {
  if (ease === undefined || NAMED_EASINGS.has(ease as string)) return ease as Ease | undefined;
  if (typeof ease === "string") {
    const advice = suggestion(ease, NAMED_EASINGS.keys()) ?? "Try linear, step, spline or ease-in-out.";
    throw new InputError(`No ease is named ${check.show(ease)}. ${advice}`);
  }
  if (check.isMap(ease) && "spring" in ease) return { spring: checkValues(ease.spring, "spring", SPRING_CHECKS) };
  const [x1, y1, x2, y2] = check.list(check.number, 4)(ease, "ease");
  return [check.between(0, 1)(x1, "An ease's x1"), y1, check.between(0, 1)(x2, "An ease's x2"), y2];
}

export function checkKey(key: unknown, checkFields: (fields: unknown) => Values): KeyRecord {
  const { at, ease, ...fields } = check.map(key, "A key");
  return { at: check.number(at, "A key's time, at,"), ease: checkEase(ease), values: checkFields(fields) };
}

const TIMING_CHECKS = checks({ repeat: check.oneOf("hold", "loop", "pingpong", "extend"), delay: check.number });

export const checkTiming = (timing: unknown): Timing => checkValues(timing, "The timing", TIMING_CHECKS);
