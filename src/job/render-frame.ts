import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { recyclingMemory } from "../render/kernel-memory.js";
import { Renderer } from "../render/renderer.js";
import type { FrameOptions } from "../render/scene-renderer.js";
import type { RendererOptions } from "../render/shared-engine.js";
import type { Picture } from "../scene/picture.js";
import { checkRange } from "./frame-range.js";

export interface RenderFrameOptions extends FrameOptions, Pick<RendererOptions, "threads" | "accel"> {
  /** Counted from 0, which is the default. */
  frame?: number;
}

/** Renders one frame to pixels. For many frames, keep a `Renderer` instead. */
export async function renderFrame(scene: Scene, options: RenderFrameOptions = {}): Promise<Picture> {
  const { frame = 0, threads, accel, signal, linear } = options;
  signal?.throwIfAborted();
  checkRange([frame, frame], resolveSettings(scene));
  return recyclingMemory(async () => {
    const renderer = await Renderer.create(scene, { threads, accel });
    try {
      return await renderer.frame(frame, { signal, linear });
    } finally {
      await renderer.close();
    }
  });
}
