import type { CaptionPlace } from "../scene/picture-frame.js";
import type { AnimationManager } from "./manager.js";
import { internals } from "./rig/internals.js";
import type { NodeId } from "./types.js";

/** A node's `place` in an overlay. It compiles nothing, so it can be asked while nodes are being added. */
export const ownPlace = (manager: AnimationManager, node: NodeId): CaptionPlace | undefined =>
  internals.databaseOf(manager).tree.get(node).values.place as CaptionPlace | undefined;
