import type { AnimationManager } from "../anim/manager.js";
import type { RenderStats } from "../render/stats.js";
import type { Settings } from "../scene/settings.js";
import type { ImageFormat } from "../video/output.js";

/** The frames that still have to be rendered. */
export interface FrameRequest {
  scene: { manager: AnimationManager; settings: Settings };
  frames: readonly number[];
  format: ImageFormat;
  signal: AbortSignal;
}

export interface RenderedFrame {
  frame: number;
  /** An image file's bytes. */
  image: Uint8Array;
}

/** Yields each requested frame once, in any order. Returns what it counted, if anything. */
export type FrameSource = AsyncGenerator<RenderedFrame, RenderStats | undefined>;
