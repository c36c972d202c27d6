import { LIMITS } from "../../base/limits.js";
import { nodeName, type UniqueNames } from "../unique-names.js";
import { refuseAbove } from "./declared-sizes.js";
import type { GltfFile } from "./gltf-file.js";

export interface Visit {
  index: number;
  parent?: number;
  /** False for a skeleton that is outside the scene, and is here only because a skin needs its joints. */
  isShown: boolean;
}

/** The default scene's nodes, depth first. */
export function visitScene(file: GltfFile): Visit[] {
  const { nodes, scenes, scene } = file.json;
  refuseAbove(file, nodes.length, LIMITS.nodes, "nodes");
  const parents = findParents(file);
  const visits = new Map<number, Visit>();
  const visit = (index: number, parent: number | undefined, depth: number, isShown: boolean): void => {
    if (visits.has(index)) return;
    refuseAbove(file, depth, LIMITS.nesting, "levels of nesting");
    visits.set(index, { index, parent, isShown });
    for (const child of file.get("nodes", index).children) visit(child, index, depth + 1, isShown);
  };
  const listed = scenes.length > 0 ? file.get("scenes", scene ?? 0).nodes : [...nodes.keys()];
  const roots = new Set(listed);
  // Some exporters list children among the roots.
  for (const index of roots)
    if (!ancestors(index, parents).some((each) => roots.has(each))) visit(index, undefined, 1, true);
  const skins = new Set([...visits.keys()].flatMap((index) => nodes[index].skin ?? []));
  for (const joint of [...skins].flatMap((skin) => file.get("skins", skin).joints)) {
    if (visits.has(joint)) continue;
    for (const each of [joint, ...ancestors(joint, parents)].reverse()) visit(each, parents[each], 1, false);
  }
  return [...visits.values()];
}

/** Lists a node's ancestors. It stops just past the limit on nesting, which the walk from the root then refuses. */
function ancestors(index: number, parents: readonly (number | undefined)[]): number[] {
  const found: number[] = [];
  for (let at = parents[index]; at !== undefined && found.length <= LIMITS.nesting; at = parents[at]) found.push(at);
  return found;
}

function findParents(file: GltfFile): (number | undefined)[] {
  const { nodes } = file.json;
  const parents = nodes.map((): number | undefined => undefined);
  for (const [index, { children }] of nodes.entries()) {
    for (const child of children) {
      file.get("nodes", child);
      if ((parents[child] ?? index) !== index)
        file.fail(`nodes[${child}] has two parents, nodes[${parents[child]}] and nodes[${index}]`);
      parents[child] = index;
    }
  }
  // A climb that meets its own trail has gone round a loop; one that meets an earlier trail is known to end.
  const trails = new Int32Array(nodes.length).fill(-1);
  for (const start of nodes.keys()) {
    let at: number | undefined = start;
    for (; at !== undefined && trails[at] < 0; at = parents[at]) trails[at] = start;
    if (at !== undefined && trails[at] === start) file.fail(`nodes[${at}] is its own ancestor`);
  }
  return parents;
}

/** A name for each of the file's nodes. It depends on the file alone, and a name that is already unique is kept. */
export function nameNodes(file: GltfFile, unique: UniqueNames): string[] {
  const { nodes, meshes } = file.json;
  const given = nodes.map(({ name }) => nodeName(name));
  const firstWithName = new Map(given.map((name, index) => [name, index] as const).reverse());
  const kept = given.map((name, index) => (name && firstWithName.get(name) === index ? unique.claim(name) : undefined));
  return nodes.map(({ mesh = -1, camera, extensions }, index) => {
    const kind = camera !== undefined ? "camera" : extensions?.KHR_lights_punctual ? "light" : "node";
    return kept[index] ?? unique.claim(given[index] || nodeName(meshes[mesh]?.name ?? "") || `${kind}${index}`);
  });
}
