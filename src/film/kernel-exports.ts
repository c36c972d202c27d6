// The types of what kernel/index.ts exports. Each is described where the kernel defines it.
import type { Address, Arena, HeapExports } from "../base/arena.js";

/** Along one side: where a region of the denoiser starts, and the first and the end of the pixels that it gives. */
export type Span = [start: number, first: number, end: number];

export interface FilmExports extends HeapExports {
  newPlane(arena: Address, width: number, height: number, pixelBytes: number): Address;
  planeRow(plane: Address, y: number): Address;
  newFilm(arena: Address, color: Address, ...others: Address[]): Address;
  newStepList(arena: Address): Address;
  abandonSteps(steps: Address): void;
  newDenoiser(
    arena: Address,
    films: Address,
    weights: Address,
    output: Address,
    width: number,
    height: number,
    gain: number,
    samples: number,
    hasError: boolean,
    keepsTexture: boolean,
  ): Address;
  addDenoising(arena: Address, steps: Address, denoiser: Address, ...spans: [...columns: Span, ...rows: Span]): void;
  addExactColors(arena: Address, steps: Address, film: Address, denoised: Address): void;
  addExposure(arena: Address, steps: Address, plane: Address, gain: number): void;
  addOverlay(
    arena: Address,
    steps: Address,
    display: Address,
    pixels: Address,
    left: number,
    top: number,
    width: number,
    height: number,
    opacity: number,
  ): void;
  addToneMapping(
    arena: Address,
    steps: Address,
    linear: Address,
    display: Address,
    exactShare: Address,
    curve: number,
  ): void;
  addBloom(arena: Address, steps: Address, light: Address, strength: number, widths: Address, count: number): void;
  addQuantization(arena: Address, steps: Address, display: Address, pixels: Address): void;
}

export type FilmArena = Arena<FilmExports>;
