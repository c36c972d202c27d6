// Apart from the reader, which is loaded only by a script that has a video.
import { basename } from "node:path";

/** As in the name of an output, `%04d` stands for a frame's number. */
export const FRAME_NUMBER = /%(0\d{1,2}|\d)?d(?=[^\\/]*\.(png|jpe?g)$)/i;

export const isSequencePath = (path: string): boolean => FRAME_NUMBER.test(basename(path));

/** Whether a file that stands where an image may is meant as a video. */
export const isVideoPath = (path: string): boolean =>
  /\.(mp4|m4v|mov|webm|mkv|gif)$/i.test(path) || isSequencePath(path);
