// Renders as `Renderer` does, but one frame at a time on one warm thread, and with structures that it does not offer.

import type { AcceleratorOptions } from "../../src/accel/accelerators.js";
import type { InstanceSet } from "../../src/accel/instances.js";
import { listObjects, objectCount } from "../../src/accel/octrees.js";
import type { Structure } from "../../src/accel/world.js";
import { resolveSettings, type Scene } from "../../src/anim/scene-settings.js";
import type { Engine } from "../../src/render/engine.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { StagedScene } from "../../src/render/stage/staged-scene.js";
import { renderAlone } from "../../src/render/trace-film.js";
import { WindowQueue } from "../../src/render/window-queue.js";
import type { Settings } from "../../src/scene/settings.js";

export interface Method extends AcceleratorOptions {
  /** Stands in for the accelerator's own way of building each window. */
  instead?: (instanceSet: InstanceSet) => Structure["build"];
}

export interface Traced {
  objects: number;
  testsPerRay: number;
  rays: number;
  structureBytes: number;
  /** Of what stands still, and of the movers in all frames. */
  stillSeconds: number;
  moverSeconds: number;
  traceSeconds: number;
  /** From the scene to the last picture: motion, building, tracing and shading. */
  allSeconds: number;
  lastPixels: Uint8Array;
}

/** For `spacetime`: a new tree for each frame, over the boxes that the movers sweep. */
export function sweptBoxes(): Structure["build"] {
  return (arena, world) => arena.exports.buildSweptBvhs(arena.address, world);
}

/** For `loose-octree`: a new tree for each frame. */
export function looseRebuilt(instanceSet: InstanceSet): Structure["build"] {
  const { exports } = instanceSet.arena;
  const { still, movers } = listObjects(instanceSet);
  const stillTree = exports.newLooseOctree(instanceSet.arena.address, still);
  exports.updateLooseOctree(stillTree, 0, 0);
  return ({ address }, world, frameCount) => {
    exports.newOctreeSet(address, world, still, movers, stillTree, false);
    for (let frame = 0; frame < frameCount; frame++) {
      const tree = exports.newLooseOctree(address, movers);
      exports.updateLooseOctree(tree, world, frame);
      exports.setFrameTree(world, frame, tree);
    }
  };
}

export async function trace(
  engine: Engine,
  scene: Scene,
  overrides: Partial<Settings>,
  frameCount: number,
  method: Method,
): Promise<Traced> {
  const settings = resolveSettings({ ...scene, settings: { ...scene.settings, ...overrides } });
  const [before, busyBefore, start] = [engine.counts(), engine.busySeconds, performance.now()];
  const staged = StagedScene.create(engine.arena, new SceneDescription(scene.manager, settings), method);
  if (method.instead) staged.structure.build = method.instead(staged.instanceSet);
  const frames = Array.from({ length: frameCount }, (_, frame) => frame);
  let moverSeconds = 0;
  let windowBytes = 0;
  let lastPixels: Uint8Array = new Uint8Array();
  const windows = new WindowQueue(({ world }) => {
    moverSeconds += world.cost.seconds;
    windowBytes = Math.max(windowBytes, world.cost.bytes);
  });
  for (const frame of frames) {
    const { window, index } = windows.windowFor(frame, frames.length - 1, staged);
    lastPixels = (await renderAlone(engine, window, { frame, index, settings, linear: false })).pixels;
  }
  windows.release();
  staged.arena.release();

  const allSeconds = (performance.now() - start) / 1000;
  const after = engine.counts();
  const counted = (name: keyof typeof after): number => after[name] - before[name];
  const rays = counted("cameraRays") + counted("bounceRays") + counted("shadowRays");
  return {
    objects: objectCount(staged.instanceSet.all),
    testsPerRay: counted("objectTests") / rays,
    rays,
    structureBytes: staged.structure.cost.bytes + windowBytes,
    stillSeconds: staged.structure.cost.seconds,
    moverSeconds,
    traceSeconds: engine.busySeconds - busyBefore,
    allSeconds,
    lastPixels,
  };
}
