// How long the rest of a video takes after a render is killed at 70%, beside an unbroken run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startKeyray, stop, timeKeyray, waitForOutput, withFilm } from "./support/command-line.js";
import { printTable } from "./support/report.js";

const FRAMES = 60;

export async function run(): Promise<void> {
  await withFilm(FRAMES, async (folder) => {
    const whole = await timeKeyray(["render", "film.yaml", "-o", "unbroken.mp4"], folder);
    const killed = startKeyray(["render", "film.yaml"], folder);
    await waitForOutput(killed, (text) => text.includes("(70%)"));
    await stop(killed, "SIGKILL");
    const rest = await timeKeyray(["render", "film.yaml"], folder);
    const isSame = readFileSync(join(folder, "film.mp4")).equals(readFileSync(join(folder, "unbroken.mp4")));
    printTable(
      ["Frames", "Unbroken (s)", "Resumed at 70% (s)", "Share (target: under 0.5)", "Same MP4"],
      [[FRAMES, whole, rest, rest / whole, isSame ? "yes" : "NO"]],
    );
  });
}
