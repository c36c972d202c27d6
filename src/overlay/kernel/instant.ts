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

/** This is a filled shape, or a layer that holds shapes, as it is at one time. */
@unmanaged
export class PosedMark {
  /** For a shape, this is its premultiplied colour. For a layer, only alpha is used, as the layer's opacity. */
  color: v128;
  index: i32;
  /**
   * `Instant.marks` lists a tile's shapes and layers, and `index` is this one's place there. A layer's contents are the
   * entries after `index` and before `end`. For a shape, `end` is 0.
   */
  end: i32;
  /** This is the layer that holds this shape or layer. The outermost layer has none. */
  parent: PosedMark;
  /** If a layer has a mask, which is another layer, its colours are multiplied by the mask's alpha. */
  mask: PosedMark;
  /** If the shape shows an image, this says where the image lies on the tile. */
  image: ImagePlacement;
}

@unmanaged
export class Instant {
  /** These are the shapes and layers, in painting order. The first is a layer that holds all the others. */
  marks: Records<PosedMark>;
  markCount: i32;
  /**
   * These hold the shapes' edges, in chains that only rise or only fall. Horizontal edges are left out, as are chains
   * that lie wholly above, below or right of the tile.
   */
  chains: Records<Chain>;
  chainCount: i32;
  hasImages: bool;
  /** This holds the corners of the chains' edges. Each 64-bit entry is a `Point`: an x and a y. */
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

  /**
   * Ends `layer`, and returns the layer that holds it. A layer's mask is stored after all of that layer's own contents.
   */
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
   * Writes a polygon's points to `placed`, at the fraction `amount` of their motion and relative to the tile's
   * `corner`. It divides the edges into chains that only rise or only fall, which belong to the shape added last.
   * Returns the address after the points written.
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

  /**
   * Adds the edges between the points `first` and `last` as one chain, unless they cannot affect the tile. `direction`
   * is 1 if they go down, -1 if they go up, and 0 if they are horizontal.
   */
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
