import * as z from "../../base/zod.js";
import { CAPTION_FIELDS } from "../../scene/caption.js";
import { expected, field, fields, list, pathOf } from "./basics.js";
import { schemasOf } from "./tables.js";

export const subtitleFile = pathOf("an .srt or .vtt file");

const caption = fields("a caption", {
  ...schemasOf(CAPTION_FIELDS),
  file: field(subtitleFile, "In place of text: an .srt or .vtt file, whose lines the other fields style."),
});

export type CaptionData = z.output<typeof caption>;

export const captions = z.union(
  [list(caption, "captions"), subtitleFile, caption],
  expected("a list of captions, or an .srt or .vtt file"),
);
