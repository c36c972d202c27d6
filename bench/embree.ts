// One thread, the same moving triangles and the same rays, in the kernel and in Embree.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InstanceSet } from "../src/accel/instances.js";
import { structureFor } from "../src/accel/structures.js";
import { World } from "../src/accel/world.js";
import { Engine } from "../src/render/engine.js";
import type * as kernel from "../src/render/kernel-types.js";
import type { Mesh } from "../src/scene/geometry.js";
import { knotMesh } from "./support/knot.js";
import { seededRandom } from "./support/random.js";
import { median, printTable } from "./support/report.js";

interface Timing {
  build: number;
  sets: { seconds: number; hits: number }[];
}

const RUNS = 15;
const SIDE = 1000;
const FLOATS_PER_RAY = 8;
const KNOTS = 64;

export async function run(): Promise<void> {
  const { mesh, end } = tumblingKnots();
  const raySets = [cameraRays(), incoherentRays()];
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    const embree = compileEmbree(folder, [mesh.positions, end, mesh.indices, ...raySets]);
    const engine = new Engine("kernel", 0);
    const runs = Array.from({ length: RUNS }, () => [
      timeKernel(engine, mesh, end, raySets),
      ...(embree ? [embree()] : []),
    ]);
    const row = (name: string, figure: (timing: Timing) => number): (string | number)[] => {
      const [ours, theirs] = runs[0].map((_, which) => median(runs.map((pair) => figure(pair[which]))));
      return [name, ours, ...(embree ? [theirs, ours / theirs] : [])];
    };
    console.log(
      `${mesh.indices.length / 3} moving triangles, ${SIDE ** 2} rays of each kind, median of ${RUNS} runs.\n`,
    );
    printTable(
      ["", "keyray", ...(embree ? ["Embree", "ratio"] : [])],
      [
        row("Camera rays, millions a second", ({ sets }) => SIDE ** 2 / 1e6 / sets[0].seconds),
        row("Incoherent rays, millions a second", ({ sets }) => SIDE ** 2 / 1e6 / sets[1].seconds),
        row("Build, ms", ({ build }) => build * 1000),
        row("Rays that hit, %", ({ sets }) => (50 * (sets[0].hits + sets[1].hits)) / SIDE ** 2),
      ],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function timeKernel(engine: Engine, mesh: Mesh, end: Float32Array, raySets: Float32Array[]): Timing {
  const arena = engine.arena.child();
  const piece = { from: 0, to: 1, start: mesh, end: { positions: end } };
  const started = performance.now();
  const instanceSet = new InstanceSet(arena, [{ geometry: { type: "mesh", mesh }, deforms: true }]);
  const movement = { frameCount: 1, openShare: 1, matrices: () => [], vertices: () => [{ to: 1, piece }] };
  const world = new World(arena, instanceSet, movement, structureFor(instanceSet, {}));
  const build = (performance.now() - started) / 1000;
  const tile = engine.newTile();
  const sets = raySets.map((rays) => {
    const address = arena.copyBytes<kernel.Records<kernel.ListedRay>>(rays);
    const start = performance.now();
    const hits = arena.exports.countHits(tile, world.address, address, rays.length / FLOATS_PER_RAY);
    return { seconds: (performance.now() - start) / 1000, hits };
  });
  arena.release();
  return { build, sets };
}

function compileEmbree(folder: string, arrays: (Float32Array | Uint32Array)[]): (() => Timing) | undefined {
  const program = join(folder, "embree");
  const source = fileURLToPath(new URL("peers/embree.c", import.meta.url));
  if (spawnSync("cc", ["-O3", "-msse3", source, "-o", program, "-lembree3"]).status !== 0) {
    console.log("Not measured: Embree is not installed (Debian: libembree-dev and gcc).\n");
    return undefined;
  }
  const files = arrays.map((_, index) => join(folder, `${index}.bin`));
  for (const [index, values] of arrays.entries()) writeFileSync(files[index], values);
  return () => JSON.parse(execFileSync(program, files, { encoding: "utf8" }));
}

/** Knots in a cube from -4 to 4, as one mesh. In the shutter each drifts and turns its own way. */
function tumblingKnots(): { mesh: Mesh; end: Float32Array } {
  const random = seededRandom(1);
  const knot = knotMesh(112, 14);
  const [start, end, indices]: number[][] = [[], [], []];
  for (let copy = 0; copy < KNOTS; copy++) {
    const center = [copy & 3, (copy >> 2) & 3, copy >> 4].map((cell) => 2 * cell - 3 + 0.6 * (random() - 0.5));
    const drift = center.map(() => 0.4 * (random() - 0.5));
    const [angle, turn] = [2 * Math.PI * random(), 0.4 * (random() - 0.5)];
    for (const index of knot.indices) indices.push(index + start.length / 3);
    for (let i = 0; i < knot.positions.length; i += 3) {
      const [x, y, z] = knot.positions.subarray(i, i + 3);
      const turned = (by: number): number[] => [
        x * Math.cos(by) + z * Math.sin(by),
        y,
        z * Math.cos(by) - x * Math.sin(by),
      ];
      start.push(...turned(angle).map((value, axis) => value + center[axis]));
      end.push(...turned(angle + turn).map((value, axis) => value + center[axis] + drift[axis]));
    }
  }
  return {
    mesh: { positions: Float32Array.from(start), indices: Uint32Array.from(indices) },
    end: Float32Array.from(end),
  };
}

function raysOf(ray: (index: number, random: () => number) => [origin: number[], direction: number[]]): Float32Array {
  const random = seededRandom(2);
  const rays = new Float32Array(FLOATS_PER_RAY * SIDE ** 2);
  for (let index = 0; index < SIDE ** 2; index++) {
    const [origin, direction] = ray(index, random);
    const size = Math.hypot(...direction);
    rays.set([...origin, 0.999 * random(), ...direction.map((value) => value / size)], FLOATS_PER_RAY * index);
  }
  return rays;
}

function cameraRays(): Float32Array {
  return raysOf((index) => [
    [0.7, 0.4, 12],
    [(index % SIDE) / SIDE - 0.55, Math.floor(index / SIDE) / SIDE - 0.53, -1.1],
  ]);
}

function incoherentRays(): Float32Array {
  return raysOf((_, random) => {
    const [height, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    const ring = Math.sqrt(1 - height ** 2);
    return [[0, 1, 2].map(() => 8 * random() - 4), [ring * Math.cos(angle), ring * Math.sin(angle), height]];
  });
}
