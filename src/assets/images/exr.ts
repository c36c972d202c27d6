import { runInNewContext } from "node:vm";
import { srgbFromLinear } from "../../math/srgb.js";
import type { Image, RadianceImage } from "../../scene/material.js";
import { setLinearVersion } from "../../scene/texels.js";
import { clamp, MAX_RADIANCE } from "../ranges.js";
import { fileError, messageOf } from "../reading.js";
import { decodeDwa } from "./exr-dwa.js";
import { checkedExr, type ExrLayout } from "./exr-header.js";
import { checkFloatImageSize } from "./size.js";
import { spilled } from "./spill.js";

/**
 * Decoding may take this much CPU time, which is many times what a sound file takes, whatever its tiles and channels.
 */
const CPU_LIMIT_MS = { base: 2000, perTexel: 0.01, perByte: 0.02 };

interface DecodedExr {
  width: number;
  height: number;
  /** Premultiplied linear RGBA, bottom row first. */
  data: Float32Array;
}

export async function decodeExrPanorama(bytes: Uint8Array, file: string): Promise<RadianceImage> {
  const exr = await decodeExr(bytes, file);
  const { width, height } = exr;
  const data = new Float32Array(3 * width * height);
  forEachTexel(exr, (from, to) => {
    for (let i = 0; i < 3; i++) data[3 * to + i] = clamp(exr.data[4 * from + i] || 0, 0, MAX_RADIANCE);
  });
  return { width, height, data };
}

/** The file is linear whatever it is used for. So a colour map gets sRGB codes, and any other map linear ones. */
export async function decodeExrImage(bytes: Uint8Array, file: string): Promise<Image> {
  const exr = await decodeExr(bytes, file);
  const { width, height, data } = exr;
  const [srgb, linear] = [new Uint8Array(data.length), new Uint8Array(data.length)];
  const srgbCodes = Uint8Array.from({ length: 65_536 }, (_, step) => Math.round(255 * srgbFromLinear(step / 65_535)));
  forEachTexel(exr, (from, to) => {
    const alpha = clamp(data[4 * from + 3] || 0);
    for (let i = 0; i < 3; i++) {
      const value = clamp(data[4 * from + i] / (alpha || 1) || 0);
      srgb[4 * to + i] = srgbCodes[Math.round(65_535 * value)];
      linear[4 * to + i] = Math.round(255 * value);
    }
    srgb[4 * to + 3] = linear[4 * to + 3] = Math.round(255 * alpha);
  });
  const image = await spilled({ width, height, data: srgb });
  setLinearVersion(image, await spilled({ width, height, data: linear }));
  return image;
}

/** Calls `visit` with each texel's index in the decoder's order, and in ours. */
function forEachTexel({ width, height }: DecodedExr, visit: (from: number, to: number) => void): void {
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) visit((height - 1 - y) * width + x, y * width + x);
}

async function decodeExr(bytes: Uint8Array, file: string): Promise<DecodedExr> {
  const layout = checkedExr(bytes, file, (width, height) => checkFloatImageSize(width, height, file));
  try {
    return displayed(layout, layout.isDwa ? decodeDwa(layout) : await decodeByThree(layout));
  } catch (error) {
    throw fileError(file, `the image is damaged (${messageOf(error).replace(/^THREE\.EXRLoader: /, "")})`);
  }
}

async function decodeByThree({ buffer, width, height, channels, colors }: ExrLayout): Promise<Float32Array> {
  const { EXRLoader, FloatType } = await import("./three-exr.js");
  const { base, perByte, perTexel } = CPU_LIMIT_MS;
  const limitMs = base + perByte * buffer.byteLength + perTexel * width * height;
  const decode = (): Float32Array =>
    withinCpuTime(limitMs, () => new EXRLoader().setDataType(FloatType).parse(buffer).data as Float32Array);
  const data = decode();
  if (colors.join("") !== "YYYA") return data;
  // The decoder leaves out a grey image's alpha, so it reads the file again with the two names swapped.
  for (const { name, record } of channels) {
    if (colors.includes(name)) Buffer.from(buffer).write(name === "A" ? "Y" : "A", record.byteOffset - 2);
  }
  const alpha = decode();
  for (let i = 0; i < data.length; i += 4) data[i + 3] = alpha[i];
  return data;
}

/** Places the data window in the display window. The rest is black, and clear if the image has alpha. */
function displayed({ width, height, display, colors }: ExrLayout, texels: Float32Array): DecodedExr {
  if (display.x === 0 && display.y === 0 && display.width === width && display.height === height) {
    return { width, height, data: texels };
  }
  const data = new Float32Array(4 * display.width * display.height);
  if (!colors.includes("A")) for (let i = 3; i < data.length; i += 4) data[i] = 1;
  const [left, right] = [Math.max(0, display.x), Math.min(width, display.x + display.width)];
  for (let y = Math.max(0, display.y); left < right && y < Math.min(height, display.y + display.height); y++) {
    const from = (height - 1 - y) * width;
    const to = (display.height - 1 - (y - display.y)) * display.width + left - display.x;
    data.set(texels.subarray(4 * (from + left), 4 * (from + right)), 4 * to);
  }
  return { width: display.width, height: display.height, data };
}

/** A damaged Huffman table can keep the decoder in a loop for ever. Time lost to a busy or sleeping machine is not counted. */
function withinCpuTime<Result>(limitMs: number, work: () => Result): Result {
  for (let timeout = Math.ceil(limitMs); ; timeout *= 2) {
    const before = process.cpuUsage();
    try {
      return runInNewContext("work()", { work }, { timeout });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      if (process.cpuUsage(before).user / 1000 > limitMs / 2) throw new Error("its decoding does not end");
    }
  }
}
