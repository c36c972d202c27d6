import type { Field, Table } from "../../scene/field.js";
import { MATERIAL_VALUES, type MaterialValues } from "../../scene/material.js";

const isColor = ({ type }: Field): boolean => type !== "number";
const rows = Object.entries(MATERIAL_VALUES as Table);

/** The members of the kernel's `MaterialParams`, in order: a `v128` for each colour, then an `f32` for each number. */
export const RECORD_MEMBERS = [
  ...rows.filter(([, field]) => isColor(field)).map(([name]) => ({ name, floats: 4 })),
  ...rows.filter(([, field]) => !isColor(field)).map(([name]) => ({ name, floats: 1 })),
];

/** The kernel blends records four floats at a time. */
const RECORD_FLOATS = 4 * Math.ceil(RECORD_MEMBERS.reduce((sum, { floats }) => sum + floats, 0) / 4);

export function materialRecord(values: MaterialValues): Float32Array {
  const record = new Float32Array(RECORD_FLOATS);
  let at = 0;
  for (const { name, floats } of RECORD_MEMBERS) {
    const value = Reflect.get(values, name);
    if (floats === 1) record[at] = value;
    else record.set(value, at);
    at += floats;
  }
  return record;
}
