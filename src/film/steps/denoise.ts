import { readFileSync } from "node:fs";
import { Plane } from "../plane.js";
import type { Development } from "./step.js";

/** The U-Net halves a strip three times. */
const BLOCK = 8;
/** A strip takes about 230 bytes a pixel. Pictures up to the first size are one strip, and larger ones have strips of the second. */
const WHOLE_PIXELS = 1_000_000;
const STRIP_PIXELS = 400_000;
const MIN_STRIP_ROWS = 192;
/** The rows at a strip's edge that it sees too little around, and leaves to the next. */
const OVERLAP = 32;
/** As in kernel/denoise/workspace.ts: the frame, then one before, one after, two before, and so on. */
const SLOT_OFFSETS = [0, -1, 1, -2, 2, -3, 3];

/** The path holds from src/ and from dist/ alike. */
const WEIGHTS_FILE = new URL("../../../dist/denoiser.bin", import.meta.url);

let weights: Uint8Array | undefined;

const roundUp = (length: number): number => BLOCK * Math.ceil(length / BLOCK);

/** It reads the films, not `plane`, and leaves them as they are for other frames' windows. */
export function denoise(plane: Plane, { arena, steps, film, neighbors, settings }: Development): Plane {
  if (!settings.denoise || !film.planes.guides) return plane;
  weights ??= readFileSync(WEIGHTS_FILE);
  const [width, height] = film.size;
  const window = [film, ...neighbors];
  const slots = SLOT_OFFSETS.map((offset) => window.find(({ frame }) => frame === film.frame + offset)?.address ?? 0);
  const output = new Plane(arena, film.size);
  const { rows, count } = stripsOf(roundUp(width), roundUp(height));
  const denoiser = arena.exports.newDenoiser(
    arena.address,
    arena.copy(Uint32Array.from(slots)),
    arena.copy(weights),
    output.address,
    roundUp(width),
    rows,
    2 ** settings.exposure,
    settings.samples,
    film.hasError && settings.samples > 1,
  );
  for (let strip = 0, first = 0; strip < count; strip++) {
    const top = Math.min(strip * (rows - 2 * OVERLAP), roundUp(height) - rows);
    const end = strip === count - 1 ? height : top + rows - OVERLAP;
    arena.exports.addDenoising(arena.address, steps, denoiser, top, first, end);
    first = end;
  }
  return output;
}

function stripsOf(width: number, height: number): { rows: number; count: number } {
  const most = Math.max(MIN_STRIP_ROWS, STRIP_PIXELS / width);
  if (width * height <= WHOLE_PIXELS || height <= most) return { rows: height, count: 1 };
  const count = Math.ceil((height - 2 * OVERLAP) / (most - 2 * OVERLAP));
  return { rows: roundUp((height - 2 * OVERLAP) / count) + 2 * OVERLAP, count };
}
