import * as z from "../../base/zod.js";
import { SHAPES, type ShapeName } from "../../scene/shapes.js";
import { between, expected, field, fields, named, pathOf, text, whole } from "./basics.js";
import { clipFields } from "./clips.js";
import { material } from "./material.js";
import { type DataOf, schemasOf } from "./tables.js";

type Shapes = { [Name in ShapeName]: z.ZodOptional<z.ZodNullable<z.ZodType<DataOf<(typeof SHAPES)[Name]>>>> };

/** A content field with nothing after it, such as `sphere:`, takes all the defaults. */
export const orEmpty = <Type extends z.ZodType>(content: z.ZodOptional<Type>): z.ZodOptional<z.ZodNullable<Type>> =>
  field(content.unwrap().nullable(), content.description ?? "");

export const shapes = Object.fromEntries(
  Object.entries(schemasOf(SHAPES)).map(([name, shape]) => [name, orEmpty<z.ZodType>(shape)]),
) as Shapes;

const modelPath = pathOf("an .obj, .gltf, .glb, .stl, .ply or .bvh file");

export const model = z.union(
  [
    modelPath,
    fields("a model", {
      file: modelPath.describe("An .obj, .gltf, .glb, .stl, .ply or .bvh file."),
      ...clipFields,
      smooth: field(
        between(0, 180),
        "A crease angle: faces that meet at less are shaded as one surface, whatever the file's normals.",
      ),
      materials: field(
        named(material, "materials"),
        "Changes to the model's own materials, by their names in its file.",
      ),
      variant: field(
        z.union([text("a variant's name"), whole(0, 65_535)], expected("a variant's name or its index")),
        "One of a glTF file's sets of materials. Default: the file's own.",
      ),
    }),
  ],
  expected("a model's path or {file, clip, speed, smooth}"),
);
