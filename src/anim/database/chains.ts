// Which nodes each `ik` turns.

import type { Values } from "../../scene/table-checks.js";
import type { FieldName, SceneProblem } from "../types.js";
import type { Database } from "./database.js";
import type { Drivers } from "./drivers.js";
import type { NodeRecord } from "./records.js";
import { quoted } from "./tree.js";

const DEFAULT_JOINTS = 2;

export interface ChainRecord {
  /** The node that has the `ik`. */
  end: NodeRecord;
  /** From the top down. */
  joints: readonly NodeRecord[];
}

export const hasIk = (values: Values): boolean => Object.keys(values).some((field) => field.startsWith("ik."));

function jointsAbove(end: NodeRecord, count: number): NodeRecord[] {
  const joints: NodeRecord[] = [];
  for (let each = end.parent; each && joints.length < count; each = each.parent) joints.unshift(each);
  return joints;
}

/** Before an edit that may take an `ik` away: afterwards, nothing would tell which joints it had turned. */
export function touchJoints(database: Database, end: NodeRecord, given: readonly Values[] = []): void {
  if (!database.ikEnds.has(end) && !given.some(hasIk)) return;
  const counts = [end.values, ...end.keys.map(({ values }) => values), ...given].map((values) => values["ik.joints"]);
  const most = counts.reduce<number>((count, each) => Math.max(count, Number(each ?? 0)), DEFAULT_JOINTS);
  for (const joint of jointsAbove(end, most)) joint.revision = database.revision + 1;
}

/** A chain that has a problem is left out, and so turns nothing. */
export class Chains {
  readonly byJoint = new Map<NodeRecord, ChainRecord>();
  readonly byEnd = new Map<NodeRecord, ChainRecord>();
  readonly problems: SceneProblem[] = [];

  constructor(
    ends: Iterable<NodeRecord>,
    private readonly drivers: Drivers,
  ) {
    for (const end of [...ends].sort((a, b) => a.id - b.id)) {
      const field = (["ik.target", "ik.joints", "ik.pole", "ik.weight"] as const).find((each) => this.has(end, each));
      if (!field) continue;
      const count = Number(drivers.valuesOf(end, "ik.joints")[0]?.value ?? DEFAULT_JOINTS);
      const chain = { end, joints: jointsAbove(end, count) };
      const message = this.faultOf(chain, count);
      if (message) {
        const [{ pose, poseNode }] = drivers.valuesOf(end, field);
        this.problems.push({ message, node: end.id, field, pose, poseNode });
        continue;
      }
      this.byEnd.set(end, chain);
      for (const joint of chain.joints) this.byJoint.set(joint, chain);
    }
  }

  private has(node: NodeRecord, field: FieldName | "follow"): boolean {
    return this.drivers.valuesOf(node, field).length > 0;
  }

  private faultOf({ end, joints }: ChainRecord, count: number): string | undefined {
    const subject = `The ik of ${quoted(end)}`;
    if (!this.has(end, "ik.target")) return `${subject} has no target. Give it a node's name or a point.`;
    if (joints.length < count) {
      return `${subject} turns the ${count} nodes above it, but it has ${joints.length}. Put it on the end of the chain, or lower "joints".`;
    }
    for (const [i, node] of [...joints, end].entries()) {
      const other = node !== end && this.byJoint.get(node);
      if (other) return `${subject} and that of ${quoted(other.end)} both turn ${quoted(node)}. Lower "joints" on one.`;
      if (node !== end && this.has(node, "lookAt"))
        return `${subject} turns ${quoted(node)}, which has lookAt. Keep one of the two.`;
      const leaving = i > 0 && (["follow", "attach"] as const).find((field) => this.has(node, field));
      if (leaving)
        return `${subject} cannot move ${quoted(node)}, which has ${leaving}. Put that on the first joint, or on a child.`;
    }
    return undefined;
  }
}

/** `ik.joints` and a hinge stand in poses so that a model's joints can have them. They cannot change. */
export function constantProblems(drivers: Drivers, node: NodeRecord): SceneProblem[] {
  const problems: SceneProblem[] = [];
  if (!drivers.isKeyed(node) && !Object.keys(node.values).some((field) => field.startsWith("hinge."))) return problems;
  const report = (field: FieldName, index: number, message: string): void => {
    const { pose, poseNode } = drivers.valuesOf(node, field)[index];
    problems.push({ message, node: node.id, field, pose, poseNode });
  };
  const [, axis, min, max] = (["ik.joints", "hinge.axis", "hinge.min", "hinge.max"] as const).map((field) => {
    const values = drivers.valuesOf(node, field).map(({ value }) => value);
    const other = values.findIndex((value) => String(value) !== String(values[0]));
    if (other >= 0)
      report(field, other, `The ${field} of ${quoted(node)} cannot change. Give it one value throughout.`);
    return values[0];
  });
  const subject = `The hinge of ${quoted(node)}`;
  if (axis === undefined && (min ?? max) !== undefined) {
    report(min === undefined ? "hinge.max" : "hinge.min", 0, `${subject} has no axis. Give it x, y, z or a direction.`);
  } else if (Array.isArray(axis) && !(Math.hypot(...axis) > 1e-12)) {
    report("hinge.axis", 0, `${subject} has an axis of all zeros. Give it x, y, z or a direction.`);
  } else if (Number(min) > Number(max)) report("hinge.min", 0, `${subject} has a min above its max. Swap them.`);
  return problems;
}
