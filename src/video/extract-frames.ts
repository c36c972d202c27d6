import { readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writing } from "../base/file-errors.js";
import { FfmpegProcess } from "../media/ffmpeg-process.js";
import { extractArguments } from "./ffmpeg-arguments.js";
import type { Output } from "./output.js";
import { makeFolder } from "./output-files.js";

/** Decodes a segment into PNG files in `folder`, in the place of what it held, and gives their paths in order. */
export async function extractFrames(
  ffmpeg: string,
  format: Output["format"],
  segment: Uint8Array,
  folder: string,
): Promise<string[]> {
  const source = join(folder, "segment");
  await rm(folder, { recursive: true, force: true });
  await makeFolder(folder);
  await writing(source, () => writeFile(source, segment));
  await new FfmpegProcess(ffmpeg, extractArguments(source, format === "webm", folder)).finish();
  const names = (await readdir(folder)).filter((name) => name.endsWith(".png"));
  return names.sort().map((name) => join(folder, name));
}
