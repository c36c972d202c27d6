// A picture as the cache keeps it and a farm sends it, with nothing lost. Its first line is JSON, which gives the size and
// the length of each plane. The planes follow, each deflated on its own.
import { promisify } from "node:util";
import { constants, deflateRaw, inflateRaw } from "node:zlib";
import type { Pass, Picture } from "../scene/picture.js";

type PlaneName = "pixels" | "linear" | Pass;

interface Header {
  width: number;
  height: number;
  /** `words` is how many 32-bit words a pixel has. */
  planes: { name: PlaneName; words: number; bytes: number }[];
}

/** Sampling noise leaves few long repeats to search for, so run lengths pack about as well, and far sooner. */
const DEFLATING = { strategy: constants.Z_RLE, chunkSize: 1 << 18 };
const HIGH_BITS = 0x80808080 | 0;

/** The planes are compressed off the main thread. */
export async function packPicture({ width, height, pixels, linear, passes }: Picture): Promise<Uint8Array> {
  const planes = Object.entries({ pixels, ...(linear && { linear }), ...passes }).map(async ([name, values]) => {
    const own = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
    const words = own.length / (width * height);
    return { name: name as PlaneName, words, packed: await promisify(deflateRaw)(differences(own, words), DEFLATING) };
  });
  const packed = await Promise.all(planes);
  const header: Header = {
    ...{ width, height },
    planes: packed.map(({ name, words, packed: { length } }) => ({ name, words, bytes: length })),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...packed.map((plane) => plane.packed)]);
}

export async function unpackPicture(bytes: Uint8Array, frame: number): Promise<Picture> {
  let at = bytes.indexOf(0x0a) + 1;
  const { width, height, planes }: Header = JSON.parse(Buffer.from(bytes.subarray(0, at)).toString());
  const picture: Picture = { frame, width, height, pixels: new Uint8Array() };
  for (const { name, words, bytes: length } of planes) {
    const size = 4 * words * width * height;
    const sizes = { chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK), maxOutputLength: size };
    const inflated = await promisify(inflateRaw)(bytes.subarray(at, at + length), sizes);
    if (inflated.length !== size) throw new Error(`The picture of frame ${frame} is cut off.`);
    const { buffer } = sums(new Int32Array(new Uint8Array(inflated).buffer), words);
    if (name === "pixels") picture.pixels = new Uint8Array(buffer);
    else if (name === "linear") picture.linear = new Float32Array(buffer);
    else picture.passes = { ...picture.passes, [name]: new Float32Array(buffer) };
    at += length;
  }
  return picture;
}

/** Takes from each byte the same byte of the pixel before, as PNG does, but four bytes at a time. */
function differences(values: Int32Array, words: number): Int32Array {
  const result = new Int32Array(values.length);
  result.set(values.subarray(0, words));
  for (let i = words; i < values.length; i++) {
    const own = values[i];
    const before = values[i - words];
    result[i] = ((own | HIGH_BITS) - (before & ~HIGH_BITS)) ^ ((own ^ ~before) & HIGH_BITS);
  }
  return result;
}

/** Undoes `differences`, in place. */
function sums(values: Int32Array, words: number): Int32Array {
  for (let i = words; i < values.length; i++) {
    const own = values[i];
    const before = values[i - words];
    values[i] = ((own & ~HIGH_BITS) + (before & ~HIGH_BITS)) ^ ((own ^ before) & HIGH_BITS);
  }
  return values;
}
