// KTX 2.0 with Basis Universal's ETC1S or UASTC, as KHR_texture_basisu has it. Only the largest level is used.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { formatCount } from "../../base/wording.js";
import type { Image } from "../../scene/material.js";
import { fileError, UnreadableFile } from "../reading.js";
import { checkImageSize } from "./size.js";

const IDENTIFIER = "\xabKTX 20\xbb\r\n\x1a\n";
const AT = { vkFormat: 12, width: 20, height: 24, levelCount: 40, levels: 80 };
const LEVEL_BYTES = 24;
const RGBA32 = 13;

interface Ktx2File {
  isValid(): boolean;
  startTranscoding(): boolean;
  /** The numbers in `choice` are the level, layer, face and format, and then the format's options. */
  transcodeImage(into: Uint8Array, ...choice: number[]): boolean;
}

type LoadTranscoder = (options: { wasmBinary: Uint8Array; printErr(): void }) => Promise<{
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
}>;

export const isKtx2 = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 12)) === IDENTIFIER;

export async function decodeKtx2(bytes: Uint8Array, file: string, what: string): Promise<Image> {
  const { width, height } = checkHeader(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), file, what);
  // The build copies the transcoder here. The path holds from src/ and from dist/ alike.
  const folder = new URL("../../../dist/assets/images/basis/", import.meta.url);
  const load: LoadTranscoder = createRequire(folder)("./transcoder.cjs");
  // Each image gets a new transcoder, since its memory never shrinks and damaged data can leave it unusable.
  const basis = await load({ wasmBinary: readFileSync(new URL("transcoder.wasm", folder)), printErr: () => {} });
  const data = new Uint8Array(4 * width * height);
  try {
    basis.initializeBasis();
    const ktx2 = new basis.KTX2File(new Uint8Array(bytes));
    if (ktx2.isValid() && ktx2.startTranscoding() && ktx2.transcodeImage(data, 0, 0, 0, RGBA32, 0, -1, -1)) {
      return { width, height, data };
    }
  } catch {
    // A trap says no more than a refusal does.
  }
  throw fileError(file, `${what} is damaged, or is not a KTX2 texture in ETC1S or UASTC`);
}

function checkHeader(bytes: Buffer, file: string, what: string): { width: number; height: number } {
  const levels = bytes.length < AT.levels ? 1 : Math.max(1, bytes.readUInt32LE(AT.levelCount));
  let size = AT.levels + levels * LEVEL_BYTES;
  for (let level = 0; level < levels && size <= bytes.length; level++) {
    const entry = AT.levels + level * LEVEL_BYTES;
    size = Math.max(size, Number(bytes.readBigUInt64LE(entry) + bytes.readBigUInt64LE(entry + 8)));
  }
  if (size > bytes.length) throw fileError(file, `${what} is cut off after ${formatCount(bytes.length)} bytes`);
  if (bytes.readUInt32LE(AT.vkFormat) !== 0) {
    throw new UnreadableFile(file, "a KTX2 texture is read only in ETC1S or UASTC; convert it");
  }
  const [width, height] = [bytes.readUInt32LE(AT.width), bytes.readUInt32LE(AT.height)];
  if (width === 0 || height === 0) throw fileError(file, `${what} is damaged: it has no texels`);
  checkImageSize(width, height, file);
  return { width, height };
}
