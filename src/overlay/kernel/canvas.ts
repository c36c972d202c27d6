// A canvas holds a picture (`beneath`), and the same picture with the last drawn overlay on it (`result`). Both are
// eight-bit sRGB with straight alpha.
import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { maxLanes, minLanes, minus, over, plus, scaled, splat, times, zero } from "../../math/kernel/vector";
import { COLUMN_QUADS, TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { Layer, Quad } from "./layer";

@unmanaged
export class Canvas {
  beneath: Values<u32>;
  result: Values<u32>;
  width: i32;
  height: i32;
  tilesAcross: i32;
  tileCount: i32;
  /**
   * For each tile of the picture, this is a hash of the shapes last drawn there, so that an unchanged tile is skipped.
   */
  hashes: Values<u64>;

  /** Writes one tile of `result`, as `beneath` with the layer over it, and leaves the layer clear. */
  show(layer: Layer, left: i32, top: i32): void {
    const width = min(TILE_WIDTH, this.width - left);
    const height = min(TILE_HEIGHT, this.height - top);
    for (let y = 0; y < height; y++) {
      const first = (top + y) * this.width + left;
      const bytes = width * sizeof<u32>();
      memory.copy(changetype<usize>(this.result.from(first)), changetype<usize>(this.beneath.from(first)), bytes);
    }
    const extent = layer.extent;
    for (let row = extent.top; row < extent.bottom; row++) {
      for (let x = extent.left; x < extent.right; x++) {
        const quad = layer.quads.at(x * COLUMN_QUADS + row);
        const isSeen = x < width && 4 * row < height && v128.any_true(quad.alpha);
        if (isSeen) this.blend(quad, (top + 4 * row) * this.width + left + x, min(4, height - 4 * row));
        quad.clear();
      }
    }
    extent.clear();
  }

  /**
   * Blends `quad`, a column of four pixels, into `result`, from pixel index `first` downwards. Only the top `rows` are
   * inside the picture. The other lanes use the last valid row's address, and are written first so that it overwrites
   * them.
   */
  private blend(quad: Quad, first: i32, rows: i32): void {
    const result = this.result.from(first);
    const second = min(1, rows - 1) * this.width;
    const third = min(2, rows - 1) * this.width;
    const fourth = (rows - 1) * this.width;
    const pixels = layOver(quad, i32x4(result.get(0), result.get(second), result.get(third), result.get(fourth)));
    result.set(fourth, i32x4.extract_lane(pixels, 3));
    result.set(third, i32x4.extract_lane(pixels, 2));
    result.set(second, i32x4.extract_lane(pixels, 1));
    result.set(0, i32x4.extract_lane(pixels, 0));
  }
}

function layOver(quad: Quad, pixels: v128): v128 {
  const showing = times(scaled(channelOf(pixels, 3), 1.0 / 255), minus(splat(1), quad.alpha));
  const alpha = plus(quad.alpha, showing);
  const red = over(plus(scaled(quad.red, 255), times(channelOf(pixels, 0), showing)), alpha);
  const green = over(plus(scaled(quad.green, 255), times(channelOf(pixels, 1), showing)), alpha);
  const blue = over(plus(scaled(quad.blue, 255), times(channelOf(pixels, 2), showing)), alpha);
  const colors = v128.or(v128.or(asChannel(red, 0), asChannel(green, 1)), asChannel(blue, 2));
  const blended = v128.or(colors, asChannel(scaled(alpha, 255), 3));
  return v128.bitselect(blended, pixels, f32x4.gt(quad.alpha, splat(0.25 / 255)));
}

function channelOf(pixels: v128, channel: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, 8 * channel), i32x4.splat(255)));
}

function asChannel(levels: v128, channel: i32): v128 {
  const rounded = f32x4.nearest(minLanes(maxLanes(zero(), levels), splat(255)));
  return i32x4.shl(i32x4.trunc_sat_f32x4_s(rounded), 8 * channel);
}

/** Makes a canvas. The caller gives `beneath` and `result`, which must each hold `width` × `height` pixels. */
export function newCanvas(arena: Arena, width: i32, height: i32, beneath: Values<u32>, result: Values<u32>): Canvas {
  const canvas = create<Canvas>(arena);
  canvas.beneath = beneath;
  canvas.result = result;
  canvas.width = width;
  canvas.height = height;
  canvas.tilesAcross = (width + TILE_WIDTH - 1) / TILE_WIDTH;
  canvas.tileCount = canvas.tilesAcross * ((height + TILE_HEIGHT - 1) / TILE_HEIGHT);
  canvas.hashes = newValues<u64>(arena, canvas.tileCount);
  return canvas;
}

/** Makes every tile be drawn again. It must be called when the picture beneath the overlay has changed. */
export function forgetTiles(canvas: Canvas): void {
  memory.fill(changetype<usize>(canvas.hashes), 0, canvas.tileCount * sizeof<u64>());
}
