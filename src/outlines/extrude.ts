// A region made solid. The bevel is a quarter circle in a few bands, each between two insets of the outline, so it
// cannot cross itself: where a stroke is too thin for the next inset, the band simply closes over it.
import type { Vec2, Vec3 } from "../math/types.js";
import {
  boundsOf,
  type Contour,
  distance,
  normalsAt,
  orientation,
  perimeter,
  type Rectangle,
  signedArea,
} from "../meshes/contour.js";
import { MeshBuilder } from "../meshes/mesh-builder.js";
import { BEVEL_PROFILE } from "../meshes/strip.js";
import type { Mesh } from "../scene/geometry.js";
import { components, insets, type Region } from "./region.js";
import { stitch } from "./stitch.js";
import { triangulate } from "./triangulate.js";

export interface Extrusion {
  /** Multiplies the region, which is of about unit size. */
  scale: number;
  /** After scaling, as is `bevel`. At 0 there is one face. */
  depth: number;
  bevel: number;
  /** The part of the region's plane that a texture covers. Its own bounds by default. */
  frame?: Rectangle;
}

/** Less than this would be lost in the rounding of the insets. */
const LEAST_BEVEL = 2e-4;
const CORNER_SLACK = 0.02;

/** A point of an inset, and the outward normals of its two edges. */
interface RingPoint {
  point: Vec2;
  level: number;
  normals: [Vec2, Vec2];
  /** Of the mesh, by the normal that they were made for. */
  vertices?: Map<Vec2, [front: number, back: number]>;
}

export function extrude(region: Region, extrusion: Extrusion): Mesh {
  const { scale } = extrusion;
  const halfDepth = extrusion.depth / scale / 2;
  const bevel = Math.min(extrusion.bevel / scale, halfDepth);
  const solid = new Extruder(scale, halfDepth, extrusion.frame ?? boundsOf(region));
  if (bevel < LEAST_BEVEL) {
    solid.addCaps(region);
    if (halfDepth > 0) solid.addWalls(region, halfDepth);
  } else for (const part of components(region)) solid.addBevelled(part, bevel);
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

function ringPoints(contour: Contour, level: number): RingPoint[] {
  const count = contour.length;
  return contour.map((point, i) => ({
    point,
    level,
    normals: normalsAt(contour[(i + count - 1) % count], point, contour[(i + 1) % count], CORNER_SLACK),
  }));
}

class Extruder {
  readonly mesh = new MeshBuilder();

  constructor(
    private readonly scale: number,
    private readonly halfDepth: number,
    private readonly frame: Rectangle,
  ) {}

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
    this.addCaps(rings[rings.length - 1]);
  }

  addCaps(region: Region): void {
    if (region.length === 0) return;
    const vertices = region.flat().map((point) => this.bothSides(point, this.halfDepth, [0, 0, 1]));
    const corners = triangulate(region);
    for (let i = 0; i < corners.length; i += 3) {
      this.addBoth(vertices[corners[i]], vertices[corners[i + 1]], vertices[corners[i + 2]]);
    }
  }

  /** A texture runs round the walls at the scale that it has on the faces. */
  addWalls(region: Region, height: number): void {
    const { mesh, scale, frame } = this;
    const v = (2 * height) / (frame.max[1] - frame.min[1]);
    for (const contour of region) {
      const ring = ringPoints(contour, 0);
      let u = 0;
      const edge = ([x, y]: Vec2, normal: Vec2): number[] =>
        [1, -1].map((side) =>
          mesh.vertex([x * scale, y * scale, side * height * scale], [...normal, 0], [u, side > 0 ? 0 : v]),
        );
      let from: number[] | undefined;
      for (const [i, { point, normals }] of ring.entries()) {
        const end = ring[(i + 1) % ring.length];
        if (!from || normals[0] !== normals[1]) from = edge(point, normals[1]);
        u += distance(point, end.point) / (frame.max[0] - frame.min[0]);
        const to = edge(end.point, end.normals[0]);
        mesh.quad(from[0], from[1], to[1], to[0]);
        from = to;
      }
    }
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

  private bothSides(point: Vec2, height: number, normal: Vec3): [front: number, back: number] {
    const { mesh, scale } = this;
    const { min, max } = this.frame;
    const uv: Vec2 = [(point[0] - min[0]) / (max[0] - min[0]), (max[1] - point[1]) / (max[1] - min[1])];
    const [x, y, z] = [point[0] * scale, point[1] * scale, height * scale];
    const front = mesh.vertex([x, y, z], normal, uv);
    return [front, this.halfDepth > 0 ? mesh.vertex([x, y, -z], [normal[0], normal[1], -normal[2]], uv) : front];
  }

  private addBoth(a: readonly number[], b: readonly number[], c: readonly number[]): void {
    this.mesh.triangle(a[0], b[0], c[0]);
    if (this.halfDepth > 0) this.mesh.triangle(a[1], c[1], b[1]);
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
