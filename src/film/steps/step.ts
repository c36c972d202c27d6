import type { Address } from "../../base/address.js";
import type { Settings } from "../../scene/settings.js";
import type { FilmArena } from "../arena.js";
import type { Film } from "../film.js";
import type * as kernel from "../kernel-types.js";
import type { Plane } from "../plane.js";

/** What a step may use. The arena lasts until the picture is made. */
export interface Development {
  arena: FilmArena;
  /** The kernel's list, to which a step adds its work. */
  steps: Address<kernel.StepList>;
  film: Film;
  /** The other films of the denoiser's window, by how many frames after this one each stands. */
  neighbors: ReadonlyMap<number, Film>;
  settings: Settings;
  /** Whether the caller wants the linear light, so that tone mapping may not write over it. */
  keepsLinear: boolean;
}

/** Adds its work to the list, and gives the plane that will hold its result. With nothing to do, it adds nothing. */
export type Step = (plane: Plane, development: Development) => Plane;
