// Where a loaded scene's nodes and materials came from. It is kept beside the scene, so that it is not public.
import type { Scene } from "../anim/scene-settings.js";
import type { NodeId } from "../anim/types.js";
import { isModelPath } from "../assets/model.js";
import type { Location } from "../base/errors.js";
import { CONTENT } from "../content/list.js";
import type { Caption } from "../scene/caption.js";
import { withDefaults } from "../scene/field.js";
import { captionPlaces } from "./build/captions.js";
import type { BuiltNodes } from "./build/nodes.js";
import type { Poses } from "./build/poses-and-cuts.js";
import type { CueSource } from "./compute/cues.js";
import type { Definition, Place, Placed } from "./place.js";
import { Report } from "./report.js";
import type { MaterialData } from "./schema/material.js";
import type { NodeData } from "./schema/node.js";
import type { ScriptData } from "./schema/script.js";
import { contentFields } from "./script-node.js";
import type { YamlPath } from "./yaml/yaml-index.js";

/** `owner` is the node that an inline material is written on. */
type WrittenMaterial = Placed<MaterialData> & { owner?: NodeId };

export interface Origins {
  /** The top of the main script. */
  root: Place;
  top: Pick<ScriptData, "duration" | "keys" | "repeat" | "delay" | "loop">;
  cues: readonly CueSource[];
  poses: Poses;
  vars: ReadonlyMap<string, Placed<unknown>>;
  nodes: BuiltNodes;
  overlay?: BuiltNodes;
  materials: ReadonlyMap<string, Placed<MaterialData>>;
}

const origins = new WeakMap<Scene, Origins>();

export function rememberOrigins(scene: Scene, found: Origins): void {
  origins.set(scene, found);
}

export const originsOf = (scene: Scene): Origins | undefined => origins.get(scene);

/** The vars that are written as plain numbers. */
export function numberVars(scene: Scene): Map<string, Placed<number>> {
  const vars = [...(origins.get(scene)?.vars ?? [])];
  return new Map(vars.filter((entry): entry is [string, Placed<number>] => Number.isFinite(entry[1].value)));
}

/** Where a field of the main script is written, or would be. A film's scene may have it from its file or from the film. */
export function whereWritten(scene: Scene, path: YamlPath): Definition | undefined {
  const place = origins.get(scene)?.root.at(...path);
  return place && !isModelPath(place.script.file) ? { file: place.script.file, path: place.path } : undefined;
}

/** Whether an expression gives a field of the main script. */
export const isSettingComputed = (scene: Scene, path: YamlPath): boolean =>
  origins.get(scene)?.root.at(...path).isComputed ?? false;

/** Whether an expression gives a field of a node's light. */
export function isLightComputed(scene: Scene, node: NodeId, field: string): boolean {
  const layers = origins.get(scene)?.nodes.byId.get(node)?.layers;
  return (
    layers?.findLast(({ value }) => value.light && field in value.light)?.place.at("light", field).isComputed ?? false
  );
}

/** Whether a node is, or is inside, one of the copies that an `each` makes. */
export function isInCopy(scene: Scene, node: NodeId): boolean {
  for (let each = origins.get(scene)?.nodes.byId.get(node); each; each = each.parent) {
    if (each.layers.some(({ isCopy }) => isCopy)) return true;
  }
  return false;
}

/** Where a named or an inline material is written. A model's own materials have no definition. */
export function materialDefinition(scene: Scene, name: string): Definition | undefined {
  return writtenMaterials(scene).get(name)?.place.definition();
}

export interface TypesetNode {
  id: NodeId;
  /** The em, in its own space. */
  size: number;
  /** The nodes at or below which its glyphs are. It may have other children. */
  glyphs: NodeId[];
  location: Location;
}

/** The texts, formulas and listings of one tree. */
export function typesetNodes(scene: Scene, tree: "nodes" | "overlay"): TypesetNode[] {
  const [built, manager] = [origins.get(scene)?.[tree], tree === "nodes" ? scene.manager : scene.overlay];
  if (!built || !manager) return [];
  return [...built.byId].flatMap(([id, node]) => {
    const { data, content } = node.merged(new Report());
    if (content !== "text" && content !== "math" && content !== "code") return [];
    const { size } = withDefaults<{ size: number }>(CONTENT[content].fields, contentFields(data, content));
    // All of a listing hangs from one child.
    const isListing = (child: NodeId): boolean => manager.path(child).endsWith("/listing");
    const glyphs = content === "code" ? manager.children(id).filter(isListing) : (built.glyphs.get(id) ?? []);
    return { id, size, glyphs, location: node.place.locate("name") };
  });
}

export const captionLocation = (caption: Caption): Location | undefined => captionPlaces.get(caption)?.locate("name");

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
