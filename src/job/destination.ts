import type { Picture } from "../scene/picture.js";
import type { Origin } from "./entry-store.js";
import type { Stretch } from "./stretch.js";

/** Consecutive frames that are written together: a segment of a video, or one image. */
export interface Batch {
  frames: readonly number[];
  fingerprint: string;
  /** As its stretch is. */
  isFlat?: boolean;
}

export interface BatchWriter {
  /**
   * A frame that is not `isExact` was left by another render, and is not what its fingerprint names. Its pixels last only
   * until the next frame has been written.
   */
  write(picture: Picture, isExact: boolean): Promise<void>;
  /** It may resolve before the batch is safe from a crash, and calls `whenSafe` once it is. */
  finish(whenSafe: () => Promise<void>): Promise<void>;
}

/** Where finished frames go. It is given every batch in order, through `reuse` or `start`. */
export interface Destination {
  /** The program that encodes a video. */
  readonly ffmpeg?: string;
  divide(stretch: Stretch): Batch[];
  /** Where an earlier render has left the batch, if it has. */
  find(batch: Batch): Promise<Origin | undefined>;
  /** Takes a batch that was found, or one equal to an earlier one. False if it is not to be had after all. */
  reuse(batch: Batch): Promise<boolean>;
  /** Whether a batch that is equal to an earlier one can be reused. */
  readonly repeats: boolean;
  start(batch: Batch): Promise<BatchWriter>;
  /** Puts the output in its place. */
  finish(): Promise<void>;
  /** Ends whatever is still running. */
  close(): Promise<void>;
}
