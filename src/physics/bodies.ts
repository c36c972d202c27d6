// What a script or a program hands to the simulation, and how it hears of faults.
import type { NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import type { Body, Joint } from "../scene/body.js";

export type Bodies = ReadonlyMap<NodeId, Body & { joint?: Joint }>;

export type WarnOfBody = (node: NodeId, field: "body" | "joint", message: string) => void;

/** What is wrong with one node's body or joint. */
export class BodyError extends InputError {
  constructor(
    readonly node: NodeId,
    readonly field: "body" | "joint",
    message: string,
  ) {
    super(message);
  }
}
