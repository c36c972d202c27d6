import type * as z from "../../base/zod.js";
import { unkeyedIn } from "../../scene/field.js";
import { MATERIAL_MAPS, MATERIAL_VALUES } from "../../scene/material.js";
import { field, fields, list } from "./basics.js";
import { keyOf, timing } from "./keys.js";
import { schemasOf } from "./tables.js";

const values = schemasOf(MATERIAL_VALUES);

export const material = fields("a material", {
  ...values,
  ...schemasOf(MATERIAL_MAPS),
  keys: field(
    list(keyOf("a material's key", values, unkeyedIn(MATERIAL_MAPS, Object.keys(timing))), "keys"),
    "Its values over time.",
  ),
  ...timing,
}).meta({ id: "material" });

export type MaterialData = z.output<typeof material>;
