import { readFileSync } from "node:fs";
import { join } from "node:path";
import { validateBytes } from "gltf-validator";
import { AnimationMixer, Box3, LoopOnce, Texture, Vector3 } from "three";
import { GLTFLoader } from "three/examples/jsm/loaders/GLTFLoader.js";
import { expect } from "vitest";
import { exportScene } from "../../src/job/export-scene.js";
import { scratchFolder } from "../support/scratch.js";

/** Exports a scene, and has Khronos's validator find no error in it. */
export async function exported(scene, name = "scene.glb") {
  const file = join(scratchFolder(), name);
  const result = await exportScene(scene, file);
  const bytes = new Uint8Array(readFileSync(file));
  const { issues } = await validateBytes(bytes, { maxIssues: 0 });
  expect(issues.messages.filter(({ severity }) => severity === 0).slice(0, 5)).toEqual([]);
  const text = name.endsWith(".glb") ? bytes.subarray(20, 20 + new DataView(bytes.buffer).getUint32(12, true)) : bytes;
  return { ...result, file, bytes, json: JSON.parse(new TextDecoder().decode(text)) };
}

/** The file in three.js, which has no way to decode images here. */
export async function inThree({ bytes }) {
  const loader = new GLTFLoader().register(() => ({ name: "blank", loadTexture: async () => new Texture() }));
  const { scene, animations } = await loader.parseAsync(bytes.buffer, "");
  const mixer = new AnimationMixer(scene);
  const byPath = new Map();
  scene.traverse((object) => object.userData.path && byPath.set(object.userData.path, object));
  return {
    scene,
    byPath,
    tracks: animations[0]?.tracks ?? [],
    /** The meshes that a node draws itself. */
    meshesOf(path) {
      const skinned = scene.children.filter(({ userData }) => userData.skinOf === path);
      const own = (object) => [object, ...object.children.filter(isHelper).flatMap(own)];
      const isHelper = (child) => !child.userData.path && !child.userData.name?.endsWith("(shear)");
      return [byPath.get(path), ...skinned].flatMap(own).filter(({ isMesh }) => isMesh);
    },
    seek(time) {
      for (const clip of animations) {
        const action = mixer.clipAction(clip).reset().setLoop(LoopOnce).play();
        action.clampWhenFinished = true;
      }
      mixer.setTime(time);
      scene.updateMatrixWorld(true);
    },
  };
}

/** Frames, and times between them that no key would favour. */
export function timesOf({ duration, fps }, count = 12) {
  const spread = Array.from({ length: count }, (_, i) => duration * (((i + 1) * 0.6180339887) % 1));
  return [0, ...spread, ...spread.map((time) => Math.floor(time * fps) / fps)];
}

/**
 * The farthest that three.js puts anything from where the manager has it, as a share of `size`. It looks at each node's
 * origin and at the corners of its geometry's box, and at the box of each deforming mesh's vertices.
 */
export function largestError(manager, played, times, size) {
  let largest = 0;
  const compare = (actual, expected) => {
    largest = Math.max(largest, actual.distanceTo(new Vector3(...expected)) / size);
  };
  for (const time of times) {
    played.seek(time);
    for (const node of manager.nodes()) {
      const path = manager.path(node);
      const rows = manager.worldMatrix(node, time).slice(0, 3);
      const meshes = played.meshesOf(path);
      const boxes = meshes.map(({ geometry }) => geometry.boundingBox);
      const corners = manager.isDeforming(node) ? [] : boxes.flatMap(cornersOf);
      for (const point of [new Vector3(), ...corners]) {
        const expected = rows.map(([x, y, z, shift]) => x * point.x + y * point.y + z * point.z + shift);
        compare(point.clone().applyMatrix4(played.byPath.get(path).matrixWorld), expected);
      }
      if (!manager.isDeforming(node) || !manager.isVisible(node, time)) continue;
      const [box, { min, max }] = [boxOf(meshes), manager.bounds(time, [node])];
      compare(box.min, min);
      compare(box.max, max);
    }
  }
  return largest;
}

const cornersOf = ({ min, max }) =>
  Array.from({ length: 8 }, (_, i) => new Vector3((i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z));

export function boxOf(meshes) {
  const box = new Box3();
  for (const mesh of meshes) box.expandByObject(mesh, true);
  return box;
}

/** The diagonal of all that moves, at a time when it is largest. Floors are left out, so this is less than the scene's. */
export function sizeOf(manager, times) {
  const movers = manager.nodes().filter((node) => !manager.isStill(node));
  const diagonal = (box) => (box ? Math.hypot(...box.max.map((value, axis) => value - box.min[axis])) : 0);
  const sizes = times.map((time) => diagonal(manager.bounds(time, movers) ?? manager.bounds(time)));
  // With no geometry, it is how far the nodes are from the origin.
  return Math.max(...sizes) || Math.max(...manager.worldAffines(0).filter((_, i) => i % 4 === 3));
}
