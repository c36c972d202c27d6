// Turns a drag of a handle into a field's new numbers. It needs no page.
import type { Vec2, Vec3 } from "../../../math/types.js";
import { add, dot, scaled } from "../../../math/vector.js";
import type { Handle, Tool } from "../../protocol.js";

/** One of the field's numbers, or the handle's middle. */
export type Grip = number | "middle";

/** `isCoarse` snaps to round steps. */
export type HandleDrag = (pointer: Vec2, isCoarse: boolean) => number[];

/** Points nearer to the eye's plane than this are not seen. */
const NEAR = 1e-3;

/** A plane that shows less than this share of its area is too near to edge-on to drag in. */
const EDGE_ON = 0.1;

const minus = (a: Vec2, b: Vec2): Vec2 => [a[0] - b[0], a[1] - b[1]];
const along = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
const area = (a: Vec2, b: Vec2): number => a[0] * b[1] - a[1] * b[0];
const roundTo = (value: number, step: number): number => Number((Math.round(value / step) * step).toPrecision(12)) + 0;

/** The world as a picture of some size shows it, in pixels across and down. */
export class Screen {
  constructor(
    private readonly pictureFromWorld: readonly number[],
    private readonly size: Vec2,
  ) {}

  /** Gives (x·w, y·w, w) of a point, or with a `weight` of 0 of a direction. */
  lift(vector: Vec3, weight = 1): Vec3 {
    const m = this.pictureFromWorld;
    const row = (at: number): number => dot(vector, [m[at], m[at + 1], m[at + 2]]) + weight * m[at + 3];
    return [row(0) * this.size[0], row(4) * this.size[1], row(8)];
  }

  pixelOf(point: Vec3): Vec2 | undefined {
    const [x, y, w] = this.lift(point);
    return w > NEAR ? [x / w, y / w] : undefined;
  }

  /** The pixels that a point moves by, for each unit of a small step in a direction. */
  slope(point: Vec3, direction: Vec3): Vec2 {
    const [[x, y, w], [dx, dy, dw]] = [this.lift(point), this.lift(direction, 0)];
    return [(dx - (x / w) * dw) / w, (dy - (y / w) * dw) / w];
  }
}

/** Where a handle is while its field has another value. */
export const originWith = ({ origin, directions, value }: Handle, moved: readonly number[]): Vec3 =>
  directions.reduce((point, [way], index) => add(point, scaled(way, moved[index] - value[index])), origin);

export function startDrag(tool: Tool, handle: Handle, grip: Grip, screen: Screen, press: Vec2): HandleDrag {
  const origin = screen.pixelOf(handle.origin) ?? press;
  if (tool === "move") return moving(handle, grip, screen, minus(origin, press));
  return (tool === "turn" ? turning : scaling)(handle, grip, screen, origin, press);
}

/** The middle moves the two free numbers whose plane faces the eye best. The grip stays under the pointer exactly. */
function moving({ origin, directions, value, locks }: Handle, grip: Grip, screen: Screen, offset: Vec2): HandleDrag {
  const slopes = directions.map(([way]) => screen.slope(origin, way));
  const free = grip === "middle" ? [0, 1, 2].filter((axis) => !locks[axis]) : [grip];
  // Axes may have units of their own, so these are compared for steps of one length.
  const seen = directions.map(([way]) => screen.slope(origin, scaled(way, 1 / (Math.hypot(...way) || 1))));
  const facing = ([a, b]: number[]): number => Math.abs(area(seen[a], seen[b]));
  const [pair] = free
    .flatMap((a) => free.filter((b) => b > a).map((b) => [a, b]))
    .sort((p, q) => facing(q) - facing(p));
  const [longest] = free.toSorted((a, b) => Math.hypot(...seen[b]) - Math.hypot(...seen[a]));
  const axes = pair && facing(pair) > EDGE_ON * along(seen[longest], seen[longest]) ? pair : [longest];
  const [x, y, w] = screen.lift(origin);
  const ways = axes.map((axis) => screen.lift(directions[axis][0], 0));
  let last = value;
  return (pointer, isCoarse) => {
    const goal: Vec2 = [pointer[0] + offset[0], pointer[1] + offset[1]];
    // The point is at the goal where these columns, each times its number's change, add up to `gap`.
    const gap: Vec2 = [goal[0] * w - x, goal[1] * w - y];
    const [a, b] = ways.map(([dx, dy, dw]): Vec2 => [dx - goal[0] * dw, dy - goal[1] * dw]);
    const changes = b
      ? [area(gap, b) / area(a, b), area(a, gap) / area(a, b)]
      : [along(gap, slopes[axes[0]]) / along(a, slopes[axes[0]])];
    const isSeen = changes.reduce((depth, change, i) => depth + change * ways[i][2], w) > NEAR;
    if (!isSeen || !changes.every(Number.isFinite)) return last;
    last = value.map((number, axis) => {
      const change = changes[axes.indexOf(axis)];
      const step = 10 ** Math.floor(Math.log10(3 / Math.hypot(...slopes[axis])));
      return change === undefined ? number : roundTo(number + change, isCoarse ? 10 * step : step);
    });
    return last;
  };
}

/** The angle follows the pointer round the handle's middle, through any number of turns. */
function turning(
  { origin: point, directions, value }: Handle,
  grip: Grip,
  screen: Screen,
  origin: Vec2,
  press: Vec2,
): HandleDrag {
  const [first, second] = directions[Number(grip)].map((way) => screen.slope(point, way));
  const way = area(first, second) < 0 ? -1 : 1;
  let [arm, degrees] = [minus(press, origin), 0];
  return (pointer, isCoarse) => {
    const next = minus(pointer, origin);
    degrees += (way * 180 * Math.atan2(area(arm, next), along(arm, next))) / Math.PI;
    arm = next;
    return value.map((angle, axis) => (axis === grip ? roundTo(angle + degrees, isCoarse ? 15 : 1) : angle));
  };
}

/** A drag of the middle by this many pixels, to the right or up, doubles the size. */
const DOUBLING = 100;

function scaling({ value, locks }: Handle, grip: Grip, _: Screen, origin: Vec2, press: Vec2): HandleDrag {
  const arm = minus(press, origin);
  return (pointer, isCoarse) => {
    const [right, down] = minus(pointer, press);
    const factor =
      grip === "middle" ? 2 ** ((right - down) / DOUBLING) : along(minus(pointer, origin), arm) / along(arm, arm);
    return value.map((size, axis) => {
      if (locks[axis] || (grip !== "middle" && grip !== axis)) return size;
      // A size of 0 cannot be multiplied, so it grows by the factor's excess.
      const step = 10 ** Math.floor(Math.log10(Math.abs(size) || 1)) / (isCoarse ? 10 : 100);
      return roundTo(size === 0 ? Math.max(0, factor - 1) : size * factor, step);
    });
  };
}
