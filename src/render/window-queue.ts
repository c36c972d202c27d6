import type { StagedScene } from "./stage/staged-scene.js";
import { frameShutterOf, Window } from "./stage/window.js";

const MAX_FRAMES = 8;
/** Deforming meshes take much memory for each frame, so their windows are kept short. */
const MAX_BYTES = 16 * 2 ** 20;

/** Makes the windows for a list of frames, one at a time, so that memory does not grow with the list. */
export class WindowQueue {
  private current?: { window: Window; first: number; count: number };
  /** The first window is one frame, so that the threads can start at once. */
  private nextCount = 1;

  constructor(
    private readonly frames: readonly number[],
    private readonly onWindow: (window: Window) => void,
  ) {}

  /** The window that holds the list's frame at `position`, and its place there. Positions must rise. */
  windowFor(position: number, scene: StagedScene): { window: Window; index: number } {
    let { current } = this;
    if (!current || current.window.scene !== scene || position >= current.first + current.count) {
      this.release();
      const wanted = this.frames.slice(position, position + this.nextCount);
      const gap = wanted.findIndex((frame, i) => frame !== wanted[0] + i);
      const run = gap < 0 ? wanted : wanted.slice(0, gap);
      const window = Window.create(
        scene,
        run.map((frame) => frameShutterOf(frame, scene.settings)),
      );
      const affordable = Math.floor((MAX_BYTES * run.length) / window.arena.bytes);
      this.nextCount = Math.max(1, Math.min(MAX_FRAMES, 2 * this.nextCount, affordable));
      current = { window, first: position, count: run.length };
      this.current = current;
      this.onWindow(window);
    }
    return { window: current.window, index: position - current.first };
  }

  release(): void {
    this.current?.window.arena.release();
    this.current = undefined;
  }
}
