import type { Film } from "../film/film.js";
import type { StagedScene } from "./stage/staged-scene.js";

/** Whole films, by frame, and the scene that they show. */
export interface TracedFilms {
  scene?: StagedScene;
  films: Map<number, Film>;
}

/** Holds the denoiser's window between calls, so that frames asked for one by one, in order, are each traced once. */
export class CarriedFilms {
  private carried?: TracedFilms & { next: number };

  /** The films pass to the caller, if it goes on from where the last one stopped. */
  take(frame: number): TracedFilms {
    const { carried } = this;
    this.carried = undefined;
    if (carried?.next === frame) return carried;
    release(carried);
    return { films: new Map() };
  }

  /** Empties `films`. */
  leave(next: number, { scene, films }: TracedFilms): void {
    release(this.carried);
    this.carried = { next, scene, films: new Map(films) };
    films.clear();
  }
}

function release(traced?: TracedFilms): void {
  for (const film of traced?.films.values() ?? []) film.arena.release();
}
