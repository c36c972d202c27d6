import * as z from "../../base/zod.js";
import { CAPTION_FIELDS } from "../../scene/caption.js";
import { FLAT_SHAPES } from "../../scene/flat-shapes.js";
import { expected, fields } from "./basics.js";
import { schemasOf } from "./tables.js";

/** YAML reads `text: 2030` as a number. */
const wording = z.union([z.string(), z.number(), z.boolean()], expected("some text"));

export const flatShapes = schemasOf(FLAT_SHAPES, { "text.string": wording, "math.tex": wording });

export const caption = fields("a caption", schemasOf(CAPTION_FIELDS, { text: wording, math: wording }));
