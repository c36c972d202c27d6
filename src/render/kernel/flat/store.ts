// A flat tile shows only unlit surfaces and background. Here its surfaces are filtered, laid over the background, and
// written to the film. The background is smooth, so it is worked out at the middle of each pixel, with no samples.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newValues, Values } from "../../../base/kernel/arrays";
import { MATTE_GREY, packMotion } from "../../../film/kernel/guides";
import { Transform } from "../../../math/kernel/transform";
import { along, axesOf, minLanes, plus, scaled, splat, withW, wOf, zero } from "../../../math/kernel/vector";
import { aimCameraRay } from "../camera-ray";
import { filteredGuides } from "../film-tile";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { motionInPixels } from "../guides/store";
import { shareInside, shareOf } from "../reconstruction";
import { isShared, TILE_SIDE } from "../tile-order";
import { FlatRow, newFlatRow } from "./flat-row";
import { FlatTile } from "./flat-tile";

/** This is a tile's width in pixels, plus the one pixel on each side that the Gaussian filter also writes to. */
const STRIDE = TILE_SIDE + 2;
/**
 * If the camera moves or zooms, a gradient background is averaged over this many instants while the shutter is open.
 */
const BACKGROUND_TIMES = 4;

/** The methods' `x` and `y` count pixels from the tile's top left corner, and are -1 just outside the tile. */
@unmanaged
export class FlatStore {
  /**
   * This is the packed denoiser input of a pixel whose rays hit nothing. Every pixel of the tile copies its depth,
   * sample count and error estimate from here.
   */
  blank: v128;
  tile: FlatTile;
  row: FlatRow;
  /** This holds the filtered colour of the tile's surfaces, premultiplied, for the tile and its margin. */
  surfaces: Values<v128>;
  /**
   * For each column, `backgrounds` holds the background's colour in the row being written. `shares` holds the part of
   * the pixel filter's horizontal weight, from 0 to 1, that lies inside the tile.
   */
  backgrounds: Values<v128>;
  shares: Values<f32>;
  /**
   * This holds the denoiser's input sums for a pixel whose rays hit nothing. `blank` is packed from it, and it is used
   * to find the background's motion vectors.
   */
  miss: GuideSums;
  scratch: Transform;

  /**
   * Writes the tile to the film. `place` is the tile's index in reading order. Unless the tile shows only background,
   * the caller must write its albedo, normal and motion passes.
   */
  store(frame: Frame, place: i32): void {
    const tile = this.tile;
    const margin = frame.tiles.margin;
    this.blank = this.miss.pack(frame.plan.firstSamples);
    this.filter(margin);
    const first = max(-margin, -tile.left);
    const end = min(tile.width + margin, frame.width - tile.left);
    this.row.first = first;
    this.row.end = end;
    for (let x = first; x < end; x++) this.shares.set(x, margin > 0 ? shareInside(x, tile.width) : 1);
    const background = frame.scene.background;
    const isGraded =
      !background.transparent && !background.isExact && axesOf(f32x4.ne(background.sky, background.ground)) !== 0;
    const plain = background.transparent ? splat(MATTE_GREY) : background.isExact ? background.shown : background.sky;
    for (let x = first; x < end; x++) this.backgrounds.set(x, plain);
    const isUniform = tile.isEmpty && !isGraded;
    const firstRow = max(-margin, -tile.top);
    const endRow = min(tile.height + margin, frame.height - tile.top);
    for (let y = firstRow; y < endRow; y++) this.row.prefetch(frame.film, tile.left, tile.top + y);
    let lastShare: f32 = 0;
    for (let y = firstRow; y < endRow; y++) {
      for (let x = first; isGraded && x < end; x++) this.backgrounds.set(x, this.gradientAt(frame, x, y));
      const share: f32 = margin > 0 ? shareInside(y, tile.height) : 1;
      if (!isUniform || share !== lastShare) this.makeRow(frame, y, share, isUniform);
      lastShare = share;
      const shared = frame.tiles.sharedColumns(place, y);
      this.row.write(frame.film, tile.left, tile.top + y, shared);
      if (tile.isEmpty) this.storeEmptyPasses(frame, y, share, shared);
      if (<u32>y >= <u32>tile.height) continue;
      this.storeOwnGuides(frame, max(first, 0), min(end, tile.width), y);
      this.storeMotion(frame, max(first, 0), min(end, tile.width), y);
    }
  }

  private filter(margin: i32): void {
    const tile = this.tile;
    if (tile.isEmpty) return;
    memory.fill(changetype<usize>(this.surfaces.from(-STRIDE - 1)), 0, STRIDE * STRIDE * sizeof<v128>());
    for (let y = 0; y < tile.height; y++) {
      for (let x = 0; x < tile.width; x++) {
        const pixel = tile.pixel(x, y);
        if (!pixel.isMixed && pixel.layers === 0) continue;
        const color = pixel.isMixed ? pixel.mean() : tile.colorOf(pixel);
        if (margin === 0) this.surfaces.set(y * STRIDE + x, color);
        for (let row = 0; row < 3 * margin; row++) {
          const to = this.surfaces.from((y + row - 1) * STRIDE + x - 1);
          for (let column = 0; column < 3; column++) {
            const mean = pixel.isMixed ? pixel.meanFor(column, row) : color;
            to.set(column, along(to.get(column), mean, shareOf(row) * shareOf(column)));
          }
        }
      }
    }
  }

  private gradientAt(frame: Frame, x: i32, y: i32): v128 {
    const count = frame.viewChanges() ? BACKGROUND_TIMES : 1;
    let sum = zero();
    for (let i = 0; i < count; i++) {
      const direction = this.directionAt(frame, x, y, (<f32>i + 0.5) / <f32>count);
      sum = plus(sum, frame.scene.background.radiance(direction));
    }
    return scaled(sum, 1 / <f32>count);
  }

  private directionAt(frame: Frame, x: i32, y: i32, time: f32): v128 {
    const path = this.tile.wavefront.paths.get(0);
    path.enterFrame(frame);
    path.x = this.tile.left + x;
    path.y = this.tile.top + y;
    aimCameraRay(path, zero(), time);
    return path.cameraRay.direction;
  }

  /**
   * Fills `row` with the tile's row `y`. `rowShare` is the part of the pixel filter's vertical weight, from 0 to 1,
   * that lies inside the tile for that row. `isUniform` says that the tile shows only a background of one colour.
   */
  private makeRow(frame: Frame, y: i32, rowShare: f32, isUniform: bool): void {
    const row = this.row;
    for (let x = row.first; x < row.end; x++) {
      if (isUniform && x > row.first && this.shares.get(x) === this.shares.get(x - 1)) {
        row.repeat(x);
      } else {
        const surfaces = this.tile.isEmpty ? zero() : this.surfaces.get(y * STRIDE + x);
        row.set(frame, x, surfaces, this.backgrounds.get(x), rowShare * this.shares.get(x));
      }
    }
  }

  /**
   * Sets the depth, sample count and error estimate that the denoiser reads to those of a pixel whose rays hit nothing.
   * Unlike albedo and normal, those values do not go through the pixel filter.
   */
  private storeOwnGuides(frame: Frame, first: i32, end: i32, y: i32): void {
    const guides = frame.film.guides.row(this.tile.top + y).from(this.tile.left);
    const filtered = filteredGuides();
    const blank = this.blank;
    for (let x = first; x < end; x++) guides.set(x, v128.bitselect(guides.get(x), blank, filtered));
  }

  private storeEmptyPasses(frame: Frame, y: i32, rowShare: f32, shared: i32): void {
    const film = frame.film;
    if (!exists(film.albedoPass) && !exists(film.normalPass)) return;
    const tile = this.tile;
    if (frame.scene.background.transparent) rowShare = 0;
    for (let x = this.row.first; x < this.row.end; x++) {
      const adds = isShared(shared, x);
      const isOwn = <u32>x < <u32>tile.width && <u32>y < <u32>tile.height;
      const albedo = scaled(minLanes(this.backgrounds.get(x), splat(1)), rowShare * this.shares.get(x));
      if (exists(film.albedoPass)) {
        addPass(film.albedoPass.row(tile.top + y).from(tile.left + x), withW(albedo, 0), adds, isOwn);
      }
      if (exists(film.normalPass)) {
        addPass(film.normalPass.row(tile.top + y).from(tile.left + x), f32x4(0, 0, 0, Infinity), adds, isOwn);
      }
    }
  }

  /**
   * Gives every pixel of a row the background's motion vector, even where an unlit surface shows. That is good enough,
   * because the denoiser reads the motion of such a pixel only if a lit pixel lies beside it.
   */
  private storeMotion(frame: Frame, first: i32, end: i32, y: i32): void {
    const tile = this.tile;
    const film = frame.film;
    const hasPass = tile.isEmpty && exists(film.motionPass);
    if (!frame.cameraMoves && !hasPass) {
      if (exists(film.motion)) {
        const row = film.motion.row(tile.top + y).from(tile.left);
        for (let x = first; x < end; x++) row.set(x, 0);
      }
      return;
    }
    for (let x = first; x < end; x++) {
      this.miss.point = this.directionAt(frame, x, y, 0.5);
      const motion = motionInPixels(frame, this.miss, this.scratch);
      if (exists(film.motion)) film.motion.row(tile.top + y).set(tile.left + x, packMotion(motion));
      if (hasPass) film.motionPass.row(tile.top + y).set(tile.left + x, motion);
    }
  }
}

export function newFlatStore(arena: Arena, tile: FlatTile): FlatStore {
  const store = create<FlatStore>(arena);
  store.tile = tile;
  store.row = newFlatRow(arena);
  store.surfaces = newValues<v128>(arena, STRIDE * STRIDE).from(STRIDE + 1);
  store.backgrounds = newValues<v128>(arena, STRIDE).from(1);
  store.shares = newValues<f32>(arena, STRIDE).from(1);
  store.miss = create<GuideSums>(arena);
  store.scratch = create<Transform>(arena);
  return store;
}

/**
 * Writes `value` to one pixel of the albedo or normal output, adding it to the old value if `adds`. The fourth lane (id
 * or depth) is not filtered, so it is taken from `value` only if the pixel lies in the writing tile (`isOwn`).
 */
function addPass(to: Values<v128>, value: v128, adds: bool, isOwn: bool): void {
  const before = adds ? to.get(0) : zero();
  to.set(0, withW(plus(before, value), wOf(isOwn ? value : before)));
}
