// A region made solid. The bevel is a quarter circle in a few bands, each between two insets of the outline, so it
// cannot cross itself: where a stroke is too thin for the next inset, the band simply closes over it.
import type { Vec2 } from "../math/types.js";
import { boundsOf, type Contour, orientation, perimeter, signedArea } from "../meshes/contour.js";
import { BEVEL_PROFILE } from "../meshes/strip.js";
import type { Mesh } from "../scene/geometry.js";
import { type Extrusion, type Face, Prism, prism, type RingPoint, ringPoints } from "./prism.js";
import { components, insets, type Region } from "./region.js";
import { stitch } from "./stitch.js";
import { triangulate } from "./triangulate.js";

/** Less than this would be lost in the rounding of the insets. */
const LEAST_BEVEL = 2e-4;

export const faceOf = (region: Region): Face => ({ region, corners: region.length > 0 ? triangulate(region) : [] });

export function extrude(region: Region, extrusion: Extrusion): Mesh {
  const { scale } = extrusion;
  const halfDepth = extrusion.depth / scale / 2;
  const bevel = Math.min(extrusion.bevel / scale, halfDepth);
  if (bevel < LEAST_BEVEL) return prism(faceOf(region), extrusion);
  const solid = new Extruder(scale, halfDepth, extrusion.frame ?? boundsOf(region));
  for (const part of components(region)) solid.addBevelled(part, bevel);
  return solid.mesh.build();
}

/** A bevel that would eat through a stroke is made narrower, so that a thin letter keeps a face and its full depth. */
function fitBevel(region: Region, wanted: number): { bevel: number; rings: Region[] } {
  const ringsFor = (bevel: number): Region[] => [
    region,
    ...insets(
      region,
      BEVEL_PROFILE.slice(1).map(([, cosine]) => bevel * (1 - cosine)),
    ),
  ];
  const total = (contours: Region, measure: (contour: Contour) => number): number =>
    contours.reduce((sum, contour) => sum + measure(contour), 0);
  // Area over perimeter is half of a stroke's width.
  const safe = (0.8 * total(region, signedArea)) / total(region, perimeter);
  if (wanted <= safe) return { bevel: wanted, rings: ringsFor(wanted) };
  const [face] = insets(region, [wanted]);
  const survives = face.length === region.length && total(face, perimeter) > total(region, perimeter) - 12 * wanted;
  const bevel = survives ? wanted : safe;
  return { bevel, rings: bevel < LEAST_BEVEL / 4 ? [region] : ringsFor(bevel) };
}

class Extruder extends Prism {
  addBevelled(region: Region, wanted: number): void {
    const { bevel, rings } = fitBevel(region, wanted);
    const heights = BEVEL_PROFILE.map(([sine]) => this.halfDepth - (rings.length > 1 ? bevel * (1 - sine) : 0));
    this.addWalls(region, heights[0]);
    const points = rings.map((ring, level) => ring.map((contour) => ringPoints(contour, level)));
    for (let level = 1; level < rings.length && rings[level - 1].length > 0; level++) {
      const stitched = stitch(rings[level - 1], rings[level]);
      const inner = stitched ? points[level] : points[level].map((contour) => contour.toReversed());
      const contours = [...points[level - 1], ...inner];
      const corners = stitched ?? triangulate(contours.map((contour) => contour.map(({ point }) => point)));
      this.addBand(contours.flat(), corners, heights);
    }
    this.addCaps(faceOf(rings[rings.length - 1]));
  }

  private addBand(points: readonly RingPoint[], corners: readonly number[], heights: readonly number[]): void {
    for (let i = 0; i < corners.length; i += 3) {
      const triangle = [points[corners[i]], points[corners[i + 1]], points[corners[i + 2]]];
      const downhill = downhillOf(triangle);
      const [a, b, c] = triangle.map((corner) => this.bandVertex(corner, downhill, heights[corner.level]));
      this.addBoth(a, b, c);
    }
  }

  /** At a corner of the outline, a triangle takes the normal of the edge that it slopes towards. */
  private bandVertex(corner: RingPoint, downhill: Vec2, height: number): [number, number] {
    const [a, b] = corner.normals;
    const outward = (a[0] - b[0]) * downhill[0] + (a[1] - b[1]) * downhill[1] >= 0 ? a : b;
    const [sine, cosine] = BEVEL_PROFILE[corner.level];
    corner.vertices ??= new Map();
    const vertices =
      corner.vertices.get(outward) ??
      this.bothSides(corner.point, height, [outward[0] * cosine, outward[1] * cosine, sine]);
    corner.vertices.set(outward, vertices);
    return vertices;
  }
}

/** The way that a band's triangle falls. One that is level takes the way that its corners face. */
function downhillOf([a, b, c]: readonly RingPoint[]): Vec2 {
  const [riseB, riseC] = [b.level - a.level, c.level - a.level];
  if ((riseB === 0 && riseC === 0) || orientation(a.point, b.point, c.point) <= 0) {
    const normals = [...a.normals, ...b.normals, ...c.normals];
    return normals.reduce((sum, normal) => [sum[0] + normal[0], sum[1] + normal[1]]);
  }
  return [
    (b.point[1] - a.point[1]) * riseC - (c.point[1] - a.point[1]) * riseB,
    (c.point[0] - a.point[0]) * riseB - (b.point[0] - a.point[0]) * riseC,
  ];
}
