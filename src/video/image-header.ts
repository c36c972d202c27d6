import type { ImageFormat } from "./output.js";

const PNG = { size: 16, colorType: 25, rgba: 6 };
const EXR = { dataWindow: "dataWindow\0box2i\0", firstChannel: "channels\0chlist\0" };

/** What must be alike in all the frames of one output. */
export interface FrameLayout {
  size: readonly [width: number, height: number];
  alpha: boolean;
}

/** Reads the header of a whole file that keyray wrote. */
export function layoutOf(image: Uint8Array, format: ImageFormat): FrameLayout {
  const bytes = Buffer.from(image.buffer, image.byteOffset, image.length);
  if (format === "png") {
    const size = [bytes.readUInt32BE(PNG.size), bytes.readUInt32BE(PNG.size + 4)] as const;
    return { size, alpha: bytes[PNG.colorType] === PNG.rgba };
  }
  // The attribute's length and the window's first corner come before its last.
  const lastCorner = bytes.indexOf(EXR.dataWindow) + EXR.dataWindow.length + 12;
  // The channels are in the order of their names, after the attribute's length.
  const firstName = bytes.indexOf(EXR.firstChannel) + EXR.firstChannel.length + 4;
  return {
    size: [bytes.readInt32LE(lastCorner) + 1, bytes.readInt32LE(lastCorner + 4) + 1],
    alpha: bytes.toString("latin1", firstName, firstName + 2) === "A\0",
  };
}
