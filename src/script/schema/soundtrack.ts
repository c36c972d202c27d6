import * as z from "../../base/zod.js";
import { SOUND_FIELDS } from "../../scene/soundtrack.js";
import { expected, fields, list, named, pathOf } from "./basics.js";
import { subtitleFile } from "./caption.js";
import { schemasOf } from "./tables.js";

const soundFile = pathOf("a sound file");
const { repeat, duck, ...voiceFields } = schemasOf(SOUND_FIELDS);
const sound = fields("a sound", { ...voiceFields, repeat, duck });
const ONE_SOUND = "the path of a sound file, or {file, at, volume}";

export type SoundData = z.output<typeof sound>;

export const audio = z.union(
  [soundFile, list(z.union([soundFile, sound], expected(ONE_SOUND)), "sounds"), sound],
  expected("the path of a sound file, or a list of sounds"),
);

export const voice = z.union([soundFile, fields("a voice", voiceFields)], expected(ONE_SOUND));

export const subtitles = z.union(
  [subtitleFile, named(subtitleFile, ".srt or .vtt files")],
  expected("an .srt or .vtt file, or such files by language: {en: FILE, de: FILE}"),
);
