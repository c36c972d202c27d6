import type { Mesh } from "../scene/geometry.js";

const RING_STEPS = 128;
const TUBE_STEPS = 48;

/** A smooth mesh. As on the other round shapes, u runs round Y with its middle towards +Z. */
export function torusMesh(radius: number, tube: number): Mesh {
  const count = (RING_STEPS + 1) * (TUBE_STEPS + 1);
  const [positions, normals, uvs] = [3, 3, 2].map((size) => new Float32Array(size * count));
  const indices = new Uint32Array(6 * RING_STEPS * TUBE_STEPS);
  const profile = Array.from({ length: TUBE_STEPS + 1 }, (_, step) => fromBehind(step, TUBE_STEPS));
  for (let ring = 0, vertex = 0, corner = 0; ring <= RING_STEPS; ring++) {
    const [x, z] = fromBehind(ring, RING_STEPS);
    for (let step = 0; step <= TUBE_STEPS; step++, vertex++) {
      const { 0: down, 1: out } = profile[step];
      const fromAxis = radius + tube * out;
      setThree(positions, 3 * vertex, fromAxis * x, -tube * down, fromAxis * z);
      setThree(normals, 3 * vertex, out * x, -down, out * z);
      uvs[2 * vertex] = ring / RING_STEPS;
      uvs[2 * vertex + 1] = step / TUBE_STEPS;
      if (ring === RING_STEPS || step === TUBE_STEPS) continue;
      const beside = vertex + TUBE_STEPS + 1;
      setThree(indices, corner, vertex, vertex + 1, beside);
      setThree(indices, corner + 3, beside, vertex + 1, beside + 1);
      corner += 6;
    }
  }
  return { positions, normals, uvs, indices };
}

/** `set` with a list is several times slower, which shows in a draft's time. */
function setThree(array: Float32Array | Uint32Array, at: number, a: number, b: number, c: number): void {
  array[at] = a;
  array[at + 1] = b;
  array[at + 2] = c;
}

/** The sine and cosine of an angle from -180° on. The last step equals the first exactly, so the seam is closed. */
function fromBehind(step: number, steps: number): [sine: number, cosine: number] {
  const angle = 2 * Math.PI * ((step % steps) / steps - 0.5);
  return [Math.sin(angle), Math.cos(angle)];
}
