import type { Forecast, Progress } from "../job/progress.js";

const LINES_IN_A_RENDER = 20;
const MAX_SILENCE_MS = 30_000;

export interface ProgressDisplay {
  update(progress: Progress, forecast?: Forecast): void;
  /** Prints a line without tearing the bar. */
  say(line: string): void;
  stop(): void;
}

/** A bar on a terminal, and a plain line now and then anywhere else. */
export async function progressDisplay(
  stream: NodeJS.WriteStream,
  terminal = process.env.TERM,
): Promise<ProgressDisplay> {
  const display = stream.isTTY && terminal !== "dumb" ? await bar(stream) : plainLines(stream);
  let started: number | undefined;
  return {
    ...display,
    update(progress: Progress, forecast?: Forecast): void {
      if (started === undefined && progress.reused > 0) {
        display.say(`Resuming: ${progress.reused} of ${progress.total} frames are already done.`);
      }
      started ??= performance.now();
      display.show(progress, describeProgress(progress, (performance.now() - started) / 1000, forecast));
    },
  };
}

/** Prints a render's last line. */
export function printSummary(
  result: { output: string; frames: number; traced: number },
  parts: readonly string[],
  { json, quiet }: { json?: boolean; quiet?: boolean },
  started = 0,
): void {
  if (json) console.log(JSON.stringify({ ...result, seconds: Number((process.uptime() - started).toFixed(2)) }));
  else if (!quiet) console.log(`${result.output}: ${parts.join(", ")}`);
}

export const printWarning = (message: string): void => console.error(`warning: ${message}`);

/** With no forecast, every frame is taken to cost the same. */
export function describeProgress({ done, total, reused }: Progress, seconds: number, forecast?: Forecast): string {
  const count = `${done}/${total} frames (${Math.floor((100 * done) / total)}%)`;
  if (done === reused || done === total) return count;
  return `${count}, ${formatDuration(forecast?.secondsLeft ?? (seconds / (done - reused)) * (total - done))} left`;
}

export function formatDuration(seconds: number): string {
  const [whole, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  if (whole < 10) return `${seconds.toFixed(1)} s`;
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

interface ProgressWriter extends Omit<ProgressDisplay, "update"> {
  show(progress: Progress, text: string): void;
}

async function bar(stream: NodeJS.WriteStream): Promise<ProgressWriter> {
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  // Left to wrap, because the library's other way switches a terminal mode that a killed render could not restore.
  const options = { stream, format: "{bar} {text}", barsize: 30, linewrap: true, clearOnComplete: true };
  const meter = new SingleBar({ ...options, forceRedraw: true, gracefulExit: false }, Presets.shades_classic);
  let redraw = (): void => {};
  return {
    show({ done, total }: Progress, text: string): void {
      redraw = () => meter.start(total, done, { text });
      if (meter.isActive) meter.update(done, { text });
      else redraw();
    },
    // A bar that stops goes back to the row where it started, and wipes it. So each line needs a new bar below it.
    say(line: string): void {
      const wasShown = meter.isActive;
      meter.stop();
      stream.write(`${line}\n`);
      if (wasShown) redraw();
    },
    stop: () => meter.stop(),
  };
}

function plainLines(stream: NodeJS.WriteStream): ProgressWriter {
  let last = { step: 0, time: performance.now() };
  return {
    show({ done, total, reused }: Progress, text: string): void {
      const now = { step: Math.floor((LINES_IN_A_RENDER * done) / total), time: performance.now() };
      if (done === reused || (now.step === last.step && now.time - last.time < MAX_SILENCE_MS)) return;
      stream.write(`${text}\n`);
      last = now;
    },
    say: (line) => stream.write(`${line}\n`),
    stop: () => {},
  };
}

export function formatSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}
