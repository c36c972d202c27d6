// Here and in the other edits, everything is checked before anything is changed.
import { InputError } from "../../base/errors.js";
import * as check from "../../scene/checks.js";
import { MATERIAL_MAPS } from "../../scene/material.js";
import { checksOf, checkValues } from "../../scene/table-checks.js";
import type { MaterialSpec } from "../types.js";
import type { Database } from "./database.js";
import { checkKey, checkMaterialFields, checkTiming, MATERIAL_CHECKS } from "./fields.js";
import { assign, deleteKey, type MaterialRecord, type NodeRecord, replaceKey } from "./records.js";

const MAP_CHECKS = checksOf(MATERIAL_MAPS);
const SPEC_CHECKS = new Map([...MATERIAL_CHECKS, ...MAP_CHECKS]);

const subject = (name: string) => (): string => `Material ${check.show(name)}`;

export function newMaterial(spec: MaterialSpec): MaterialRecord {
  const material: MaterialRecord = { values: {}, maps: {}, keys: [], timing: {}, revision: 0, owner: undefined };
  change(material, spec);
  return material;
}

function change(material: MaterialRecord, spec: MaterialSpec): void {
  const { keys, repeat, delay, onlyColor, ...given } = check.map(spec, "A material");
  const checked = checkValues(given, "A material", SPEC_CHECKS);
  const timing = checkTiming({ repeat, delay });
  const givesOnlyColor = onlyColor !== undefined && check.flag(onlyColor, "onlyColor");
  if ("keys" in spec) material.keys = check.list((key) => checkKey(key, checkMaterialFields))(keys ?? [], "keys");
  for (const field of Object.keys(spec)) {
    if (field === "repeat" || field === "delay") assign(material.timing, { [field]: true }, { ...timing });
    else if (field === "onlyColor") material.onlyColor = givesOnlyColor;
    else if (field !== "keys")
      assign(MAP_CHECKS.has(field) ? material.maps : material.values, { [field]: true }, checked);
  }
}

export function addMaterial(database: Database, name: string, spec: MaterialSpec, owner?: NodeRecord): void {
  if (database.materials.has(check.text(name, "A material's name"))) {
    throw new InputError(`There is already a material named ${check.show(name)}. Give one of them another name.`);
  }
  const material = check.about(subject(name), () => newMaterial(spec));
  material.owner = owner;
  database.materials.set(name, material);
  database.touch(material);
}

export function setMaterial(database: Database, name: string, changes: MaterialSpec): void {
  const material = database.material(name);
  check.about(subject(name), () => change(material, changes));
  database.touch(material);
}

export function setMaterialKey(database: Database, name: string, key: unknown): void {
  const material = database.material(name);
  const checked = check.about(subject(name), () => checkKey(key, checkMaterialFields));
  replaceKey(material, checked);
  database.touch(material);
}

export function removeMaterialKey(database: Database, name: string, at: number, field?: string): boolean {
  const material = database.material(name);
  const found = deleteKey(material, check.number(at, "A key's time"), field);
  if (found) database.touch(material);
  return found;
}

/** Gives a node a material by name, one of its own, or none. One of its own that it had goes. */
export function giveMaterial(database: Database, node: NodeRecord, material?: string | MaterialRecord): void {
  if (material === node.material) return;
  if (node.material !== undefined && database.materials.get(node.material)?.owner === node) {
    database.materials.delete(node.material);
    database.removedMaterials.set(node.material, database.revision);
  }
  if (typeof material !== "object") {
    node.material = material;
    return;
  }
  node.material = `${node.name}#${node.id}`;
  while (database.materials.has(node.material)) node.material += "#";
  database.materials.set(node.material, { ...material, owner: node, revision: database.revision });
}
