// What must be placed before a node can be. The order of compiling, cycles and `changesSince` all come from here.
import type { FieldName } from "../types.js";
import type { Drivers, Reference } from "./drivers.js";
import type { NodeRecord } from "./records.js";

export type TargetField = FieldName | "follow";

/** The fields that place a node by naming another, each with its words in the story of a cycle. */
export const TARGET_FIELDS: ReadonlyMap<TargetField, string> = new Map([
  ["lookAt", "looks at"],
  ["follow", "follows"],
  ["attach", "is attached to"],
  ["ik.target", "is turned by an ik towards"],
  ["ik.pole", "is bent by an ik towards"],
] as const);

export interface Dependency extends Reference {
  field: TargetField;
  /** The node that has the field. An `ik` stands on the end of a chain, and it is the first joint that waits. */
  owner: NodeRecord;
}

/** Apart from its parent. */
export function dependenciesOf(node: NodeRecord, drivers: Drivers): Dependency[] {
  const chain = drivers.chains.byJoint.get(node);
  const found: Dependency[] = [];
  if (!chain && !drivers.mayGiveAny(node, TARGET_FIELDS)) return found;
  for (const field of TARGET_FIELDS.keys()) {
    const owner = !field.startsWith("ik.") ? node : chain?.joints[0] === node ? chain.end : undefined;
    if (owner) for (const reference of drivers.references(owner, field)) found.push({ ...reference, field, owner });
  }
  return found;
}
