// The decoder trusts its input, so an OpenEXR file's header and table of chunks are checked first ("OpenEXR File Layout").
import { formatCount } from "../../base/wording.js";
import { fileError } from "../reading.js";
import { quote } from "../text.js";
import { FIRST_DWA, isPlausibleChunk, PIZ, ROWS_IN_CHUNK } from "./exr-chunks.js";

const MAGIC = 20_000_630;
const FLAGS = { tiled: 0x200, deep: 0x800, multipart: 0x1000 };
const PIXEL_TYPE = { uint: 0, half: 1, float: 2 };
const RIPMAP = 2;
const MAX_ROW_BYTES = 1 << 22;
/** The decoder seeks the end of a name for ever if it runs off the file. */
const PADDING_BYTES = 1 << 10;

/** Each attribute's value is a view of the file's bytes. */
type Attributes = Map<string, Buffer>;

export interface ExrChannel {
  name: string;
  /** This is a view of the channel's record, which starts with its pixel type. */
  record: Buffer;
}

/** A rectangle of texels, placed from the top left of the data window. */
export interface ExrWindow {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface ExrChunk extends ExrWindow {
  body: Buffer;
  /** This is its size once it is unpacked. */
  rawBytes: number;
}

export interface ExrLayout {
  /** This copy of the file is fit for the decoder. */
  buffer: ArrayBuffer;
  /** This and `height` are the data window's: the part of the picture that has texels. */
  width: number;
  height: number;
  /** The display window is the whole picture. */
  display: ExrWindow;
  isDwa: boolean;
  channels: ExrChannel[];
  /** These name the channels for red, green, blue and any alpha. */
  colors: string[];
  chunks: ExrChunk[];
}

export const bytesOf = ({ record }: ExrChannel): number => (record.readInt32LE() === PIXEL_TYPE.half ? 2 : 4);

export const isExr = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && Buffer.from(bytes.subarray(0, 4)).readUInt32LE() === MAGIC;

/**
 * Refuses what is cut off or cannot be decoded. `checkSize` hears the size of each window
 * before anything is allocated for it. Of a file with several parts, the first counts.
 */
export function checkedExr(
  source: Uint8Array,
  file: string,
  checkSize: (width: number, height: number) => void,
): ExrLayout {
  const buffer = new ArrayBuffer(source.length + PADDING_BYTES);
  const bytes = Buffer.from(buffer, 0, source.length);
  bytes.set(source);
  function fail(message: string): never {
    throw fileError(file, message);
  }
  try {
    const flags = bytes.readUInt32LE(4);
    const { parts, end } = readHeaders(bytes, (flags & FLAGS.multipart) !== 0);
    const required = (name: string): Buffer => parts[0]?.get(name) ?? fail(`the image is damaged: it has no ${name}`);
    const [data, shown] = ["dataWindow", "displayWindow"].map((name): ExrWindow => {
      const [x, y, right, bottom] = [0, 4, 8, 12].map((at) => required(name).readInt32LE(at));
      const [width, height] = [right - x + 1, bottom - y + 1];
      if (!(width > 0 && height > 0)) fail("the image is damaged: it has no pixels");
      checkSize(width, height);
      return { x, y, width, height };
    });
    const { width, height } = data;
    const compression = required("compression").readUInt8();
    const tiles = parts[0].get("tiles");
    const isDwa = compression >= FIRST_DWA;
    const unread = [
      (flags & FLAGS.deep || parts[0].get("type")?.toString().startsWith("deep")) && "deep pixels",
      compression >= ROWS_IN_CHUNK.length && "a compression newer than DWA",
      tiles && !isDwa && flags & FLAGS.multipart && "tiles in several parts",
      tiles && !isDwa && (tiles.readUInt8(8) & 15) === RIPMAP && "a ripmap",
    ].find(Boolean);
    if (unread) fail(`OpenEXR with ${unread} is not read; save it as one flat image, with ZIP, PIZ or DWA compression`);
    const channels = readChannels(required("channels"));
    if (4 * channels.length * width > MAX_ROW_BYTES) fail("the image has too many channels; save only its colour");
    const colors = colorsOf(channels);
    const problem = channelProblem(channels, colors, compression);
    if (problem) fail(problem);

    const [across, down] = tiles ? [tiles.readUInt32LE(0), tiles.readUInt32LE(4)] : [width, ROWS_IN_CHUNK[compression]];
    const columns = Math.ceil(width / across);
    const count = columns * Math.ceil(height / down);
    const chunks: ExrChunk[] = [];
    const pixelBytes = channels.reduce((sum, channel) => sum + bytesOf(channel), 0);
    const lead = (flags & FLAGS.multipart ? 4 : 0) + (flags & FLAGS.tiled ? 16 : 4);
    for (let chunk = 0; chunk < count; chunk++) {
      const start = Number(bytes.readBigUInt64LE(end + 8 * chunk));
      const at = start + lead + 4;
      const isInside = start >= end && at <= bytes.length && at + bytes.readUInt32LE(at - 4) <= bytes.length;
      const body = isInside ? bytes.subarray(at, at + bytes.readUInt32LE(at - 4)) : undefined;
      const [x, y] = [(chunk % columns) * across, Math.floor(chunk / columns) * down];
      const window = { x, y, width: Math.min(across, width - x), height: Math.min(down, height - y) };
      const rawBytes = pixelBytes * window.width * window.height;
      if (!body || !isPlausibleChunk(body, compression, rawBytes)) {
        fail(`the image is cut off or damaged, in chunk ${formatCount(chunk + 1)} of ${formatCount(count)}`);
      }
      chunks.push({ ...window, body, rawBytes });
    }
    const display = { ...shown, x: shown.x - data.x, y: shown.y - data.y };
    return { buffer, width, height, display, isDwa, channels, colors, chunks };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return fail("the image is cut off or damaged in its header");
  }
}

function readString(bytes: Buffer, at: number): string {
  const end = bytes.indexOf(0, at);
  if (end < 0) throw new RangeError("A name has no end.");
  return bytes.toString("latin1", at, end);
}

function readHeaders(bytes: Buffer, isMultipart: boolean): { parts: Attributes[]; end: number } {
  const parts: Attributes[] = [];
  let at = 8;
  do {
    const attributes: Attributes = new Map();
    for (let name = readString(bytes, at); name; name = readString(bytes, at)) {
      at += name.length + 1;
      at += readString(bytes, at).length + 1 + 4;
      const end = at + bytes.readUInt32LE(at - 4);
      attributes.set(name, bytes.subarray(at, end));
      at = end;
    }
    at++;
    if (attributes.size === 0) break;
    parts.push(attributes);
  } while (isMultipart);
  return { parts, end: at };
}

function readChannels(list: Buffer): ExrChannel[] {
  const channels: ExrChannel[] = [];
  for (let at = 0, name = readString(list, 0); name; name = readString(list, at)) {
    at += name.length + 1 + 16;
    channels.push({ name, record: list.subarray(at - 16, at) });
  }
  return channels;
}

function colorsOf(channels: readonly ExrChannel[]): string[] {
  const has = (wanted: string): boolean => channels.some(({ name }) => name === wanted);
  return [...([..."RGB"].every(has) ? "RGB" : "YYY"), ..."A"].filter(has);
}

function channelProblem(
  channels: readonly ExrChannel[],
  colors: readonly string[],
  compression: number,
): string | undefined {
  const names = channels.map(({ name }) => name);
  if (colors.length < 3) {
    return `the image has no channels R, G and B, or Y, but ${quote(names.join(", "))}; save one layer as a plain OpenEXR`;
  }
  const isSubsampled = channels.some(({ record }) => record.readInt32LE(8) !== 1 || record.readInt32LE(12) !== 1);
  if (isSubsampled || names.includes("RY"))
    return "the image has chroma or subsampled channels; save it as RGB or RGBA";
  if (channels.some(({ record }) => record.readUInt32LE() > PIXEL_TYPE.float)) {
    return "the image is damaged: a channel has an unknown type";
  }
  const integers = channels.filter(({ record }) => record.readInt32LE() === PIXEL_TYPE.uint);
  if (integers.some(({ name }) => colors.includes(name))) {
    return "the image's colours are integers; save them in half or full floats";
  }
  if (compression >= FIRST_DWA) return undefined;
  // From PIZ on, the decoder takes every channel to be of the colour's type, even those that it leaves out.
  const decoded = channels.filter(({ name }) => compression >= PIZ || /^[RGBAY]$/.test(name));
  if (new Set(decoded.map(({ record }) => record.readInt32LE())).size > 1) {
    return "the image mixes types of channel, which is not read with its compression; save only its colour, all in half or all in full floats";
  }
  // The decoder steps over a channel of floats rightly, but not one of integers, which is as wide.
  for (const { record } of integers) record.writeInt32LE(PIXEL_TYPE.float);
  return undefined;
}
