// ffmpeg's filters for this take longer than x264 does. Here, only the blocks that have changed are converted.
import type { PictureSpec } from "./video-spec.js";

const BLOCK = 8;
/** Levels are worked out with this many bits after the point. */
const POINT = 16;
const HALF = 1 << (POINT - 1);
const weights = (range: number, shares: number[]): number[] =>
  shares.map((share) => Math.round((share * range * 2 ** POINT) / 255));
// BT.709 in its limited range. Colour is summed over four pixels.
const [RED, BLUE] = [0.2126, 0.0722];
const [YR, YG, YB] = weights(219, [RED, 1 - RED - BLUE, BLUE]);
const [UR, UB] = weights(112 / 4, [-RED / (1 - BLUE), 1]);
const [VR, VB] = weights(112 / 4, [1, -BLUE / (1 - RED)]);
const [BLACK, GREY] = [16 << POINT, 128 << POINT];

/** Bayer's matrix. Video has fewer levels than the frames do, and a dither that stands still costs few bits. */
const DITHER = Int32Array.from({ length: BLOCK * BLOCK }, (_, at) => {
  const [x, y] = [at % BLOCK, Math.floor(at / BLOCK)];
  let rank = 0;
  for (let bit = 0; bit < 3; bit++) rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
  return ((rank + 0.5) / 64) * 2 ** POINT;
});
/** A block that is no gradient is rounded, so that one colour stays flat, right up to the letters on it. */
const ROUND = new Int32Array(BLOCK * BLOCK).fill(HALF);

/** Levels of luma. A block whose pixels differ by more holds an edge, beside which no band would be seen. */
const EDGE = 24;

/** The other kinds of video keep alpha or ten bits, and ffmpeg converts those. */
export const takesYuv420 = ({ format, alpha }: PictureSpec): boolean =>
  format === "mp4" || (format === "webm" && !alpha);

/** Turns sRGB frames into ffmpeg's `yuv420p`. The result for a frame does not depend on the frames before it. */
export class Yuv420Converter {
  private readonly width: number;
  private readonly height: number;
  private readonly planes: Uint8Array;
  private readonly hasAlpha: boolean;
  private last?: { given: Uint8Array; pixels: Uint8Array; words: Int32Array };

  constructor({ size: [width, height], alpha }: PictureSpec) {
    [this.width, this.height, this.hasAlpha] = [width, height, alpha];
    this.planes = new Uint8Array(width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2));
  }

  /** The result is overwritten by the next call. */
  convert(given: Uint8Array): Uint8Array {
    const { width, height, last } = this;
    if (given === last?.given) return this.planes;
    const opaque = this.hasAlpha ? overBlack(given) : given;
    const pixels = opaque.byteOffset % 4 === 0 ? opaque : new Uint8Array(opaque);
    const words = new Int32Array(pixels.buffer, pixels.byteOffset, width * height);
    for (let top = 0; top < height; top += BLOCK) {
      const bottom = Math.min(height, top + BLOCK);
      const band = (all: Uint8Array): Uint8Array => all.subarray(4 * width * top, 4 * width * bottom);
      if (last && Buffer.compare(band(pixels), band(last.pixels)) === 0) continue;
      for (let left = 0; left < width; left += BLOCK) {
        const right = Math.min(width, left + BLOCK);
        if (last && this.isUnchanged(words, last.words, left, right, top, bottom)) continue;
        this.convertBlock(words, left, right, top, bottom);
      }
    }
    this.last = { given, pixels, words };
    return this.planes;
  }

  private isUnchanged(
    now: Int32Array,
    last: Int32Array,
    left: number,
    right: number,
    top: number,
    bottom: number,
  ): boolean {
    for (let row = top * this.width; row < bottom * this.width; row += this.width) {
      for (let at = row + left; at < row + right; at++) if (now[at] !== last[at]) return false;
    }
    return true;
  }

  private isGradient(words: Int32Array, left: number, right: number, top: number, bottom: number): boolean {
    const color = words[top * this.width + left];
    let differs = false;
    for (let row = top * this.width; row < bottom * this.width; row += this.width) {
      for (let at = row + left; at < row + right; at++) {
        if (words[at] === color) continue;
        if (Math.abs(luma(words[at], HALF) - luma(color, HALF)) > EDGE) return false;
        differs = true;
      }
    }
    return differs;
  }

  private convertBlock(words: Int32Array, left: number, right: number, top: number, bottom: number): void {
    const { width, height, planes } = this;
    const dither = this.isGradient(words, left, right, top, bottom) ? DITHER : ROUND;
    const colorWidth = (width + 1) >> 1;
    const colorSize = colorWidth * ((height + 1) >> 1);
    for (let y = top; y < bottom; y += 2) {
      // At an odd edge, the last row or column counts twice.
      const down = y + 1 < bottom ? width : 0;
      for (let x = left; x < right; x += 2) {
        const across = x + 1 < right ? 1 : 0;
        const at = y * width + x;
        const cell = (y - top) * BLOCK + x - left;
        const a = words[at];
        const b = words[at + across];
        const c = words[at + down];
        const d = words[at + down + across];
        planes[at + down + across] = luma(d, dither[cell + BLOCK + 1]);
        planes[at + down] = luma(c, dither[cell + BLOCK]);
        planes[at + across] = luma(b, dither[cell + 1]);
        planes[at] = luma(a, dither[cell]);
        const redAndBlue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
        const green = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8;
        const red = (redAndBlue & 0xffff) - green;
        const blue = (redAndBlue >> 16) - green;
        const colorAt = width * height + (y >> 1) * colorWidth + (x >> 1);
        const offset = GREY + dither[((y >> 1) % BLOCK) * BLOCK + ((x >> 1) % BLOCK)];
        planes[colorAt] = (UR * red + UB * blue + offset) >> POINT;
        planes[colorAt + colorSize] = (VR * red + VB * blue + offset) >> POINT;
      }
    }
  }
}

const luma = (pixel: number, dither: number): number =>
  (YR * (pixel & 0xff) + YG * ((pixel >> 8) & 0xff) + YB * ((pixel >> 16) & 0xff) + BLACK + dither) >> POINT;

let dimmed: Uint8Array | undefined;

/** In linear light, as a black background would have been rendered. */
function overBlack(pixels: Uint8Array): Uint8Array {
  dimmed ??= Uint8Array.from({ length: 256 * 256 }, (_, index) => {
    const [alpha, value] = [(index >> 8) / 255, (index & 0xff) / 255];
    const light = alpha * (value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    return Math.round(255 * (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));
  });
  const laid = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at += 4) {
    const row = pixels[at + 3] << 8;
    for (let channel = at; channel < at + 3; channel++) laid[channel] = dimmed[row | pixels[channel]];
  }
  return laid;
}
