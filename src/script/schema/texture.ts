import * as z from "../../base/zod.js";
import { MAX_PATTERN_COLORS, PATTERN_FIELDS } from "../../scene/pattern.js";
import { PLAYBACK_FIELDS as playback, VIDEO_FILE } from "../../scene/video.js";
import {
  expected,
  field,
  fields,
  length,
  list,
  nonNegative,
  number,
  oneOf,
  pair,
  pathOf,
  positive,
  time,
  whole,
} from "./basics.js";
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

const { pattern, colors, scale, seed, bump } = PATTERN_FIELDS;

const patternTexture = fields("a pattern", {
  pattern: oneOf(pattern.words).describe(pattern.description),
  colors: field(
    list(color, "colours").refine(
      ({ length }) => length >= 2 && length <= MAX_PATTERN_COLORS,
      `must have from 2 to ${MAX_PATTERN_COLORS} colours.`,
    ),
    colors.description,
  ),
  scale: field(
    z.union([positive, z.tuple([positive, positive, positive], expected("[x, y, z]"))], expected(scale.what)),
    `${scale.description} Default: 1.`,
  ),
  seed: field(whole(seed.min, seed.max), `${seed.description} Default: 0.`),
  bump: field(number, `${bump.description} Default: 0.`),
});

const imagePath = pathOf("an image");

export const texture = z.union(
  [
    imagePath,
    fields("an image texture", { image: imagePath.describe("A PNG, JPEG or WebP file."), ...tiling }),
    fields("a video texture", {
      video: pathOf(VIDEO_FILE.what).describe(VIDEO_FILE.description),
      at: field(time, playback.at.description),
      from: field(length, playback.from.description),
      speed: field(nonNegative, playback.speed.description),
      repeat: field(oneOf(playback.repeat.words), playback.repeat.description),
      filter: tiling.filter,
    }),
    fields("a checker texture", {
      checker: z.tuple([color, color], expected("two colours")).describe("Two colours, in two squares by two."),
      ...tiling,
    }),
    patternTexture,
  ],
  expected("an image's or a video's path, {image}, {video}, {checker} or {pattern}"),
);

export type TextureData = z.output<typeof texture>;
