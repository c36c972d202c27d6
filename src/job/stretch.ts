import type { Picture } from "../scene/picture.js";
import type { ScenePictures } from "./scene-pictures.js";

/** Consecutive frames of an output that show the same scenes. */
export interface Stretch {
  frames: readonly number[];
  /** `start` is the frame of the output at which a scene's own clock is 0. */
  scenes: readonly { pictures: ScenePictures; start: number }[];
  /** Whether none of its scenes has a node to trace. */
  isFlat: boolean;
  /** Names a frame's finished pixels: its pictures, what is drawn over them, and any transition. */
  fingerprint(frame: number): string;
  /** Finishes a frame, given a picture of each scene. Frames that are equal in a row share their `pixels`. */
  finish(frame: number, pictures: readonly Picture[]): Promise<Picture>;
}
