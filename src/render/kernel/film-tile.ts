// A `FilmTile` applies the Gaussian pixel filter to the samples of one tile of the picture, and adds the result to the
// film (the frame's pixel buffers). The filter also adds to a margin of one pixel around the tile.

import { Arena, create } from "../../base/kernel/arena";
import { exists, Values } from "../../base/kernel/arrays";
import { Film, packShare } from "../../film/kernel/film";
import { albedoOf, geometryOf, packGuides } from "../../film/kernel/guides";
import { withW, wOf, xOf, yOf, zero, zOf } from "../../math/kernel/vector";
import { albedoPassOf } from "./guides/store";
import { PathState } from "./path-state";
import { newReconstruction, Reconstruction } from "./reconstruction";

/**
 * Returns a mask of the lanes that hold albedo and normal in a pixel's packed denoiser inputs (guides). Only those go
 * through the pixel filter. The other lanes (sample count, depth and error) come from the pixel's own samples alone.
 */
export function filteredGuides(): v128 {
  return i16x8(-1, -1, -1, 0, -1, -1, 0, 0);
}

/** The methods' `x` and `y` count pixels from the tile's top left corner. */
@unmanaged
export class FilmTile {
  film: Film;
  left: i32;
  top: i32;
  /**
   * This filters colour, and the albedo and normal that the denoiser reads. The normal takes only lanes x and y. Lane z
   * holds the share of the pixel that skips tone mapping, and w the share that shows an unlit surface.
   */
  guided: Reconstruction;
  passes: Reconstruction;
  private hasPasses: bool;

  start(film: Film, left: i32, top: i32): void {
    this.film = film;
    this.left = left;
    this.top = top;
    this.hasPasses = exists(film.albedoPass) || exists(film.normalPass);
    this.guided.clear();
    if (this.hasPasses) this.passes.clear();
  }

  addSample(x: i32, y: i32, path: PathState, color: v128): void {
    const offset = path.filterOffset;
    const normal = f32x4(xOf(path.viewNormal), yOf(path.viewNormal), path.exactShare(), path.unlitShare());
    this.guided.addSample(x, y, offset, color, path.albedo, normal);
    if (this.hasPasses) this.passes.addSample(x, y, offset, zero(), albedoPassOf(path.albedo), path.worldNormal);
  }

  /** Spreads each pixel's samples over the pixels around it. Call it once all the samples are in. */
  filter(width: i32, height: i32): void {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        this.guided.spread(x, y);
        if (this.hasPasses) this.passes.spread(x, y);
      }
    }
  }

  /** Adds what earlier tiles have written to a pixel of the film, so that `store` does not lose it. */
  load(x: i32, y: i32): void {
    const film = this.film;
    const column = this.left + x;
    const row = this.top + y;
    const guides = film.guides.row(row).get(column);
    const geometry = geometryOf(guides);
    const exact: f32 = exists(film.exactShare) ? <f32>film.exactShare.row(row).get(column) / 255 : 0;
    const unlit: f32 = exists(film.unlitShare) ? <f32>film.unlitShare.row(row).get(column) / 255 : 0;
    const normal = f32x4(xOf(geometry), yOf(geometry), exact, unlit);
    this.guided.pixel(x, y).add(film.color.row(row).get(column), albedoOf(guides), normal);
  }

  /** Adds what earlier tiles have written to a pixel's albedo and normal passes, so that `storePasses` keeps it. */
  loadPasses(x: i32, y: i32): void {
    const film = this.film;
    const column = this.left + x;
    const row = this.top + y;
    if (exists(film.albedoPass)) this.passes.pixel(x, y).add(zero(), film.albedoPass.row(row).get(column), zero());
    if (exists(film.normalPass)) this.passes.pixel(x, y).add(zero(), zero(), film.normalPass.row(row).get(column));
  }

  /**
   * Writes a filtered pixel to the film. The pixel's sample count, error estimate, depth, object id and motion vector
   * are not filtered, and are left as they are.
   */
  store(x: i32, y: i32): void {
    const film = this.film;
    const column = this.left + x;
    const row = this.top + y;
    const pixel = this.guided.pixel(x, y);
    film.color.row(row).set(column, pixel.color);
    const guides = film.guides.row(row);
    const filtered = packGuides(pixel.albedo, pixel.normal);
    guides.set(column, v128.bitselect(filtered, guides.get(column), filteredGuides()));
    if (exists(film.exactShare)) film.exactShare.row(row).set(column, packShare(zOf(pixel.normal)));
    if (exists(film.unlitShare)) film.unlitShare.row(row).set(column, packShare(wOf(pixel.normal)));
  }

  storePasses(x: i32, y: i32): void {
    const film = this.film;
    const column = this.left + x;
    const row = this.top + y;
    if (exists(film.albedoPass)) setFirstThree(film.albedoPass.row(row), column, this.passes.pixel(x, y).albedo);
    if (exists(film.normalPass)) setFirstThree(film.normalPass.row(row), column, this.passes.pixel(x, y).normal);
  }
}

export function newFilmTile(arena: Arena): FilmTile {
  const tile = create<FilmTile>(arena);
  tile.guided = newReconstruction(arena);
  tile.passes = newReconstruction(arena);
  return tile;
}

function setFirstThree(row: Values<v128>, column: i32, values: v128): void {
  row.set(column, withW(values, wOf(row.get(column))));
}
