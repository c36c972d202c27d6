import type { Document } from "@gltf-transform/core";
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import type { Settings } from "../scene/settings.js";
import type { AnimationWriter } from "./animation.js";

/** What all parts of one export share. */
export interface ExportContext {
  manager: AnimationManager;
  settings: Settings;
  /** The clip's length in seconds. */
  end: number;
  document: Document;
  animation: AnimationWriter;
  /** Notes that glTF cannot hold something. Each `loss` makes one warning, which names its nodes or materials. */
  lose(loss: string, owner?: NodeId | string): void;
}
