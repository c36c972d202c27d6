import type { Encoding } from "./encoding.js";
import type { PrivateCopy } from "./private-copy.js";

/** What is known of a video, or of a sequence of images, before any frame is decoded. */
export interface FrameSource {
  copy: PrivateCopy;
  /** When each frame starts, from 0, and then when the last one ends. */
  times: Float64Array;
  /** For a sequence, whose times count frames, and which has the clip's rate. */
  isSequence?: boolean;
  /** By how much the file may have rounded a time up. */
  rounding: number;
  loops: boolean;
  encoding: Encoding;
  warnings: string[];
  /** Gives the last frame, up to this one, at which decoding can start. */
  keyFrame(frame: number): number;
  /** Gives ffmpeg's input and filters for the frames from `first` on. Without `seeks`, it decodes all those before. */
  input(first: number, seeks: boolean): { args: string[]; filters: string[] };
}

/** The place of the last of these rising values that is at most `value`, or 0. */
export function lastUpTo(values: ArrayLike<number>, value: number, count = values.length): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
