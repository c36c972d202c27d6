// A region made solid with no bevel: its two caps and its walls. Once it has its triangles, that needs no library.
import type { Vec2, Vec3 } from "../math/types.js";
import { boundsOf, type Contour, distance, normalsAt, type Rectangle } from "../meshes/contour.js";
import { MeshBuilder } from "../meshes/mesh-builder.js";
import type { Mesh } from "../scene/geometry.js";
import type { Region } from "./region.js";

/** A region and its triangles, as indices into its points in order. */
export interface Face {
  region: Region;
  corners: ArrayLike<number>;
}

export interface Extrusion {
  /** Multiplies the region, which is of about unit size. */
  scale: number;
  /** After scaling, as is `bevel`. At 0 there is one face. */
  depth: number;
  bevel: number;
  /** The part of the region's plane that a texture covers. Its own bounds by default. */
  frame?: Rectangle;
}

const CORNER_SLACK = 0.02;

/** A point of an inset, and the outward normals of its two edges. */
export interface RingPoint {
  point: Vec2;
  level: number;
  normals: [Vec2, Vec2];
  /** Of the mesh, by the normal that they were made for. */
  vertices?: Map<Vec2, [front: number, back: number]>;
}

export function prism(face: Face, { scale, depth, frame }: Omit<Extrusion, "bevel">): Mesh {
  const halfDepth = depth / scale / 2;
  const solid = new Prism(scale, halfDepth, frame ?? boundsOf(face.region));
  solid.addCaps(face);
  if (halfDepth > 0) solid.addWalls(face.region, halfDepth);
  return solid.mesh.build();
}

export function ringPoints(contour: Contour, level: number): RingPoint[] {
  const count = contour.length;
  return contour.map((point, i) => ({
    point,
    level,
    normals: normalsAt(contour[(i + count - 1) % count], point, contour[(i + 1) % count], CORNER_SLACK),
  }));
}

export class Prism {
  readonly mesh = new MeshBuilder();

  constructor(
    private readonly scale: number,
    protected readonly halfDepth: number,
    private readonly frame: Rectangle,
  ) {}

  addCaps({ region, corners }: Face): void {
    const vertices = region.flat().map((point) => this.bothSides(point, this.halfDepth, [0, 0, 1]));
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

  protected bothSides(point: Vec2, height: number, normal: Vec3): [front: number, back: number] {
    const { mesh, scale } = this;
    const { min, max } = this.frame;
    const uv: Vec2 = [(point[0] - min[0]) / (max[0] - min[0]), (max[1] - point[1]) / (max[1] - min[1])];
    const [x, y, z] = [point[0] * scale, point[1] * scale, height * scale];
    const front = mesh.vertex([x, y, z], normal, uv);
    return [front, this.halfDepth > 0 ? mesh.vertex([x, y, -z], [normal[0], normal[1], -normal[2]], uv) : front];
  }

  protected addBoth(a: readonly number[], b: readonly number[], c: readonly number[]): void {
    this.mesh.triangle(a[0], b[0], c[0]);
    if (this.halfDepth > 0) this.mesh.triangle(a[1], c[1], b[1]);
  }
}
