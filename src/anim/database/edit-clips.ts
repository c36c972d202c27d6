import { InputError } from "../../base/errors.js";
import { length } from "../../math/vector.js";
import * as check from "../../scene/checks.js";
import { channelTime } from "../tracks/clip-track.js";
import type { FieldChannel, NodeId, NodeRef, TimedClip } from "../types.js";
import { checkChannel } from "./content.js";
import type { Database } from "./database.js";
import { checkTiming } from "./fields.js";
import type { ClipRecord, NodeRecord } from "./records.js";
import { quoted } from "./tree.js";

export function setClips(database: Database, ref: NodeRef, clips: readonly TimedClip[]): void {
  const node = database.tree.get(ref);
  const checked = check.about(
    () => `Node ${quoted(node)}`,
    () => check.list((clip, name) => checkClip(database, check.map(clip, name)))(clips, "clips"),
  );
  database.touch(node);
  dropClips(database, node);
  node.clips = checked.length > 0 ? checked.sort((a, b) => a.at - b.at) : undefined;
  if (node.clips) database.clipOwners.add(node);
}

function checkClip(database: Database, clip: Record<string, unknown>): ClipRecord {
  const resolve = (given: unknown, name: string): FieldChannel & { node: NodeId } => {
    const channel = check.map(given, name) as unknown as FieldChannel;
    checkChannel(channel);
    if (
      channel.up !== undefined &&
      !(channel.up.length === 3 && length(channel.up) > 0 && length(channel.up) < Infinity)
    )
      throw new InputError("A channel's up must be a direction.");
    if (channel.material !== undefined) database.material(channel.material);
    return { ...channel, node: database.tree.get(channel.node).id };
  };
  const channels = check.list(resolve)(clip.channels, "channels");
  // A clip starts at 0 and ends with its longest channel.
  const end = channels.reduce((latest, each) => Math.max(latest, channelTime(each, each.times.length - 1)), 0);
  const from = check.between(0)(clip.from ?? 0, "from");
  const to = check.between(0)(clip.to ?? end, "to");
  if (from > to) {
    throw new InputError(`The clip cannot be played from ${+from.toFixed(6)} s, since it ends at ${+to.toFixed(6)} s.`);
  }
  return {
    channels,
    speed: check.number(clip.speed ?? 1, "speed"),
    repeat: checkTiming({ repeat: clip.repeat }).repeat,
    at: check.number(clip.at, "A clip's time, at,"),
    blend: check.between(0)(clip.blend ?? 0, "blend"),
    from,
    to,
    isTrimmed: from !== 0 || to !== end,
  };
}

export function dropClips(database: Database, owner: NodeRecord): void {
  for (const channel of owner.clips?.flatMap(({ channels }) => channels) ?? []) {
    const node = database.tree.byId.get(channel.node);
    if (node) node.revision = database.revision;
    const material = database.materials.get(channel.material ?? "");
    if (material) material.revision = database.revision;
  }
  database.clipOwners.delete(owner);
}

export function setLoop(database: Database, loops: boolean): void {
  if (database.loops === check.flag(loops, "loop")) return;
  database.loops = loops;
  const revision = database.touch();
  for (const each of [...database.tree.byId.values(), ...database.materials.values()]) each.revision = revision;
}
