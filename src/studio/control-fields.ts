// The fields that have controls, for the server and the page alike.
import { type Field, rowsWhere, type Table } from "../scene/field.js";
import { LIGHT_FIELDS } from "../scene/light.js";
import { MATERIAL_VALUES } from "../scene/material.js";
import { BACKGROUND_FIELDS, RENDER_FIELDS } from "../scene/settings.js";
import type { SubjectKind } from "./changes.js";

const isColor = ({ type }: Field): boolean => type === "color" || type === "radiance";
const isNumberOrColor = (field: Field): boolean => field.type === "number" || isColor(field);
const hasSlider = (field: Field): boolean => "slider" in field;

export const CONTROL_FIELDS: Record<Exclude<SubjectKind, "vars">, Table> = {
  world: {
    ...rowsWhere({ ...RENDER_FIELDS, ...BACKGROUND_FIELDS }, hasSlider),
    ...rowsWhere(BACKGROUND_FIELDS, isColor),
  },
  light: rowsWhere(LIGHT_FIELDS, isNumberOrColor),
  material: rowsWhere(MATERIAL_VALUES, isNumberOrColor),
};
