import type { Vec2, Vec3 } from "../math/types.js";
import type { Mesh } from "../scene/geometry.js";

/** Collects vertices and triangles. A surface is closed where its vertices have equal positions, shared or not. */
export class MeshBuilder {
  private readonly positions: number[] = [];
  private readonly normals: number[] = [];
  private readonly uvs: number[] = [];
  private readonly indices: number[] = [];

  vertex(position: Vec3, normal: Vec3, uv: Vec2): number {
    // Adding zero turns -0 into 0, so that equal positions have equal bits.
    this.positions.push(Math.fround(position[0]) + 0, Math.fround(position[1]) + 0, Math.fround(position[2]) + 0);
    this.normals.push(normal[0], normal[1], normal[2]);
    this.uvs.push(uv[0], uv[1]);
    return this.uvs.length / 2 - 1;
  }

  /** Counter-clockwise from outside. One with two corners in the same place, as at a pole, is left out. */
  triangle(a: number, b: number, c: number): void {
    if (!this.coincide(a, b) && !this.coincide(b, c) && !this.coincide(c, a)) this.indices.push(a, b, c);
  }

  quad(a: number, b: number, c: number, d: number): void {
    this.triangle(a, b, c);
    this.triangle(a, c, d);
  }

  /** Joins rows of vertices. Seen from outside, each row runs to the right and the next is below it. */
  grid(rows: readonly (readonly number[])[]): void {
    for (let row = 1; row < rows.length; row++) {
      const [above, below] = [rows[row - 1], rows[row]];
      for (let i = 1; i < above.length; i++) this.quad(above[i - 1], below[i - 1], below[i], above[i]);
    }
  }

  /** Adds a whole mesh that another builder has made. */
  append({ positions, normals = new Float32Array(), uvs = new Float32Array(), indices }: Mesh): void {
    const first = this.positions.length / 3;
    for (const value of positions) this.positions.push(value);
    for (const value of normals) this.normals.push(value);
    for (const value of uvs) this.uvs.push(value);
    for (const index of indices) this.indices.push(first + index);
  }

  build(): Mesh {
    return {
      positions: new Float32Array(this.positions),
      normals: new Float32Array(this.normals),
      uvs: new Float32Array(this.uvs),
      indices: new Uint32Array(this.indices),
    };
  }

  private coincide(a: number, b: number): boolean {
    const { positions: p } = this;
    return p[3 * a] === p[3 * b] && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 2] === p[3 * b + 2];
  }
}
