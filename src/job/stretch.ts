import type { Picture } from "../scene/picture.js";
import type { ScenePictures } from "./scene-pictures.js";

/** A scene that is seen in a stretch. */
export interface ShownScene {
  pictures: ScenePictures;
  /** The frame of the output at which the scene's own clock is 0. */
  start: number;
}

/** Consecutive frames of an output that show the same scenes. */
export interface Stretch {
  frames: readonly number[];
  scenes: readonly ShownScene[];
  /** Names a frame's finished pixels. */
  fingerprint(frame: number): string;
  /** Finishes a frame, given a picture of each scene. Frames that are equal in a row share their `pixels`. */
  finish(frame: number, pictures: readonly Picture[]): Promise<Picture>;
}
