import { FbxScene } from "../../../bench/support/fbx-files.js";
import { posedPoints } from "../../../bench/support/posed-points.js";
import { AnimationManager } from "../../../src/anim/manager.js";
import { placeModel } from "../../../src/assets/index.js";
import { load } from "../support.js";

export const TRIANGLE = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** A scene with one node, `a`, that holds a triangle with a corner on each axis. */
export function triangleScene(properties = {}, settings = undefined, layers = []) {
  const scene = new FbxScene(settings);
  const node = scene.add("Model:Mesh", "a", 0n, properties);
  return { scene, node, geometry: scene.mesh(node, TRIANGLE, [[0, 1, 2]], layers) };
}

/** Reads a scene, or a file's content, and places it. */
export async function place(source, options = {}, files = {}) {
  const loaded = await load({ "m.fbx": source instanceof FbxScene ? source.binary() : source, ...files });
  const manager = new AnimationManager();
  placeModel(manager, manager.addNode("model"), loaded.model, options);
  return {
    ...loaded,
    manager,
    messages: loaded.warnings.map(({ message }) => message),
    points: (time = 0) => posedPoints(manager, time),
    at: (node, time = 0) =>
      manager
        .worldMatrix(node, time)
        .slice(0, 3)
        .map((row) => row[3]),
  };
}
