import { InputError } from "../../base/errors.js";
import { formatCount } from "../../base/wording.js";
import type { ObjData } from "./parse-obj.js";

type Faces = Pick<ObjData, "positions" | "polygons" | "cornerPositions" | "cornerUvs" | "cornerNormals" | "locate">;

/** Ear clipping takes cubic time on a tangled polygon. */
const MOST_CONCAVE_CORNERS = 10_000;

/** Cuts anew, in place, each face whose fan of triangles would spill outside it. */
export async function triangulateConcaveFaces(data: Faces): Promise<void> {
  const { polygons } = data;
  const concave: number[] = [];
  const normal = new Float64Array(3);
  for (let i = 0; i < polygons.length; i += 3)
    if (fanFolds(data, polygons[i], polygons[i + 1], normal)) concave.push(i);
  if (concave.length === 0) return;
  const { default: earcut } = await import("earcut");
  for (const i of concave) {
    const [first, count, offset] = polygons.subarray(i, i + 3);
    if (count > MOST_CONCAVE_CORNERS) {
      const message = `a concave face may have up to ${formatCount(MOST_CONCAVE_CORNERS)} corners; triangulate it on export`;
      throw new InputError({ message, location: data.locate(offset) });
    }
    fanFolds(data, first, count, normal);
    const places = Array.from({ length: count }, (_, corner) => first + (corner < 2 ? corner : 3 * corner - 4));
    const polygon = projected(data, places, normal);
    const triangles = earcut(polygon);
    if (triangles.length === 0) continue;
    turnCounterClockwise(triangles, polygon);
    for (const rows of [data.cornerPositions, data.cornerUvs, data.cornerNormals]) {
      if (!rows) continue;
      const corners = places.map((place) => rows[place]);
      // Corners in a straight line leave fewer triangles than the fan had. The spare ones get no area.
      for (let k = 0; k < 3 * (count - 2); k++) rows[first + k] = corners[triangles[k] ?? 0];
    }
  }
}

/** Whether any triangle of the fan faces against the whole face, whose normal is left in `normal`. */
function fanFolds({ positions, cornerPositions }: Faces, first: number, count: number, normal: Float64Array): boolean {
  normal[0] = normal[1] = normal[2] = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let place = first; place < first + 3 * (count - 2); place += 3) {
      const a = cornerPositions[place] * 3;
      const b = cornerPositions[place + 1] * 3;
      const c = cornerPositions[place + 2] * 3;
      let agreement = 0;
      for (let axis = 0; axis < 3; axis++) {
        const u = (axis + 1) % 3;
        const v = (axis + 2) % 3;
        const area =
          (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
          (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
        if (pass === 0) normal[axis] += area;
        else agreement += area * normal[axis];
      }
      if (agreement < 0) return true;
    }
  }
  return false;
}

/** The polygon in the two axes that it faces most, running counter-clockwise. */
function projected({ positions, cornerPositions }: Faces, places: number[], normal: Float64Array): number[] {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const [u, v] = normal[axis] > 0 ? [(axis + 1) % 3, (axis + 2) % 3] : [(axis + 2) % 3, (axis + 1) % 3];
  return places.flatMap((place) => [
    positions[cornerPositions[place] * 3 + u],
    positions[cornerPositions[place] * 3 + v],
  ]);
}

function turnCounterClockwise(triangles: number[], polygon: number[]): void {
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = triangles.slice(i, i + 3).map((corner) => corner * 2);
    const area =
      (polygon[b] - polygon[a]) * (polygon[c + 1] - polygon[a + 1]) -
      (polygon[b + 1] - polygon[a + 1]) * (polygon[c] - polygon[a]);
    if (area < 0) [triangles[i + 1], triangles[i + 2]] = [triangles[i + 2], triangles[i + 1]];
  }
}
