import { expect } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import { AnimationManager } from "../../src/anim/manager.js";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { Engine } from "../../src/render/engine.js";
import { WindowRayCaster } from "../../src/render/ray-caster.js";
import { frameShutterOf } from "../../src/render/stage/frame-description.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { StagedScene } from "../../src/render/stage/staged-scene.js";
import { Window } from "../../src/render/stage/window.js";

export const METHODS = [
  { accel: "spacetime" },
  { accel: "octree" },
  { accel: "octree", mailboxes: false },
  { accel: "octree", objectsPerVoxel: 1 },
  { accel: "octree-parametric" },
  { accel: "octree-parametric", objectsPerVoxel: 1, mailboxes: false },
  { accel: "loose-octree" },
];

export const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
export const towards = (origin, target) => ({ origin, direction: unit(target.map((value, i) => value - origin[i])) });
export const sphere = (radius) => ({ type: "sphere", radius });

export function dice(seed) {
  const next = seededRandom(seed);
  const number = (low = 0, high = 1) => low + (high - low) * next();
  const pick = (items) => items[Math.floor(next() * items.length)];
  const vector = (reach = 1) => list(3, () => number(-reach, reach));
  return { number, pick, vector };
}

/** Its camera is fixed, so motion is cut the same way however far things fly. */
export function sceneOf(nodes, settings = {}, eye = { camera: { fov: 40 }, translate: [3, 5, 12] }) {
  const manager = new AnimationManager();
  manager.addNode("eye", { ...eye, lookAt: [0, 0, 0] });
  for (const [i, spec] of nodes.entries()) manager.addNode(`n${i}`, spec);
  return { manager, settings: { duration: 1, size: [160, 90], ...settings } };
}

const engine = new Engine("instrumented", 0);
const probe = new WindowRayCaster(engine);

/**
 * Makes a window for each run of frames, all before any ray is cast, as a renderer does while its threads are behind.
 * A ray's `slot` counts through all their frames.
 */
export function castAll(scene, runs, rays, method) {
  const settings = resolveSettings(scene);
  const staged = StagedScene.create(engine.arena, new SceneDescription(scene.manager, settings), method);
  if (method.instead) staged.structure.build = method.instead(staged.instanceSet);
  const exposuresOf = (run) => run.map((frame) => frameShutterOf(frame, settings));
  const windows = runs.map((run) => Window.create(staged, exposuresOf(run)));
  const slots = windows.flatMap((window) => window.shutters.map((_, index) => ({ window, index })));
  const hits = rays.map(({ origin, direction, time = 0, slot = 0 }) =>
    probe.cast(slots[slot].window, slots[slot].index, time, origin, direction),
  );
  for (const { arena } of [...windows, staged]) arena.release();
  return hits;
}

/** Gives the exhaustive search's hits, once every method has matched them to the last bit. */
export function expectSameHits(scene, rays, { runs = [[0]], methods = METHODS } = {}) {
  const expected = castAll(scene, runs, rays, { accel: "none" });
  for (const method of methods) {
    const differing = castAll(scene, runs, rays, method)
      .map((hit, i) => ({ ray: rays[i], hit, expected: expected[i] }))
      .filter(({ hit, expected }) => ["node", "primitive", "distance"].some((key) => hit?.[key] !== expected?.[key]));
    expect(differing.slice(0, 2), `${differing.length} rays differ in ${JSON.stringify(method)}`).toEqual([]);
  }
  return expected;
}

export const hitShare = (hits) => hits.filter(Boolean).length / hits.length;
export const nodesHit = (hits) => new Set(hits.filter(Boolean).map(({ node }) => node));
