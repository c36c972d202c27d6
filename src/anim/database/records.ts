// What authors have told the manager, in the form that is easy to edit.

import type { Affine } from "../../math/types.js";
import type { LightType } from "../../scene/light.js";
import type { MaterialMaps } from "../../scene/material.js";
import type { Values } from "../../scene/table-checks.js";
import type { Ease, FieldChannel, Geometry, NodeId, Repeat, Timing } from "../types.js";
import type { KeyRecord } from "./fields.js";

/** Unkeyed values, a list of keys in the order that they were given, and how that list is played. */
export interface Animated {
  values: Values;
  keys: KeyRecord[];
  timing: Timing;
  /** Of its last edit. */
  revision: number;
}

export interface NodeRecord extends Animated {
  id: NodeId;
  name: string;
  parent: NodeRecord | undefined;
  /** By their names in normal form. Leaves have none. */
  children: Map<string, NodeRecord> | undefined;
  geometry: Geometry | undefined;
  isCamera: boolean;
  lightType: LightType | undefined;
  material: string | undefined;
  /** In order of time. */
  clips: readonly ClipRecord[] | undefined;
  /** A body has this once it has been simulated. */
  freeMotion?: FreeMotion;
}

/** A body's cubic keys in the world, in glTF's form. It is let go at the first of them. */
export interface FreeMotion {
  times: readonly number[];
  /** Of its centre of mass, whose flight is a parabola however the body tumbles. */
  centers: readonly number[];
  rotations: readonly number[];
  /** It holds the scale, shear and mirror that the node had when it was let go. */
  bodyFromNode: Affine;
}

export interface ClipRecord {
  channels: readonly (FieldChannel & { node: NodeId })[];
  speed: number;
  repeat: Repeat | undefined;
  at: number;
  blend: number;
  from: number;
  to: number;
  /** Whether `from` or `to` leaves any of it out. */
  isTrimmed: boolean;
}

export interface MaterialRecord extends Animated {
  maps: MaterialMaps;
  onlyColor?: boolean;
  /** The node whose own material it is. */
  owner: NodeRecord | undefined;
}

/** By the node's name as it was given. */
export type PoseRecord = ReadonlyMap<string, Values>;

export interface PoseKey {
  pose: string;
  at: number;
  ease: Ease | undefined;
}

/** A field that is given as `undefined` is unset. */
export function assign(target: object, given: object, checked: Values): void {
  for (const field of Object.keys(given)) {
    if (checked[field] === undefined) Reflect.deleteProperty(target, field);
    else Reflect.set(target, field, checked[field]);
  }
}

/** Takes the place of what each of its fields has at that time: at a jump, of the later value. */
export function replaceKey(owner: Animated, key: KeyRecord): void {
  const emptied = new Set<KeyRecord>();
  for (const field of Object.keys(key.values)) {
    const old = owner.keys.findLast(({ at, values }) => at === key.at && field in values);
    if (!old) continue;
    delete old.values[field];
    if (Object.keys(old.values).length === 0) emptied.add(old);
  }
  if (emptied.size > 0) owner.keys = owner.keys.filter((each) => !emptied.has(each));
  owner.keys.push(key);
}

/** Removes the keys at a time, or one field of them. Returns whether there was any. */
export function deleteKey(owner: Animated, at: number, field?: string): boolean {
  const found = owner.keys.filter(
    (key) => Math.abs(key.at - at) < 1e-9 && (field === undefined || field in key.values),
  );
  if (field !== undefined) for (const key of found) delete key.values[field];
  const gone = found.filter((key) => field === undefined || Object.keys(key.values).length === 0);
  owner.keys = owner.keys.filter((key) => !gone.includes(key));
  return found.length > 0;
}
