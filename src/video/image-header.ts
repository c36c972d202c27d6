import type { ImageFormat } from "./output.js";

const PNG = { size: 16, colorType: 25, rgba: 6 };
const DATA_WINDOW = "dataWindow\0box2i\0";

/** What must be alike in all the frames of one output. */
export interface FrameLayout {
  format: ImageFormat;
  size: readonly [width: number, height: number];
  alpha: boolean;
}

/** For a whole file that keyray wrote. */
export function hasLayout(image: Uint8Array, { format, size: [width, height], alpha }: FrameLayout): boolean {
  const bytes = Buffer.from(image.buffer, image.byteOffset, image.length);
  if (format === "png") {
    const isSameSize = bytes.readUInt32BE(PNG.size) === width && bytes.readUInt32BE(PNG.size + 4) === height;
    return isSameSize && (bytes[PNG.colorType] === PNG.rgba) === alpha;
  }
  // The attribute's length and the window's first corner come before its last.
  const lastCorner = bytes.indexOf(DATA_WINDOW) + DATA_WINDOW.length + 12;
  return bytes.readInt32LE(lastCorner) === width - 1 && bytes.readInt32LE(lastCorner + 4) === height - 1;
}
