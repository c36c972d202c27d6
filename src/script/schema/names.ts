// The fields that define names for expressions. Their values are checked when they are worked out.
import * as z from "../../base/zod.js";
import { TIME_FORMS } from "../time.js";
import { expected, field, named, number, pathOf, text } from "./basics.js";

const values = named(z.unknown(), "values").nullable();

export const scriptNames = {
  vars: field(values, "Values that expressions can use, by name. Each may use the others."),
  data: field(
    named(pathOf("a CSV or JSON file"), "files").nullable(),
    "CSV or JSON files that expressions can use, by name.",
  ),
  cues: field(
    z
      .union(
        [pathOf("a file of labels"), named(z.union([number, text(TIME_FORMS)], expected(TIME_FORMS)), "times")],
        expected("a map from names to times, or a file of Audacity's labels"),
      )
      .nullable(),
    "Times by name: a map, or a file of Audacity's labels. A cue stands wherever a time may.",
  ),
};

export const nodeNames = {
  each: field(values, "Makes copies of this node: {NAME: a count or a list}. Several names give every combination."),
  params: field(values, "On a part: names that its expressions can use, with their defaults."),
  with: field(values, "Values for the params of the part that this node uses."),
};
