// Poses, the keys that play them, and cuts. The names in them are looked up only when they are used.

import { InputError } from "../../base/errors.js";
import * as check from "../../scene/checks.js";
import { checkValues, nodeRef, type Values } from "../../scene/table-checks.js";
import type { Cut, Pose, Timing } from "../types.js";
import { touchJoints } from "./chains.js";
import type { Database } from "./database.js";
import { checkKey, checkKeyedFields, checkTiming } from "./fields.js";
import { unknownName } from "./names.js";
import { assign } from "./records.js";

export function addPose(database: Database, name: string, pose: Pose): void {
  if (database.poses.has(check.text(name, "A pose's name"))) {
    throw new InputError(`There is already a pose named ${check.show(name)}. Give one of them another name.`);
  }
  const record = new Map<string, Values>();
  for (const [node, fields] of Object.entries(check.map(pose, "A pose"))) {
    const subject = (): string => `Pose ${check.show(name)}, node ${check.show(node)}`;
    const values = check.about(subject, () => checkKeyedFields(fields));
    record.set(node, values);
  }
  database.poses.set(name, record);
  database.touch();
}

export function removePose(database: Database, name: string): void {
  checkKnown(database, name);
  touchPosedNodes(database);
  database.poses.delete(name);
  database.poseKeys = database.poseKeys.filter(({ pose }) => pose !== name);
}

export function playPose(database: Database, pose: string, key: unknown): void {
  checkKnown(database, pose);
  const { at, ease } = checkKey(key, (rest) => checkValues(rest, "A key", new Map()));
  database.poseKeys.push({ pose, at, ease });
  database.posesRevision = database.touch();
}

export function removePoseKey(database: Database, at: number): boolean {
  check.number(at, "A key's time");
  const kept = database.poseKeys.filter((key) => Math.abs(key.at - at) >= 1e-9);
  if (kept.length === database.poseKeys.length) return false;
  touchPosedNodes(database);
  database.poseKeys = kept;
  return true;
}

export function setPoseTiming(database: Database, timing: Timing): void {
  assign(database.poseTiming, timing, { ...checkTiming(timing) });
  database.posesRevision = database.touch();
}

export function setCuts(database: Database, cuts: readonly Cut[]): void {
  const cut = (given: unknown, name: string): Cut => {
    const { at, camera } = check.map(given, name);
    return { at: check.number(at, "A cut's time"), camera: nodeRef(camera, "A cut's camera") };
  };
  database.cuts = check.list(cut)(cuts, "cuts");
  database.cutsRevision = database.touch();
}

function checkKnown({ poses }: Database, name: string): void {
  if (!poses.has(name)) throw new InputError(unknownName("pose", name, poses.keys()));
}

/** Once a pose is no longer played, nothing else tells which nodes it had moved. */
function touchPosedNodes(database: Database): void {
  for (const name of new Set(database.poseKeys.map(({ pose }) => pose))) {
    for (const [ref, values] of database.poses.get(name) ?? []) {
      const node = database.tree.lookUp(ref);
      if (!node) continue;
      node.revision = database.revision + 1;
      touchJoints(database, node, [values]);
    }
  }
  database.posesRevision = database.touch();
}
