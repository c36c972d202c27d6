import { append } from "../../base/lists.js";
import * as check from "../../scene/checks.js";
import type { Changes } from "../types.js";
import type { Database } from "./database.js";
import { dependenciesOf } from "./dependencies.js";
import { Drivers } from "./drivers.js";
import type { NodeRecord } from "./records.js";
import { SHAPE_TARGETS } from "./shapes.js";

/** Fields that name a node, but do not place their own. */
const WATCHING = ["camera.focus", ...SHAPE_TARGETS];

export function changesSince(database: Database, revision: number): Changes {
  check.whole(0, database.revision)(revision, "The revision");
  const { tree, materials } = database;
  const drivers = new Drivers(database);
  const mayBeRenamed = database.namesRevision > revision;
  const changed = new Set<NodeRecord>();
  const dependents = new Map<NodeRecord, NodeRecord[]>();
  for (const node of tree.byId.values()) {
    const isPosed = database.posesRevision > revision && drivers.posesOf(node).length > 0;
    if (node.revision > revision || isPosed) changed.add(node);
    if (node.parent) append(dependents, node.parent, node);
    // A layout measures all that is below its node, and so any change there may move any child.
    if (node.revision > revision) {
      for (let above = node.parent; above; above = above.parent) if (above.values.layout) changed.add(above);
    }
    if (node.values.layout && mayBeRenamed) changed.add(node);
    for (const { owner } of drivers.channelsOf(node)) append(dependents, owner, node);
    const chain = drivers.chains.byJoint.get(node);
    if (chain) append(dependents, chain.end, node);
    const joints = (node.geometry?.type === "mesh" && node.geometry.skin?.joints) || [];
    const references = [
      ...dependenciesOf(node, drivers),
      ...WATCHING.flatMap((field) => drivers.references(node, field)),
    ];
    for (const ref of [...joints, ...references.map((reference) => reference.ref)]) {
      const needed = tree.lookUp(ref);
      if (needed) append(dependents, needed, node);
      // A name may have come to mean another node, or none.
      if (mayBeRenamed && (!needed || typeof ref === "string")) changed.add(node);
    }
  }
  if (mayBeRenamed) {
    for (const name of new Set(database.poseKeys.map(({ pose }) => pose))) {
      for (const ref of database.poses.get(name)?.keys() ?? [])
        for (const node of tree.namesakes(ref)) changed.add(node);
    }
  }
  // A set's iterator also visits what is added on the way.
  for (const node of changed) for (const dependent of dependents.get(node) ?? []) changed.add(dependent);

  const since = <Key>(revisions: Map<Key, number>): Key[] =>
    [...revisions].filter(([, at]) => at > revision).map(([key]) => key);
  const edited = [...materials].filter(
    ([name, each]) =>
      each.revision > revision ||
      database.material(database.sourceOfMaterial(name)).revision > revision ||
      (each.owner && changed.has(each.owner)) ||
      drivers.channelsOfMaterial(name).some(({ owner }) => changed.has(owner)),
  );
  return {
    nodes: [...changed].map((node) => node.id).sort((a, b) => a - b),
    removedNodes: since(database.removedNodes),
    materials: [...new Set([...edited.map(([name]) => name), ...since(database.removedMaterials)])],
    cuts: database.cutsRevision > revision,
  };
}
