import { type Address, filling } from "../base/arena.js";
import type { FilmArena } from "./kernel-exports.js";
import { Plane, type Size } from "./plane.js";

/** One frame's samples, pixel by pixel. Tiles or a relit shot fill it, and `develop` makes a picture of it. */
export class Film {
  readonly address: Address;
  /** Each pixel's mean: linear, premultiplied RGBA, before exposure. */
  readonly color: Plane;

  /** Release its `arena` when it is no longer wanted. */
  static create(parent: FilmArena, frame: number, size: Size): Film {
    const arena = parent.child();
    return filling(arena, () => new Film(arena, frame, size));
  }

  private constructor(
    readonly arena: FilmArena,
    readonly frame: number,
    readonly size: Size,
  ) {
    this.color = new Plane(arena, size);
    this.address = arena.exports.newFilm(arena.address, this.color.address);
  }
}
