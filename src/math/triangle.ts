// Triangles of a mesh, for loops that meet millions and so make no arrays. `a`, `b` and `c` are where each corner's x is in `p`.

/** Writes (b − a) × (c − a) to `out`. It points out of the triangle's front, and is as long as twice its area. */
export function edgeCross(out: Float64Array, p: Float32Array, a: number, b: number, c: number): void {
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
}

/** Gives (b − a) · (c − a). */
export function edgeDot(p: Float32Array, a: number, b: number, c: number): number {
  const x = p[a];
  const y = p[a + 1];
  const z = p[a + 2];
  return (p[b] - x) * (p[c] - x) + (p[b + 1] - y) * (p[c + 1] - y) + (p[b + 2] - z) * (p[c + 2] - z);
}
