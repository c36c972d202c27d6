// Where a loaded scene's nodes and materials came from. It is kept beside the scene, so that it is not public.
import type { Scene } from "../anim/scene-settings.js";
import type { NodeId } from "../anim/types.js";
import type { Location } from "../base/errors.js";
import type { BuiltNodes } from "./build/nodes.js";
import { ownerOf } from "./build/scene-problems.js";
import type { Definition, Placed } from "./place.js";
import type { MaterialData } from "./schema/material.js";
import type { NodeData } from "./schema/node.js";

/** `owner` is the node that an inline material is written on. */
type WrittenMaterial = Placed<MaterialData> & { owner?: NodeId };

interface Origins {
  nodes: BuiltNodes;
  materials: ReadonlyMap<string, Placed<MaterialData>>;
}

const origins = new WeakMap<Scene, Origins>();

export function rememberOrigins(scene: Scene, found: Origins): void {
  origins.set(scene, found);
}

/** Where a named or an inline material is written. A model's own materials have no definition. */
export function materialDefinition(scene: Scene, name: string): Definition | undefined {
  return writtenMaterials(scene).get(name)?.place.definition();
}

/** The line of the script that a node, or the model that it came with, stands on. */
export function nodeLocation(scene: Scene, node: NodeId): Location | undefined {
  const found = origins.get(scene);
  return found && ownerOf(node, found.nodes, scene.manager)?.place.locate("name");
}

/** A node's keys as the script gives them. Undefined for a model's own nodes. */
export function nodeKeys(scene: Scene, node: NodeId): NodeData["keys"] {
  const scriptNode = origins.get(scene)?.nodes.byId.get(node);
  return scriptNode && (scriptNode.layerOf("keys")?.value.keys ?? []);
}

/** A node's fields as the script gives them, its own over its part's. Undefined for a model's own nodes. */
export function writtenNode(scene: Scene, node: NodeId): NodeData | undefined {
  const layers = origins.get(scene)?.nodes.byId.get(node)?.layers;
  return layers && Object.assign({}, ...layers.map(({ value }) => value));
}

/** The named and the inline materials, by their names in the manager. All uses of a part share one `value`. */
export function writtenMaterials(scene: Scene): Map<string, WrittenMaterial> {
  const found = origins.get(scene);
  const written = new Map<string, WrittenMaterial>(found?.materials);
  for (const [owner, node] of found?.nodes.byId ?? []) {
    const value = node.layerOf("material")?.value.material;
    if (typeof value !== "object") continue;
    const name = scene.manager.materialOf(owner);
    if (name !== undefined) written.set(name, { value, place: node.placeOf("material"), owner });
  }
  return written;
}
