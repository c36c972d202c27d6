// ffmpeg's filters from sRGB frames with straight alpha to a video's pixels. They must work from ffmpeg 4.1 on.
import type { PictureSpec } from "./video-spec.js";
import { takesYuv420 } from "./yuv420.js";

// Tags alone would leave ffmpeg converting by BT.601. Recent versions take their tags from the frames.
const TO_BT709 = "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int";
const TAG_FRAMES = "setparams=color_primaries=bt709:color_trc=iec61966-2-1:colorspace=bt709";

const WIDE = "format=gbrap16le,setparams=range=pc";

/** Clear pixels take the colour of what is near, since halving the colour's resolution mixes theirs into it. */
const FILL_CLEAR_PIXELS = [
  "format=rgba,split=3[near][own][alpha]",
  `[near]${WIDE},premultiply=inplace=1,avgblur=4,unpremultiply=inplace=1,format=rgb24[fill]`,
  "[own]lutrgb=a='255*gt(val,0)'[top]",
  "[alpha]alphaextract[mask]",
  "[fill][top]overlay=format=rgb,format=rgba[filled]",
  "[filled][mask]alphamerge",
].join(";");

export function colorFilters(spec: PictureSpec): string {
  if (takesYuv420(spec)) return `${TAG_FRAMES}:range=tv`;
  if (spec.format === "webm") return [FILL_CLEAR_PIXELS, TO_BT709, "format=yuva420p", TAG_FRAMES].join();
  return [TO_BT709, `format=${spec.alpha ? "yuva444p10le" : "yuv444p10le"}`, TAG_FRAMES].join();
}
