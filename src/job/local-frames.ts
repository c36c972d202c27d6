import { trackingMemory } from "../render/kernel-memory.js";
import { Renderer, type RendererOptions } from "../render/renderer.js";
import type { Picture } from "../scene/picture.js";
import { encodeImage, hasAlpha } from "../video/still.js";
import type { FrameRequest, FrameSource } from "./frame-source.js";

const NO_LIGHT =
  "No light reaches the view, so the picture is black. Ready and default lights stand outside the scene: put a light inside a closed room, or give a dark scene `lighting: studio`.";

/** A picture that is wholly clear shows nothing for light to reach. */
function isBlack({ pixels }: Picture): boolean {
  return pixels.every((byte, i) => i % 4 === 3 || byte <= 1) && pixels.some((byte, i) => i % 4 === 3 && byte > 0);
}

export async function* localFrames(
  request: FrameRequest,
  options: RendererOptions,
  warn?: (message: string) => void,
): FrameSource {
  const { scene, frames, format, signal } = request;
  const { started, recycle } = trackingMemory(() => Renderer.create(scene, options));
  const renderer = await started;
  let isFinished = false;
  let isDark = true;
  try {
    for await (const picture of renderer.frames(frames, { signal, linear: format === "exr" })) {
      isDark &&= isBlack(picture);
      yield { frame: picture.frame, image: await encodeImage(picture, format, hasAlpha(scene.settings)) };
    }
    isFinished = true;
    if (isDark) warn?.(NO_LIGHT);
    return options.stats ? renderer.stats() : undefined;
  } finally {
    await renderer.close();
    if (isFinished) recycle();
  }
}
