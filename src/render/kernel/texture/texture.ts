import { Arena, create } from "../../../base/kernel/arena";
import { exists, Values } from "../../../base/kernel/arrays";
import { allX, allY, plus, splat, times, zero } from "../../../math/kernel/vector";
import { Encoding, newBitmap } from "./bitmap";
import { Checker, sampleChecker } from "./checker";
import { Filter } from "./filter";
import { FilteredImage, ImageTables, imageForFootprint, newFilteredImage, newTables, sampleImage } from "./image";
import { bothX, bothY, pair, within } from "./pairs";
import { Wrap } from "./wrap";

/** Texture coordinates and footprints are clamped to ± this, so that they are finite and an f32 holds whole numbers. */
const FARTHEST: f32 = <f32>(1 << 21);
const SQUARES_PER_UNIT: f32 = 2;

/** A texture is an image or a checkerboard, placed on a surface. */
@unmanaged
export class Texture {
  /** These are the columns of the uv transform, each as an (x, y, x, y) pair. */
  uColumn: v128 = zero();
  vColumn: v128 = zero();
  offset: v128 = zero();
  image: FilteredImage = changetype<FilteredImage>(0);
  checker: Checker = changetype<Checker>(0);
  /**
   * A video texture has no `image` or `checker`. Its present picture is entry `video` - 1 of `FrameScene.videoFrames`.
   * For any other texture, this is 0.
   */
  video: i32 = 0;
}

/**
 * Returns the texture's linear RGBA, averaged over a parallelogram centred on `uv`. `footprint` holds its two edges,
 * (du/dx, dv/dx, du/dy, dv/dy). Neither argument needs to be finite.
 */
export function sampleTexture(texture: Texture, uv: v128, footprint: v128): v128 {
  const point = limited(plus(transformed(texture, allX(uv), allY(uv)), texture.offset));
  const edges = transformed(texture, bothX(footprint), bothY(footprint));
  if (exists(texture.image)) {
    const image = imageForFootprint(texture.image, edges);
    return sampleImage(image, point, limited(times(edges, image.size)));
  }
  const squares = splat(SQUARES_PER_UNIT);
  return sampleChecker(texture.checker, times(point, squares), limited(times(edges, squares)));
}

function transformed(texture: Texture, u: v128, v: v128): v128 {
  return plus(times(texture.uColumn, u), times(texture.vColumn, v));
}

function limited(values: v128): v128 {
  return within(values, splat(FARTHEST));
}

/**
 * Wraps an image's texels for filtering. `rows` has the address of each RGB or RGBA row, top first, and the rows must
 * stay allocated. `isBrief` marks an image that is used for one frame only, whose lookup tables are kept small.
 */
export function newImageTables(
  arena: Arena,
  width: i32,
  height: i32,
  rows: Values<usize>,
  texelBytes: usize,
  encoding: Encoding,
  isBrief: bool,
): ImageTables {
  const tables = newTables(arena, newBitmap(arena, width, height, rows, texelBytes, encoding));
  tables.isBrief = isBrief;
  return tables;
}

export function newVideoTexture(arena: Arena, place: i32): Texture {
  const texture = newTexture(arena);
  texture.video = place + 1;
  return texture;
}

export function newImageTexture(arena: Arena, tables: ImageTables, filter: Filter, wrapU: Wrap, wrapV: Wrap): Texture {
  const texture = newTexture(arena);
  texture.image = newFilteredImage(arena, tables, filter, wrapU, wrapV);
  return texture;
}

export function newCheckerTexture(
  arena: Arena,
  filter: Filter,
  firstRed: f32,
  firstGreen: f32,
  firstBlue: f32,
  secondRed: f32,
  secondGreen: f32,
  secondBlue: f32,
): Texture {
  const texture = newTexture(arena);
  texture.checker = create<Checker>(arena);
  texture.checker.filter = filter;
  texture.checker.first = f32x4(firstRed, firstGreen, firstBlue, 1);
  texture.checker.second = f32x4(secondRed, secondGreen, secondBlue, 1);
  return texture;
}

function newTexture(arena: Arena): Texture {
  const texture = create<Texture>(arena);
  setTextureTransform(texture, 1, 0, 0, 0, 1, 0);
  return texture;
}

/** Sets the two rows of the matrix that takes a surface's (u, v, 1) to the texture's coordinates. */
export function setTextureTransform(texture: Texture, uu: f32, uv: f32, u1: f32, vu: f32, vv: f32, v1: f32): void {
  texture.uColumn = pair(uu, vu);
  texture.vColumn = pair(uv, vv);
  texture.offset = pair(u1, v1);
}
