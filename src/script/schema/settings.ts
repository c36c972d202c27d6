import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import * as z from "../../base/zod.js";
import { BACKGROUND_FIELDS, CLIP_FIELDS, RENDER_FIELDS } from "../../scene/settings.js";
import { TIME_FORMS } from "../time.js";
import { expected, field, fields, oneOf, pair, positive, time, whole } from "./basics.js";
import { colorForms, expectedColor } from "./color.js";
import { audio, subtitles, voice } from "./soundtrack.js";
import { schemasOf } from "./tables.js";

const FPS_FORMS = "a number such as 24, or a fraction such as 30000/1001";

const rate = z
  .string()
  .regex(/^[1-9]\d{0,8} ?\/ ?[1-9]\d{0,8}$/, expected(FPS_FORMS))
  .transform((ratio) => Number(ratio.split("/")[0]) / Number(ratio.split("/")[1]));

const SIZES: Readonly<Record<string, [number, number]>> = {
  "720p": [1280, 720],
  "1080p": [1920, 1080],
  "4k": [3840, 2160],
};
const SIZE_FORMS = "[width, height], 720p, 1080p or 4k";

const hasFewEnoughPixels = ([width, height]: readonly number[]): boolean => width * height <= LIMITS.picturePixels;
const TOO_MANY_PIXELS = `passes the limit of ${formatCount(LIMITS.picturePixels)} pixels in a picture.`;

const sides = pair(whole(1, LIMITS.pictureSide), "[width, height]").refine(hasFewEnoughPixels, TOO_MANY_PIXELS);

const size = z.union(
  [
    sides,
    oneOf(Object.keys(SIZES), SIZE_FORMS).transform((name) => SIZES[name]),
    z
      .string()
      .regex(/^\d+x\d+$/, expected(SIZE_FORMS))
      .transform((both) => both.split("x").map(Number) as [number, number])
      // A union words the fault of a form that fails only by refinements, and a pipe would hide these.
      .refine(
        (both) => both.every((side) => side >= 1 && side <= LIMITS.pictureSide),
        `must have sides from 1 to the limit of ${formatCount(LIMITS.pictureSide)} pixels.`,
      )
      .refine(hasFewEnoughPixels, TOO_MANY_PIXELS),
  ],
  expected(SIZE_FORMS),
);

const background = fields("a background", schemasOf(BACKGROUND_FIELDS)).refine(
  ({ color, sky, ground, image }) => [color, sky ?? ground, image].filter(Boolean).length < 2,
  "can have color, or sky and ground, or image. Keep one of the three.",
);

export const settings = {
  ...schemasOf(CLIP_FIELDS, {
    duration: time.refine((given) => !String(given).startsWith("-"), expected(`${TIME_FORMS}, and not negative`)),
    fps: z.union([positive, rate], expected(FPS_FORMS)),
    size,
    audio,
    subtitles,
    background: z.union([...colorForms, background], expectedColor(", {sky, ground} or {image}")),
  }),
  voice: field(
    voice,
    "A sound that starts with the clip, and ducks the others. With no duration, the clip waits for it.",
  ),
  render: field(fields("render", schemasOf(RENDER_FIELDS)).nullable(), "Quality and tone."),
};
