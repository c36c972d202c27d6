// The library's ways to a voice and to a track of subtitles.
import { diskFiles } from "../assets/disk-files.js";
import type { AssetOptions } from "../assets/load.js";
import { readBytes } from "../assets/reading.js";
import type { Problem } from "../base/errors.js";
import * as check from "../scene/checks.js";
import type { Sound, SubtitleTrack } from "../scene/soundtrack.js";

/** Gives a sound that ducks the others. Its `to` is its length, so a clip with no duration lasts until it ends. */
export async function loadVoice(file: string, { ffmpeg }: { ffmpeg?: string } = {}): Promise<Sound> {
  const { voiceOf } = await import("../sound/measure.js");
  // The render decodes the file again, and gives any warning then.
  return voiceOf({ file }, await readBytes(diskFiles, check.text(file, "The file")), { ffmpeg, warn: () => {} });
}

/** Reads an .srt or .vtt file as a track that a player can switch. */
export async function loadSubtitles(
  file: string,
  { language, files = diskFiles }: AssetOptions & { language?: string } = {},
): Promise<{ track: SubtitleTrack; warnings: Problem[] }> {
  const { readTrack } = await import("../assets/subtitles/read-track.js");
  const warnings: Problem[] = [];
  return { track: await readTrack(files, check.text(file, "The file"), language, warnings), warnings };
}
