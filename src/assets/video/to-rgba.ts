// A decoder's planes into sRGB texels. ffmpeg's own conversion gives other bytes in other versions and on other processors.
import type { Encoding, YCbCr } from "./encoding.js";
import { SIGNAL_LEVELS, wideColorConverter } from "./wide-color.js";

type Size = readonly [width: number, height: number];

/** The shares of red and of blue in luma. */
const LUMA: Record<YCbCr["matrix"], readonly [number, number]> = {
  bt601: [0.299, 0.114],
  bt709: [0.2126, 0.0722],
  bt2020: [0.2627, 0.0593],
};
/** Sums are whole numbers, with this many bits after the point. */
const POINT = 16;

function chromaSize([width, height]: Size, { subsampling: [across, down] }: YCbCr): Size {
  return [(width + across) >> across, (height + down) >> down];
}

export function frameBytes(size: Size, { yCbCr, hasAlpha }: Encoding): number {
  const area = size[0] * size[1];
  if (!yCbCr) return 4 * area;
  const [width, height] = chromaSize(size, yCbCr);
  return (area * (hasAlpha ? 2 : 1) + 2 * width * height) * (yCbCr.bits > 8 ? 2 : 1);
}

export function toRgba(bytes: Uint8Array, size: Size, { yCbCr, hasAlpha }: Encoding): Uint8Array {
  if (!yCbCr) return new Uint8Array(bytes);
  const [[width, height], [chromaWidth, chromaHeight]] = [size, chromaSize(size, yCbCr)];
  const { bits, subsampling } = yCbCr;
  const samples = bits > 8 ? new Uint16Array(new Uint8Array(bytes).buffer) : bytes;
  const [area, chromaArea] = [width * height, chromaWidth * chromaHeight];
  const texels = new Uint32Array(area);
  const convertRow = rowConverter(yCbCr);
  for (let y = 0; y < height; y++) {
    const blue = area + (y >> subsampling[1]) * chromaWidth;
    convertRow(samples, y * width, (y + 1) * width, blue, blue + chromaArea, texels);
  }
  const rgba = new Uint8Array(texels.buffer);
  const [alphas, scale] = [area + 2 * chromaArea, 255 / ((1 << bits) - 1)];
  for (let at = 0; hasAlpha && at < area; at++) rgba[4 * at + 3] = Math.round(samples[alphas + at] * scale);
  return rgba;
}

/** `first` and `end` are places of luma and of texels alike. `blue` and `red` are where the row's colour starts. */
type RowConverter = (
  samples: Uint8Array | Uint16Array,
  first: number,
  end: number,
  blue: number,
  red: number,
  texels: Uint32Array,
) => void;

/** Each sample of colour covers its own pixels alone, so the edges of flat colours stay sharp. */
function rowConverter(yCbCr: YCbCr): RowConverter {
  const { bits, isFullRange, matrix, subsampling } = yCbCr;
  const wide = wideColorConverter(yCbCr);
  const top = wide ? SIGNAL_LEVELS - 1 : 255;
  const [kr, kb] = LUMA[matrix];
  const [black, grey] = [isFullRange ? 0 : 16 << (bits - 8), 1 << (bits - 1)];
  const [luma, chroma] = [219, 224].map(
    (span) => (top << POINT) / (isFullRange ? (1 << bits) - 1 : span << (bits - 8)),
  );
  const [redByRed, blueByBlue] = [2 * (1 - kr) * chroma, 2 * (1 - kb) * chroma];
  const [byLuma, rr, bb, gr, gb] = Int32Array.from(
    [luma, redByRed, blueByBlue, (redByRed * kr) / (1 - kr - kb), (blueByBlue * kb) / (1 - kr - kb)],
    Math.round,
  );
  const [offset, across] = [(1 << (POINT - 1)) - black * byLuma, subsampling[0]];
  const clamped = (sum: number): number => Math.min(Math.max(sum >> POINT, 0), top);
  return (samples, first, end, blue, red, texels) => {
    for (let at = first; at < end; at++) {
      const column = (at - first) >> across;
      const y = (Math.imul(samples[at], byLuma) + offset) | 0;
      const u = samples[blue + column] - grey;
      const v = samples[red + column] - grey;
      const r = clamped(y + Math.imul(v, rr));
      const g = clamped(y - Math.imul(v, gr) - Math.imul(u, gb));
      const b = clamped(y + Math.imul(u, bb));
      texels[at] = (wide ? wide(r, g, b) : r | (g << 8) | (b << 16)) | (255 << 24);
    }
  };
}
