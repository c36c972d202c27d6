import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { encodeExr } from "./exr.js";
import { type ImageFormat, outputError, parseOutput } from "./output.js";
import { prepareOutput, writeAtomically } from "./output-files.js";
import { encodePng } from "./png.js";

export const hasAlpha = ({ background }: Pick<Settings, "background">): boolean => background?.transparent === true;

export function encodeImage(picture: Picture, format: ImageFormat, alpha: boolean): Promise<Uint8Array> {
  return format === "exr" ? encodeExr(picture, alpha) : encodePng(picture, alpha);
}

export interface StillFile {
  /** Whether the picture must be rendered with `linear`. */
  linear: boolean;
  write(picture: Picture, alpha: boolean): Promise<void>;
}

/** Checks, before any rendering, that one picture can be written to this .png or .exr. */
export async function prepareStill(path: string, warn?: (message: string) => void): Promise<StillFile> {
  const output = parseOutput(path);
  if (output.kind !== "still") throw outputError(path, "this makes one picture: name a single .png or .exr file.");
  await prepareOutput(path);
  return {
    linear: output.format === "exr",
    write: async (picture, alpha) => writeAtomically(path, await encodeImage(picture, output.format, alpha), { warn }),
  };
}
