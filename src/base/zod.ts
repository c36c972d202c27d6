// The part of zod that is used. The build turns this module into one file (scripts/bundle.ts), because zod's own
// hundred files, most of them translations, take five times as long to load, and every command waits for them.
export type * from "zod";
export {
  array,
  boolean,
  coerce,
  custom,
  discriminatedUnion,
  enum,
  int,
  lazy,
  literal,
  NEVER,
  number,
  object,
  preprocess,
  record,
  strictObject,
  string,
  toJSONSchema,
  tuple,
  union,
  unknown,
} from "zod";
