// A painter paints the overlay's shapes in one tile of pixels, at one instant. It blends each filled shape by the share
// of each pixel that it covers, which is exact if at most one outline crosses the pixel. Where several do, that would
// let the background show between shapes that touch. So trapezoids.ts computes those pixels again, exactly.
import { Arena, create } from "../../base/kernel/arena";
import { exists, newValues, Values } from "../../base/kernel/arrays";
import {
  absolute,
  laneOf,
  maxLanes,
  minLanes,
  minus,
  plus,
  splat,
  times,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { addEdge, CELL_COUNT } from "./coverage";
import { BEGIN, BLEND, FILL } from "./drawing";
import { COLUMN_QUADS, Extent, TILE_QUADS, TILE_WIDTH } from "./grid";
import { Instant, PosedMark } from "./instant";
import { Layer, newLayer, Quad } from "./layer";
import { newSharedPixel, SharedPixel } from "./shared-pixel";

/** A pixel's summed coverage that is this near to a whole number is taken to be that number. */
const ROUNDING: f32 = 2e-4;

@unmanaged
export class Painter {
  cells: Values<f32>;
  /** For each pixel, this counts the outlines that cross it and are not hidden by an opaque fill. */
  crossings: Values<v128>;
  /** For each pixel, this says whether an edge of the latest fill touches it. */
  isTouched: Values<v128>;
  /** This is the stack of open layers. The first holds the finished tile. */
  layers: Values<Layer>;
  extent: Extent;
  imageColors: Quad;
  sharedPixel: SharedPixel;

  /** Returns a layer with the instant painted on it. The caller must clear the layer before the next call. */
  paint(instant: Instant): Layer {
    const layers = this.layers;
    let depth = 0;
    for (let i = 0; i < instant.count; i++) {
      const posed = instant.marks.at(i);
      const kind = posed.mark.kind;
      if (kind === FILL) this.fill(posed, instant.edges, depth);
      else if (kind === BEGIN) depth++;
      else {
        depth--;
        if (kind === BLEND) layers.get(depth + 1).blendInto(layers.get(depth), wOf(posed.color));
        else layers.get(depth + 1).mask(layers.get(depth));
      }
    }
    this.repaintSharedPixels(instant, layers.get(0));
    return layers.get(0);
  }

  private fill(posed: PosedMark, edges: Values<v128>, depth: i32): void {
    if (posed.firstEdge === posed.endEdge || xOf(posed.high) <= 0) return;
    for (let i = posed.firstEdge; i < posed.endEdge; i++) {
      const edge = edges.get(i);
      addEdge(this.cells, xOf(edge), yOf(edge), zOf(edge), wOf(edge));
    }
    const layer = this.layers.get(depth);
    const extent = this.extent;
    posed.findExtent(extent);
    layer.extent.include(extent);
    let overlaps = false;
    for (let row = extent.top; row < extent.bottom; row++) {
      if (this.sweep(posed, layer, row, depth === 0)) overlaps = true;
    }
    if (overlaps) this.shareTouchedPixels();
  }

  /**
   * Adds 2 to the count of outlines that cross each pixel which the latest fill's edges touch. A pixel whose count is
   * over 1 is later repainted from its exact geometry. An outline that overlaps itself needs that, because its signed
   * area is not its coverage.
   */
  private shareTouchedPixels(): void {
    const extent = this.extent;
    for (let x = extent.left; x < extent.right; x++) {
      for (let at = x * COLUMN_QUADS + extent.top; at < x * COLUMN_QUADS + extent.bottom; at++) {
        this.crossings.set(at, i32x4.sub(this.crossings.get(at), i32x4.shl(this.isTouched.get(at), 1)));
      }
    }
  }

  /**
   * Paints a fill in the four rows of pixels that start at y = 4 × `row`. A pixel's coverage is the running sum, from
   * the left, of the signed areas that the fill's edges left in `cells`, which this clears. Returns true if any
   * coverage is over 1, which means that the outline overlaps itself.
   */
  private sweep(posed: PosedMark, layer: Layer, row: i32, isBottomLayer: bool): bool {
    const cells = changetype<Values<v128>>(this.cells);
    const crossings = this.crossings;
    const quads = layer.quads;
    const color = posed.color;
    const hasImage = exists(posed.image);
    const hides = i32x4.splat(-i32(isBottomLayer && !hasImage && wOf(color) >= 1));
    const isTouched = this.isTouched;
    const end = this.extent.right * COLUMN_QUADS + row;
    let sum = zero();
    let greatest = zero();
    for (let at = this.extent.left * COLUMN_QUADS + row; at < end; at += COLUMN_QUADS) {
      const cell = cells.get(at);
      cells.set(at, zero());
      sum = plus(sum, cell);
      const winding = f32x4.nearest(sum);
      const isPartial = f32x4.gt(absolute(minus(sum, winding)), splat(ROUNDING));
      const area = absolute(v128.bitselect(sum, winding, isPartial));
      const share = minLanes(area, splat(1));
      greatest = maxLanes(greatest, area);
      isTouched.set(at, v128.or(isPartial, f32x4.gt(absolute(cell), splat(ROUNDING))));
      const hidesAll = v128.and(hides, f32x4.eq(share, splat(1)));
      crossings.set(at, i32x4.sub(v128.andnot(crossings.get(at), hidesAll), isPartial));
      if (!hasImage) quads.at(at).paint(color, share);
      else if (v128.any_true(share)) this.paintImage(posed, quads.at(at), at / COLUMN_QUADS, 4 * row, share);
    }
    cells.set(end, zero());
    return v128.any_true(f32x4.gt(greatest, splat(1)));
  }

  private paintImage(posed: PosedMark, quad: Quad, x: i32, top: i32, share: v128): void {
    const colors = this.imageColors;
    for (let lane = 0; lane < 4; lane++) colors.setPixel(lane, posed.colorAt(x, top + lane));
    const alpha = times(colors.alpha, share);
    const kept = minus(splat(1), alpha);
    quad.keepAndAdd(kept, times(colors.red, share), times(colors.green, share), times(colors.blue, share), alpha);
  }

  private repaintSharedPixels(instant: Instant, layer: Layer): void {
    const crossings = this.crossings;
    for (let row = 0; row < COLUMN_QUADS; row++) {
      let shared = zero();
      // Each lane of `shared` stands for one of four rows of pixels. Its bit x is set if more than one outline crosses
      // that row's pixel in column x.
      for (let x = TILE_WIDTH - 1; x >= 0; x--) {
        const at = x * COLUMN_QUADS + row;
        shared = i32x4.sub(i32x4.shl(shared, 1), i32x4.gt_s(crossings.get(at), i32x4.splat(1)));
        crossings.set(at, zero());
      }
      for (let lane = 0; lane < 4; lane++) {
        let columns = reinterpret<i32>(laneOf(shared, lane));
        if (columns !== 0) this.sharedPixel.enterRow(instant, 4 * row + lane);
        for (; columns !== 0; columns &= columns - 1) {
          const x = ctz(columns);
          layer.quads.at(x * COLUMN_QUADS + row).setPixel(lane, this.sharedPixel.colorAt(x));
        }
      }
    }
  }
}

export function newPainter(arena: Arena, mostMarks: i32, mostEdges: i32, depth: i32): Painter {
  const painter = create<Painter>(arena);
  painter.cells = newValues<f32>(arena, CELL_COUNT);
  painter.crossings = newValues<v128>(arena, TILE_QUADS);
  painter.isTouched = newValues<v128>(arena, TILE_QUADS);
  painter.layers = newValues<Layer>(arena, depth + 1);
  for (let i = 0; i <= depth; i++) painter.layers.set(i, newLayer(arena));
  painter.extent = create<Extent>(arena);
  painter.imageColors = create<Quad>(arena);
  painter.sharedPixel = newSharedPixel(arena, mostMarks, mostEdges, depth);
  return painter;
}
