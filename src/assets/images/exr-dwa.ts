// OpenEXR's DWA compression. three.js misreads it in tiles, and beside any channel but colour and alpha.
import { inflateSync } from "node:zlib";
import { type Coefficients, decodeLossy, fromHalf } from "./exr-dct.js";
import { bytesOf, type ExrChannel, type ExrChunk, type ExrLayout } from "./exr-header.js";
import { decodeHuffman } from "./exr-huffman.js";

const SCHEME = { zip: 0, lossy: 1, runs: 2 };
const HEADER_BYTES = 88;

type Planes = Map<string, Float32Array>;

/** A channel and how it is packed. `color` is 0, 1 or 2 for the red, green or blue of its layer, and else -1. */
type Packed = ExrChannel & { scheme: number; color: number; layer: string };

/** Gives the data window as RGBA, bottom row first. */
export function decodeDwa({ width, height, channels, colors, chunks }: ExrLayout): Float32Array {
  const data = new Float32Array(4 * width * height).fill(1);
  for (const chunk of chunks) {
    const planes = chunk.body.length < chunk.rawBytes ? unpack(chunk, channels) : storedPlanes(chunk, channels);
    for (const [i, name] of colors.entries()) {
      const plane = planes.get(name) as Float32Array;
      for (let y = 0; y < chunk.height; y++) {
        const row = 4 * ((height - 1 - chunk.y - y) * width + chunk.x) + i;
        for (let x = 0; x < chunk.width; x++) data[row + 4 * x] = plane[y * chunk.width + x];
      }
    }
  }
  return data;
}

function planeOf(channel: ExrChannel, bytes: Buffer, count: number, offsetOf: (texel: number) => number): Float32Array {
  const isHalf = bytesOf(channel) === 2;
  return new Float32Array(count).map((_, i) =>
    isHalf ? fromHalf(bytes.readUInt16LE(offsetOf(i))) : bytes.readFloatLE(offsetOf(i)),
  );
}

/** A chunk that would not shrink has a row of each channel in turn. */
function storedPlanes({ body, width, height }: ExrChunk, channels: readonly ExrChannel[]): Planes {
  const planes: Planes = new Map();
  let start = 0;
  for (const channel of channels) {
    const size = bytesOf(channel);
    const offsetOf = (i: number): number => start + (Math.floor(i / width) * body.length) / height + (i % width) * size;
    planes.set(channel.name, planeOf(channel, body, width * height, offsetOf));
    start += width * size;
  }
  return planes;
}

function unpack({ body, width, height }: ExrChunk, channels: readonly ExrChannel[]): Planes {
  const [version, zipBytes, zipSize, acSize, dcSize, runsSize, runsBytes, unrunBytes, acCount, dcCount, isAcZipped] =
    Array.from({ length: HEADER_BYTES / 8 }, (_, field) => Number(body.readBigUInt64LE(8 * field)));
  if (version !== 2) throw new Error(`its DWA compression has the unknown version ${version}`);
  let at = HEADER_BYTES;
  function take(size: number): Buffer {
    at += size;
    return body.subarray(at - size, at);
  }
  const inflated = (size: number, maxOutputLength: number): Buffer =>
    size > 0 ? inflateSync(take(size), { maxOutputLength }) : Buffer.alloc(0);
  const packed = classify(channels, take(body.readUInt16LE(at)));
  const zipped = inflated(zipSize, zipBytes);
  const ac = acSize > 0 && !isAcZipped ? decodeHuffman(take(acSize), acCount) : wordsOf(inflated(acSize, 2 * acCount));
  const coefficients: Coefficients = { ac, dc: undoPrediction(inflated(dcSize, 2 * dcCount)), acAt: 0, dcAt: 0 };
  const runs = undoRuns(inflated(runsSize, runsBytes), unrunBytes);

  const planes: Planes = new Map();
  // The layers that have all three colours come first, in the order of their names.
  for (const layer of [...new Set(packed.map((channel) => channel.layer))].sort()) {
    const rgb = [0, 1, 2].flatMap((color) => packed.findLast((it) => it.layer === layer && it.color === color) ?? []);
    if (rgb.length < 3) continue;
    for (const [i, plane] of decodeLossy(coefficients, 3, width, height, false).entries())
      planes.set(rgb[i].name, plane);
  }
  const count = width * height;
  let [zippedAt, runsAt] = [0, 0];
  for (const channel of packed.filter(({ name }) => !planes.has(name))) {
    const { name, scheme, record } = channel;
    const size = bytesOf(channel);
    if (scheme === SCHEME.lossy) planes.set(name, decodeLossy(coefficients, 1, width, height, record[4] !== 0)[0]);
    else if (scheme === SCHEME.runs) {
      // All the values' first bytes come before their second bytes.
      const bytes = Buffer.alloc(size * count);
      for (let byte = 0; byte < size; byte++) for (let i = 0; i < count; i++) bytes[i * size + byte] = runs[runsAt++];
      planes.set(
        name,
        planeOf(channel, bytes, count, (i) => i * size),
      );
    } else {
      planes.set(
        name,
        planeOf(channel, zipped, count, (i) => zippedAt + i * size),
      );
      zippedAt += size * count;
    }
  }
  if (runsAt !== runs.length || coefficients.acAt !== ac.length) throw new Error("its parts do not fit its channels");
  return planes;
}

/** Each rule has the last part of a channel's name, a byte of flags, and a pixel type. */
function classify(channels: readonly ExrChannel[], rules: Buffer): Packed[] {
  return channels.map((channel) => {
    const dot = channel.name.lastIndexOf(".");
    const suffix = channel.name.slice(dot + 1);
    const packed = { ...channel, scheme: SCHEME.zip, color: -1, layer: channel.name.slice(0, Math.max(dot, 0)) };
    for (let at = 2, end = rules.indexOf(0, at); end >= 0; at = end + 3, end = rules.indexOf(0, at)) {
      const [name, flags, type] = [rules.toString("latin1", at, end), rules[end + 1], rules[end + 2]];
      if (name !== (flags & 1 ? suffix.toLowerCase() : suffix) || type !== channel.record.readInt32LE()) continue;
      [packed.scheme, packed.color] = [(flags >> 2) & 3, (flags >> 4) - 1];
    }
    return packed;
  });
}

const wordsOf = (bytes: Buffer): Uint16Array => new Uint16Array(Uint8Array.from(bytes).buffer);

/** As in ZIP compression, each byte is a difference from the last, and the low bytes come before the high ones. */
function undoPrediction(bytes: Buffer): Uint16Array {
  for (let i = 1; i < bytes.length; i++) bytes[i] += bytes[i - 1] - 128;
  const count = bytes.length >> 1;
  return new Uint16Array(count).map((_, i) => bytes[i] | (bytes[count + i] << 8));
}

function undoRuns(runs: Buffer, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  let filled = 0;
  for (let at = 0; at < runs.length; ) {
    const count = runs.readInt8(at++);
    if (count < 0) runs.copy(bytes, filled, at, at - count);
    else bytes.fill(runs[at], filled, filled + count + 1);
    filled += count < 0 ? -count : count + 1;
    at += count < 0 ? -count : 1;
  }
  if (filled !== length) throw new Error("its runs have the wrong length");
  return bytes;
}
