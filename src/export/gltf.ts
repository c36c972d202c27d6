// A scene and its motion as a glTF document. All of it comes from the manager's answers, whatever drives them.
import { Document, type Scene as GltfScene, type Node } from "@gltf-transform/core";
import { instancesOf } from "../anim/instances.js";
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import { NO_ROTATION } from "../math/rotation.js";
import type { Settings } from "../scene/settings.js";
import { frameCount, frameTime } from "../scene/timing.js";
import { AnimationWriter } from "./animation.js";
import type { ExportContext } from "./context.js";
import { angleBetween } from "./factorization.js";
import { Losses, noteSceneLosses } from "./losses.js";
import { MaterialWriter } from "./materials.js";
import { MeshWriter } from "./meshes.js";
import { nodeMotions } from "./node-motion.js";
import { addCamera, addLight } from "./optics.js";

export interface GltfExport {
  document: Document;
  keyCount: number;
  /** One for each kind of thing that glTF cannot hold. */
  warnings: string[];
}

export async function toGltf(manager: AnimationManager, settings: Settings): Promise<GltfExport> {
  const document = new Document();
  const root = document.getRoot();
  root.getAsset().generator = "keyray";
  const scene = document.createScene("Scene");
  root.setDefaultScene(scene);
  const [animation, losses] = [new AnimationWriter(document), new Losses()];
  const end = frameTime(frameCount(settings), settings.fps);
  const lose: ExportContext["lose"] = (loss, owner) => losses.add(loss, owner);
  const context: ExportContext = { manager, settings, end, document, animation, lose };

  const nodes = addNodes(context, scene);
  const nodeOf = (id: NodeId): Node => nodes.get(id) as Node;
  const materials = new MaterialWriter(context);
  const meshes = new MeshWriter(context, materials, nodes);
  const skinned = instancesOf(manager).flatMap((instance) => {
    if (!instance.particles) return meshes.add(instance, nodeOf(instance.node)) ?? [];
    lose("glTF has no particles, so they are left out", instance.particles.system.source);
    return [];
  });
  giveJointsOneRoot(document, scene);
  for (const node of skinned) scene.addChild(node);
  // Viewers start with the first camera.
  const opening = manager.activeCamera(0);
  const cameras = manager.cameras().sort((a, b) => Number(b === opening) - Number(a === opening));
  for (const id of cameras) addCamera(context, id, nodeOf(id));
  for (const id of manager.lights()) addLight(context, id, nodeOf(id));
  noteSceneLosses(context);
  await materials.textures.encode();

  if (nodes.size === 0) scene.dispose(); // glTF allows no empty scene.
  const accessors = root.listAccessors();
  const buffer = accessors.length > 0 ? document.createBuffer() : null;
  for (const accessor of accessors) accessor.setBuffer(buffer);
  return { document, keyCount: animation.keyCount, warnings: losses.warnings(manager) };
}

/** Gives, for each of the manager's nodes, the glTF node that has its name and its world matrix. */
function addNodes(context: ExportContext, scene: GltfScene): Map<NodeId, Node> {
  const { manager, document, animation } = context;
  const motions = nodeMotions(context);
  const nodes = new Map<NodeId, Node>();
  for (const [id, { translation, rotation, scale, innerRotation }] of [...motions].reverse()) {
    const path = manager.path(id);
    const name = path.slice(path.lastIndexOf("/") + 1);
    const isSheared = innerRotation.some(({ value }) => angleBetween(value, NO_ROTATION) > 0);
    const outer = document.createNode(isSheared ? `${name} (shear)` : name);
    animation.animateNode(outer, "translation", translation);
    animation.animateNode(outer, "rotation", rotation);
    animation.animateNode(outer, "scale", scale);
    const inner = isSheared ? document.createNode(name) : outer;
    if (isSheared) {
      outer.addChild(inner);
      animation.animateNode(inner, "rotation", innerRotation);
    }
    nodes.set(id, inner.setExtras({ path }));
    const parent = manager.parent(id);
    (parent === undefined ? scene : (nodes.get(parent) as Node)).addChild(outer);
  }
  return nodes;
}

/** glTF requires it of each skin. Only a program can make a skin that lacks one. */
function giveJointsOneRoot(document: Document, scene: GltfScene): void {
  function topOf(node: Node): Node {
    let top = node;
    for (let above = top.getParentNode(); above; above = top.getParentNode()) top = above;
    return top;
  }
  const skins = document.getRoot().listSkins();
  if (skins.every((skin) => new Set(skin.listJoints().map(topOf)).size === 1)) return;
  const root = document.createNode("root");
  for (const node of scene.listChildren()) root.addChild(node);
  scene.addChild(root);
}
