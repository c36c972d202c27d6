import { type Address, filling } from "../base/arena.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import type { Engine } from "./engine.js";
import type { RenderArena } from "./kernel-exports.js";
import type { Window } from "./stage/window.js";

export interface FrameOrder {
  frame: number;
  /** Its place in the window. */
  index: number;
  settings: Settings;
  linear: boolean;
}

/** One frame, handed to the threads. Its memory is freed when they are done with it. */
export class FrameJob {
  readonly picture: Promise<Picture>;
  private address: Address = 0;

  static start(engine: Engine, window: Window, order: FrameOrder): FrameJob {
    const arena = window.arena.child();
    return filling(arena, () => new FrameJob(engine, arena, window.uploadFrame(arena, order.index), order));
  }

  private constructor(
    engine: Engine,
    private readonly arena: RenderArena,
    frameScene: Address,
    { frame, settings, linear }: FrameOrder,
  ) {
    const { exports } = arena;
    const [width, height] = settings.size;
    const channels = 4 * width * height;
    const bytes = arena.allocate(channels);
    const floats = linear ? arena.allocate(channels * Float32Array.BYTES_PER_ELEMENT) : 0;
    this.address = exports.newFrame(arena.address, frameScene, frame, width, height, bytes, floats);
    const { samples, noise, bounces, seed, filter, exposure, tonemap } = settings;
    exports.setSampling(this.address, samples, noise, bounces, seed, filter === "gaussian");
    exports.setToneMapping(this.address, 2 ** exposure, tonemap === "neutral");

    const collect = (): Picture => ({
      frame,
      width,
      height,
      pixels: arena.view(Uint8Array, bytes, channels).slice(),
      ...(linear && { linear: arena.view(Float32Array, floats, channels).slice() }),
    });
    this.picture = engine
      .run("renderNextTile", this.address)
      .then(collect)
      .finally(() => {
        this.address = 0;
        arena.release();
      });
    // Nobody waits for an abandoned frame.
    this.picture.catch(() => {});
  }

  /** The threads finish the tiles that they hold, and the picture is left incomplete. */
  abandon(): void {
    if (this.address) this.arena.exports.abandonFrame(this.address);
  }
}
