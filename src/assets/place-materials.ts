// A placed model's materials: its file's, a variant's, or those with a script's changes.
import { basename } from "node:path";
import type { AnimationManager } from "../anim/manager.js";
import type { MaterialSpec, NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { show, suggestion } from "../base/wording.js";
import type { Model } from "./model.js";
import { withOwnAnimatedMaterials } from "./model-clips.js";
import { UniqueNames } from "./unique-names.js";

/** The most names that a message lists. */
const MAX_LISTED = 12;

/** The variant's index, or -1 for the file's own materials. */
export function chooseVariant({ file, variants = [] }: Model, wanted?: string | number): number {
  if (wanted === undefined) return -1;
  const named = variants.findIndex((name) => isSameName(name, `${wanted}`));
  if (named >= 0) return named;
  if (typeof wanted === "number" && wanted in variants) return wanted;
  throw unknown(file, "variant", `${wanted}`, variants);
}

export function checkMaterialName({ file, materials }: Model, wanted: string): void {
  const names = materials.map(({ name }) => name);
  if (!names.some((name) => isSameName(name, wanted))) throw unknown(file, "material", wanted, names);
}

/** The manager's name for each of the model's materials. One that is changed is this placement's own. */
export function placeMaterials(
  manager: AnimationManager,
  node: NodeId,
  model: Model,
  changes: Readonly<Record<string, MaterialSpec>> = {},
): string[] {
  const changed = Object.entries(changes);
  for (const [name] of changed) checkMaterialName(model, name);
  const shared = withOwnAnimatedMaterials(manager, node, model, registerMaterials(manager, model));
  return model.materials.map(({ name, spec }, index) => {
    const change = changed.find(([wanted]) => isSameName(name, wanted))?.[1];
    if (!change) return shared[index];
    const own = `${shared[index]}#${node}`;
    manager.addMaterialFor(node, own, changedSpec(spec, change));
    return own;
  });
}

function changedSpec(spec: MaterialSpec, change: MaterialSpec): MaterialSpec {
  const sets = (field: "transmission" | "opacity"): boolean =>
    [change, ...(change.keys ?? [])].some((values) => values[field] !== undefined);
  return {
    ...spec,
    // Glass needs its back faces, and a fade must not be cut at a mask's threshold.
    ...(sets("transmission") && { singleSided: false }),
    ...(sets("opacity") && spec.alphaMode === "mask" && { alphaMode: "blend" }),
    ...(change.attenuation && { thin: false }),
    ...change,
  };
}

const registered = new WeakMap<AnimationManager, Map<Model, string[]>>();

/** Names are `FILE:MATERIAL`, without the folder, so that they are the same on every machine. */
function registerMaterials(manager: AnimationManager, model: Model): string[] {
  const models = registered.get(manager) ?? new Map<Model, string[]>();
  registered.set(manager, models);
  const known = models.get(model);
  if (known) return known;

  const unique = new UniqueNames(manager.materials());
  const names = model.materials.map(({ name, spec }) => {
    const fullName = unique.claim(`${basename(model.file)}:${name}`);
    manager.addMaterial(fullName, spec);
    return fullName;
  });
  models.set(model, names);
  return names;
}

const isSameName = (a: string, b: string): boolean => a.normalize() === b.normalize();

function unknown(file: string, kind: string, wanted: string, known: readonly string[]): InputError {
  const list = `${known.slice(0, MAX_LISTED).map(show).join(", ")}${known.length > MAX_LISTED ? ", ..." : ""}`;
  const advice = suggestion(wanted, known) ?? (known.length > 0 ? `It has ${list}.` : "It has none.");
  return new InputError(`${basename(file)} has no ${kind} ${show(wanted)}. ${advice}`);
}
