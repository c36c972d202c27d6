import type { Settings } from "../scene/settings.js";
import { MAX_GIF_FPS } from "./ffmpeg-arguments.js";
import type { Output } from "./output.js";
import { hasAlpha } from "./still.js";

/** The settings that this format can hold. It says what it changes and what the format will lose. */
export function fitFormat(
  given: Settings,
  { format }: Pick<Output, "format">,
  warn: (message: string) => void,
  { audio, sounds }: Pick<Settings, "audio" | "sounds"> = given,
): Settings {
  const losesPasses = format !== "exr" && !!given.passes?.length;
  if (losesPasses) warn("Only an .exr holds passes, so they are left out. A sequence of them is DIR/%04d.exr.");
  const settings = losesPasses ? { ...given, passes: [] } : given;
  if (format === "gif") {
    if (audio || sounds?.length) warn("A GIF has no sound, so the audio is left out.");
    if (settings.fps > MAX_GIF_FPS) warn(`A GIF plays at most ${MAX_GIF_FPS} frames a second, so some are dropped.`);
  }
  if (format !== "mp4") return settings;
  if (hasAlpha(settings)) warn("An MP4 has no transparency, so the background is black. Use .webm or .mov to keep it.");
  const [width, height] = settings.size;
  if (width % 2 === 0 && height % 2 === 0) return settings;
  const size = [width + (width % 2), height + (height % 2)] as const;
  warn(`An MP4 needs an even width and height, so ${width}x${height} becomes ${size.join("x")}.`);
  return { ...settings, size };
}
