// A script's `voice`, `audio` and `subtitles`.
import { readBytes } from "../../assets/reading.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Settings } from "../../scene/settings.js";
import { endOf, SOUND_FIELDS, type Sound, type SubtitleTrack } from "../../scene/soundtrack.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import type { Place, Placed } from "../place.js";
import type { Script } from "../read-script.js";
import type { SoundData } from "../schema/soundtrack.js";
import { toSeconds } from "../time.js";
import type { BuildContext } from "./context.js";
import { libraryValues } from "./table-values.js";

/** Throws an InputError for a file that has no sound in it. */
export type SoundCheck = (path: string, warn: (message: string) => void) => Promise<void>;

type Soundtrack = Pick<Settings, "audio" | "sounds" | "subtitles">;

/** A sound, and the place of its file's name. */
interface Written {
  sound: Sound;
  place: Place;
}

/** The files are read, so that a missing one is an error at its line, and the studio watches them. */
export async function buildSoundtrack(main: Script, context: BuildContext, check?: SoundCheck): Promise<Soundtrack> {
  const [voice, audio] = [await buildVoice(main, context), await buildAudio(main, context, check)];
  const subtitles = await buildSubtitles(main, context);
  const isOneFile = typeof main.value.audio === "string";
  const sounds = [...voice, ...(isOneFile ? [] : audio)];
  return {
    ...(isOneFile && { audio: audio[0]?.file }),
    ...(sounds.length > 0 && { sounds }),
    ...(subtitles.length > 0 && { subtitles }),
  };
}

function soundOf({ value, place }: Placed<string | SoundData>, { fps, report }: BuildContext): Written | undefined {
  const isShort = typeof value === "string";
  const sound = libraryValues<Sound>(SOUND_FIELDS, isShort ? { file: value } : value, fps);
  if ((sound.to ?? Infinity) > (sound.from ?? 0)) {
    return { sound: { ...sound, file: place.script.resolve(sound.file) }, place: isShort ? place : place.at("file") };
  }
  report.fault(place.at("to"), '"to" must be later than "from". Both are times in the file, not in the film.');
  return undefined;
}

async function buildAudio({ value, place }: Script, context: BuildContext, check?: SoundCheck): Promise<Sound[]> {
  const { report, files } = context;
  const own = place.at("audio");
  const items = [value.audio ?? []].flat();
  if (items.length > LIMITS.sounds) {
    report.faultInName(own, `These pass the limit of ${formatCount(LIMITS.sounds)} sounds in a film.`);
    return [];
  }
  const written = items.flatMap(
    (item, index) => soundOf({ value: item, place: Array.isArray(value.audio) ? own.at(index) : own }, context) ?? [],
  );
  const read = new Set<string>();
  for (const { sound, place } of written) {
    if (read.has(sound.file)) continue;
    read.add(sound.file);
    try {
      await readBytes(files, sound.file);
      await check?.(sound.file, (message) => report.warn(place, message));
    } catch (error) {
      report.caught(place, error);
    }
  }
  return written.map(({ sound }) => sound);
}

async function buildVoice(
  { value, written: { scenes }, place: root }: Script,
  context: BuildContext,
): Promise<Sound[]> {
  const { report, files, fps } = context;
  const written = value.voice && soundOf({ value: value.voice, place: root.at("voice") }, context);
  if (!written) return [];
  const { sound, place } = written;
  try {
    const { voiceOf } = await import("../../sound/measure.js");
    const warn = (message: string): void => report.warn(place, message);
    const voice = await voiceOf(sound, await readBytes(files, sound.file), { ffmpeg: context.ffmpeg, warn });
    const end = endOf(voice) ?? 0;
    const duration = value.duration === undefined ? Infinity : toSeconds(value.duration, fps);
    if (duration < end && frameTime(frameCount({ duration, fps }) + 1, fps) < end) {
      const advice = scenes ? "Make the scenes longer" : 'Leave "duration" out';
      warn(`The voice lasts until ${end.toFixed(2)} s, so it is cut off. ${advice}, or give it a "to".`);
    }
    return [voice];
  } catch (error) {
    report.caught(place, error);
    return [];
  }
}

async function buildSubtitles({ value, place }: Script, { files, report }: BuildContext): Promise<SubtitleTrack[]> {
  if (!value.subtitles) return [];
  const own = place.at("subtitles");
  const named =
    typeof value.subtitles === "string" ? [[undefined, value.subtitles] as const] : Object.entries(value.subtitles);
  if (named.length > LIMITS.subtitleTracks) {
    report.faultInName(own, `These pass the limit of ${LIMITS.subtitleTracks} tracks of subtitles in a video.`);
    return [];
  }
  const { readTrack } = await import("../../assets/subtitles/read-track.js");
  const tracks: SubtitleTrack[] = [];
  for (const [language, file] of named) {
    const at = language === undefined ? own : own.at(language);
    try {
      tracks.push(await readTrack(files, at.script.resolve(file), language, report.warnings));
    } catch (error) {
      report.caught(at, error);
    }
  }
  return tracks;
}
