import { parse } from "node:path";
import { startFindingFfmpeg } from "../media/find-ffmpeg.js";
import { startSpareWorkers } from "../render/workers.js";
import { videoFormatOf } from "../video/output.js";
import { cacheFolderOf } from "./cache-folder.js";
import { interruptibly } from "./interrupt.js";
import { loadScene } from "./load-scene.js";
import { framesOf, type RenderFlags, renderShowingProgress } from "./render-scene.js";

export async function renderCommand(file: string, flags: RenderFlags): Promise<void> {
  if (flags.sheet !== undefined) return (await import("./sheet.js")).sheetCommand(file, flags.sheet, flags);
  if (flags.each !== undefined) return (await import("./versions.js")).versionsCommand(file, flags.each, flags);
  const { output = `${parse(file).name}.${flags.at === undefined ? "mp4" : "png"}` } = flags;
  // A video needs ffmpeg first, and may need no threads at all, so it does not start them early.
  if (videoFormatOf(output)) startFindingFfmpeg(flags.ffmpeg);
  else if (flags.farm === undefined) startSpareWorkers(flags.threads);
  const scene = await loadScene(file, flags);
  const [frames, cache] = [framesOf(scene, flags), cacheFolderOf(flags)];
  if (flags.frame !== undefined && flags.output === undefined) {
    console.error(`warning: ${output} will be a video of one frame. For a picture, add -o ${parse(file).name}.png.`);
  }
  await interruptibly((signal) => renderShowingProgress(scene, output, flags, { frames, cache, signal }));
}
