import { trackingMemory } from "../render/kernel-memory.js";
import { Renderer, type RendererOptions } from "../render/renderer.js";
import { encodeImage, hasAlpha } from "../video/still.js";
import type { FrameRequest, FrameSource } from "./frame-source.js";

export async function* localFrames(request: FrameRequest, options: RendererOptions): FrameSource {
  const { scene, frames, format, signal } = request;
  const { started, recycle } = trackingMemory(() => Renderer.create(scene, options));
  const renderer = await started;
  let isFinished = false;
  try {
    for await (const picture of renderer.frames(frames, { signal, linear: format === "exr" })) {
      yield { frame: picture.frame, image: await encodeImage(picture, format, hasAlpha(scene.settings)) };
    }
    isFinished = true;
    return options.stats ? renderer.stats() : undefined;
  } finally {
    await renderer.close();
    if (isFinished) recycle();
  }
}
