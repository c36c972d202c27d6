// From a film to a picture. Renders, relighting, the studio and the farm all come this way.
import { type Address, addressOf } from "../base/address.js";
import { filling } from "../base/arena.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import type { Film } from "./film.js";
import type * as kernel from "./kernel-types.js";
import { readPasses } from "./passes.js";
import type { Plane } from "./plane.js";
import { bloom } from "./steps/bloom.js";
import { denoise } from "./steps/denoise.js";
import { restoreExactColors } from "./steps/exact-colors.js";
import { expose } from "./steps/expose.js";
import { addPatches } from "./steps/patches.js";
import type { Development, Step } from "./steps/step.js";
import { toneMap } from "./steps/tone-map.js";

/** On premultiplied linear light. EXR files and the library's `linear` pixels leave after these. */
const LINEAR_STEPS: Step[] = [denoise, restoreExactColors, addPatches, expose, bloom];
/** To and on sRGB with straight alpha, which is then rounded to bytes. */
const DISPLAY_STEPS: Step[] = [toneMap];

export interface Threads {
  run(task: "developNextBand", steps: Address<kernel.StepList>): Promise<void>;
}

export interface DevelopOptions {
  settings: Settings;
  /** The other films of the denoiser's window, by how many frames after this one each stands. */
  neighbors?: ReadonlyMap<number, Film>;
  /** Also gives the picture's linear light. */
  linear?: boolean;
  signal?: AbortSignal;
}

/** Unless it is denoised, the steps write over the film. The films may be released as soon as this has been called. */
export async function develop(threads: Threads, film: Film, options: DevelopOptions): Promise<Picture> {
  const { settings, neighbors = new Map<number, Film>(), linear: keepsLinear = false, signal } = options;
  signal?.throwIfAborted();
  const [width, height] = film.size;
  const arena = film.arena.child();
  const { steps, linear, pixels } = filling(arena, () => {
    const steps = arena.exports.newStepList(arena.address);
    const development: Development = { arena, steps, film, neighbors, settings, keepsLinear };
    const apply = (plane: Plane, step: Step): Plane => step(plane, development);
    const linear = LINEAR_STEPS.reduce(apply, film.color);
    const display = DISPLAY_STEPS.reduce(apply, linear);
    const pixels = arena.allocate(Uint32Array, width * height);
    arena.exports.addQuantization(arena.address, steps, display.address, addressOf(pixels));
    return { steps, linear, pixels };
  });
  const holds = [...neighbors.values()].map((neighbor) => neighbor.arena.child());
  const abandon = (): void => arena.exports.abandonSteps(steps);
  signal?.addEventListener("abort", abandon);
  try {
    await threads.run("developNextBand", steps);
    signal?.throwIfAborted();
    const bytes = arena.view(Uint8Array, addressOf(pixels), pixels.byteLength).slice();
    const floats = { ...(keepsLinear && { linear: linear.read() }), ...readPasses(film, settings.passes) };
    return { frame: film.frame, width, height, pixels: bytes, ...floats };
  } finally {
    signal?.removeEventListener("abort", abandon);
    for (const held of [arena, ...holds]) held.release();
  }
}
