// A plot's triangles. It is cut afresh in each state. The scene needs one set of triangles for a whole clip, so a plot that
// changes there has a fixed number of rows, and those that a state does not need are folded into its last.
import { InputError } from "../../base/errors.js";
import { power } from "../../expression/numeric.js";
import type { Vec3 } from "../../math/types.js";
import { PLAIN_SCALE, type Scales } from "../../meshes/axis-scale.js";
import { MeshCache } from "../../meshes/mesh-cache.js";
import { type ParametricMesh, type Vertices, withoutDegenerates } from "../../meshes/parametric.js";
import type { Ring } from "../../meshes/rings.js";
import type { Mesh } from "../../scene/geometry.js";
import { PlotDrawings, type PlotStyle } from "./drawing.js";
import { isMeanNear } from "./strand.js";
import { type Drawing, haveSameStrands, meshOf, type Rows, rowsOf, verticesOf } from "./stroke.js";

const FILL_OPACITY = 0.3;
const STILL_SIDES = 16;
const MOVING_SIDES = 8;
const BOUNDS_SIDES = 4;
/** A plot that changes in the scene has this many rows, and more for each point that it goes through. */
const ROWS = 2048;
const ROWS_PER_POINT = 16;
const MOST_ROWS = 65_536;
/** A plot that has too few rows is cut less finely, up to this many times its tolerance. */
const MOST_COARSENESS = 256;
/** For its bounds alone, it is cut with this many times its tolerance. */
const BOUNDS_COARSENESS = 16;
/** In the overlay, a plot strays by at most this share of a pixel. */
const PIXEL_SHARE = 1 / 32;
/** The overlay asks for motion to a hundredth of a pixel. */
const PIXEL_TOLERANCES = 100;

const blanks = new MeshCache();

const ringAt = (center: Vec3, radius: number): Ring => ({
  center,
  tangent: [1, 0, 0],
  side: [0, 1, 0],
  radius,
  normal: [1, 0],
});

export function plotMesh(style: PlotStyle, hasRange = false, first?: Scales): ParametricMesh {
  const drawings = new PlotDrawings(style, hasRange, first);
  const opacity = style.fill === true ? FILL_OPACITY : Number(style.fill ?? 0);
  const count = Math.min(ROWS + ROWS_PER_POINT * (style.through?.length ?? 0), MOST_ROWS);
  const isFlat =
    (first?.[2].side ?? PLAIN_SCALE.side) === PLAIN_SCALE.side &&
    !style.point?.[2] &&
    !style.through?.some((point) => point.length > 2);
  const reach = first ? Math.max(first[0].side, first[1].side) : 10;

  /** Where two states cannot be matched, the first stands for both. */
  function rowsFor(states: readonly (readonly number[])[], tolerance: number): Rows[] {
    const all = states
      .map((values) => drawings.at(values, tolerance))
      .map((each) => (each.width > 0 ? each : { ...each, lines: [] }));
    return rowsOf(all.map((each) => (haveSameStrands(each, all[0]) ? each : all[0])));
  }

  function padded(states: readonly (readonly number[])[]): Vertices[] {
    for (let coarseness = 1; coarseness <= MOST_COARSENESS; coarseness *= 4) {
      const all = rowsFor(states, coarseness * drawings.toleranceAt(states[0]));
      if (all[0].rings.length > count || all[0].bars.length > count) continue;
      return all.map((rows) => verticesOf(withRows(rows, count, opacity > 0), MOVING_SIDES));
    }
    throw new InputError(
      'A plot that changes has too much detail for the scene. Show less of it, or put it under "overlay".',
    );
  }

  const toleranceFor = (values: readonly number[], pixel: number): number =>
    Math.min(PIXEL_SHARE * pixel, drawings.toleranceAt(values));

  return {
    mesh: { ...blanks.get(`${count} ${opacity}`, () => blankMesh(count, opacity)) },
    usesTime: drawings.usesTime,
    vertices: (values) => padded([values])[0],
    // These follow only the node's own motion. `passes` follows the shape's.
    probes: () => [reach, reach, 0, -reach, reach, 0, reach, -reach, 0, 0, 0, reach],
    points(values, isCoarse) {
      if (!isCoarse) return padded([values])[0].positions;
      return verticesOf(rowsFor([values], BOUNDS_COARSENESS * drawings.toleranceAt(values))[0], BOUNDS_SIDES).positions;
    },
    still: (values) =>
      withoutDegenerates(meshOf(rowsFor([values], drawings.toleranceAt(values))[0], STILL_SIDES, opacity)),
    cut(start, end, pixel) {
      const [from, to] = rowsFor(start === end ? [start] : [start, end], toleranceFor(start, pixel));
      const sides = isFlat ? 1 : STILL_SIDES;
      return { mesh: meshOf(from, sides, opacity), end: to && verticesOf(to, sides) };
    },
    recut: {
      between: (start, end) => padded([start, end]) as [Vertices, Vertices],
      passes(start, middle, end, tolerance) {
        // The overlay's pixel is a power of two, and with the same one both share their cuts.
        const fine = toleranceFor(start, power(2, Math.floor(Math.log2(PIXEL_TOLERANCES * tolerance))));
        const [a, b, c] = [start, middle, end].map((values) => drawings.at(values, fine));
        return isMeanOf(a, b, c, tolerance + 2 * fine);
      },
    },
    withFields: (given) => plotMesh(style, given.has("x"), first),
    inAxes: (scales) => plotMesh(style, hasRange, scales),
  };
}

function isMeanOf(start: Drawing, middle: Drawing, end: Drawing, tolerance: number): boolean {
  const isNear = (field: "width" | "base"): boolean =>
    Math.abs((start[field] + end[field]) / 2 - middle[field]) <= tolerance;
  const areNear = (field: "lines" | "areas"): boolean =>
    middle[field].every((strand, i) => isMeanNear(start[field][i], strand, end[field][i], tolerance));
  if (!haveSameStrands(start, middle) || !haveSameStrands(middle, end)) return false;
  return isNear("width") && isNear("base") && areNear("lines") && areNear("areas");
}

function withRows({ rings, bars }: Rows, count: number, hasFill: boolean): Rows {
  const last = rings.at(-1) ?? ringAt(bars.at(-1)?.[0] ?? [0, 0, 0], 0);
  const filled = <Row>(rows: Row[], spare: Row): Row[] => rows.concat(new Array(count - rows.length).fill(spare));
  return { rings: filled(rings, last), bars: hasFill ? filled(bars, bars.at(-1) ?? [last.center, last.center]) : [] };
}

/** A straight line, so that rows which are near in any state are near in the tree that is built over it. */
function blankMesh(count: number, opacity: number): Mesh {
  const rings = Array.from({ length: count }, (_, i) => ringAt([i / count, 0, 0], 0.5 / count));
  const bars = rings.map(({ center: [x] }): [Vec3, Vec3] => [
    [x, -1, 0],
    [x, -1 - 1 / count, 0],
  ]);
  return meshOf({ rings, bars: opacity > 0 ? bars : [] }, MOVING_SIDES, opacity);
}
