import { hasExpression } from "../../expression/expression.js";
import { show } from "../../scene/checks.js";
import { alignProblem } from "../layout-field.js";
import type { FieldName, Layout, NodeRef, SceneProblem } from "../types.js";
import { constantProblems } from "./chains.js";
import type { Database } from "./database.js";
import { type Dependency, dependenciesOf, TARGET_FIELDS } from "./dependencies.js";
import { Drivers } from "./drivers.js";
import { missingContent } from "./edit-nodes.js";
import { unknownName } from "./names.js";
import type { NodeRecord } from "./records.js";
import { SHAPE_TARGETS } from "./shapes.js";
import { quoted } from "./tree.js";

/** Says what is wrong with a name that a shape reaches for, if anything. */
type EndProblem = (ref: NodeRef) => string | undefined;

/** An overlay gives `endProblem`, since its shapes may name the scene's nodes too. */
export function findProblems(database: Database, endProblem?: EndProblem): SceneProblem[] {
  const drivers = new Drivers(database);
  const nodes = [...database.tree.byId.values()];
  return [
    ...nodes.flatMap((node) => nodeProblems(database, drivers, node, endProblem)),
    ...drivers.chains.problems,
    ...cycleProblems(database, drivers),
    ...poseProblems(database),
    ...database.cuts.flatMap((_, cut) => cutProblem(database, cut) ?? []),
  ];
}

const NAMING_FIELDS = new Set([...TARGET_FIELDS.keys(), ...SHAPE_TARGETS, "camera.focus" as const]);

function nodeProblems(
  { tree, materials }: Database,
  drivers: Drivers,
  node: NodeRecord,
  endProblem?: EndProblem,
): SceneProblem[] {
  const problems = constantProblems(drivers, node);
  for (const field of drivers.mayGiveAny(node, NAMING_FIELDS) ? NAMING_FIELDS : []) {
    for (const { ref, ...place } of drivers.references(node, field)) {
      if (endProblem && SHAPE_TARGETS.includes(field as FieldName)) {
        const message = endProblem(ref);
        if (message) problems.push({ message, node: node.id, field, ...place });
        continue;
      }
      const target = tree.lookUp(ref);
      if (target && (target !== node || field !== "camera.focus")) continue;
      const message = target ? `${quoted(node)} cannot focus on itself. Name another node.` : tree.whyUnknown(ref);
      problems.push({ message, node: node.id, field, ...place });
    }
  }
  const misaligned = alignProblem((node.values.layout ?? {}) as Layout);
  if (misaligned) problems.push({ message: misaligned, node: node.id, field: "layout" });
  const mesh = node.geometry?.type === "mesh" ? node.geometry : undefined;
  for (const name of [node.material, ...(mesh?.materials ?? [])]) {
    if (name === undefined || materials.has(name)) continue;
    problems.push({ message: unknownName("material", name, materials.keys()), node: node.id, field: "material" });
  }
  const cap = node.values["section.cap"] as string | undefined;
  if (cap !== undefined && !materials.has(cap))
    problems.push({
      message: unknownName("material", cap, materials.keys()),
      node: node.id,
      field: "section.cap" as FieldName,
    });
  if (mesh?.skin?.joints.some((joint) => !tree.byId.has(joint))) {
    const message = `The skin of ${quoted(node)} has a joint that is not in the scene. Remove the mesh with its joints.`;
    problems.push({ message, node: node.id, field: "geometry" });
  }
  if (!drivers.isKeyed(node)) return problems;
  for (const field in node.values) {
    const other =
      hasExpression(node.values[field]) && drivers.valuesOf(node, field).find(({ value }) => !hasExpression(value));
    if (!other) continue;
    const keys = other.pose === undefined ? "keys" : `the pose ${show(other.pose)}`;
    const message = `The ${field} of ${quoted(node)} has both an expression of t and ${keys}. Keep one of the two.`;
    problems.push({ message, node: node.id, field: field as FieldName, pose: other.pose, poseNode: other.poseNode });
  }
  const reported = new Set<string>();
  for (const { pose, poseNode, values } of drivers.posesOf(node)) {
    for (const field of Object.keys(values) as FieldName[]) {
      if (reported.has(field) || !node.keys.some((key) => field in key.values)) continue;
      reported.add(field);
      const message = `The ${field} of ${quoted(node)} is keyed both by its own keys and by the pose ${show(pose)}. Keep one of the two.`;
      problems.push({ message, node: node.id, field, pose, poseNode });
    }
  }
  return problems;
}

function poseProblems({ poses, tree }: Database): SceneProblem[] {
  const problems: SceneProblem[] = [];
  for (const [pose, entries] of poses) {
    for (const [poseNode, values] of entries) {
      const node = tree.lookUp(poseNode);
      if (!node) {
        problems.push({ message: tree.whyUnknown(poseNode), pose, poseNode });
        continue;
      }
      const field = (Object.keys(values) as FieldName[]).find((each) => missingContent(node, each));
      if (!field) continue;
      const message = `The pose ${show(pose)} sets ${field}, but ${quoted(node)} has no ${missingContent(node, field)}.`;
      problems.push({ message, node: node.id, field, pose, poseNode });
    }
  }
  return problems;
}

export function cutProblem({ cuts, tree }: Database, cut: number): SceneProblem | undefined {
  const node = tree.lookUp(cuts[cut].camera);
  if (!node) return { message: tree.whyUnknown(cuts[cut].camera), cut };
  if (node.isCamera) return undefined;
  return { message: `${quoted(node)} is not a camera. Cut to a node that has one.`, node: node.id, cut };
}

const CYCLE_ADVICE: Readonly<Record<string, string>> = {
  lookAt: "Look at a point, or at a node that does not depend on this one.",
  ik: "Reach for a point, or for a node that the chain does not move.",
};

/** Parents alone make no cycle, so each has a constraint to blame. */
export function cycleProblems({ tree }: Database, drivers: Drivers): SceneProblem[] {
  const problems: SceneProblem[] = [];
  if (![...tree.byId.values()].some((node) => dependenciesOf(node, drivers).length > 0)) return problems;
  const done = new Set<NodeRecord>();
  const blamed = new Set<NodeRecord>();
  const open = new Map<NodeRecord, number>();
  const stack: { node: NodeRecord; needs: NodeRecord[] }[] = [];
  const enter = (node: NodeRecord): void => {
    const targets = dependenciesOf(node, drivers).flatMap(({ ref }) => tree.lookUp(ref) ?? []);
    open.set(node, stack.length);
    stack.push({ node, needs: node.parent ? [...targets, node.parent] : targets });
  };
  const report = (cycle: NodeRecord[]): void => {
    const after = (i: number): NodeRecord => cycle[(i + 1) % cycle.length];
    const linkAt = (i: number): Dependency | undefined =>
      dependenciesOf(cycle[i], drivers).find(({ ref }) => tree.lookUp(ref) === after(i));
    const links = cycle.map((node, i) => (node.parent === after(i) ? undefined : linkAt(i)));
    const reaching = links.findIndex((link) => link?.field.startsWith("ik."));
    const first = reaching >= 0 ? reaching : links.findIndex(Boolean);
    const node = cycle[first];
    if (blamed.has(node)) return;
    blamed.add(node);
    const steps = Array.from({ length: Math.min(cycle.length, 6) }, (_, step) => {
      const i = (first + step) % cycle.length;
      const link = links[i];
      return `${link ? TARGET_FIELDS.get(link.field) : "hangs from"} ${quoted(after(i))}`;
    });
    const story = `${quoted(node)} ${steps.join(", which ")}${cycle.length > steps.length ? ", and so on" : ""}`;
    const { field, owner, pose, poseNode } = links[first] as Dependency;
    const [name] = field.split(".");
    const advice = CYCLE_ADVICE[name] ?? "Name a node that does not depend on this one.";
    problems.push({ message: `${name} makes a cycle: ${story}. ${advice}`, node: owner.id, field, pose, poseNode });
  };

  for (const start of tree.byId.values()) {
    if (!done.has(start)) enter(start);
    while (stack.length > 0) {
      const { node, needs } = stack[stack.length - 1];
      const next = needs.pop();
      if (!next) {
        stack.pop();
        open.delete(node);
        done.add(node);
      } else if (open.has(next)) report(stack.slice(open.get(next)).map((step) => step.node));
      else if (!done.has(next)) enter(next);
    }
  }
  return problems;
}
