// What other layers may ask about axes and plots.
import { InputError } from "../base/errors.js";
import type { Scales } from "../meshes/axis-scale.js";
import type { AxesBox } from "../shapes/axes.js";
import { fixedFieldsOf, parametricOf } from "./database/shapes.js";
import { quoted } from "./database/tree.js";
import type { AnimationManager } from "./manager.js";
import { internals } from "./rig/internals.js";
import { AFTER } from "./tracks/clock.js";
import type { AxesFields, NodeRef } from "./types.js";

export interface AxesView {
  /** Those that cannot be keyed, with their defaults. */
  fields: AxesFields & Required<Pick<AxesFields, "ticks" | "labels" | "textSize">>;
  box: AxesBox;
  isStill: boolean;
  /** The whole of the node's delay, with what it inherits. */
  delay: number;
  scalesAt(time: number): Scales;
}

/** It goes on giving the ranges as they are now, whatever is edited later. */
export function axesViewOf(manager: AnimationManager, node: NodeRef): AxesView {
  const rig = internals.rigOf(manager);
  const record = rig.database.tree.get(node);
  if (parametricOf(record.geometry)?.kind !== "axes") throw new InputError(`${quoted(record)} has no axes.`);
  const axes = rig.axes(record);
  return {
    fields: fixedFieldsOf("axes", record.values),
    box: axes.box,
    isStill: axes.tracks.every(({ isStill }) => isStill),
    delay: rig.delayOf(record),
    scalesAt: (time) => axes.scalesAt(time, AFTER),
  };
}

/** Whether a node's shape is cut afresh at each time, so that its vertices at two times do not match. */
export const isRecut = (manager: AnimationManager, node: NodeRef): boolean =>
  parametricOf(internals.rigOf(manager).database.tree.get(node).geometry)?.shape.recut !== undefined;
