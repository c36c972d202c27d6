// The fields that define names for expressions. Their values are checked when they are worked out.
import { LIMITS } from "../../base/limits.js";
import * as z from "../../base/zod.js";
import { TIME_FORMS } from "../time.js";
import { expected, field, fields, named, number, oneOf, pathOf, text, whole } from "./basics.js";

const values = named(z.unknown(), "values").nullable();

const dataPath = pathOf("a CSV, xlsx, JSON or image file");

const table = {
  decimal: field(
    oneOf([".", ","], '"." or ",", in quotes'),
    "The decimal mark. By default, each column's numbers show it.",
  ),
  header: field(
    whole(1, LIMITS.dataRows),
    "The header's row, from 1. By default, the first that is as wide as the table.",
  ),
  sheet: field(
    z.union([text("a sheet's name"), whole(1, LIMITS.dataRows)], expected("a sheet's name, or its number from 1")),
    "A workbook's sheet, by name or by number. Default: the first.",
  ),
};

const dataEntry = z.union(
  [
    dataPath,
    fields("a data file", {
      file: dataPath.describe("The file."),
      ...table,
    }),
  ],
  expected("the path of a CSV, xlsx, JSON or image file, or {file, decimal, header, sheet}"),
);

export type DataEntry = z.output<typeof dataEntry>;

export const scriptNames = {
  vars: field(values, "Values that expressions can use, by name. Each may use the others."),
  data: field(
    named(dataEntry, "files").nullable(),
    "CSV, xlsx, JSON or image files that expressions can use, by name.",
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
