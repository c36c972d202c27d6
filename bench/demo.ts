// How the demo, at its own settings, scales with threads and pixels, and how much of its work only the main thread can do.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { performance } from "node:perf_hooks";
import { fileURLToPath } from "node:url";
import { loadScript, renderClip } from "../dist/index.js";
import { timeKeyray } from "./support/command-line.js";
import { printTable } from "./support/report.js";

const DEMO = fileURLToPath(new URL("../examples/title.yaml", import.meta.url));

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  const seconds = (...flags: string[]): Promise<number> =>
    timeKeyray(["render", DEMO, "-o", "demo.mp4", ...flags], folder);
  try {
    const two = await seconds("--threads", "2");
    const one = await seconds("--threads", "1");
    const small = await seconds("--threads", "2", "--size", "320x180");
    printTable(
      ["The demo", "Result"],
      [
        ["Seconds on two threads", two],
        ["Speed on two threads ÷ one", one / two],
        ["Time at 960×540 ÷ at 320×180", two / small],
        ["The main thread's share of the CPU time, %", 100 * (await mainThreadShare(folder))],
      ],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** With one thread for rays, so that the main one never waits for a core. Loading the script is part of it. */
async function mainThreadShare(folder: string): Promise<number> {
  const [loop, cpu] = [performance.eventLoopUtilization(), process.cpuUsage()];
  await renderClip(await loadScript(DEMO), join(folder, "share.mp4"), { threads: 1, frames: [24, 39] });
  const { user, system } = process.cpuUsage(cpu);
  return performance.eventLoopUtilization(loop).active / ((user + system) / 1000);
}
