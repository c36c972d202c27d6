// What a video holds beside its frames. Times are seconds on the film's clock, unless they say otherwise.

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
  isVoice?: boolean;
}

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
