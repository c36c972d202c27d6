// Runs of ffmpeg that are waited for, since a frame's fingerprint and its texels are asked for by code that cannot wait.
import { spawnSync } from "node:child_process";
import { words } from "../../media/arguments.js";
import { FfmpegError } from "../../media/ffmpeg-process.js";

export interface Run {
  output: Buffer;
  log: string;
  /** Its first error, if it had one. ffmpeg decodes what it can of a damaged file, and may still succeed. */
  complaint?: string;
}

export const LOGGED = words("-hide_banner -nostdin -nostats -loglevel level+info");

export function runFfmpeg(ffmpeg: string, args: readonly string[]): Run {
  const run = spawnSync(ffmpeg, [...LOGGED, ...args], { maxBuffer: 2 ** 30, windowsHide: true });
  const log = String(run.stderr ?? "");
  // At Ctrl-C, ffmpeg exits with 255.
  if (run.error || run.signal || run.status === 255) {
    throw new FfmpegError(`ffmpeg (${ffmpeg}) was stopped as it read a video`, run.error?.message ?? "", true);
  }
  const [, error] = log.match(/^(?:\[[^\]]* @ \w+\] )*\[(?:error|fatal|panic)\] (?:file:\S+: )?(.*?)\.?\s*$/m) ?? [];
  const complaint = error ?? (run.status === 0 ? undefined : `ffmpeg failed with status ${run.status}`);
  return { output: run.stdout, log, complaint };
}

/** Reads what the framecrc and framehash formats print: a header, and a line of fields for each frame. */
export function readFrameList(output: Buffer): { header(name: string): number[]; rows: string[][] } {
  const lines = output.toString("latin1").split(/\r?\n/);
  return {
    header: (name) => (lines.find((line) => line.startsWith(`#${name} 0: `))?.match(/\d+/g) ?? []).slice(1).map(Number),
    rows: lines.filter((line) => line.startsWith("0,")).map((line) => line.split(/, */)),
  };
}
