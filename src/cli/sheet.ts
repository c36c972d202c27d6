import { parse } from "node:path";
import { counted } from "../base/wording.js";
import { renderSheet, type SheetOptions } from "../job/contact-sheet.js";
import type { SceneFlags } from "./flags.js";
import { interruptibly } from "./interrupt.js";
import { loadScene } from "./load-scene.js";
import { formatDuration, printSummary, printWarning, progressDisplay } from "./progress.js";

interface SheetFlags extends SceneFlags, Pick<SheetOptions, "frames" | "threads" | "accel" | "mailboxes"> {
  output?: string;
  json?: boolean;
  quiet?: boolean;
}

export async function sheetCommand(file: string, count: number, flags: SheetFlags): Promise<void> {
  const { output = `${parse(file).name}-sheet.png`, frames, threads, accel, mailboxes, quiet } = flags;
  const scene = await loadScene(file, flags);
  // Whoever gives a size wants each frame at that size.
  const maxWidth = flags.size && Infinity;
  const display = quiet ? undefined : await progressDisplay(process.stderr);
  const options = {
    count,
    frames,
    maxWidth,
    threads,
    accel,
    mailboxes,
    onProgress: display?.update,
    onWarning: printWarning,
  };
  const result = await interruptibly((signal) => renderSheet(scene, output, { ...options, signal })).finally(
    display?.stop,
  );
  const summary = [counted(result.frames.length, "frame"), result.size.join("x"), formatDuration(process.uptime())];
  printSummary({ output, frames: result.frames.length, traced: result.frames.length }, summary, flags);
}
