// Apart from the loader, so that the public types lead to none of the libraries that are bundled and not installed.
import type { AnimationManager } from "../anim/manager.js";
import type { Scene } from "../anim/scene-settings.js";
import type { Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import type { Settings } from "../scene/settings.js";
import type { Script } from "./script-type.js";

export interface LoadOptions {
  /** The script itself, as plain data. The file is then not read: it names the script, and its paths start there. */
  script?: Script;
  /** Changes to the script, each as `a.b.c=VALUE`. The value is YAML. */
  set?: readonly string[];
  /** The clip for a bare model, and for each of a script's animated models that names none. */
  clip?: string;
  /** One scene of a film, to load in the film's place. Its frames count from 0. */
  scene?: string;
  /** These are laid over the script's settings, and over those of each of a film's scenes. */
  settings?: Partial<Pick<Settings, "size" | "samples" | "noise" | "denoise" | "denoiseRadius" | "bounces" | "seed">>;
  /** A manager to add the script's nodes to, instead of a new one. */
  manager?: AnimationManager;
  /** A folder for the cache, which then keeps the simulation of the script's bodies. */
  cache?: string;
  /** The ffmpeg to try first, for a video or a voice. */
  ffmpeg?: string;
  /** Where the script, and every file that it names, is read from. The disk by default. */
  files?: FileSource;
}

export interface LoadedScene extends Scene {
  settings: Settings;
  /** What is doubtful but does not stop a render, such as a model's missing texture. */
  warnings: Problem[];
  /** The seconds of each of the script's cues, if it has any. */
  cues?: ReadonlyMap<string, number>;
}
