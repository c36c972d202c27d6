import * as z from "../../base/zod.js";
import { expected, field, fields, number, oneOf, pair, pathOf } from "./basics.js";
import { color } from "./color.js";

const tiling = {
  repeat: field(
    z.union([number, pair(number, "[u, v]")], expected("a number or [u, v]")),
    "How many times it fits across the surface: a number or [u, v]. Default: 1.",
  ),
  filter: field(
    oneOf(["adaptive", "sum-table", "bilinear", "nearest"]),
    "How a pixel's footprint is averaged. Default: adaptive.",
  ),
};

const imagePath = pathOf("an image");

export const texture = z.union(
  [
    imagePath,
    fields("an image texture", { image: imagePath.describe("A PNG, JPEG or WebP file."), ...tiling }),
    fields("a checker texture", {
      checker: z.tuple([color, color], expected("two colours")).describe("Two colours, in two squares by two."),
      ...tiling,
    }),
  ],
  expected("an image's path, {image} or {checker}"),
);

export type TextureData = z.output<typeof texture>;
