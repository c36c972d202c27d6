import type { Address } from "../base/address.js";
import { filling } from "../base/arena.js";
import type { FilmArena } from "./arena.js";
import type * as kernel from "./kernel-types.js";
import { Plane, type Size } from "./plane.js";

/** The planes that a film may have beside its colour, with their bytes for a pixel. kernel/film.ts says what they hold. */
const OPTIONAL_PLANES = {
  guides: 16,
  motion: 8,
  albedoPass: 16,
  normalPass: 16,
  motionPass: 16,
  exactShare: 1,
  unlitShare: 1,
  mapFeatures: 64,
  bounceLight: 16,
  bounceWeight: 16,
};

export type OptionalPlane = keyof typeof OPTIONAL_PLANES;

/** The kernel's type for a pixel of each plane. */
type PixelOf<Name> = Name extends "motion"
  ? "u64"
  : Name extends "exactShare" | "unlitShare" | "mapFeatures"
    ? "u8"
    : "v128";

/** One frame's samples, pixel by pixel. Tiles or a relit shot fill it, and `develop` makes a picture of it. */
export class Film {
  readonly address: Address<kernel.Film>;
  /** Each pixel's mean: linear, premultiplied RGBA, before exposure. */
  readonly color: Plane;
  /** Whether its guides hold each pixel's standard error. A relit shot's cannot, nor can one sample in a frame alone. */
  hasError = true;
  /** Every pixel has at least this many samples, if that is not what the settings say. */
  leastSamples?: number;
  /** Whether each sample was weighed into the pixels around it too, so that neighbours share their noise. */
  usesFilmTiles = false;
  /** This is the first of the patches that hold small emitters' light, which `color` then lacks. */
  patches: Address<kernel.Patch> = 0;
  /** This settles once its tiles are done, and what only they needed has been released. */
  traced?: Promise<void>;
  readonly planes: { [Name in OptionalPlane]?: Plane<PixelOf<Name>> } = {};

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
    const optional = <Name extends OptionalPlane>(name: Name): Address<kernel.Plane<PixelOf<Name>>> => {
      if (!wanted.includes(name)) return 0;
      const plane = new Plane<PixelOf<Name>>(arena, size, OPTIONAL_PLANES[name]);
      Object.assign(this.planes, { [name]: plane });
      return plane.address;
    };
    this.address = arena.exports.newFilm(
      arena.address,
      this.color.address,
      optional("guides"),
      optional("motion"),
      optional("albedoPass"),
      optional("normalPass"),
      optional("motionPass"),
      optional("exactShare"),
      optional("unlitShare"),
      optional("mapFeatures"),
      optional("bounceLight"),
      optional("bounceWeight"),
    );
  }
}
