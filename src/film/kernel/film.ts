// One frame's samples, pixel by pixel. It knows nothing of rays.

import { Arena, create } from "../../base/kernel/arena";
import { Plane } from "./plane";

@unmanaged
export class Film {
  /** The mean of each pixel's samples: linear, premultiplied, before exposure, with alpha in the fourth lane. */
  color: Plane<v128>;
}

export function newFilm(arena: Arena, color: Plane<v128>): Film {
  const film = create<Film>(arena);
  film.color = color;
  return film;
}
