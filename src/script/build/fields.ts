import { NODE_FIELDS } from "../../anim/node-fields.js";
import type { NodeFields } from "../../anim/types.js";
import type { AnimatedData, NodeData } from "../schema/node.js";
import { libraryValues } from "./table-values.js";

/** The fields of a node, a key or a pose, as the manager takes them. */
export const nodeFields = (data: AnimatedData | NodeData, fps: number): NodeFields =>
  libraryValues(NODE_FIELDS, data, fps);
