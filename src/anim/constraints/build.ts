// Gives a node its constraints. `follow` and `attach` stand in for its parent; `lookAt` and `ik` for its rotation.
import type { Vec3 } from "../../math/types.js";
import type { ChainRecord } from "../database/chains.js";
import type { NodeRecord } from "../database/records.js";
import type { FieldTracks } from "../rig/field-tracks.js";
import { NO_PLACEMENT, Placement } from "../rig/placement.js";
import type { Rig } from "../rig/rig.js";
import { WorldTransform } from "../rig/world-transform.js";
import { numbersBlend } from "../tracks/blends.js";
import type { FollowSpec } from "../types.js";
import { Attach } from "./attach.js";
import type { Constraint } from "./constraint.js";
import { Follow } from "./follow.js";
import { hingeOf, Ik } from "./ik.js";
import { LookAt, UP } from "./look-at.js";
import { Released } from "./released.js";
import { Target } from "./target.js";

/** Gives a transform that takes the place of a node's parent. */
export const standIn = (constraint: Constraint): WorldTransform =>
  new WorldTransform(undefined, NO_PLACEMENT, constraint);

/** All that the node depends on must have been compiled. */
export function buildTransform(rig: Rig, fields: FieldTracks, parent: WorldTransform | undefined): WorldTransform {
  const space = spaceOf(rig, fields, parent);
  const placement = new Placement(fields);
  const keyed = new WorldTransform(space, placement, constraintOf(rig, fields, space, placement));
  const { freeMotion } = fields.node;
  if (!freeMotion || !rig.playsFreeMotion) return keyed;
  return new WorldTransform(standIn(new Released(keyed, freeMotion)), new Placement(), undefined);
}

function spaceOf(rig: Rig, fields: FieldTracks, parent: WorldTransform | undefined): WorldTransform | undefined {
  const follow = fields.node.values.follow as FollowSpec | undefined;
  const followed = follow ? standIn(new Follow(parent, rig.transformOf(follow.node), follow.lag ?? 0)) : parent;
  const attach = fields.keyed("attach");
  return attach ? standIn(new Attach(followed, attach, rig.transformOf)) : followed;
}

function constraintOf(
  rig: Rig,
  fields: FieldTracks,
  space: WorldTransform | undefined,
  placement: Placement,
): Constraint | undefined {
  const chain = rig.drivers.chains.byJoint.get(fields.node);
  if (chain) {
    const ik = rig.iks.get(chain) ?? buildIk(rig, chain, space);
    rig.iks.set(chain, ik);
    return ik.constraintOf(chain.joints.indexOf(fields.node));
  }
  const lookAt = fields.played("lookAt");
  if (!lookAt) return undefined;
  return new LookAt(space, placement, new Target(lookAt, rig.transformOf), fields.track<Vec3>("up", UP, numbersBlend));
}

function buildIk(rig: Rig, chain: ChainRecord, space: WorldTransform | undefined): Ik {
  const jointOf = (record: NodeRecord): { placement: Placement; hinge: ReturnType<typeof hingeOf> } => {
    const fields = rig.fieldTracks(record);
    return { placement: new Placement(fields), hinge: hingeOf(fields) };
  };
  const end = rig.fieldTracks(chain.end);
  const [target, pole] = [end.played("ik.target"), end.played("ik.pole")].map(
    (played) => played && new Target(played, rig.transformOf),
  );
  return new Ik({
    space,
    joints: chain.joints.map(jointOf),
    end: new Placement(end),
    target: target as Target,
    pole,
    weight: end.number("ik.weight", 1),
    delay: rig.delayOf(chain.end),
  });
}
