import * as z from "../../base/zod.js";
import { SHAPES, type ShapeName } from "../../scene/shapes.js";
import { between, expected, field, fields, number, pathOf, text, whole } from "./basics.js";
import { type DataOf, schemasOf } from "./tables.js";

type Shapes = { [Name in ShapeName]: z.ZodOptional<z.ZodNullable<z.ZodType<DataOf<(typeof SHAPES)[Name]>>>> };

/** A content field with nothing after it, such as `sphere:`, takes all the defaults. */
export const orEmpty = <Type extends z.ZodType>(content: z.ZodOptional<Type>): z.ZodOptional<z.ZodNullable<Type>> =>
  field(content.unwrap().nullable(), content.description ?? "");

export const shapes = Object.fromEntries(
  Object.entries(schemasOf(SHAPES)).map(([name, shape]) => [name, orEmpty<z.ZodType>(shape)]),
) as Shapes;

const modelPath = pathOf("an .obj, .gltf, .glb, .stl or .ply file");

export const model = z.union(
  [
    modelPath,
    fields("a model", {
      file: modelPath.describe("An .obj, .gltf, .glb, .stl or .ply file."),
      clip: field(
        z.union([text("a clip's name"), whole(0, 65_535)], expected("a clip's name, its index, all or none")),
        "The clip to play: a name, an index, all or none. Default: the first.",
      ),
      speed: field(number, "How fast the clip plays. Default: 1."),
      smooth: field(between(0, 180), "For an OBJ with no normals: edges that bend less, in degrees, are smoothed."),
    }),
  ],
  expected("a model's path or {file, clip, speed, smooth}"),
);
