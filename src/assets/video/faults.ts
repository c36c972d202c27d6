import type { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { fileError } from "../reading.js";

export const damaged = (file: string, reason: string): InputError =>
  fileError(file, `the video is cut off or damaged (${reason.slice(0, 200)})`);

export function checkFrameSize(file: string, width: number, height: number): void {
  if (!(width > 0 && height > 0)) throw damaged(file, "its frames have no size");
  if (Math.max(width, height) <= LIMITS.videoSide) return;
  const limit = `the limit of ${formatCount(LIMITS.videoSide)} pixels on a side`;
  throw fileError(file, `a video of ${width}x${height} passes ${limit}. Scale it down`);
}
