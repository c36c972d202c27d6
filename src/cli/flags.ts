// Flags that several commands share. This loads on every start, so it imports nothing heavy.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { FrameRange } from "../job/frame-range.js";

/** Flags that change the scene. `loadScene` applies them. */
export interface SceneFlags {
  set?: string[];
  clip?: string;
  scene?: string;
  size?: [width: number, height: number];
  samples?: number;
  seed?: number;
  draft?: boolean;
  denoise?: boolean;
}

export interface CacheFlags {
  /** A folder, or false for `--no-cache`. */
  cache?: string | false;
}

const MAX_THREADS = 256;
const NAMED_SIZES = new Map([
  ["720p", "1280x720"],
  ["1080p", "1920x1080"],
  ["4k", "3840x2160"],
]);

export function setOption(): Option {
  return new Option(
    "--set <path=value>",
    "change a field of the script, as in render.bounces=5 (repeatable)",
  ).argParser((change, earlier: string[] = []) => [...earlier, change]);
}

export function clipOption(): Option {
  return new Option("--clip <name>", "the animation of a model to play: a name, an index, all or none");
}

export function sceneOption(): Option {
  return new Option("--scene <name>", "one scene of a film, alone, with frames from 0");
}

export function denoiseOption(): Option {
  return new Option("--no-denoise", "give the raw samples");
}

export function threadsOption(): Option {
  return new Option("--threads <n>", "threads to trace on (default: one for each core)").argParser(
    wholeNumber(1, MAX_THREADS),
  );
}

export function cacheOption(): Option {
  return new Option(
    "--cache <dir>",
    "the cache's folder (default: KEYRAY_CACHE, or keyray in the system's cache folder)",
  );
}

/** Declares all of `CacheFlags`. */
export function withCacheFlags(command: Command): Command {
  return command
    .addOption(cacheOption())
    .option("--no-cache", "take nothing from earlier finished renders, and leave nothing");
}

/** Declares all of `SceneFlags`. */
export function withSceneFlags(command: Command): Command {
  return command
    .option("--size <WxH>", "the picture's size, such as 1280x720, or 720p, 1080p, 4k", parseSize)
    .option("--samples <n>", "samples for each pixel (default: 4, or 128 with --no-denoise)", wholeNumber(1))
    .option("--seed <n>", "chooses the pattern of the noise", wholeNumber(0))
    .option("--draft", "a quick look: 2 samples, one bounce, each frame denoised alone")
    .addOption(denoiseOption())
    .addOption(setOption())
    .addOption(clipOption())
    .addOption(sceneOption());
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text.trim()) && Number(text) >= min && Number(text) <= max) return Number(text);
    const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

export function parseSize(text: string): [width: number, height: number] {
  const [, width, height] = (NAMED_SIZES.get(text.toLowerCase()) ?? text).match(/^\s*(\d+)\s*[x×]\s*(\d+)\s*$/i) ?? [];
  if (Number(width) > 0 && Number(height) > 0) return [Number(width), Number(height)];
  throw new InvalidArgumentError("Write it as 1280x720, or as 720p, 1080p or 4k.");
}

export function parseFrames(text: string): FrameRange {
  const [, first, last = first] = text.match(/^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/) ?? [];
  if (first === undefined) throw new InvalidArgumentError("Write the first frame and the last, as in 24-47.");
  return [Number(first), Number(last)];
}
