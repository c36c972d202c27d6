// What the steps of loading a script hand to each other.
import type { AssetLibrary } from "../assets/index.js";
import type { FileSource } from "../base/files.js";
import type { SimulationStore } from "../physics/setup.js";
import type { SoundCheck } from "./build/settings.js";
import type { Computer } from "./compute/computer.js";
import type { LoadedScene, LoadOptions } from "./loaded-scene.js";
import type { Script } from "./read-script.js";
import type { Report } from "./report.js";

/** The options that only keyray itself gives. */
export interface Loading extends LoadOptions {
  /** Models and images come from here. Without it, nothing keeps them once their scene is let go. */
  assets?: AssetLibrary;
  /** With this, what unused parts name is read too, and the sound is decoded. */
  checkSound?: SoundCheck;
  /** Damage in a video is sought now, as under `checkSound`, and not when its frames are wanted. */
  decodesVideos?: boolean;
  /** Where bodies' simulations are kept between runs. */
  simulations?: SimulationStore;
  /** A film's other scenes are not read, so `scene` comes without `within`. */
  isAlone?: boolean;
  /** A film reads from here whatever its scenes do not all need. It is `files` by default. */
  otherFiles?: FileSource;
  /** Wraps each loading of a scene that is to be drawn, and gives it its files. */
  loadScene?(name: string, load: (files: FileSource) => Promise<LoadedScene>): Promise<LoadedScene>;
}

/** A script that has been read, and whose names are defined. */
export interface OpenScript {
  /** The script, last, after all that it includes. */
  scripts: readonly Script[];
  computer: Computer;
  report: Report;
  /** Whether it stands for a bare model. */
  isModel: boolean;
}

export type Build = (script: OpenScript, options: Loading) => Promise<LoadedScene>;
