import { basename, dirname, extname, join } from "node:path";
import { InputError } from "../base/errors.js";

const VIDEO_FORMATS = ["mp4", "webm", "mov", "gif"] as const;
const IMAGE_FORMATS = ["png", "exr"] as const;
/** As in ffmpeg, `%4d` pads with zeros too. `%20d` is left alone: it is most likely a space from a URL. */
const FRAME_NUMBER = /%(0\d{1,2}|\d)?d/g;

export type VideoFormat = (typeof VIDEO_FORMATS)[number];
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** What an output's name asks for. */
export type Output =
  | { kind: "video"; path: string; format: VideoFormat }
  | { kind: "still" | "sequence"; path: string; format: ImageFormat };

const endingOf = (path: string): string => extname(path).slice(1).toLowerCase();

export function videoFormatOf(path: string): VideoFormat | undefined {
  return VIDEO_FORMATS.find((format) => format === endingOf(path));
}

export function parseOutput(path: string): Output {
  const video = videoFormatOf(path);
  if (video) return { kind: "video", path, format: video };
  const format = IMAGE_FORMATS.find((format) => format === endingOf(path));
  if (!format) {
    throw outputError(path, "end the name in .mp4, .webm, .mov, .gif, .png or .exr. A sequence is DIR/%04d.png.");
  }
  const numbers = basename(path).match(FRAME_NUMBER)?.length ?? 0;
  if (numbers > 1) throw outputError(path, "a sequence's name takes one frame number, such as %04d.");
  return { kind: numbers === 1 ? "sequence" : "still", path, format };
}

/** The file that holds a frame. Only the last part of a sequence's path is a pattern. */
export function framePath({ kind, path }: Output, frame: number): string {
  if (kind !== "sequence") return path;
  const name = basename(path).replace(FRAME_NUMBER, (_, digits) => String(frame).padStart(Number(digits ?? 0), "0"));
  return join(dirname(path), name);
}

export function outputError(path: string, message: string): InputError {
  return new InputError({ message, location: { file: path } });
}
