// ffmpeg's filters from sRGB frames with straight alpha to a video's pixels. They must work from ffmpeg 4.1 on.

// Tags alone would leave ffmpeg converting by BT.601. Recent versions take their tags from the frames.
const TO_BT709 = "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int";
const TAG_FRAMES = "setparams=color_primaries=bt709:color_trc=bt709:colorspace=bt709";

const inEachChannel = (formula: string): string => `lutrgb=r='${formula}':g='${formula}':b='${formula}'`;
const TO_LINEAR = inEachChannel("if(lt(val/maxval,0.04045),val/12.92,maxval*pow((val/maxval+0.055)/1.055,2.4))+0.5");
const TO_SRGB = inEachChannel("if(lt(val/maxval,0.0031308),val*12.92,maxval*(1.055*pow(val/maxval,1/2.4)-0.055))");
const WIDE = "format=gbrap16le,setparams=range=pc";

/** In linear light, as a black background would have been rendered. */
const OVER_BLACK = [WIDE, TO_LINEAR, "premultiply=inplace=1", TO_SRGB];

/** Clear pixels take the colour of what is near, since halving the colour's resolution mixes theirs into it. */
const FILL_CLEAR_PIXELS = [
  "format=rgba,split=3[near][own][alpha]",
  `[near]${WIDE},premultiply=inplace=1,avgblur=4,unpremultiply=inplace=1,format=rgb24[fill]`,
  "[own]lutrgb=a='255*gt(val,0)'[top]",
  "[alpha]alphaextract[mask]",
  "[fill][top]overlay=format=rgb,format=rgba[filled]",
  "[filled][mask]alphamerge",
].join(";");

const inEachPlane = (formula: string): string => `lutyuv=y='${formula}':u='${formula}':v='${formula}'`;

/**
 * Video has fewer levels than the frames do. From ten bits, `scale` dithers them in a pattern that stands still. Where
 * a plane is flat it is first rounded to eight, which leaves nothing to dither.
 */
const DITHER = [
  "format=yuv420p10le,split=3[flat][graded][slope]",
  `[flat]${inEachPlane("4*floor((val+2)/4)")}[rounded]`,
  `[slope]sobel=scale=1023,avgblur=4,${inEachPlane("1023*gt(val,0)")}[changes]`,
  "[rounded][graded][changes]maskedmerge,scale",
].join(";");

/** `pixels` is ffmpeg's name for the video's format, and `alpha` says whether the frames have it. */
export function colorFilters(pixels: string, alpha: boolean): string[] {
  const overBlack = alpha && !pixels.startsWith("yuva") ? OVER_BLACK : [];
  const fill = pixels === "yuva420p" ? [FILL_CLEAR_PIXELS] : [];
  const dither = pixels === "yuv420p" ? [DITHER] : [];
  return [...overBlack, ...fill, TO_BT709, ...dither, `format=${pixels}`, TAG_FRAMES];
}
