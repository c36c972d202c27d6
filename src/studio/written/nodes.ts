// The nodes of a scene and of its overlay under one set of paths, each with what the script says of it.
import type { AnimationManager } from "../../anim/manager.js";
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import type { NodeId } from "../../anim/types.js";
import type { LoadedScene } from "../../script/index.js";
import { originsOf } from "../../script/origins.js";
import type { ScriptNode } from "../../script/script-node.js";
import { toSeconds } from "../../script/time.js";
import type { YamlPath } from "../../script/yaml/yaml-index.js";

export interface FoundNode {
  scene: LoadedScene;
  tree: "nodes" | "overlay";
  manager: AnimationManager;
  id: NodeId;
  path: string;
  /** A node that a model or a text has made has none. */
  script?: ScriptNode;
}

export type WrittenNode = FoundNode & { script: ScriptNode };

export const isWritten = (node: FoundNode | undefined): node is WrittenNode => node?.script !== undefined;

/** Where a node's own entry is, or would be. `path` is that within its tree. */
export const nodePathInYaml = (path: string, tree = "nodes"): YamlPath =>
  path.split("/").flatMap((step, depth) => [depth === 0 ? tree : "children", step]);

export function nodeOf(scene: LoadedScene, tree: FoundNode["tree"], id: NodeId): FoundNode {
  const manager = (tree === "overlay" && scene.overlay) || scene.manager;
  const path = (tree === "overlay" ? OVERLAY_PREFIX : "") + manager.path(id);
  const script = originsOf(scene)?.[tree]?.byId.get(id);
  // A glyph has the layers of its text's `letters`, and no entry of its own name.
  const isOwn =
    script?.layers.at(-1)?.isCopy || String(script?.place.path.at(-1)).normalize() === script?.name.normalize();
  return { scene, tree, manager, id, path, script: isOwn ? script : undefined };
}

export function findNode(scene: LoadedScene, path: string): FoundNode | undefined {
  const { manager, overlay } = scene;
  if (manager.has(path)) return nodeOf(scene, "nodes", manager.find(path));
  const own = path.slice(OVERLAY_PREFIX.length);
  return path.startsWith(OVERLAY_PREFIX) && overlay?.has(own) ? nodeOf(scene, "overlay", overlay.find(own)) : undefined;
}

export function parentOf({ scene, tree, manager, id }: FoundNode): FoundNode | undefined {
  const parent = manager.parent(id);
  return parent === undefined ? undefined : nodeOf(scene, tree, parent);
}

/** The node itself, or the nearest above it that the script writes. */
export const ownerOf = (node: FoundNode | undefined): WrittenNode | undefined =>
  !node || isWritten(node) ? node : ownerOf(parentOf(node));

const written = new WeakMap<LoadedScene, WrittenNode[]>();

/** Those of the scene, and then those of the overlay. */
export function writtenNodes(scene: LoadedScene): WrittenNode[] {
  const nodes =
    written.get(scene) ??
    (["nodes", "overlay"] as const).flatMap((tree) =>
      [...(originsOf(scene)?.[tree]?.byId.keys() ?? [])].map((id) => nodeOf(scene, tree, id)).filter(isWritten),
    );
  written.set(scene, nodes);
  return nodes;
}

/** The node, and then those above it. */
export const lineage = (node: ScriptNode | undefined): ScriptNode[] => (node ? [node, ...lineage(node.parent)] : []);

/** The whole of a node's delay, with what it inherits. */
export const delayOf = ({ script, scene }: WrittenNode): number =>
  lineage(script).reduce(
    (sum, each) => sum + toSeconds(each.layerOf("delay")?.value.delay ?? 0, scene.settings.fps),
    0,
  );
