import type { Problem } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import type { SubtitleTrack } from "../../scene/soundtrack.js";
import { readSubtitles } from "./read-subtitles.js";

/** Reads a subtitle file as a track of a video. A player decides where its lines stand. */
export async function readTrack(
  files: FileSource,
  file: string,
  language: string | undefined,
  warnings: Problem[],
): Promise<SubtitleTrack> {
  const lines = (await readSubtitles(files, file, warnings)).map(({ at, until, text }) => ({
    from: at,
    to: until,
    text,
  }));
  return language === undefined ? { lines } : { language, lines };
}
