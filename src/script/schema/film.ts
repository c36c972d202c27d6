// What a film's scene has beside the fields of a script.
import { TOWARD, TRANSITION_TYPES } from "../../anim/film-scenes.js";
import { either } from "../../base/wording.js";
import type * as z from "../../base/zod.js";
import { TIME_FORMS } from "../time.js";
import { expected, field, fields, oneOf, pathOf, time } from "./basics.js";
import { color } from "./color.js";
import { ease } from "./keys.js";

const length = time.refine((given) => !String(given).startsWith("-"), expected(`${TIME_FORMS}, and not negative`));

const transition = fields("a transition", {
  fade: field(length, "The scenes dissolve into each other for this long."),
  wipe: field(length, "An edge crosses the picture in this long, and uncovers the scene."),
  slide: field(length, "The scene pushes the one before it out of the picture in this long."),
  dip: field(length, "The picture fades to a colour and back in this long, half in each scene."),
  ease: field(ease, "The shape of the change. Default: linear."),
  toward: field(oneOf(TOWARD), "Where a wipe's edge, or a slide's pictures, go. Default: left."),
  color: field(color, "What a dip passes through. Default: black."),
}).refine(
  (given) => TRANSITION_TYPES.filter((type) => given[type] !== undefined).length === 1,
  `needs just one of ${either(TRANSITION_TYPES)}, as in {fade: 1s}.`,
);

export const sceneFields = {
  script: field(pathOf("a script"), "A script to start from. The fields beside this one win."),
  transition: field(transition.nullable(), "How this scene takes over from the one before it. Default: a cut."),
};

/** These are the film's business, so they are worked out with the film's names. */
export const sceneEntry = fields("a scene", sceneFields);

export type SceneEntry = z.output<typeof sceneEntry>;
