import { expect, test } from "vitest";
import { geodesicMesh } from "../../bench/support/glassner-meshes.js";
import { orbits, pen, stillScenes } from "../../bench/support/glassner-scenes.js";
import { sweptBoxes, trace } from "../../bench/support/traced.js";
import { Engine } from "../../src/render/engine.js";
import { Renderer } from "../../src/render/renderer.js";
import { formatStats } from "../../src/render/stats.js";
import { list, sceneOf, sphere } from "./support.js";

const SMALL = { size: [32, 24], samples: 2, noise: 0, denoise: false };
const testsPerRay = (stats) => stats.objectTests / (stats.cameraRays + stats.bounceRays + stats.shadowRays);

async function statsOf(scene, options) {
  const settings = { ...scene.settings, ...SMALL };
  const renderer = await Renderer.create({ ...scene, settings }, { stats: true, threads: 1, ...options });
  await renderer.frame(0);
  await renderer.close();
  return renderer.stats();
}

const SCENES = stillScenes();

test("with nothing in sight, each camera ray is tested once against each object", async () => {
  const scene = sceneOf(list(7, (i) => ({ geometry: sphere(1), translate: [i, 20, 50] })));
  const rays = 32 * 24 * 2;
  expect(await statsOf(scene, { accel: "none", threads: 2 })).toMatchObject({
    frames: 1,
    cameraRays: rays,
    bounceRays: 0,
    shadowRays: 0,
    nodesVisited: 0,
    objectTests: 7 * rays,
    structureBytes: 0,
  });
});

test("accelerators trace the same rays, and each counts its own work", async () => {
  const { scene } = SCENES[2];
  const results = [];
  for (const accel of ["spacetime", "octree", "octree-parametric", "loose-octree"]) {
    results.push(await statsOf(scene, { accel }));
  }
  const [hierarchy, octree, parametric] = results;
  const { cameraRays, bounceRays, shadowRays } = hierarchy;
  for (const stats of results) {
    expect(stats).toMatchObject({ cameraRays, bounceRays, shadowRays });
    for (const value of Object.values(stats).filter(
      (each) => typeof each === "number" && each !== stats.motionPieces,
    )) {
      expect(value).toBeGreaterThan(0);
    }
    expect(testsPerRay(stats)).toBeLessThan(1025 / 10);
  }
  // One tree and the same leaves, but Glassner's walk goes back to the root for each.
  expect(parametric.structureBytes).toBe(octree.structureBytes);
  expect(parametric.objectTests / octree.objectTests).toBeCloseTo(1, 2);
  expect(parametric.nodesVisited).toBeLessThan(octree.nodesVisited);
  expect((await statsOf(scene, { accel: "octree", mailboxes: false })).objectTests).toBeGreaterThan(octree.objectTests);
});

test.each(SCENES)("the octree needs no more tests a ray than Glassner's: $name", async ({ scene, glassner }) => {
  expect(testsPerRay(await statsOf(scene, { accel: "octree" }))).toBeLessThanOrEqual(glassner.testsPerRay);
});

test.each([orbits, pen])("in fast motion the hierarchy needs a third of the swept boxes' tests: %o", async (make) => {
  const engine = new Engine("instrumented", 1);
  const scene = make(1000, 30);
  const ours = await trace(engine, scene, SMALL, 3, {});
  const swept = await trace(engine, scene, SMALL, 3, { instead: sweptBoxes });
  await engine.close();
  expect(swept.testsPerRay / ours.testsPerRay).toBeGreaterThan(3);
});

test("coincident objects do not make the octree grow without bound", async () => {
  const { structureBytes } = await statsOf(sceneOf(list(1000, () => ({ geometry: sphere(0.2) }))), { accel: "octree" });
  expect(structureBytes).toBeLessThan(1000 * 200);
});

test("an octree refuses more triangles than it can number, and says what to use", async () => {
  const geometry = { type: "mesh", mesh: geodesicMesh(4) };
  const scene = sceneOf(list(2800, () => ({ geometry })));
  await expect(statsOf(scene, { accel: "octree" })).rejects.toThrow(/17,203,200 here.*Use the spacetime/);
});

test("the report gives counts for each ray", () => {
  const counts = { frames: 2, cameraRays: 1_000_000, bounceRays: 600_000, shadowRays: 400_000, motionPieces: 12 };
  const work = { nodesVisited: 9e6, objectTests: 5e6, structureBytes: 2048, buildSeconds: 0.25, traceSeconds: 4 };
  expect(formatStats({ accel: "octree", ...counts, ...work }).split("\n")).toEqual([
    "accelerator     octree",
    "frames          2",
    "camera rays     1,000,000",
    "bounce rays     600,000",
    "shadow rays     400,000",
    "voxels visited  4.50 a ray",
    "object tests    2.50 a ray",
    "motion pieces   12",
    "structure size  2 KiB",
    "build time      0.250 s",
    "trace time      4.000 s (0.50 million rays a second)",
  ]);
});
