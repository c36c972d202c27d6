import { readFileSync } from "node:fs";
import type * as kernel from "../kernel-types.js";
import { Plane } from "../plane.js";
import type { Development } from "./step.js";

/** A span says where a region starts along one side, and gives the first and the end of the pixels that it writes. */
type Span = [start: number, first: number, end: number];

/** A region takes about 310 bytes a pixel. Pictures up to the first size are one region, and larger ones have small ones. */
const WHOLE_PIXELS = 800_000;
const MAX_SIDE = 400;

let weights: Uint8Array | undefined;

/** The denoiser reads the films, not `plane`, and leaves them as they are for other frames' windows. */
export function denoise(plane: Plane, { arena, steps, film, neighbors, settings }: Development): Plane {
  if (!settings.denoise || !film.planes.guides) return plane;
  const [width, height] = film.size;
  const { BLOCK, CONTEXT, SLOTS, offsetOfSlot } = arena.exports;
  const slots = Array.from({ length: SLOTS.value }, (_, slot) => {
    return (slot === 0 ? film : neighbors.get(offsetOfSlot(slot)))?.address ?? 0;
  });
  const output = new Plane(arena, film.size);
  const maxSide =
    roundUp(width, BLOCK.value) * roundUp(height, BLOCK.value) <= WHOLE_PIXELS ? Number.POSITIVE_INFINITY : MAX_SIDE;
  const [across, down] = [width, height].map((length) => divide(length, maxSide, BLOCK.value, CONTEXT.value));
  // The path holds from src/ and from dist/ alike.
  weights ??= readFileSync(new URL("../../../dist/denoiser.bin", import.meta.url));
  const denoiser = arena.exports.newDenoiser(
    arena.address,
    arena.copyAddresses(slots),
    arena.copyBytes<kernel.Layer>(weights),
    output.address,
    across.side,
    down.side,
    2 ** settings.exposure,
    film.leastSamples ?? settings.samples,
    film.hasError,
    film.usesFilmTiles,
  );
  for (const rows of down.spans) {
    for (const columns of across.spans) arena.exports.addDenoising(arena.address, steps, denoiser, ...columns, ...rows);
  }
  return output;
}

const roundUp = (length: number, block: number): number => block * Math.ceil(length / block);

/** Covers a length with regions of one side, each of which leaves `overlap` pixels at its edge to the next. */
function divide(length: number, maxSide: number, block: number, overlap: number): { side: number; spans: Span[] } {
  const whole = roundUp(length, block);
  if (whole <= maxSide) return { side: whole, spans: [[0, 0, length]] };
  const count = Math.ceil((whole - 2 * overlap) / (maxSide - 2 * overlap));
  const step = roundUp((whole - 2 * overlap) / count, block);
  const side = step + 2 * overlap;
  const startOf = (index: number): number => Math.min(index * step, whole - side);
  const endOf = (index: number): number => (index === count - 1 ? length : startOf(index) + side - overlap);
  return { side, spans: Array.from({ length: count }, (_, i) => [startOf(i), i === 0 ? 0 : endOf(i - 1), endOf(i)]) };
}
