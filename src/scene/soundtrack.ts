// What a video holds beside its frames. Times are seconds on the film's clock, unless they say otherwise.
import { AMOUNT, type TableOf } from "./field.js";

/** One use of a sound file. */
export interface Sound {
  file: string;
  /** When it starts. By default 0. */
  at?: number;
  /** The part that plays, in the file's own time. By default all of it. */
  from?: number;
  to?: number;
  /** Multiplies it. By default 1. */
  volume?: number;
  /** Seconds over which it rises from silence, in a straight line. */
  fadeIn?: number;
  /** Seconds over which it falls to silence, where it ends or the film does. */
  fadeOut?: number;
  /** With `loop`, its part plays again and again until the film ends. */
  repeat?: "once" | "loop";
  /** Multiplies it further while a voice plays. A voice is never ducked. */
  duck?: number;
  /** A voice ducks the other sounds. If it has a `to`, a clip with no duration lasts until it ends. */
  isVoice?: boolean;
}

/** A sound in a mix. One that belongs to a film's scene is heard only `during` that, as if the film were no longer. */
export interface MixedSound extends Sound {
  during?: readonly [from: number, to: number];
}

const LENGTH = { type: "time", min: 0 } as const;

export const SOUND_FIELDS = {
  file: { type: "path", what: "a sound file", required: true, description: "Any file whose sound ffmpeg reads." },
  at: { type: "time", default: 0, description: "When it starts." },
  from: { ...LENGTH, default: 0, description: "Where it starts to play, in the file's own time." },
  to: { ...LENGTH, description: "Where it stops, in the file's own time. Default: its end." },
  volume: { ...AMOUNT, default: 1, description: "Multiplies it." },
  fadeIn: { ...LENGTH, default: 0, description: "How long it takes to rise from silence." },
  fadeOut: { ...LENGTH, default: 0, description: "How long it takes to fall silent, where it or the film ends." },
  repeat: { type: "word", words: ["once", "loop"], default: "once", description: "loop plays it until the film ends." },
  duck: { ...AMOUNT, default: 1, description: "Multiplies it further while a voice plays." },
  isVoice: { type: "flag", only: "library", description: "true makes it duck the other sounds." },
} as const satisfies TableOf<Sound>;

/** When a sound ends, if that can be told without its file. */
export const endOf = ({ at = 0, from = 0, to, repeat }: Sound): number | undefined =>
  to === undefined || repeat === "loop" ? undefined : at + to - from;

/** All that is heard in a clip. */
export const soundsOf = ({ audio, sounds = [] }: { audio?: string; sounds?: readonly Sound[] }): readonly Sound[] =>
  audio ? [...sounds, { file: audio }] : sounds;

export interface Subtitle {
  from: number;
  to: number;
  /** Plain text, of one line or more. */
  text: string;
}

export interface SubtitleTrack {
  /** A tag such as `en` or `pt-BR`. */
  language?: string;
  lines: readonly Subtitle[];
}

export interface Chapter {
  name: string;
  from: number;
  to: number;
}

/** The part of a film that a video holds. */
export interface Excerpt {
  from: number;
  to: number;
  /** Of the whole film. */
  duration: number;
}
