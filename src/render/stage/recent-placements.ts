import type { NodeId } from "../../anim/types.js";
import type { Affine } from "../../math/types.js";
import type { View } from "./view.js";

/** A mover's matrix, or its vertices in the world if it deforms. For particles, it is the time at which to place them. */
export type Placement = Affine | Float32Array | number;

/** What is known of one frame. Whoever needs more of it fills that in. */
interface KnownPlacements {
  movers: (Placement | undefined)[];
  /** The default camera has no node. */
  views: Map<NodeId | undefined, View>;
}

const KEPT_FRAMES = 4;

/** Each frame needs the placements of three frames, and posing a skin is costly. So the last few are kept. */
export class RecentPlacements {
  private readonly frames = new Map<number, KnownPlacements>();

  at(frame: number): KnownPlacements {
    const known = this.frames.get(frame) ?? { movers: [], views: new Map() };
    this.frames.delete(frame);
    this.frames.set(frame, known);
    if (this.frames.size > KEPT_FRAMES) this.frames.delete(this.frames.keys().next().value as number);
    return known;
  }
}
