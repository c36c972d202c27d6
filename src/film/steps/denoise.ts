import { readFileSync } from "node:fs";
import type { Film } from "../film.js";
import type * as kernel from "../kernel-types.js";
import { Plane } from "../plane.js";
import type { Development } from "./step.js";

/** Along one side: where a region starts, and the first and the end of the pixels that it gives. */
type Span = [start: number, first: number, end: number];

/** The U-Net halves a region three times. */
const BLOCK = 8;
/** A region takes about 250 bytes a pixel. Pictures up to the first size are one region, and larger ones have small ones. */
const WHOLE_PIXELS = 1_000_000;
const MAX_SIDE = 480;
/** The pixels at a region's edge that it sees too little around, and leaves to the next. */
const OVERLAP = 32;
/** As in kernel/denoise/workspace.ts: the frame, then one before, one after, two before, and so on. */
const SLOT_OFFSETS = [0, -1, 1, -2, 2, -3, 3];

const weights: Partial<Record<Film["filter"], Uint8Array>> = {};

function weightsFor({ filter }: Film): Uint8Array {
  // The path holds from src/ and from dist/ alike.
  weights[filter] ??= readFileSync(new URL(`../../../dist/denoiser-${filter}.bin`, import.meta.url));
  return weights[filter];
}

const roundUp = (length: number): number => BLOCK * Math.ceil(length / BLOCK);

/** It reads the films, not `plane`, and leaves them as they are for other frames' windows. */
export function denoise(plane: Plane, { arena, steps, film, neighbors, settings }: Development): Plane {
  if (!settings.denoise || !film.planes.guides) return plane;
  const [width, height] = film.size;
  const slots = SLOT_OFFSETS.map((offset) => (offset === 0 ? film : neighbors.get(offset))?.address ?? 0);
  const output = new Plane(arena, film.size);
  const maxSide = roundUp(width) * roundUp(height) <= WHOLE_PIXELS ? Number.POSITIVE_INFINITY : MAX_SIDE;
  const [across, down] = [divide(width, maxSide), divide(height, maxSide)];
  const denoiser = arena.exports.newDenoiser(
    arena.address,
    arena.copyAddresses(slots),
    arena.copyBytes<kernel.Layer>(weightsFor(film)),
    output.address,
    across.side,
    down.side,
    2 ** settings.exposure,
    film.leastSamples ?? settings.samples,
    film.hasError,
    film.keepsTexture,
  );
  for (const rows of down.spans) {
    for (const columns of across.spans) arena.exports.addDenoising(arena.address, steps, denoiser, ...columns, ...rows);
  }
  return output;
}

/** Covers a length with overlapping regions, all of one side. */
function divide(length: number, maxSide: number): { side: number; spans: Span[] } {
  const whole = roundUp(length);
  if (whole <= maxSide) return { side: whole, spans: [[0, 0, length]] };
  const count = Math.ceil((whole - 2 * OVERLAP) / (maxSide - 2 * OVERLAP));
  const step = roundUp((whole - 2 * OVERLAP) / count);
  const side = step + 2 * OVERLAP;
  const startOf = (index: number): number => Math.min(index * step, whole - side);
  const endOf = (index: number): number => (index === count - 1 ? length : startOf(index) + side - OVERLAP);
  return { side, spans: Array.from({ length: count }, (_, i) => [startOf(i), i === 0 ? 0 : endOf(i - 1), endOf(i)]) };
}
