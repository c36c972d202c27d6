// A shot as bytes. docs/late-binding.md describes the format.
import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { constants, deflateRaw, inflateRaw } from "node:zlib";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { runCount } from "./batches.js";
import {
  GUIDE_BYTES,
  type InstanceSignature,
  type LayerPlan,
  POINT_NUMBERS,
  type SceneSignature,
  type ShotContents,
} from "./contents.js";

const MAGIC = Buffer.from("KRAYSHOT");
const VERSION = 2;
/** Where the numbers at a file's start lie. */
const AT = { version: 8, headerBytes: 12, fileBytes: 16, header: 24 };
const CHECKSUM_BYTES = 32;
const MAX_HEADER_BYTES = 2 ** 28;
/** The lowest byte of a rounded float is zero. */
const PLANES = 3;

// The header's fields keep the names that version 1 gave them.
type StoredInstance = Omit<InstanceSignature, "materialDigest" | "opacityDigest"> & { look: string; cover: string };

interface Header extends Pick<ShotContents, "frame" | "sampling"> {
  outline: Omit<SceneSignature, "instances"> & { bodies: StoredInstance[] };
  layers: (Omit<LayerPlan, "digest"> & { form: string })[];
  sightsPerPixel: number;
  /** The lengths of what follows: the patterns, the coverage, each layer, each run of stored rays, and any guides. */
  sections: number[];
}

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];
const checksum = (bytes: Uint8Array): Buffer => createHash("sha256").update(bytes).digest();

export async function encodeShot({
  frame,
  sampling,
  signature,
  layerSet,
  storedRays,
}: ShotContents): Promise<Uint8Array> {
  const images = await Promise.all([layerSet.coverage, ...layerSet.layers.map(({ light }) => light)].map(packImage));
  const sections = [new Uint8Array(storedRays.patterns.buffer), ...images, ...storedRays.runs];
  if (layerSet.guides) sections.push(await packGuides(layerSet.guides));
  const header: Header = {
    frame,
    sampling,
    outline: toStored(signature),
    layers: layerSet.layers.map(({ sources, digest, strength }) => ({ sources, form: digest, strength })),
    sightsPerPixel: storedRays.perPixel,
    sections: sections.map(({ length }) => length),
  };
  const packedHeader = await deflate(JSON.stringify(header));
  const file = Buffer.concat([Buffer.alloc(AT.header), packedHeader, ...sections, Buffer.alloc(CHECKSUM_BYTES)]);
  file.set(MAGIC);
  file.writeUInt32LE(VERSION, AT.version);
  file.writeUInt32LE(packedHeader.length, AT.headerBytes);
  file.writeBigUInt64LE(BigInt(file.length), AT.fileBytes);
  file.set(checksum(file.subarray(0, -CHECKSUM_BYTES)), file.length - CHECKSUM_BYTES);
  return file;
}

/** `name` is the file's, for messages. The stored rays are not inflated, and stay in `bytes`. */
export async function decodeShot(bytes: Uint8Array, name?: string): Promise<ShotContents> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const refusal = (message: string): InputError =>
    new InputError({ message, location: name === undefined ? undefined : { file: name } });
  const fault = faultOf(file);
  if (fault) throw refusal(fault);
  try {
    return await readContents(file);
  } catch {
    throw refusal("The shot is damaged: its parts do not fit together. Bake it again.");
  }
}

function faultOf(file: Buffer): string | undefined {
  const start = file.subarray(0, MAGIC.length);
  if (file.length === 0) return "The shot is empty. Bake it again.";
  if (!start.equals(MAGIC.subarray(0, start.length))) return "This is not a shot. `keyray bake` makes one.";
  if (file.length < AT.header) return "The shot is cut off near its start. Copy or bake it again.";
  const version = file.readUInt32LE(AT.version);
  if (version > VERSION)
    return `The shot is version ${version}, and this keyray reads up to version ${VERSION}. Update keyray, or bake it again.`;
  const whole = Number(file.readBigUInt64LE(AT.fileBytes));
  if (file.length < whole)
    return `The shot is cut off: it has ${formatCount(file.length)} of its ${formatCount(whole)} bytes. Copy or bake it again.`;
  if (checksum(file.subarray(0, -CHECKSUM_BYTES)).equals(file.subarray(-CHECKSUM_BYTES))) return undefined;
  return "The shot is damaged: its checksum is wrong. Copy or bake it again.";
}

async function readContents(file: Buffer): Promise<ShotContents> {
  let at = AT.header;
  function take(length: number): Buffer {
    at += length;
    return file.subarray(at - length, at);
  }
  const text = await inflate(take(file.readUInt32LE(AT.headerBytes)), { maxOutputLength: MAX_HEADER_BYTES });
  const { frame, sampling, outline, layers, sightsPerPixel: perPixel, sections }: Header = JSON.parse(text.toString());
  const [points, coverage, ...rest] = sections.map(take);
  const runs = rest.splice(layers.length);
  const packedGuides = sampling.denoise ? runs.pop() : undefined;
  const patterns = new Float32Array(new Uint8Array(points).buffer);
  const pixels = sampling.size[0] * sampling.size[1];
  const patternCount = patterns.length / (perPixel * POINT_NUMBERS);
  const isWhole = at === file.length - CHECKSUM_BYTES && runs.length === runCount(sampling.size);
  if (!(isWhole && pixels <= LIMITS.picturePixels && Number.isInteger(patternCount) && patternCount > 0)) {
    throw new RangeError("The sections do not match the header.");
  }
  const [alpha, ...lights] = await Promise.all([
    unpackImage(coverage, pixels),
    ...rest.map((packed) => unpackImage(packed, 3 * pixels)),
  ]);
  const layerSet = {
    layers: layers.map(({ form, ...plan }, i) => ({ ...plan, digest: form, light: lights[i] })),
    coverage: alpha,
    guides: packedGuides && (await unpackGuides(packedGuides, pixels)),
  };
  return { frame, sampling, signature: fromStored(outline), layerSet, storedRays: { perPixel, patterns, runs } };
}

function toStored({ instances, ...view }: SceneSignature): Header["outline"] {
  const bodies = instances.map(({ materialDigest, opacityDigest, shape, ...rest }) => ({
    ...rest,
    look: materialDigest,
    cover: opacityDigest,
    shape,
  }));
  return { ...view, bodies };
}

function fromStored({ bodies, ...view }: Header["outline"]): SceneSignature {
  return {
    ...view,
    instances: bodies.map(({ look, cover, ...rest }) => ({ ...rest, materialDigest: look, opacityDigest: cover })),
  };
}

/** All the floats' top bytes, then all their second and third. Like bytes compress best together. */
function packImage(values: Float32Array): Promise<Uint8Array> {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  const planes = new Uint8Array(PLANES * bits.length);
  for (let plane = 0; plane < PLANES; plane++) {
    for (let i = 0; i < bits.length; i++) planes[plane * bits.length + i] = bits[i] >>> (24 - 8 * plane);
  }
  return deflate(planes, { level: 4 });
}

async function unpackImage(packed: Uint8Array, count: number): Promise<Float32Array> {
  const planes = await inflateExactly(packed, PLANES * count);
  const bits = new Uint32Array(count);
  for (let i = 0; i < count; i++)
    bits[i] = (planes[i] << 24) | (planes[count + i] << 16) | (planes[2 * count + i] << 8);
  return new Float32Array(bits.buffer);
}

/** All the pixels' first bytes, then all their second, and so on. */
const packGuides = (guides: Uint8Array): Promise<Uint8Array> => deflate(transposed(guides, GUIDE_BYTES), { level: 4 });

async function unpackGuides(packed: Uint8Array, pixels: number): Promise<Uint8Array> {
  return transposed(await inflateExactly(packed, GUIDE_BYTES * pixels), pixels);
}

function transposed(bytes: Uint8Array, columns: number): Uint8Array {
  const [result, rows] = [new Uint8Array(bytes.length), bytes.length / columns];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) result[column * rows + row] = bytes[row * columns + column];
  }
  return result;
}

async function inflateExactly(packed: Uint8Array, size: number): Promise<Uint8Array> {
  const bytes = await inflate(packed, { maxOutputLength: size, chunkSize: Math.max(size, constants.Z_MIN_CHUNK) });
  if (bytes.length !== size) throw new RangeError("An image is too short.");
  return bytes;
}
