/**
 * A script as plain data. The build replaces this declaration with one that has every field, made from the JSON Schema
 * (scripts/script-type.ts).
 */
export type Script = Record<string, unknown>;
