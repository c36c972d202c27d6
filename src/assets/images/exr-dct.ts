// The lossy part of OpenEXR's DWA compression: blocks of 8 × 8 cosine coefficients, much as in JPEG.

/** The constant term of each block, and the others in zigzag order with their runs of zeros. */
export interface Coefficients {
  dc: Uint16Array;
  ac: Uint16Array;
  dcAt: number;
  acAt: number;
}

const END_OF_BLOCK = 0xff00;

/** For each coefficient as it is stored, its place in the block. */
const ZIGZAG = Array.from({ length: 64 }, (_, place) => place).sort((a, b) => {
  const [first, second] = [a, b].map((place) => (place >> 3) + (place & 7));
  return first - second || (first % 2 === 1 ? a - b : b - a);
});

const BASIS = Float64Array.from({ length: 64 }, (_, i) =>
  i < 8 ? Math.sqrt(1 / 8) : Math.cos(((2 * (i & 7) + 1) * (i >> 3) * Math.PI) / 16) / 2,
);

export function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction / 0x1000000 : ((1024 + fraction) * (1 << exponent)) / 0x2000000;
  const size = exponent < 31 ? finite : fraction === 0 ? Infinity : Number.NaN;
  return bits & 0x8000 ? -size : size;
}

/** Rounds to a half float's eleven bits, by Veltkamp's splitting. */
function roundedToHalf(value: number): number {
  const split = value * (0x40000000000 + 1);
  return split - (split - value);
}

/** Light is stored with a gamma up to white, and as a logarithm above it. */
function linearFrom(value: number): number {
  const size = Math.abs(value);
  return Math.sign(value) * roundedToHalf(Math.exp(2.2 * (size <= 1 ? Math.log(size) : size - 1)));
}

/**
 * Decodes the next channel, or the next three if they are red, green and blue. `isPerceptual` says that the values
 * were stored as they are.
 */
export function decodeLossy(
  from: Coefficients,
  channels: number,
  width: number,
  height: number,
  isPerceptual: boolean,
): Float32Array[] {
  const [across, down] = [Math.ceil(width / 8), Math.ceil(height / 8)];
  const planes = Array.from({ length: channels }, () => new Float32Array(width * height));
  const blocks = planes.map(() => new Float64Array(64));
  for (let block = 0; block < across * down; block++) {
    for (let i = 0; i < channels; i++) readBlock(from, from.dc[from.dcAt + i * across * down + block], blocks[i]);
    if (channels === 3) rgbFromYCbCr(blocks);
    const [left, top] = [8 * (block % across), 8 * Math.floor(block / across)];
    for (let i = 0; i < channels; i++) {
      for (let y = top; y < Math.min(top + 8, height); y++) {
        for (let x = left; x < Math.min(left + 8, width); x++) {
          const value = roundedToHalf(blocks[i][8 * (y - top) + x - left]);
          planes[i][y * width + x] = isPerceptual ? value : linearFrom(value);
        }
      }
    }
  }
  from.dcAt += channels * across * down;
  if (from.dcAt > from.dc.length || from.acAt > from.ac.length) throw new Error("it has too few coefficients");
  return planes;
}

const rows = new Float64Array(64);

function readBlock(from: Coefficients, dc: number, block: Float64Array): void {
  rows.fill(0).fill(fromHalf(dc) * BASIS[0], 0, 8);
  for (let i = 1; i < 64; ) {
    const code = from.ac[from.acAt++];
    if (code === END_OF_BLOCK) break;
    if (code > END_OF_BLOCK) i += code - END_OF_BLOCK;
    else {
      const place = ZIGZAG[i++];
      const value = fromHalf(code);
      for (let x = 0; x < 8; x++) rows[(place & 56) + x] += value * BASIS[8 * (place & 7) + x];
    }
  }
  for (let at = 0; at < 64; at++) {
    let sum = 0;
    for (let row = 0; row < 64; row += 8) sum += rows[row + (at & 7)] * BASIS[row + (at >> 3)];
    block[at] = sum;
  }
}

function rgbFromYCbCr([red, green, blue]: readonly Float64Array[]): void {
  for (let i = 0; i < 64; i++) {
    const luma = red[i];
    red[i] = luma + 1.5747 * blue[i];
    const chroma = green[i];
    green[i] = luma - 0.1873 * chroma - 0.4682 * blue[i];
    blue[i] = luma + 1.8556 * chroma;
  }
}
