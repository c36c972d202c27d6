import { LIMITS } from "../../base/limits.js";
import { quote } from "../text.js";
import { type FbxFile, type FbxObject, sourcesOf } from "./fbx-file.js";
import { NodeTransform } from "./transform.js";

/** FBX calls a node a Model. */
export interface FbxNode {
  object: FbxObject;
  parent?: FbxNode;
  children: FbxNode[];
  transform: NodeTransform;
}

/** Lists the nodes depth first. */
export function readHierarchy(file: FbxFile): FbxNode[] {
  const objects = file.all("Model");
  file.refuseAbove(objects.length, LIMITS.nodes, "nodes");
  const parentOf = (object: FbxObject): FbxObject | undefined =>
    object.destinations.find((each) => each.object.kind === "Model" && each.property === "")?.object;
  const nodes = new Map<FbxObject, FbxNode>();
  const visit = (object: FbxObject, parent: FbxNode | undefined, depth: number): void => {
    file.refuseAbove(depth, LIMITS.nesting, "levels of nesting");
    const node: FbxNode = { object, parent, children: [], transform: new NodeTransform(file, object, parent?.object) };
    nodes.set(object, node);
    parent?.children.push(node);
    for (const child of new Set(sourcesOf(object, "Model"))) {
      if (parentOf(child) === object) visit(child, node, depth + 1);
      else if (child.destinations.some((each) => each.object === object && each.property === ""))
        file.warn(`the node ${quote(child.name)} has several parents, and is drawn under only the first`);
    }
  };
  for (const object of objects) if (!parentOf(object)) visit(object, undefined, 1);
  const lost = objects.find((object) => !nodes.has(object));
  if (lost) file.fail(`the parents of the node ${quote(lost.name)} go round in a circle`, lost.record);
  return [...nodes.values()];
}

export const isJoint = ({ subkind }: FbxObject): boolean => /^(LimbNode|Limb|Root)$/.test(subkind);
