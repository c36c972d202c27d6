import type { AnimationManager } from "../anim/manager.js";
import type { MaterialSpec, MeshContent, NodeId, Repeat } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import type { LoadedModel } from "./load.js";
import { withCreases } from "./mesh/creases.js";
import type { Model, ModelMesh } from "./model.js";
import { chooseClips, type PlacedModel, timedClip } from "./model-clips.js";
import { chooseVariant, placeMaterials } from "./place-materials.js";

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
  /** With `keep`, the default, a character goes on from where the last clip left it. With `none` it stays on the spot. */
  travel?: "keep" | "none";
  /** A crease angle in degrees. Faces that meet at less are shaded as one surface, whatever the file's normals. */
  smooth?: number;
  /** Changes to the model's own materials, by their names in its file, for this placement alone. */
  materials?: Readonly<Record<string, MaterialSpec>>;
  /** The name or index of one of a glTF file's variants. */
  variant?: string | number;
}

/** A clip that starts `at` a time, and fades in over `blend` seconds. */
export interface ClipCue extends Pick<PlaceOptions, "clip" | "speed" | "repeat" | "from" | "to"> {
  at?: number;
  blend?: number;
  /** Another model to take the clip from. What cannot be matched is listed in its `warnings`. */
  file?: LoadedModel;
  /** This model's name for each joint of `file`. The others are matched by name, or else by a humanoid's shape. */
  joints?: Readonly<Record<string, string>>;
}

/** Makes the model's nodes children of `node`. Placements of one model share its meshes and materials. */
export function placeModel(
  manager: AnimationManager,
  node: NodeId,
  model: Model,
  options: Omit<PlaceOptions, "clips"> = {},
): PlacedModel {
  const clips = chooseClips(model, options.clip);
  const { travel = "keep" } = options;
  if (travel !== "keep" && travel !== "none") throw new InputError('travel must be "keep" or "none".');
  const variant = chooseVariant(model, options.variant);
  const materialNames = placeMaterials(manager, node, model, options.materials);
  const ids: NodeId[] = [];
  for (const { name, parent, fields, content } of model.nodes) {
    const worn = content && { ...content, materials: content.variants?.get(variant) ?? content.materials };
    const spec = worn ? { ...fields, geometry: meshContent(worn, materialNames, ids, options.smooth) } : fields;
    ids.push(manager.addNode(name, spec, parent === undefined ? node : ids[parent]));
  }
  const placed = { model, ids, materials: materialNames, travel };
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
