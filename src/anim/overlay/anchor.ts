import { copy, IDENTITY, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import type { Constraint } from "../constraints/constraint.js";
import type { WorldTransform } from "../rig/world-transform.js";
import type { Side } from "../tracks/clock.js";
import type { AffineRates } from "../tracks/rates.js";

/** The space of a node that has a `pin`: its parent's axes, with the origin where a node of the scene is seen. */
export class Pinned implements Constraint {
  readonly needs: readonly WorldTransform[];
  readonly tracks = [];
  readonly isBounded = true;

  constructor(
    private readonly parent: WorldTransform | undefined,
    private readonly seen: WorldTransform,
  ) {
    this.needs = parent ? [parent, seen] : [seen];
  }

  write(out: Affine, time: number, side: Side): void {
    const position = translationOf(this.seen.worldAt(time, side));
    copy(out, this.parent?.worldAt(time, side) ?? IDENTITY);
    for (let axis = 0; axis < 3; axis++) out[4 * axis + 3] = position[axis];
  }

  bound(affine: AffineRates, from: number, to: number): void {
    if (this.parent) affine.map(this.parent.ratesOver(from, to).linear);
    affine.translation.add(this.seen.ratesOver(from, to).translation);
  }
}
