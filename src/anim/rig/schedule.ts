// When keys fall, and which camera is in use.
import { InputError } from "../../base/errors.js";
import { endOfParticles, type Particles } from "../../scene/particles.js";
import type { Database } from "../database/database.js";
import type { Drivers, PlayedChannel } from "../database/drivers.js";
import { cutProblem } from "../database/problems.js";
import type { MaterialRecord, NodeRecord } from "../database/records.js";
import { channelTime } from "../tracks/clip-track.js";
import { distinctTimes, timeEpsilon } from "../tracks/clock.js";
import type { NodeId } from "../types.js";
import type { Rig } from "./rig.js";

type Visit = (time: number) => void;

function visitPoseKeys({ poseKeys, poseTiming }: Drivers, delay: number, visit: Visit): void {
  for (const { at } of poseKeys) visit(at + (delay + (poseTiming.delay ?? 0)));
}

function visitNodeKeys(rig: Rig, node: NodeRecord, delay: number, visit: Visit): void {
  const { drivers } = rig;
  for (const { at } of node.keys) visit(at + delay);
  for (const time of node.freeMotion && rig.playsFreeMotion ? node.freeMotion.times : []) visit(time);
  if (drivers.posesOf(node).length > 0) visitPoseKeys(drivers, delay, visit);
  for (const played of drivers.channelsOf(node)) visitChannelKeys(rig, played, visit);
}

/** Only those that are played: inside the clip's `from` and `to`, and before the next clip has faded in. */
function visitChannelKeys(rig: Rig, { channel, clip, owner }: PlayedChannel, visit: Visit): void {
  const clock = rig.clockOfClip(clip, owner);
  const delay = rig.delayOf(owner);
  const next = owner.clips?.[owner.clips.indexOf(clip) + 1];
  const visitKey = (keyTime: number): void => {
    const time = clock.sceneTime(keyTime);
    if (!next || time <= delay + next.at + next.blend) visit(time);
  };
  for (let key = 0; key < channel.times.length; key++) {
    const time = channelTime(channel, key);
    if (!clip.isTrimmed || (time > clip.from && time < clip.to)) visitKey(time);
  }
  if (clip.isTrimmed) for (const time of [clip.from, clip.to]) visitKey(time);
  if (clip.blend > 0) for (const time of [clip.at, clip.at + clip.blend]) visit(delay + time);
}

function visitAllKeys(rig: Rig, visit: Visit): void {
  for (const node of rig.database.tree.byId.values()) visitNodeKeys(rig, node, rig.delayOf(node), visit);
  const delayOf = ({ owner, timing }: MaterialRecord): number => rig.delayOf(owner) + (timing.delay ?? 0);
  for (const material of rig.database.materials.values())
    for (const { at } of material.keys) visit(at + delayOf(material));
  visitPoseKeys(rig.drivers, 0, visit);
}

export function keyTimes(rig: Rig, node?: NodeRecord): number[] {
  const times = new Set<number>();
  const visit: Visit = (time) => times.add(time);
  if (node) visitNodeKeys(rig, node, rig.delayOf(node), visit);
  else visitAllKeys(rig, visit);
  return distinctTimes([...times]);
}

export function endTime(rig: Rig): number | undefined {
  let end = -Infinity;
  visitAllKeys(rig, (time) => {
    end = Math.max(end, time);
  });
  for (const source of rig.particles.sources.keys()) {
    end = Math.max(end, rig.delayOf(source) + endOfParticles(source.values.particles as Particles));
  }
  return end === -Infinity ? undefined : end;
}

/** Before the first cut, the first camera sees. Of two cuts at one time, the one given later wins. */
export function activeCamera(database: Database, time: number): NodeId | undefined {
  const { cuts, tree } = database;
  let latest = -1;
  for (let index = 0; index < cuts.length; index++) {
    const { at } = cuts[index];
    if (at <= time + timeEpsilon(time) && (latest < 0 || at >= cuts[latest].at)) latest = index;
  }
  if (latest >= 0) {
    const problem = cutProblem(database, latest);
    if (problem) throw new InputError(problem.message);
    return tree.get(cuts[latest].camera).id;
  }
  for (const node of tree.byId.values()) if (node.isCamera) return node.id;
  return undefined;
}
