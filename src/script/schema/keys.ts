import * as z from "../../base/zod.js";
import type { Refusal } from "../../scene/field.js";
import { TIME_FORMS } from "../time.js";
import { isMap } from "../yaml/values.js";
import { expected, field, fields, fraction, number, oneOf, time } from "./basics.js";

const FAMILIES = [
  "ease",
  "sine",
  "quad",
  "cubic",
  "quart",
  "quint",
  "circ",
  "expo",
  "back",
  "elastic",
  "bounce",
] as const;
const ENDS = ["in", "out", "in-out"] as const;
const CURVES = FAMILIES.flatMap((family) => ENDS.map((end) => `${family}-${end}` as const));
const EASE_FORMS = "an ease such as linear, step, spline, ease-in-out, back-out or [x1, y1, x2, y2]";

export const ease = z.union(
  [
    oneOf(["linear", "step", "spline", "smooth", "spring", "ease", ...CURVES], EASE_FORMS),
    z.tuple([fraction, number, fraction, number], expected("four numbers, [x1, y1, x2, y2]")),
    fields("an ease", {
      spring: fields("a spring", {
        bounce: field(fraction, "From 0, which never passes the key, to 1, which swings longest. Default: 0.5."),
      }).describe("A damped spring that has settled by the next key."),
    }),
  ],
  expected(EASE_FORMS),
);

const keyTime = {
  // Its type is that of a key whose times have been settled, which has an `at` even if it was written with `after`.
  at: field(time, "The key's time: 1.5, 1.5s, 1500ms, 36f or a cue.") as unknown as typeof time,
  after: field(
    time.refine((given) => !String(given).startsWith("-"), "cannot be negative."),
    "In place of at: this long after the key before it in the list.",
  ),
  ease: field(ease, "The shape of the stretch from this key to the next. Default: linear."),
};

const isWrittenAsMap = ({ value }: { value: unknown }): boolean => isMap(value);

/** A key: its time and its ease, and the fields of `shape`. */
export function keyOf<Shape extends z.ZodRawShape>(
  what: string,
  shape: Shape,
  refusal?: Refusal,
): z.ZodObject<typeof keyTime & Shape, z.core.$strict> {
  return fields(what, { ...keyTime, ...shape }, refusal)
    .refine((key) => "at" in key || "after" in key, {
      path: ["at"],
      error: `is missing. Give ${TIME_FORMS}.`,
      when: isWrittenAsMap,
    })
    .refine((key) => !("at" in key && "after" in key), {
      path: ["after"],
      error: 'takes the place of "at", and this key has both. Keep one of the two.',
      when: isWrittenAsMap,
    })
    .meta({ allOf: [{ oneOf: [{ required: ["at"] }, { required: ["after"] }] }] });
}

/** What stands beside a list of keys. */
export const timing = {
  repeat: field(oneOf(["hold", "loop", "pingpong", "extend"]), "What happens after the last key. Default: hold."),
  delay: field(time, "Plays the keys this much later. On a node, it shifts everything below it too."),
};
