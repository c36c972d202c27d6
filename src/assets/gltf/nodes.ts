import { MathUtils, type mat4, type vec3, type vec4 } from "@gltf-transform/core";
import type { Affine } from "../../math/types.js";
import type { ModelMesh, ModelNode } from "../model.js";
import { UniqueNames } from "../unique-names.js";
import type { Accessors } from "./accessors.js";
import type { GltfFile } from "./gltf-file.js";
import { nameNodes, visitScene } from "./hierarchy.js";
import { readInstances } from "./instances.js";
import type { Meshes } from "./meshes.js";
import { cameraFields, lightFields, lightScale } from "./optics.js";
import { movedNode } from "./pointers.js";
import type { GltfNode } from "./schema.js";

/** What three decimals can do to a unit quaternion's length. */
const ROUNDING = 1e-3;

export interface SceneNodes {
  nodes: ModelNode[];
  /** This maps a node's index in the file to its index in `nodes`. */
  indices: Map<number, number>;
  /** This maps a node's index in the file to the index in `nodes` of the node that holds its mesh. */
  meshIndices: Map<number, number>;
  /** This maps a node's index in the file to the number of its mesh's morph targets, if it has any. */
  morphCounts: Map<number, number>;
  /** Each of the file's lights and cameras, with a node that holds it. */
  optics: { list: "lights" | "cameras"; index: number; node: number }[];
}

/**
 * A node here holds one thing, and a skin's joints must come before it. So skinned meshes go last, and what a glTF node
 * cannot hold itself goes to a child of its own.
 */
export function readNodes(file: GltfFile, accessors: Accessors, meshes: Meshes): SceneNodes {
  const { json } = file;
  const visits = visitScene(file);
  const unique = new UniqueNames();
  const names = nameNodes(file, unique);
  const joints = new Set(json.skins.flatMap((skin) => skin.joints));
  const moved = new Set(json.animations.flatMap(({ channels }) => channels.flatMap(({ target }) => movedNode(target))));
  const lights = json.extensions?.KHR_lights_punctual?.lights ?? [];
  const scale = lightScale(json, (message) => file.warn(message));
  const scene: SceneNodes = {
    nodes: [],
    indices: new Map(),
    meshIndices: new Map(),
    morphCounts: new Map(),
    optics: [],
  };
  const { nodes, indices, meshIndices } = scene;
  const skins = new Map<number, ModelMesh["skin"]>();

  const holderFor = (index: number, what: string, mayBeOwn: boolean): number => {
    const own = indices.get(index) ?? 0;
    const { content, fields } = nodes[own];
    if (mayBeOwn && !content && !fields.camera && !fields.light) return own;
    return nodes.push({ name: unique.claim(`${names[index]}_${what}`), parent: own, fields: {} }) - 1;
  };
  const addMesh = (index: number, mayBeOwn: boolean): void => {
    const { mesh: meshIndex, skin, weights } = json.nodes[index];
    const merged = meshIndex === undefined ? undefined : meshes.get(meshIndex);
    if (meshIndex === undefined || !merged) return;
    const content: ModelMesh = { mesh: merged.mesh, materials: merged.materials, variants: merged.variants };
    if (skin !== undefined && merged.mesh.influences) {
      content.skin = skins.get(skin) ?? readSkin(file, accessors, skin, indices);
      skins.set(skin, content.skin);
      const { length } = file.get("skins", skin).joints;
      if (merged.jointCount > length)
        file.fail(`meshes[${meshIndex}] uses joint ${merged.jointCount - 1}, but skins[${skin}] has only ${length}`);
    }
    // Our morph weights reach all that is below a node, where glTF's reach only its own mesh.
    const targets = merged.mesh.morphTargets;
    const holder = holderFor(index, "mesh", mayBeOwn && !(targets && json.nodes[index].children.length > 0));
    const instances = readInstances(file, accessors, index, nodes.length);
    const defaults = weights ?? json.meshes[meshIndex].weights;
    if (!instances) nodes[holder].content = content;
    for (const [copy, fields] of instances?.entries() ?? []) {
      nodes.push({ name: unique.claim(`${names[index]}_${copy}`), parent: holder, fields, content });
    }
    if (targets && defaults?.some(Boolean)) nodes[holder].fields.weights = targets.map((_, i) => defaults[i] ?? 0);
    meshIndices.set(index, holder);
    if (targets) scene.morphCounts.set(index, targets.length);
  };

  const isSkinned = (index: number): boolean => json.nodes[index].skin !== undefined;
  const canWait = (index: number): boolean =>
    isSkinned(index) && json.nodes[index].children.length === 0 && !joints.has(index);
  const ordered = [...visits.filter(({ index }) => !canWait(index)), ...visits.filter(({ index }) => canWait(index))];
  for (const { index, parent, isShown } of ordered) {
    const { camera, extensions } = json.nodes[index];
    const fields = placement(file, index, moved.has(index));
    if (extensions?.KHR_node_visibility?.visible === false) fields.visible = false;
    indices.set(
      index,
      nodes.push({ name: names[index], parent: parent === undefined ? undefined : indices.get(parent), fields }) - 1,
    );
    if (!isShown) continue;
    if (!isSkinned(index) || canWait(index)) addMesh(index, true);
    if (camera !== undefined) {
      const holder = holderFor(index, "camera", true);
      scene.optics.push({ list: "cameras", index: camera, node: holder });
      nodes[holder].fields.camera = cameraFields(file.get("cameras", camera));
    }
    if (extensions?.KHR_lights_punctual) {
      const holder = holderFor(index, "light", true);
      scene.optics.push({ list: "lights", index: extensions.KHR_lights_punctual.light, node: holder });
      nodes[holder].fields.light = lightFields(
        file.item(lights, extensions.KHR_lights_punctual.light, "lights"),
        scale,
      );
    }
  }
  for (const { index, isShown } of visits) if (isShown && isSkinned(index) && !canWait(index)) addMesh(index, false);
  return scene;
}

function placement(file: GltfFile, index: number, isAnimated: boolean): ModelNode["fields"] {
  const node = file.json.nodes[index];
  const { matrix } = node;
  if (matrix && [matrix[3], matrix[7], matrix[11], matrix[15] - 1].some((value) => Math.abs(value) > 1e-4)) {
    file.fail(`the matrix of nodes[${index}] has perspective; its last row must be 0, 0, 0, 1`);
  }
  if (matrix && !isAnimated) return matrixFields(matrix);
  const { translation, rotation, scale } = matrix ? decompose(matrix) : node;
  const fields: ModelNode["fields"] = {};
  if (translation) fields.translate = translation;
  if (scale) fields.scale = scale;
  if (rotation) {
    const length = Math.hypot(...rotation);
    if (!(length > 1e-6))
      file.fail(`the rotation of nodes[${index}] is a zero quaternion; for none, write [0, 0, 0, 1]`);
    if (!isAnimated && Math.abs(length - 1) > ROUNDING) return placementAsViewed(translation, rotation, scale);
    const [x, y, z, w] = rotation.map((value) => value / length);
    fields.rotate = { quaternion: [x, y, z, w] };
  }
  return fields;
}

/**
 * glTF forbids a quaternion that is not of unit length. Viewers put one into the unit formula all the same, which scales
 * the node a little, and that is the picture its author saw.
 */
function placementAsViewed(
  translation: vec3 = [0, 0, 0],
  rotation: vec4,
  scale: vec3 = [1, 1, 1],
): ModelNode["fields"] {
  return matrixFields(MathUtils.compose(translation, rotation, scale, Array(16).fill(0) as mat4));
}

function matrixFields(columns: readonly number[]): ModelNode["fields"] {
  return { transform: [{ matrix: [0, 1, 2].map((row) => [0, 4, 8, 12].map((i) => columns[row + i])) }] };
}

/** glTF forbids a matrix on an animated node, but exporters write them. A clip replaces the parts one by one. */
function decompose(matrix: number[]): Pick<GltfNode, "translation" | "rotation" | "scale"> {
  const parts = { translation: [0, 0, 0] as vec3, rotation: [0, 0, 0, 1] as vec4, scale: [1, 1, 1] as vec3 };
  MathUtils.decompose(matrix as mat4, parts.translation, parts.rotation, parts.scale);
  return parts.rotation.every(Number.isFinite) ? parts : { ...parts, rotation: undefined };
}

function readSkin(
  file: GltfFile,
  accessors: Accessors,
  index: number,
  indices: Map<number, number>,
): ModelMesh["skin"] {
  const { joints, inverseBindMatrices } = file.get("skins", index);
  const columns =
    inverseBindMatrices === undefined ? undefined : accessors.floats(inverseBindMatrices, "MAT4", "bind matrices");
  if (columns && columns.length < 16 * joints.length) {
    file.fail(`skins[${index}] has ${joints.length} joints but ${columns.length / 16} bind matrices`);
  }
  const jointFromMesh = joints.map((_, joint): Affine => {
    const entry = (row: number, column: number): number =>
      columns?.[16 * joint + 4 * column + row] ?? Number(row === column);
    return Float64Array.from({ length: 12 }, (_, i) => entry(i >> 2, i & 3));
  });
  return {
    joints: joints.map((joint) => indices.get(joint) ?? file.fail(`skins[${index}] has a joint outside the scene`)),
    jointFromMesh,
  };
}
