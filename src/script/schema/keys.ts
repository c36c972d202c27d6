import * as z from "../../base/zod.js";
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

const ease = z.union(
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

/** What every key has. */
export const keyTime = {
  at: time.describe("The key's time: 1.5, 1.5s, 1500ms or 36f."),
  ease: field(ease, "The shape of the stretch from this key to the next. Default: linear."),
};

/** What stands beside a list of keys. */
export const timing = {
  repeat: field(oneOf(["hold", "loop", "pingpong", "extend"]), "What happens after the last key. Default: hold."),
  delay: field(time, "Plays the keys this much later. On a node, it shifts everything below it too."),
};
