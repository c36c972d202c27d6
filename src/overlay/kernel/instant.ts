// An instant holds the overlay's filled shapes and layers in one tile of the picture, at one time within the shutter
// interval. Its coordinates are pixels from the tile's top left corner.
import { Arena, create } from "../../base/kernel/arena";
import { exists, none, Records, reserveRecords, reserveValues, Values } from "../../base/kernel/arrays";
import { minLanes, minus, mix, splat, xOf, yOf } from "../../math/kernel/vector";
import { Chain, Point } from "./chain";
import { Contour, ContourList } from "./contours";
import { BEGIN, BLEND, FILL, Mark } from "./drawing";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { ImagePlacement } from "./image";
import { endOf, startOf } from "./moving-point";
import { colorAt } from "./ramp";

/** This is a fill or a layer, at one time. */
@unmanaged
export class PosedMark {
  /** A fill's colour is premultiplied. A layer's alpha is its opacity. */
  color: v128;
  index: i32;
  /** A layer holds the marks after its own `index` and before this one. For a fill, this is 0. */
  end: i32;
  /** This is the layer that holds it. */
  parent: PosedMark;
  /** A layer is multiplied by the alpha of this other layer, if it has one. */
  mask: PosedMark;
  /** This places a fill's image on the tile, if it has one. */
  image: ImagePlacement;
}

@unmanaged
export class Instant {
  /** These are in painting order. The first is a layer that holds all the others. */
  marks: Records<PosedMark>;
  markCount: i32;
  /** These are the fills' edges that have any of the tile to their right. Horizontal edges have none. */
  chains: Records<Chain>;
  chainCount: i32;
  hasImages: bool;
  /** Each is a `Point`. */
  points: Values<u64>;
  placements: Records<ImagePlacement>;

  pose(tile: ContourList, time: f32): void {
    this.markCount = 0;
    this.chainCount = 0;
    this.hasImages = false;
    const corner = startOf(tile.region);
    let points = this.points;
    let layer = this.addMark(none<PosedMark>());
    for (let i = 0; i < tile.count; i++) {
      const contour = tile.contours.at(i);
      const mark = contour.mark;
      if (mark.from > time || time >= mark.to) continue;
      if (mark.kind === FILL) {
        const amount = (time - mark.from) / (mark.to - mark.from);
        if (i === 0 || tile.contours.at(i - 1).mark !== mark) this.addFill(layer, mark, time, amount, corner);
        if (contour.end > contour.first) points = this.addContour(contour, tile.points, amount, corner, points);
      } else if (mark.kind === BEGIN) layer = this.addMark(layer);
      else layer = this.endLayer(layer, mark, time);
    }
    layer.end = this.markCount;
  }

  private addMark(parent: PosedMark): PosedMark {
    const posed = this.marks.at(this.markCount);
    posed.color = splat(1);
    posed.index = this.markCount++;
    posed.end = 0;
    posed.parent = parent;
    posed.mask = none<PosedMark>();
    posed.image = none<ImagePlacement>();
    return posed;
  }

  /** Returns the layer that is open after this one has ended. A mask is the last thing in the layer that it masks. */
  private endLayer(layer: PosedMark, mark: Mark, time: f32): PosedMark {
    layer.end = exists(layer.mask) ? layer.mask.index : this.markCount;
    if (mark.kind === BLEND) layer.color = colorAt(mark.ramp, time);
    else layer.parent.mask = layer;
    return layer.parent;
  }

  private addFill(layer: PosedMark, mark: Mark, time: f32, amount: f32, corner: v128): void {
    const posed = this.addMark(layer);
    posed.color = colorAt(mark.ramp, time);
    if (!exists(mark.image)) return;
    const first = mark.outline.pointCount;
    const origin = placeOf(mark.pointAt(first), amount, corner);
    const u = minus(placeOf(mark.pointAt(first + 1), amount, corner), origin);
    const v = minus(placeOf(mark.pointAt(first + 2), amount, corner), origin);
    posed.image = this.placements.at(posed.index);
    posed.image.place(mark.image, origin, u, v);
    this.hasImages = true;
  }

  /**
   * Writes the contour's points to `placed`, at the fraction `amount` of their motion and relative to the tile's
   * `corner`, and divides them into chains of the latest fill. Returns the room that is left after them.
   */
  private addContour(contour: Contour, all: Values<v128>, amount: f32, corner: v128, placed: Values<u64>): Values<u64> {
    const moving = all.from(contour.first);
    const count = contour.end - contour.first;
    let last = placeOf(moving.get(count - 1), amount, corner);
    let start = 0;
    let direction = 0;
    let least = last;
    placed.set(0, i64x2.extract_lane(last, 0));
    for (let i = 0; i < count; i++) {
      const point = placeOf(moving.get(i), amount, corner);
      placed.set(i + 1, i64x2.extract_lane(point, 0));
      const next = i32(yOf(point) > yOf(last)) - i32(yOf(point) < yOf(last));
      if (next !== direction) {
        this.addChain(placed.from(start), placed.from(i), direction, xOf(least));
        start = i;
        direction = next;
        least = last;
      }
      least = minLanes(least, point);
      last = point;
    }
    this.addChain(placed.from(start), placed.from(count), direction, xOf(least));
    return placed.from(count + 1);
  }

  /** `direction` is 1 if the points from `first` to `last` go down, -1 if they go up, and 0 if they are level. */
  private addChain(first: Values<u64>, last: Values<u64>, direction: i32, leastX: f32): void {
    const upper = changetype<Point>(direction > 0 ? first : last);
    const lower = changetype<Point>(direction > 0 ? last : first);
    if (direction === 0 || lower.y <= 0 || upper.y >= <f32>TILE_HEIGHT || leastX >= <f32>TILE_WIDTH) return;
    const chain = this.chains.at(this.chainCount++);
    chain.firstInRow = upper;
    chain.lastInRow = upper;
    chain.stride = direction * <i32>offsetof<Point>();
    chain.fill = this.markCount - 1;
    chain.x = upper.x;
    chain.top = upper.y;
    chain.bottom = lower.y;
  }
}

function placeOf(point: v128, amount: f32, corner: v128): v128 {
  const local = minus(point, corner);
  return mix(startOf(local), endOf(local), amount);
}

export function newInstant(arena: Arena, mostContours: i32, mostPoints: i32): Instant {
  const instant = create<Instant>(arena);
  instant.marks = reserveRecords<PosedMark>(arena, mostContours + 1);
  instant.placements = reserveRecords<ImagePlacement>(arena, mostContours + 1);
  instant.chains = reserveRecords<Chain>(arena, mostPoints);
  instant.points = reserveValues<u64>(arena, mostPoints + mostContours);
  return instant;
}
