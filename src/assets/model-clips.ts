// Which of a model's clips, or another file's, play on one placement of it.

import { basename } from "node:path";
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId, TimedClip } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { restFields } from "./character/skeleton.js";
import { type Travel, travelling } from "./character/travel.js";
import type { Model, ModelClip } from "./model.js";
import type { ClipCue } from "./place-model.js";
import type { MatchListener, retarget } from "./retarget.js";
import { quote } from "./text.js";

export type ClipOptions = Omit<ClipCue, "file">;

/** A model, and the ids that one placement gave its nodes. */
export interface PlacedModel {
  model: Model;
  ids: readonly NodeId[];
  /** The manager's name for each of its materials. */
  materials: readonly string[];
  travel: Travel;
}

/** A file that clips are taken from, with the code that fits them to another skeleton. */
export interface ClipSource {
  model: Model;
  retarget: typeof retarget;
}

/** That code is loaded only here, so that a script that borrows no clip does not pay for it. */
export async function clipSource(model: Model): Promise<ClipSource> {
  return { model, retarget: (await import("./retarget.js")).retarget };
}

/** So that every placement of a model shares the curves of a clip from another file. */
const retargeted = new WeakMap<Model, Fitted>();

/** Each clip's channels, by the `joints` that it was given, as JSON. */
type Fitted = WeakMap<ModelClip, Map<string, ModelClip["channels"]>>;

/** A clip as the manager takes it. `lender` is the file that it is from, if that is not the model's. */
export function timedClip(
  manager: AnimationManager,
  { model, ids, materials, travel }: PlacedModel,
  { clip, speed, repeat, from, to, at = 0, blend, joints = {} }: ClipOptions,
  lender?: ClipSource,
  listener: MatchListener = { warn: () => {} },
): TimedClip {
  const source = lender?.model ?? model;
  const pairing = JSON.stringify(joints);
  if (source === model && pairing !== "{}")
    listener.warn('"joints" does nothing, since the clip is not from another file.');
  const known: Fitted = retargeted.get(model) ?? new WeakMap();
  retargeted.set(model, known);
  const chosen = chooseClips(source, clip ?? (source === model ? undefined : 0)).flatMap((each) => {
    if (!lender || source === model) return each.channels;
    const fits = known.get(each) ?? new Map<string, ModelClip["channels"]>();
    const channels = fits.get(pairing) ?? lender.retarget(each.channels, source, model, joints, listener);
    known.set(each, fits.set(pairing, channels));
    return channels;
  });
  for (const node of new Set(
    chosen.flatMap(({ node, field }) => (/^(translate|rotate|scale)$/.test(field) ? node : [])),
  )) {
    if (model.nodes[node].fields.transform)
      manager.set(ids[node], { ...restFields(model.nodes[node]), transform: undefined });
  }
  // Where clips that play together drive the same field, the later one wins.
  const channels = new Map(
    chosen
      .map((channel) => travelling(channel, model, travel))
      .map(({ node, material, ...keys }) => [
        `${node} ${material} ${keys.field}`,
        { ...keys, node: ids[node], ...(material !== undefined && { material: materials[material] }) },
      ]),
  );
  return { channels: [...channels.values()], speed, repeat, at, blend, ...(channels.size > 0 && { from, to }) };
}

const placedBefore = new WeakMap<AnimationManager, Set<Model>>();

/** Each placement has its own clock, so all but the first get their own copies of the materials that a clip drives. */
export function withOwnAnimatedMaterials(
  manager: AnimationManager,
  node: NodeId,
  model: Model,
  names: string[],
): string[] {
  const models = placedBefore.get(manager) ?? new Set<Model>();
  const isFirst = !models.has(model);
  placedBefore.set(manager, models.add(model));
  if (isFirst) return names;
  const animated = new Set(model.clips.flatMap(({ channels }) => channels.flatMap(({ material }) => material ?? [])));
  return names.map((name, index) => {
    if (!animated.has(index) || name.endsWith(`#${node}`)) return name;
    manager.addMaterial(`${name}#${node}`, model.materials[index].spec);
    return `${name}#${node}`;
  });
}

export function chooseClips({ file, clips }: Model, wanted?: string | number): readonly ModelClip[] {
  if (wanted === undefined) return clips.slice(0, 1);
  if (wanted === "all") return clips;
  if (wanted === "none") return [];
  const clip =
    clips.find(({ name }) => name === wanted) ??
    // Blender calls an FBX file's clips OBJECT|ACTION.
    (/^\d+$/.test(`${wanted}`) ? clips[Number(wanted)] : clips.find(({ name }) => name.endsWith(`|${wanted}`)));
  if (clip) return [clip];
  const list = clips.map(({ name }, index) => (name ? `${index} ${quote(name)}` : `${index}`)).join(", ");
  const advice = clips.length > 0 ? `Give all, none, or the number or name of one of: ${list}` : "It has no clips";
  const shown = typeof wanted === "number" ? wanted : quote(wanted);
  throw new InputError(`${basename(file)} has no clip ${shown}. ${advice}.`);
}
