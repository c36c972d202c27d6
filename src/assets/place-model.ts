import { basename } from "node:path";
import type { AnimationManager } from "../anim/manager.js";
import type { MeshContent, NodeId, Repeat } from "../anim/types.js";
import type { LoadedModel } from "./load.js";
import { withCreases } from "./mesh/creases.js";
import type { Model, ModelMesh } from "./model.js";
import { chooseClips, type PlacedModel, timedClip, withOwnAnimatedMaterials } from "./model-clips.js";
import { UniqueNames } from "./unique-names.js";

export interface PlaceOptions {
  /** A clip's name or index, `all` or `none`. The first by default, unless there are `clips`. */
  clip?: string | number;
  speed?: number;
  /** In place of the node's own `repeat`. */
  repeat?: Repeat;
  /** The part of the clip that is played, in its own seconds. */
  from?: number;
  to?: number;
  /** Clips that play one after another. They take `speed` and `repeat` from here unless they have their own. */
  clips?: readonly ClipCue[];
  /** A crease angle in degrees. Faces that meet at less are shaded as one surface, whatever the file's normals. */
  smooth?: number;
}

/** A clip that starts `at` a time, and fades in over `blend` seconds. */
export interface ClipCue extends Pick<PlaceOptions, "clip" | "speed" | "repeat" | "from" | "to"> {
  at?: number;
  blend?: number;
  /** Another model to take the clip from. Its joints that match none by name are listed in its `warnings`. */
  file?: LoadedModel;
}

/** Makes the model's nodes children of `node`. Placements of one model share its meshes and materials. */
export function placeModel(
  manager: AnimationManager,
  node: NodeId,
  model: Model,
  options: Omit<PlaceOptions, "clips"> = {},
): PlacedModel {
  const clips = chooseClips(model, options.clip);
  const materialNames = withOwnAnimatedMaterials(manager, node, model, registerMaterials(manager, model));
  const ids: NodeId[] = [];
  for (const { name, parent, fields, content } of model.nodes) {
    const spec = content ? { ...fields, geometry: meshContent(content, materialNames, ids, options.smooth) } : fields;
    ids.push(manager.addNode(name, spec, parent === undefined ? node : ids[parent]));
  }
  const placed = { model, ids, materials: materialNames };
  if (clips.length > 0) manager.setClips(node, [timedClip(manager, placed, options)]);
  return placed;
}

function meshContent(content: ModelMesh, names: string[], ids: NodeId[], smooth?: number): MeshContent {
  const { mesh, materials, skin } = content;
  return {
    type: "mesh",
    mesh: smooth === undefined ? mesh : withCreases(mesh, smooth),
    materials: materials?.map((index) => names[index]),
    skin: skin && { joints: skin.joints.map((index) => ids[index]), jointFromMesh: skin.jointFromMesh },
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
