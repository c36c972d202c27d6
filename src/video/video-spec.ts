import type { Chapter, Excerpt, MixedSound, SubtitleTrack } from "../scene/soundtrack.js";
import type { VideoFormat } from "./output.js";

/** All that decides how frames are encoded. */
export interface PictureSpec {
  format: VideoFormat;
  size: readonly [width: number, height: number];
  fps: number;
  /** Whether the frames' alpha means anything. */
  alpha: boolean;
}

/** A whole video. */
export interface VideoSpec extends PictureSpec {
  /** The part of the film's clock that the frames cover. The lists are the whole film's, and are cut to it. */
  excerpt: Excerpt;
  sounds?: readonly MixedSound[];
  subtitles?: readonly SubtitleTrack[];
  chapters?: readonly Chapter[];
}

export interface SegmentWriter {
  /**
   * Takes the next frame as RGBA with straight alpha, and waits while ffmpeg is behind. The array must not change
   * until the next has been written. Giving it again, for a frame that is held, costs nothing.
   */
  write(pixels: Uint8Array): Promise<void>;
  /** Resolves only to a segment that is whole. */
  finish(): Promise<Uint8Array>;
  /** Ends ffmpeg if it is still running. */
  kill(): Promise<void>;
}
