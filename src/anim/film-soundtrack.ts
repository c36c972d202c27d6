// Gathers the sounds and subtitles of a film's scenes onto the film's clock.
import type { Settings } from "../scene/settings.js";
import { type Chapter, type MixedSound, type Subtitle, type SubtitleTrack, soundsOf } from "../scene/soundtrack.js";
import { frameCount, frameTime } from "../scene/timing.js";
import { type FilmScene, placeScenes } from "./film-scenes.js";
import { resolveSettings, type Scene } from "./scene-settings.js";

/** All that a video holds beside its frames. */
export interface Soundtrack {
  sounds: readonly MixedSound[];
  subtitles: readonly SubtitleTrack[];
  chapters: readonly Chapter[];
  /** The film's frame that is the clip's first. */
  first: number;
  /** How many frames the film has. */
  frames: number;
}

/** What a film or one of its scenes has to be heard and read, and between which of the film's seconds. */
interface Part extends Pick<FilmScene, "sounds" | "subtitles"> {
  from: number;
  to: number;
}

/** `settings` are the scene's own, resolved. A scene that is shown alone has its film's sound, but not its neighbours'. */
export function soundtrackOf({ scenes, within }: Scene, settings: Settings): Soundtrack {
  const { fps } = settings;
  const span = (first: number, frames: number): Pick<Part, "from" | "to"> => ({
    from: frameTime(first, fps),
    to: frameTime(first + frames, fps),
  });
  const film = within ? resolveSettings(within.film) : settings;
  const placed = scenes ? placeScenes(scenes, fps) : [];
  const parts: Part[] = within
    ? [{ sounds: soundsOf(settings), subtitles: settings.subtitles, ...span(within.first, frameCount(settings)) }]
    : placed.map(({ scene, first, frames }) => ({ ...scene, ...span(first, frames) }));
  return {
    sounds: [...soundsOf(film), ...parts.flatMap(soundsIn)],
    subtitles: joinTracks(film.subtitles ?? [], parts.flatMap(tracksIn)),
    chapters: placed.map(({ scene, first, frames }, index) => ({
      name: scene.name,
      ...span(first, frames - (placed[index + 1]?.overlap ?? 0)),
    })),
    first: within?.first ?? 0,
    frames: frameCount(film),
  };
}

function soundsIn({ sounds = [], from, to }: Part): MixedSound[] {
  return sounds.map((sound) => ({ ...sound, at: from + (sound.at ?? 0), during: [from, to] }));
}

function tracksIn({ subtitles = [], from, to }: Part): SubtitleTrack[] {
  const moved = (line: Subtitle): Subtitle => ({
    text: line.text,
    from: from + Math.max(line.from, 0),
    to: Math.min(from + line.to, to),
  });
  return subtitles.map(({ language, lines }) => ({
    language,
    lines: lines.map(moved).filter((line) => line.to > line.from),
  }));
}

/** A scene's track joins the first that has its language. */
function joinTracks(film: readonly SubtitleTrack[], scenes: readonly SubtitleTrack[]): SubtitleTrack[] {
  const tracks = film.map(({ language, lines }) => ({ language, parts: [lines] }));
  for (const { language, lines } of scenes) {
    const same = tracks.find((track) => track.language?.toLowerCase() === language?.toLowerCase());
    if (same) same.parts.push(lines);
    else tracks.push({ language, parts: [lines] });
  }
  return tracks.map(({ language, parts }) => ({ language, lines: parts.flat().sort((a, b) => a.from - b.from) }));
}
