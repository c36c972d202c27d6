import * as z from "../../base/zod.js";
import { FLAT_SHAPES } from "../../scene/flat-shapes.js";
import { expected } from "./basics.js";
import { schemasOf } from "./tables.js";

/** YAML reads `text: 2030` as a number. */
export const wording = z.union([z.string(), z.number(), z.boolean()], expected("some text"));

export const flatShapes = schemasOf(FLAT_SHAPES, { "text.string": wording, "math.tex": wording });
