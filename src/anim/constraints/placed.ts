import { IDENTITY, multiply, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { length } from "../../math/vector.js";
import type { WorldTransform } from "../rig/world-transform.js";
import type { Side } from "../tracks/clock.js";
import type { AffineRates } from "../tracks/rates.js";
import type { Constraint } from "./constraint.js";

/** The space of a node that has a `place`, or is in a `layout`: its parent's, shifted. */
export class Placed implements Constraint {
  readonly needs: readonly WorldTransform[];
  readonly tracks = [];
  readonly isBounded = true;

  constructor(
    private readonly parent: WorldTransform | undefined,
    private readonly shift: Affine,
  ) {
    this.needs = parent ? [parent] : [];
  }

  write(out: Affine, time: number, side: Side): void {
    multiply(out, this.parent?.worldAt(time, side) ?? IDENTITY, this.shift);
  }

  bound(affine: AffineRates, from: number, to: number): void {
    affine.translation.size += length(translationOf(this.shift));
    if (this.parent) affine.premultiply(this.parent.ratesOver(from, to));
  }
}
