import type { Picture } from "../scene/picture.js";

/** The frames of one scene that have to be traced. */
export interface PictureRequest {
  /** They ascend. */
  frames: readonly number[];
  /** Whether the pictures need their linear light. */
  linear: boolean;
  signal: AbortSignal;
}

export interface TracedPicture {
  frame: number;
  /** What `packPicture` gives. */
  packed: Uint8Array;
  /** A source that has the picture at hand gives it too. */
  picture?: Picture;
}

/** Yields each requested frame's picture once, from before the overlay, in any order. */
export type PictureSource = (request: PictureRequest) => AsyncGenerator<TracedPicture, void>;
