// A tube with flat ends along a line. Its one value is the share of the line that is drawn.

import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import { CatmullRom } from "../math/catmull-rom.js";
import type { Vec2, Vec3 } from "../math/types.js";
import { add, clamp, cross, dot, length, perpendicular, scaled, subtract, unitOf } from "../math/vector.js";
import { numbersOf, pointOn, type Scales, scalesIn, stretchBetween, stretched } from "../meshes/axis-scale.js";
import { sampleCurve } from "../meshes/curve-samples.js";
import { type ParametricMesh, type Run, withoutDegenerates } from "../meshes/parametric.js";
import { type Frame, type Ring, ringMesh, ringVertices, transported } from "../meshes/rings.js";
import { FRACTION, POINT, POSITIVE } from "../scene/field.js";
import { checkPointCount, type KeyedShape } from "./kind.js";

export interface TubeLine {
  through?: readonly Vec3[];
  radius: number;
  closed: boolean;
  smooth: boolean;
}

export const TUBE = {
  type: "map",
  what: "a tube",
  keyed: true,
  isNeverEmpty: true,
  description: "A round tube along a line.",
  fields: {
    through: {
      type: "list",
      what: "points, [x, y, z]",
      item: POINT,
      description: "The points that it goes through.",
    },
    radius: { ...POSITIVE, default: 0.05, description: "The radius." },
    closed: { type: "flag", default: false, description: "true joins the last point to the first." },
    smooth: { type: "flag", default: true, description: "false joins the points with straight lines." },
    draw: { ...FRACTION, default: 1, keyed: true, description: "The share of its length that is drawn." },
  },
  mesh: (line) => tube(line),
} as const satisfies KeyedShape<TubeLine>;

/** `at` is the share of the way along the line. */
type Station = Frame & { at: number };

/** The most that a corner turns from one ring to the next, in radians. */
const CORNER_STEP = 0.15;
/** A tube of more rings than this is traced in runs of `RUN_RINGS`. */
const MOST_WHOLE_RINGS = 256;
const RUN_RINGS = 16;

/** In axes, `first` are the scales by which its points have been placed. */
export function tube(line: TubeLine, first?: Scales): ParametricMesh {
  const { through = [], radius, closed, smooth } = line;
  checkPointCount(through, "tube");
  const curve = through.length > 1 ? new CatmullRom(through, closed, smooth) : undefined;
  if (!curve?.segments) throw new InputError("A tube needs at least two different points to go through.");
  const places = smooth ? alongCurve(curve, radius) : roundCorners(curve, radius);
  const stations = withSides(places, closed);
  // A stout tube may fill the picture, and a long thin one is a few pixels wide.
  const steps = 8 * Math.round(clamp(24 * Math.sqrt(radius / curve.length), 4, 12));
  if (2 * steps * stations.length > LIMITS.triangles / 2) {
    throw new InputError(
      `The tube passes the limit of ${formatCount(LIMITS.triangles / 2)} triangles. Use fewer points.`,
    );
  }

  /** A change of its axes' ranges moves its line, and leaves its thickness. */
  function moverOf(values: readonly number[]): (frame: Frame) => Frame {
    if (!first) return (frame) => frame;
    const stretch = stretchBetween(first, scalesIn(values, first));
    return ({ center, tangent, side }) => {
      const turned = unitOf(stretched(tangent, { ...stretch, shift: [0, 0, 0] }));
      return { center: stretched(center, stretch), tangent: turned, side: transported(side, tangent, turned) };
    };
  }

  /** Two rings make each end, and between those is one for each station. This gives those from `from` to `to`. */
  function ringsAt(values: readonly number[], along = stations, from = 0, to = along.length + 3): Ring[] {
    const [draw, moved] = [clamp(values[0], 0, 1), moverOf(values)];
    const tip = stationAt(along, draw);
    // It grows from a point, and the ends of a loop vanish as they meet.
    const [drawn, gap] = [draw, 1 - draw].map((share) => (share * (curve?.length ?? 0)) / radius);
    const size = radius * Math.min(1, 4 * drawn);
    const hole = closed ? size * Math.max(0, 1 - 50 * gap) : 0;
    const ring = (frame: Frame, radius: number, normal: Vec2): Ring => {
      const { center, tangent, side } = moved(frame);
      return { center, tangent, side, radius, normal };
    };
    return Array.from({ length: to - from + 1 }, (_, i) => {
      const index = from + i - 2;
      if (index < 0) return ring(along[0], index === -2 ? hole : size, [0, -1]);
      if (index >= along.length) return ring(tip, index === along.length ? size : hole, [0, 1]);
      return ring(along[index].at < draw ? along[index] : tip, size, [1, 0]);
    });
  }
  /** The middle of the tip and two points on its rim, when `draw` of the tube is drawn. */
  function tipProbes(values: readonly number[], draw: number): number[] {
    const { center, tangent, side } = moverOf(values)(stationAt(stations, draw));
    const size = Math.min(radius, 4 * draw * (curve?.length ?? 0));
    return [...center, ...[side, cross(side, tangent)].flatMap((way) => add(center, scaled(way, size)))];
  }
  const shares = [-radius / curve.length, 0, ...stations.map(({ at }) => at), 1, 1 + radius / curve.length];
  const whole = [1, ...numbersOf(first ?? [])];
  /** The rings from `from` to `to`. They follow the tip only while it is between the shares `low` and `high`. */
  function run(from: number, to: number, low: number, high: number): Run {
    const held = ([draw, ...rest]: readonly number[]): number[] => [Math.max(draw, low), ...rest];
    return {
      mesh: ringMesh(ringsAt(whole, stations, from, to), steps, shares.slice(from, to + 1)),
      isEmpty: ([draw]) => draw <= low,
      // The tube has its full thickness once it is longer than that, and the start of a loop changes until it closes.
      isWhole: ([draw]) => draw >= 1 || (draw > Math.max(high, -shares[0]) && !(closed && from === 0)),
      vertices: (values) => ringVertices(ringsAt(held(values), stations, from, to), steps),
      probes(values: readonly number[]): number[] {
        const draw = clamp(values[0], low, high);
        const { center } = moverOf(values)(stationAt(stations, low));
        // A run may end where it starts, and then only the length that is drawn shows that the tip has passed.
        const progress = add(center, [(draw - low) * (curve?.length ?? 0), 0, 0]);
        return [...center, ...tipProbes(values, draw), ...(from < stations.length + 2 ? progress : [])];
      },
    };
  }
  function runs(): Run[] {
    const end = stations.length + 1;
    const walls = Array.from({ length: Math.ceil(end / RUN_RINGS) }, (_, i) => {
      const [from, to] = [i * RUN_RINGS, Math.min((i + 1) * RUN_RINGS, end)];
      return run(from, to, Math.max(shares[from], 0), shares[to]);
    });
    return [...walls, run(end + 1, end + 2, 0, 1)];
  }
  // A tube that lies in a plane has the outline of a ribbon, whose rings go half way round in one step.
  const ribbon = through.every(([, , z]) => z === through[0][2])
    ? places.map((place) => ({ ...place, side: cross(place.tangent, [0, 0, 1]) }))
    : undefined;
  return {
    mesh: ringMesh(ringsAt(whole), steps, shares),
    faceOn: ribbon && {
      mesh: ringMesh(ringsAt(whole, ribbon), 1, shares, Math.PI),
      vertices: (values) => ringVertices(ringsAt(values, ribbon), 1, Math.PI),
    },
    vertices: (values) => ringVertices(ringsAt(values), steps),
    probes(values: readonly number[]): number[] {
      const moved = moverOf(values);
      const middle = first ? moved(stationAt(stations, 0.4)).center : [];
      return [...moved(stations[0]).center, ...tipProbes(values, clamp(values[0], 0, 1)), ...middle];
    },
    ...(stations.length > MOST_WHOLE_RINGS && { runs }),
    still: (values) => withoutDegenerates(ringMesh(ringsAt(values), steps, shares)),
    inAxes: (scales) => tube({ ...line, through: through.map((point) => pointOn(scales, point)) }, scales),
  };
}

type Place = Omit<Station, "side">;

function alongCurve(curve: CatmullRom, radius: number): Place[] {
  const tolerance = Math.max(Math.min(radius / 50, curve.length / 20_000), curve.length / 1e6);
  return sampleCurve(curve, tolerance).map((distance) => ({
    at: distance / curve.length,
    center: curve.pointAt(distance),
    tangent: curve.tangentAt(distance),
  }));
}

/** Each corner is an arc whose inside closes to a point, unless that would leave the corner by over half the radius. */
function roundCorners({ spans, isClosed, length: total }: CatmullRom, radius: number): Place[] {
  const tangentOf = (i: number): Vec3 => unitOf(spans[i % spans.length].cubic[1]);
  const [first, last] = [spans[0], spans[spans.length - 1]];
  const corners = spans.slice(0, isClosed ? undefined : -1).map((span, i): Place[] => {
    const next = spans[(i + 1) % spans.length];
    const [from, to, corner, distance] = [tangentOf(i), tangentOf(i + 1), next.cubic[0], span.start + span.length];
    const angle = Math.atan2(length(cross(from, to)), dot(from, to));
    if (angle < CORNER_STEP) return [{ at: distance / total, center: corner, tangent: unitOf(add(from, to)) }];
    const [cosine, slope] = [Math.cos(angle / 2), Math.tan(angle / 2)];
    const room = 0.49 * Math.min(span.length, next.length);
    const bend = Math.min(1.02 * radius, (0.5 * radius * cosine) / (1 - cosine), room / slope);
    const inward = angle > Math.PI - 1e-6 ? perpendicular(from) : unitOf(subtract(to, scaled(from, dot(from, to))));
    const start = add(corner, scaled(from, -bend * slope));
    const count = 2 * Math.ceil(angle / CORNER_STEP / 2);
    return Array.from({ length: count + 1 }, (_, step) => {
      const [c, s] = [Math.cos((angle * step) / count), Math.sin((angle * step) / count)];
      return {
        at: (distance + bend * slope * ((2 * step) / count - 1)) / total,
        center: add(start, add(scaled(from, bend * s), scaled(inward, bend * (1 - c)))),
        tangent: add(scaled(from, c), scaled(inward, s)),
      };
    });
  });
  if (!isClosed) {
    const end = { at: 1, center: add(last.cubic[0], last.cubic[1]), tangent: tangentOf(spans.length - 1) };
    return [{ at: 0, center: first.cubic[0], tangent: tangentOf(0) }, ...corners.flat(), end];
  }
  // A loop starts and ends in the middle of its last corner.
  const closing = corners.pop() ?? [];
  const middle = closing.length >> 1;
  const opening = closing.slice(middle).map((place) => ({ ...place, at: Math.max(place.at - 1, 0) }));
  return [...opening, ...corners.flat(), ...closing.slice(0, middle + 1)];
}

/** Frames that twist as little as they can. Round a loop, what twist is left over is spread evenly. */
function withSides(places: readonly Place[], closed: boolean): Station[] {
  let side = perpendicular(places[0].tangent);
  const stations = places.map((place, i) => {
    side = transported(side, places[Math.max(i - 1, 0)].tangent, place.tangent);
    return { ...place, side };
  });
  if (!closed) return stations;
  const [first] = stations;
  const twist = Math.atan2(dot(cross(side, first.side), first.tangent), dot(side, first.side));
  const untwisted = stations.slice(0, -1).map((station) => {
    const [angle, { side, tangent }] = [twist * station.at, station];
    return { ...station, side: add(scaled(side, Math.cos(angle)), scaled(cross(tangent, side), Math.sin(angle))) };
  });
  return [...untwisted, { ...untwisted[0], at: 1 }];
}

function stationAt(stations: readonly Station[], at: number): Frame {
  let [low, high] = [0, stations.length - 1];
  if (at >= 1) return stations[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (stations[middle].at <= at) low = middle;
    else high = middle;
  }
  const [a, b] = [stations[low], stations[high]];
  const amount = clamp((at - a.at) / (b.at - a.at || 1), 0, 1);
  const mix = (part: keyof Frame): Vec3 => add(a[part], scaled(subtract(b[part], a[part]), amount));
  const tangent = unitOf(mix("tangent"));
  return { center: mix("center"), tangent, side: transported(mix("side"), tangent, tangent) };
}
