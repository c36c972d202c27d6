// A canvas holds a picture (`beneath`), and the same picture with the last drawn overlay on it (`result`). Both are
// eight-bit sRGB with straight alpha.
import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { allW, minus, over, plus, scaled, splat, times, withW, wOf, zero } from "../../math/kernel/vector";
import { ROW_CELLS } from "./coverage";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";

/** If the overlay covers a pixel with less alpha than this, the pixel is left unchanged. */
const LEAST_ALPHA: f32 = 0.25 / 255;
/**
 * This is added to a channel, from 0 to 255, before it is truncated. It is a little over a half, so that a value
 * halfway between two integers, such as white at half opacity, always rounds up despite floating-point error.
 */
const ROUNDING: f32 = 0.5 + 1.0 / 256;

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

  /** Copies one tile of `beneath` to `result`. */
  clearTile(left: i32, top: i32): void {
    const bytes = min(TILE_WIDTH, this.width - left) * sizeof<u32>();
    for (let y = top; y < min(top + TILE_HEIGHT, this.height); y++) {
      const first = y * this.width + left;
      memory.copy(changetype<usize>(this.result.from(first)), changetype<usize>(this.beneath.from(first)), bytes);
    }
  }

  /**
   * Lays a tile of the overlay over `result`, and clears `cells`. Each cell holds a pixel's premultiplied colour minus
   * that of the pixel to its left, so a running sum along the row gives the colours.
   */
  blendTile(cells: Values<v128>, left: i32, top: i32): void {
    const width = min(TILE_WIDTH, this.width - left);
    for (let y = 0; y < min(TILE_HEIGHT, this.height - top); y++) {
      const row = cells.from(y * ROW_CELLS);
      const pixels = this.result.from((top + y) * this.width + left);
      let color = zero();
      for (let x = 0; x < width; x++) {
        color = plus(color, row.get(x));
        if (wOf(color) > LEAST_ALPHA) pixels.set(x, layOver(color, pixels.get(x)));
      }
    }
    memory.fill(changetype<usize>(cells), 0, TILE_HEIGHT * ROW_CELLS * sizeof<v128>());
  }
}

function layOver(color: v128, pixel: u32): u32 {
  const below = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(pixel))));
  const showing = times(scaled(allW(below), 1.0 / 255), minus(splat(1), allW(color)));
  const premultiplied = plus(scaled(color, 255), times(withW(below, 255), showing));
  const straight = over(premultiplied, withW(plus(allW(color), showing), 1));
  const levels = i32x4.trunc_sat_f32x4_s(plus(straight, splat(ROUNDING)));
  const halves = i16x8.narrow_i32x4_s(levels, levels);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0);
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
