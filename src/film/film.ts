import { type Address, filling } from "../base/arena.js";
import type { FilmArena } from "./kernel-exports.js";
import { Plane, type Size } from "./plane.js";

/** The planes that a film may have beside its colour. kernel/film.ts says what they hold. */
const OPTIONAL_PLANES = ["guides", "motion", "albedoPass", "normalPass", "motionPass", "exactShare"] as const;

export type OptionalPlane = (typeof OPTIONAL_PLANES)[number];

/** One frame's samples, pixel by pixel. Tiles or a relit shot fill it, and `develop` makes a picture of it. */
export class Film {
  readonly address: Address;
  /** Each pixel's mean: linear, premultiplied RGBA, before exposure. */
  readonly color: Plane;
  /** Whether its guides hold each pixel's standard error. A relit shot's cannot. */
  hasError = true;
  readonly planes: Partial<Record<OptionalPlane, Plane>> = {};

  /** Release its `arena` when it is no longer wanted. */
  static create(parent: FilmArena, frame: number, size: Size, planes: readonly OptionalPlane[] = []): Film {
    const arena = parent.child();
    return filling(arena, () => new Film(arena, frame, size, planes));
  }

  private constructor(
    readonly arena: FilmArena,
    readonly frame: number,
    readonly size: Size,
    wanted: readonly OptionalPlane[],
  ) {
    this.color = new Plane(arena, size);
    for (const name of wanted)
      this.planes[name] = new Plane(arena, size, name === "motion" ? 8 : name === "exactShare" ? 4 : 16);
    const addresses = OPTIONAL_PLANES.map((name) => this.planes[name]?.address ?? 0);
    this.address = arena.exports.newFilm(arena.address, this.color.address, ...addresses);
  }
}
