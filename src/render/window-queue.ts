import { frameShutterOf } from "./stage/frame-description.js";
import type { SceneDescription } from "./stage/scene-description.js";
import type { StagedScene } from "./stage/staged-scene.js";
import { Window } from "./stage/window.js";

export const MAX_WINDOW_FRAMES = 8;
/** Deforming meshes take much memory for each frame, so their windows are kept short. */
const MAX_BYTES = 16 * 2 ** 20;
/** About what a particle takes in one frame. They may all be born at once, so the last window says nothing of the next. */
const PARTICLE_BYTES = 500;

/** The most frames that a window may have, for the sake of the scene's particles. */
const framesAffordedBy = ({ copyCount }: SceneDescription): number =>
  Math.max(1, Math.floor(MAX_BYTES / (PARTICLE_BYTES * copyCount)));

/** Makes the windows for a run of frames, one at a time, so that memory does not grow with the run. */
export class WindowQueue {
  private current?: { window: Window; first: number; count: number };
  /** The first window is one frame, so that the threads can start at once. */
  private nextCount = 1;

  constructor(private readonly onWindow?: (window: Window) => void) {}

  /** The window that holds a frame, and its place there. The frames from it to `last` are likely to be wanted next. */
  windowFor(frame: number, last: number, scene: StagedScene): { window: Window; index: number } {
    let { current } = this;
    if (current?.window.scene !== scene || frame < current.first || frame >= current.first + current.count) {
      if (current?.window.scene !== scene || frame !== current.first + current.count) this.release();
      const count = Math.min(this.nextCount, last - frame + 1, framesAffordedBy(scene.description));
      const shutters = Array.from({ length: count }, (_, i) => frameShutterOf(frame + i, scene.description.settings));
      const window = Window.create(scene, shutters, { previous: this.current?.window });
      this.release();
      const affordable = Math.floor((MAX_BYTES * count) / window.arena.bytes);
      this.nextCount = Math.max(1, Math.min(MAX_WINDOW_FRAMES, 2 * this.nextCount, affordable));
      current = { window, first: frame, count };
      this.current = current;
      this.onWindow?.(window);
    }
    return { window: current.window, index: frame - current.first };
  }

  release(): void {
    this.current?.window.arena.release();
    this.current = undefined;
  }
}
