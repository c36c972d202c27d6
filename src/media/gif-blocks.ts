// The block structure is that of the GIF89a specification, sections 15 to 27.
import { closeSync, openSync, readSync, writeSync } from "node:fs";

const BLOCK = { extension: 0x21, image: 0x2c, trailer: 0x3b };
const GRAPHIC_CONTROL = 0xf9;
const DISPOSAL_BITS = 0b11100;
const RESTORE_TO_BACKGROUND = 2 << 2;
const SCREEN_FLAGS_AT = 10;
const HEADER_BYTES = 13;
const IMAGE_DESCRIPTOR_BYTES = 10;

/** Has each frame wiped before the next. The 2018 ffmpeg leaves it there, to show through transparent pixels. */
export function setDisposalToBackground(path: string): void {
  forEachGraphicControl(path, (file, at, flags) => {
    writeSync(file, Uint8Array.of((flags & ~DISPOSAL_BITS) | RESTORE_TO_BACKGROUND), 0, 1, at);
  });
}

/** Throws unless the blocks lead to the trailer. Decoders accept a GIF that is cut off. */
export function checkGifBlocks(path: string): void {
  forEachGraphicControl(path, () => {});
}

function forEachGraphicControl(path: string, visit: (file: number, flagsAt: number, flags: number) => void): void {
  const file = openSync(path, "r+");
  try {
    const byteAt = forwardReader(file);
    let at = HEADER_BYTES + paletteBytes(byteAt(SCREEN_FLAGS_AT));
    while (byteAt(at) !== BLOCK.trailer) {
      if (byteAt(at) === BLOCK.image) {
        at += IMAGE_DESCRIPTOR_BYTES;
        at += paletteBytes(byteAt(at - 1)) + 1; // The palette is followed by the size of a code.
      } else if (byteAt(at) === BLOCK.extension) {
        if (byteAt(at + 1) === GRAPHIC_CONTROL) visit(file, at + 3, byteAt(at + 3));
        at += 2;
      } else {
        throw new Error("ffmpeg wrote a GIF that is not well formed.");
      }
      while (byteAt(at) > 0) at += byteAt(at) + 1;
      at++;
    }
  } finally {
    closeSync(file);
  }
}

const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 * (2 << (flags & 7)) : 0);

function forwardReader(file: number): (position: number) => number {
  const window = Buffer.alloc(1 << 16);
  let [start, length] = [0, 0];
  return (position) => {
    if (position < start || position >= start + length) {
      [start, length] = [position, readSync(file, window, 0, window.length, position)];
      if (length === 0) throw new Error("ffmpeg wrote a GIF that is cut off. Is the disk full?");
    }
    return window[position - start];
  };
}
