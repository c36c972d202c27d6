// A single-part scan-line file, after "OpenEXR File Layout".
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import { PASS_CHANNELS, type Pass, type Picture } from "../scene/picture.js";

const MAGIC = 20_000_630;
const FILE_VERSION = 2;
const FLOAT_PIXELS = 2;
const ZIP = 3;
const ROWS_IN_ZIP_BLOCK = 16;
const INCREASING_Y = 0;

/** One of the numbers that `values` has for each pixel. */
interface Channel {
  name: string;
  values: Float32Array;
  offset: number;
  stride: number;
}

const interleaved = (names: readonly string[], values: Float32Array): Channel[] =>
  names.map((name, offset) => ({ name, values, offset, stride: names.length }));

/** Linear, premultiplied 32-bit floats, and the picture's passes. */
export async function encodeExr({ width, height, linear, passes = {} }: Picture, alpha: boolean): Promise<Uint8Array> {
  if (!linear) throw new Error("An EXR file needs a picture that was rendered with `linear`.");
  const channels = [
    ...interleaved([..."RGBA"], linear).slice(0, alpha ? 4 : 3),
    ...Object.entries(passes).flatMap(([pass, values]) => interleaved(PASS_CHANNELS[pass as Pass], values)),
  ].sort((a, b) => (a.name < b.name ? -1 : 1)); // The format wants them in the order of their bytes.
  const header = fileHeader(width, height, channels);
  const offsets = Buffer.alloc(8 * Math.ceil(height / ROWS_IN_ZIP_BLOCK));
  const blocks: Buffer[] = [];
  let position = header.length + offsets.length;
  for (let y = 0; y < height; y += ROWS_IN_ZIP_BLOCK) {
    const data = await zip(separateChannels(channels, width, y, Math.min(ROWS_IN_ZIP_BLOCK, height - y)));
    const block = Buffer.concat([integers(y, data.length), data]);
    offsets.writeBigUInt64LE(BigInt(position), 8 * blocks.length);
    blocks.push(block);
    position += block.length;
  }
  return Buffer.concat([header, offsets, ...blocks]);
}

function fileHeader(width: number, height: number, channels: Channel[]): Buffer {
  const channelList = channels.flatMap(({ name }) => [text(name), integers(FLOAT_PIXELS, 0, 1, 1)]);
  const window = integers(0, 0, width - 1, height - 1);
  return Buffer.concat([
    integers(MAGIC, FILE_VERSION),
    attribute("channels", "chlist", Buffer.concat([...channelList, text("")])),
    attribute("compression", "compression", Uint8Array.of(ZIP)),
    attribute("dataWindow", "box2i", window),
    attribute("displayWindow", "box2i", window),
    attribute("lineOrder", "lineOrder", Uint8Array.of(INCREASING_Y)),
    attribute("pixelAspectRatio", "float", floats(1)),
    attribute("screenWindowCenter", "v2f", floats(0, 0)),
    attribute("screenWindowWidth", "float", floats(1)),
    text(""),
  ]);
}

/** Each row holds the whole of one channel, then the whole of the next. */
function separateChannels(channels: Channel[], width: number, top: number, rows: number): Uint8Array {
  const block = new Float32Array(rows * width * channels.length);
  let to = 0;
  for (let y = top; y < top + rows; y++) {
    for (const { values, offset, stride } of channels) {
      for (let x = 0; x < width; x++) block[to++] = values[(y * width + x) * stride + offset];
    }
  }
  return new Uint8Array(block.buffer);
}

/** Even bytes, then odd ones, as differences, deflated. A block that would not shrink is stored as it is. */
async function zip(raw: Uint8Array): Promise<Uint8Array> {
  const half = raw.length / 2;
  const shuffled = new Uint8Array(raw.length);
  for (let index = 0; index < half; index++) {
    shuffled[index] = raw[2 * index];
    shuffled[half + index] = raw[2 * index + 1];
  }
  for (let index = shuffled.length - 1; index > 0; index--) shuffled[index] += 128 - shuffled[index - 1];
  const packed = await promisify(deflate)(shuffled, { level: 1 });
  return packed.length < raw.length ? packed : raw;
}

function attribute(name: string, type: string, value: Uint8Array): Buffer {
  return Buffer.concat([text(name), text(type), integers(value.length), value]);
}

const text = (value: string): Buffer => Buffer.from(`${value}\0`, "latin1");
const integers = (...values: number[]): Uint8Array => new Uint8Array(Int32Array.from(values).buffer);
const floats = (...values: number[]): Uint8Array => new Uint8Array(Float32Array.from(values).buffer);
