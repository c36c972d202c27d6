// Everything that a node of a script can hold.
import { SHAPES } from "../shapes/list.js";
import type { ContentKind } from "./kind.js";
import { CHECKED_PLOT, MARKED_AXES } from "./kinds/axes.js";
import { CAMERA } from "./kinds/camera.js";
import { CODE } from "./kinds/code.js";
import { EXTRUDE } from "./kinds/extrude.js";
import { IMAGE } from "./kinds/image.js";
import { LIGHT } from "./kinds/light.js";
import { MATH } from "./kinds/math.js";
import { MODEL } from "./kinds/model.js";
import { shapesAsContent } from "./kinds/shape.js";
import { TEXT } from "./kinds/text.js";

/** Each kind stands under the name that scripts use. */
export const CONTENT: Readonly<Record<string, ContentKind<object>>> = {
  camera: CAMERA,
  light: LIGHT,
  ...shapesAsContent(SHAPES),
  axes: MARKED_AXES,
  plot: CHECKED_PLOT,
  text: TEXT,
  math: MATH,
  code: CODE,
  extrude: EXTRUDE,
  image: IMAGE,
  model: MODEL,
};

export const isContent = (field: string): boolean => Object.hasOwn(CONTENT, field);
