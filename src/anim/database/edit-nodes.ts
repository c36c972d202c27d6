import { InputError } from "../../base/errors.js";
import * as check from "../../scene/checks.js";
import { LIGHT_FIELDS } from "../../scene/light.js";
import { SECTION_FIELDS } from "../../scene/section.js";
import type { Values } from "../../scene/table-checks.js";
import { NODE_FIELDS } from "../node-fields.js";
import type { NodeChanges, NodeId, NodeRef, NodeSpec, Timing } from "../types.js";
import { hasIk, touchJoints } from "./chains.js";
import { checkGeometry } from "./content.js";
import type { Database } from "./database.js";
import { dropClips } from "./edit-clips.js";
import { giveMaterial, newMaterial } from "./edit-materials.js";
import { checkKey, checkKeyedFields, checkNodeFields, checkTiming, flatFields } from "./fields.js";
import { assign, deleteKey, type MaterialRecord, type NodeRecord, replaceKey } from "./records.js";
import { KEYED_SHAPE_NAMES, type KeyedShapeName, keyedShapeGeometry, parametricOf } from "./shapes.js";
import { quoted } from "./tree.js";

const subject = (node: NodeRecord) => (): string => `Node ${quoted(node)}`;

const lightType = check.oneOf(...LIGHT_FIELDS.type.words);
const nodeKeys = check.list((key) => checkKey(key, checkKeyedFields));

type Material = string | MaterialRecord | undefined;

const checkMaterial = (material: NodeSpec["material"]): Material =>
  material === undefined || typeof material === "string" ? material : newMaterial(material);

/** The content, such as `camera`, that a field is of, if the node has none. */
export function missingContent(node: NodeRecord, field: string): KeyedShapeName | "camera" | "light" | undefined {
  const shape = KEYED_SHAPE_NAMES.find((kind) => field.startsWith(`${kind}.`));
  if (shape) return parametricOf(node.geometry)?.kind === shape ? undefined : shape;
  if (field.startsWith("camera.")) return node.isCamera ? undefined : "camera";
  return field.startsWith("light.") && !node.lightType ? "light" : undefined;
}

function checkFits(node: NodeRecord, values: Values): void {
  for (const field in values) {
    const kind = missingContent(node, field);
    if (kind)
      throw new InputError(
        `It has no ${kind}, so it has no ${field}. Give it ${NODE_FIELDS[kind].what} when you add it.`,
      );
  }
}

function checkOneContent({ isCamera, lightType }: NodeRecord, geometry: unknown): void {
  if (Number(isCamera) + Number(Boolean(lightType)) + Number(Boolean(geometry)) < 2) return;
  throw new InputError("A node holds only one of geometry, camera and light. Put the others in children.");
}

function fill(node: NodeRecord, spec: NodeSpec): Material {
  check.map(spec, "A node");
  const { geometry, light, material, keys, repeat, delay, children, ...fields } = spec;
  if (light !== undefined) {
    const { type, ...values } = check.map(light, "light");
    node.lightType = lightType(type, "light.type");
    Object.assign(fields, { light: values });
  }
  node.isCamera = fields.camera !== undefined;
  checkOneContent(node, geometry);
  if (geometry !== undefined) node.geometry = checkGeometry(geometry);
  node.values = checkNodeFields(fields);
  for (const kind of KEYED_SHAPE_NAMES) {
    if ((fields as Values)[kind] === undefined) continue;
    if (node.geometry || node.isCamera || node.lightType) {
      throw new InputError(`A node's ${kind} is its one content. Put the others in children.`);
    }
    node.geometry = keyedShapeGeometry(kind, node.values);
  }
  if (keys !== undefined) node.keys = nodeKeys(keys, "keys");
  for (const key of node.keys) checkFits(node, key.values);
  node.timing = checkTiming({ repeat, delay });
  if (children !== undefined) check.map(children, "children");
  return checkMaterial(material);
}

function emptyNode(id: NodeId, name: string, parent: NodeRecord | undefined): NodeRecord {
  if (check.text(name, "A node's name").includes("/")) {
    throw new InputError(`A node's name cannot hold "/", which separates the names in a path: ${check.show(name)}.`);
  }
  return {
    id,
    name,
    parent,
    children: undefined,
    values: {},
    keys: [],
    timing: {},
    revision: 0,
    geometry: undefined,
    isCamera: false,
    lightType: undefined,
    material: undefined,
    clips: undefined,
  };
}

export function addNode(database: Database, name: string, spec: NodeSpec, parentRef?: NodeRef): NodeId {
  const { tree } = database;
  const top = parentRef === undefined ? undefined : tree.get(parentRef);
  const made: { node: NodeRecord; material: Material }[] = [];
  const waiting = [{ name, spec, parent: top, depth: 0 }];
  const above: NodeSpec[] = [];
  const isAbove = new Set<NodeSpec>();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { spec, depth } = next;
    const node = emptyNode(database.nextId + made.length, next.name, next.parent);
    made.push({ node, material: check.about(subject(node), () => fill(node, spec)) });
    if (!spec.children) continue;
    for (const done of above.splice(depth)) isAbove.delete(done);
    if (isAbove.has(spec))
      throw new InputError(`${quoted(node)} is among its own children: that makes a cycle of parents.`);
    above.push(spec);
    isAbove.add(spec);
    const children = Object.entries(spec.children).reverse();
    if (new Set(children.map(([each]) => each.normalize())).size < children.length) {
      throw new InputError(`Two children of ${quoted(node)} have the same name. Give one of them another.`);
    }
    for (const [each, child] of children) waiting.push({ name: each, spec: child, parent: node, depth: depth + 1 });
  }
  tree.checkName(name, top);

  database.nextId += made.length;
  database.namesRevision = database.touch();
  for (const { node, material } of made) {
    node.revision = database.revision;
    tree.add(node);
    if (hasIk(node.values) || node.keys.some(({ values }) => hasIk(values))) database.ikEnds.add(node);
    giveMaterial(database, node, material);
  }
  return made[0].node.id;
}

export function removeNode(database: Database, ref: NodeRef): void {
  const removed = database.tree.remove(database.tree.get(ref));
  for (const node of removed) touchJoints(database, node);
  database.namesRevision = database.touch();
  for (const node of removed) {
    database.removedNodes.set(node.id, database.revision);
    giveMaterial(database, node, undefined);
    dropClips(database, node);
    database.ikEnds.delete(node);
  }
}

export function reparent(database: Database, ref: NodeRef, parent?: NodeRef): void {
  const node = database.tree.get(ref);
  for (const end of database.ikEnds) if (isWithin(end, node)) touchJoints(database, end);
  database.tree.move(node, parent === undefined ? undefined : database.tree.get(parent));
  database.namesRevision = database.touch(node);
}

export function setFields(database: Database, ref: NodeRef, changes: NodeChanges): void {
  const node = database.tree.get(ref);
  check.about(subject(node), () => {
    check.map(changes, "The fields");
    const { geometry, material, ...fields } = changes;
    const values = checkNodeFields(fields);
    checkFits(node, values);
    checkOneContent(node, geometry);
    const newGeometry = geometry === undefined ? undefined : checkGeometry(geometry);
    const shape = KEYED_SHAPE_NAMES.find(
      (kind) => (fields as Values)[kind] && parametricOf(node.geometry)?.kind === kind,
    );
    const reshaped = shape && keyedShapeGeometry(shape, { ...node.values, ...flatFields(fields), ...values });
    const newMaterial = checkMaterial(material);
    touchJoints(database, node);
    if (hasIk(values)) database.ikEnds.add(node);
    database.touch(node);
    assign(node.values, { ...flatFields(fields), ...values }, values);
    if ("section" in fields && !fields.section)
      for (const name in SECTION_FIELDS) delete node.values[`section.${name}`];
    if ("geometry" in changes || reshaped) node.geometry = "geometry" in changes ? newGeometry : reshaped;
    if ("material" in changes) giveMaterial(database, node, newMaterial);
  });
}

export function putKey(database: Database, ref: NodeRef, key: unknown, how: "add" | "replace"): void {
  const node = database.tree.get(ref);
  check.about(subject(node), () => {
    const checked = checkKey(key, checkKeyedFields);
    checkFits(node, checked.values);
    touchJoints(database, node);
    if (hasIk(checked.values)) database.ikEnds.add(node);
    if (how === "add") node.keys.push(checked);
    else replaceKey(node, checked);
  });
  database.touch(node);
}

export function removeKey(database: Database, ref: NodeRef, at: number, field?: string): boolean {
  const node = database.tree.get(ref);
  if (node.keys.some((key) => key.at === at)) touchJoints(database, node);
  const found = deleteKey(node, check.number(at, "A key's time"), field);
  if (found) database.touch(node);
  return found;
}

export function setTiming(database: Database, ref: NodeRef, timing: Timing): void {
  const node = database.tree.get(ref);
  const checked = check.about(subject(node), () => checkTiming(timing));
  assign(node.timing, timing, { ...checked });
  database.touch(node);
}

function isWithin(node: NodeRecord, top: NodeRecord): boolean {
  let each: NodeRecord | undefined = node;
  while (each && each !== top) each = each.parent;
  return each === top;
}
