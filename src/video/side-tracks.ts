// The sound, subtitles and chapters of a video, as files for the ffmpeg that joins it.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { writing } from "../base/file-errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { outputOf } from "../media/ffmpeg-process.js";
import type { Excerpt } from "../scene/soundtrack.js";
import type { DecodeOptions } from "../sound/decode.js";
import { type MixFile, prepareMix } from "../sound/mix-file.js";
import { chapterFile } from "./chapters.js";
import { languageCode } from "./language.js";
import { cutToExcerpt, timedText, webVtt } from "./subtitles.js";
import type { VideoSpec } from "./video-spec.js";

/** An MP4 gives the length of a chapter's name in one byte. */
const CHAPTER_NAME_BYTES = 255;

export interface SideTracks {
  mix?: MixFile;
  subtitles: { path: string; language: string; name?: string }[];
  chapters?: string;
  /** Seconds by which the sound is put off, to make up for its encoder. */
  soundDelay: number;
}

/** Reads all of the user's files, and gives the slow rest of the work. All that it writes goes in `folder`. */
export async function prepareSideTracks(
  spec: VideoSpec,
  folder: string,
  options: DecodeOptions,
): Promise<() => Promise<SideTracks>> {
  const { excerpt, sounds = [] } = spec;
  const save = async (name: string, content: string | Buffer): Promise<string> => {
    const path = join(folder, name);
    await writing(path, () => writeFile(path, content));
    return path;
  };
  const subtitles: SideTracks["subtitles"] = [];
  for (const { content, ...names } of subtitleFiles(spec, options.warn)) {
    subtitles.push({ path: await save(`subtitles-${subtitles.length}`, content), ...names });
  }
  const list = chapterList(spec, excerpt, options.warn);
  const chapters = list && (await save("chapters", list));
  const mix = sounds.length > 0 ? await prepareMix(sounds, excerpt, folder, options) : undefined;
  return async () => {
    const soundDelay = mix && spec.format === "webm" ? await opusDelay(options.ffmpeg) : 0;
    return { mix: await mix?.(), subtitles, chapters, soundDelay };
  };
}

/**
 * Opus starts 312 samples before its sound, and a WebM has no times before 0. From version 6 ffmpeg allows for that.
 * Earlier ones move the frames instead, which leaves the sound early.
 */
async function opusDelay(ffmpeg: string): Promise<number> {
  const [, version] = (await outputOf(ffmpeg, ["-version"])).match(/^libavformat +(\d+)/m) ?? [];
  return Number(version) < 60 ? 312 / 48_000 : 0;
}

const tidy = (text: string): string => text.replace(/\r\n?/g, "\n").replaceAll("\0", "");

function atMost(limit: number, count: number, what: string): void {
  if (count > limit) throw new InputError(`A video may have at most ${formatCount(limit)} ${what}.`);
}

function subtitleFiles(
  { format, subtitles = [], excerpt }: VideoSpec,
  warn: (message: string) => void,
): { content: string | Buffer; language: string; name?: string }[] {
  atMost(LIMITS.subtitleTracks, subtitles.length, "tracks of subtitles");
  return subtitles.flatMap(({ language: name, lines }) => {
    atMost(LIMITS.subtitles, lines.length, "subtitles in a track");
    const shown = cutToExcerpt(lines, excerpt)
      .map((line) => ({ ...line, text: tidy(line.text) }))
      .filter(({ text }) => text.trim() !== "");
    if (shown.length === 0) return [];
    const code = name && languageCode(name, format);
    if (name && !code)
      warn(`${show(name)} is not the code of a language, such as en or pt-BR, so players cannot choose it by one.`);
    const content = format === "webm" ? webVtt(shown) : timedText(shown);
    return { content, language: code || "und", name: name && tidy(name) };
  });
}

function chapterList(
  { chapters = [] }: VideoSpec,
  excerpt: Excerpt,
  warn: (message: string) => void,
): string | undefined {
  const shown = cutToExcerpt(chapters, excerpt).map((chapter) => {
    const whole = tidy(chapter.name);
    const { read } = new TextEncoder().encodeInto(whole, new Uint8Array(CHAPTER_NAME_BYTES));
    if (read < whole.length) warn(`The name of the chapter ${show(whole)} is cut to ${CHAPTER_NAME_BYTES} bytes.`);
    return { ...chapter, name: whole.slice(0, read) };
  });
  return shown.length > 0 ? chapterFile(shown) : undefined;
}
