import { copy, IDENTITY, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { WorldTransform } from "../rig/world-transform.js";
import type { Side } from "../tracks/clock.js";
import type { AffineRates } from "../tracks/rates.js";
import type { Constraint } from "./constraint.js";

/** The parent's space, moved by where another node was `lag` ago. */
export class Follow implements Constraint {
  readonly needs: readonly WorldTransform[];
  readonly recalls: readonly WorldTransform[];
  readonly tracks = [];
  readonly isBounded = true;

  constructor(
    private readonly parent: WorldTransform | undefined,
    private readonly leader: WorldTransform,
    private readonly lag: number,
  ) {
    this.needs = [...(parent ? [parent] : []), ...(lag === 0 ? [leader] : [])];
    this.recalls = lag === 0 ? [] : [leader];
  }

  write(out: Affine, time: number, side: Side): void {
    const position = translationOf(this.leader.worldAt(time - this.lag, side));
    copy(out, this.parent?.worldAt(time, side) ?? IDENTITY);
    for (let axis = 0; axis < 3; axis++) out[4 * axis + 3] += position[axis];
  }

  bound(affine: AffineRates, from: number, to: number): void {
    if (this.parent) affine.premultiply(this.parent.ratesOver(from, to));
    affine.translation.add(this.leader.ratesOver(from - this.lag, to - this.lag).translation);
  }

  addBreaks(out: number[], from: number, to: number): void {
    const times: number[] = [];
    WorldTransform.addBreaks(times, this.recalls, from - this.lag, to - this.lag);
    for (const time of times) out.push(time + this.lag);
  }
}
