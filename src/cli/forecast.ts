// Tells the user, early in a long render, what it will take.
import { statfsSync } from "node:fs";
import { dirname } from "node:path";
import type { Forecast } from "../job/progress.js";
import { formatDuration, formatSize } from "./progress.js";

/** A shorter render is over before the news is of use. */
const LONG_SECONDS = 60;
/** The first pictures are slower than the rest. It waits for this many, unless they take longer than `PATIENCE_SECONDS`. */
const SURE_PICTURES = 4;
const PATIENCE_SECONDS = 30;

/** Gives a function to call with each forecast. It speaks once. */
export function forecaster(output: string, say: (line: string) => void): (forecast: Forecast) => void {
  let hasSpoken = false;
  return (forecast) => {
    if (hasSpoken || forecast.traced === 0 || forecast.secondsLeft < LONG_SECONDS) return;
    if (forecast.traced < SURE_PICTURES && process.uptime() < PATIENCE_SECONDS) return;
    hasSpoken = true;
    const { secondsLeft, bytes } = forecast;
    say(
      `This will take about ${formatDuration(secondsLeft)}, and needs about ${formatSize(bytes)} of disk beside the output.`,
    );
    const free = freeBytes(dirname(output));
    if (free < bytes) say(`warning: The disk of ${output} has only ${formatSize(free)} free.`);
  };
}

function freeBytes(folder: string): number {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}
