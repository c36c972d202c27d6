// A name in an overlay may stand for one of its own nodes, or for one of the scene's.
import type { NodeRecord } from "../database/records.js";
import type { Tree } from "../database/tree.js";
import { OVERLAY_PREFIX } from "../overlay-fields.js";
import type { NodeRef } from "../types.js";

export const SCENE_PREFIX = "nodes/";

/** What is left of a name after a prefix. A node that really has the whole name comes first. */
export const withoutPrefix = (ref: NodeRef, prefix: string, has: (ref: NodeRef) => unknown): NodeRef =>
  typeof ref === "string" && ref.startsWith(prefix) && !has(ref) ? ref.slice(prefix.length) : ref;

export type Found = { node: NodeRecord; isInScene: boolean } | { problem: string };

export function findInScene(ref: NodeRef, scene: Tree): Found {
  const name = withoutPrefix(ref, SCENE_PREFIX, (each) => scene.lookUp(each));
  const node = scene.lookUp(name);
  return node ? { node, isInScene: true } : { problem: scene.whyUnknown(name) };
}

/** The overlay's own nodes come first. An id is always one of those. */
export function findEnd(ref: NodeRef, overlay: Tree, scene: Tree): Found {
  const name = withoutPrefix(ref, OVERLAY_PREFIX, (each) => overlay.lookUp(each));
  const node = overlay.lookUp(name);
  if (node) return { node, isInScene: false };
  const problem = overlay.whyUnknown(name);
  if (typeof ref !== "string" || name !== ref || overlay.matches(ref).length > 1) return { problem };
  const seen = findInScene(ref, scene);
  // Of two refusals, the one that suggests a name is the more useful.
  return "problem" in seen && problem.includes("Did you mean") ? { problem } : seen;
}
