import type { Affine } from "../../math/types.js";
import type { WorldTransform } from "../rig/world-transform.js";
import type { Side } from "../tracks/clock.js";
import type { AffineRates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";

/** A local matrix that depends on where other nodes are. It keeps nothing from one time to the next but caches. */
export interface Constraint {
  /** The constraint reads these transforms at the time that it is asked about. */
  readonly needs: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  /** The constraint reads these transforms at other times. `addBreaks` must give their breaks. */
  readonly recalls?: readonly WorldTransform[];
  /** Whether its rates are always finite. If not, its motion is probed wherever they fail. */
  readonly isBounded?: boolean;
  /** Whether it changes by itself, apart from its tracks and the transforms that it reads. */
  readonly moves?: boolean;
  write(out: Affine, time: number, side: Side): void;
  /** Premultiplies the rates by its matrix, over an interval with no break inside it. */
  bound(affine: AffineRates, from: number, to: number): void;
  addBreaks?(out: number[], from: number, to: number): void;
}
