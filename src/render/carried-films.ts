import type { Film } from "../film/film.js";

/** Whole films, by their fingerprints. */
type Films = Map<string, Film>;

/** Holds the denoiser's window between calls, so that frames asked for one by one, in order, are each traced once. */
export class CarriedFilms {
  private carried?: { next: number; films: Films };

  /** The films pass to the caller, if it goes on from where the last one stopped. */
  take(frame: number): Films {
    const { carried } = this;
    if (carried?.next !== frame) this.release();
    this.carried = undefined;
    return carried?.next === frame ? carried.films : new Map();
  }

  /** Empties `films`. */
  leave(next: number, films: Films): void {
    this.release();
    this.carried = { next, films: new Map(films) };
    films.clear();
  }

  release(): void {
    for (const film of this.carried?.films.values() ?? []) film.arena.release();
    this.carried = undefined;
  }
}
