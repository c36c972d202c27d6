// Greg Ward's RGBE format: a text header, a line with the size, then rows of three mantissas and a shared exponent.
import type { RadianceImage } from "../../scene/material.js";
import { MAX_RADIANCE } from "../ranges.js";
import { fileError } from "../reading.js";
import { checkFloatImageSize } from "./size.js";

const LONGEST_HEADER = 65_536;

export function isRadiance(bytes: Uint8Array): boolean {
  return String.fromCharCode(bytes[0], bytes[1]) === "#?";
}

export function decodeRadiance(bytes: Uint8Array, file: string): RadianceImage {
  const text = Buffer.from(bytes.subarray(0, LONGEST_HEADER)).toString("latin1");
  const size = /\n\r?\n([-+])([XY]) +([1-9]\d*) +([-+])(?!\2)[XY] +([1-9]\d*) *\r?\n/.exec(text);
  if (!size) throw fileError(file, "the image's header is cut off or damaged: it gives no size");
  const header = text.slice(0, size.index);
  if (/^FORMAT=(?!\s*32-bit_rle_rgbe)/m.test(header)) throw fileError(file, "only Radiance's RGBE format is read");
  const [rowCount, rowLength] = [Number(size[3]), Number(size[5])];
  const rowsAreLevel = size[2] === "Y";
  const [width, height] = rowsAreLevel ? [rowLength, rowCount] : [rowCount, rowLength];
  checkFloatImageSize(width, height, file);

  // The format's Y runs up the picture.
  const [signX, signY] = rowsAreLevel ? [size[4], size[1]] : [size[1], size[4]];
  const stepX = signX === "+" ? 1 : -1;
  const stepY = signY === "-" ? width : -width;
  const origin = (stepX > 0 ? 0 : width - 1) + (stepY > 0 ? 0 : (height - 1) * width);
  const [rowStep, texelStep] = rowsAreLevel ? [stepY, stepX] : [stepX, stepY];

  const scales = Float64Array.from({ length: 256 }, (_, exponent) => (exponent === 0 ? 0 : 2 ** (exponent - 136)));
  const data = new Float32Array(width * height * 3);
  const row = new Uint8Array(rowLength * 4);
  let at = size.index + size[0].length;
  for (let y = 0; y < rowCount; y++) {
    const isPacked =
      rowLength >= 8 && rowLength < 0x8000 && bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] < 128;
    at = isPacked ? readPackedRow(bytes, at, row) : readFlatRow(bytes, at, row);
    if (!(at <= bytes.length)) throw fileError(file, `the image is cut off or damaged in row ${y + 1} of ${rowCount}`);
    for (let x = 0; x < rowLength; x++) {
      const to = (origin + y * rowStep + x * texelStep) * 3;
      for (let i = 0; i < 3; i++) data[to + i] = Math.min(row[x * 4 + i] * scales[row[x * 4 + 3]], MAX_RADIANCE);
    }
  }
  return { width, height, data };
}

/**
 * Reads a row that has each channel in turn, as runs and literal stretches. Returns where the row ends, or NaN if it is
 * damaged.
 */
function readPackedRow(bytes: Uint8Array, start: number, row: Uint8Array): number {
  const length = row.length / 4;
  if (bytes[start + 2] * 256 + bytes[start + 3] !== length) return Number.NaN;
  let at = start + 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let x = 0; x < length; ) {
      const isRun = bytes[at] > 128;
      const count = isRun ? bytes[at] - 128 : bytes[at];
      if (!(count > 0 && x + count <= length)) return Number.NaN;
      for (let i = 0; i < count; i++) row[x++ * 4 + channel] = bytes[at + 1 + (isRun ? 0 : i)];
      at += 1 + (isRun ? 1 : count);
    }
  }
  return at;
}

/**
 * Reads a row of whole texels. In old files, (1, 1, 1, n) repeats the last one; several in a row are the digits of a
 * longer count.
 */
function readFlatRow(bytes: Uint8Array, start: number, row: Uint8Array): number {
  let at = start;
  let digit = 4;
  for (let to = 0; to < row.length; at += 4) {
    if (at + 4 > bytes.length) return Number.NaN;
    if (bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1) {
      const end = to + bytes[at + 3] * digit;
      if (to === 0 || !(end <= row.length)) return Number.NaN;
      for (; to < end; to++) row[to] = row[to - 4];
      digit *= 256;
    } else {
      for (let i = 0; i < 4; i++) row[to++] = bytes[at + i];
      digit = 4;
    }
  }
  return at;
}
