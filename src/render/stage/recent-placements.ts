import type { Affine } from "../../math/types.js";

/** A mover's matrix, or its vertices in the world if it deforms. */
export type Placement = Affine | Float32Array;

const KEPT_FRAMES = 4;

/** Each frame needs the movers' placements in three frames, and posing a skin is costly. So the last few are kept. */
export class RecentPlacements {
  private readonly frames = new Map<number, (Placement | undefined)[]>();

  /** Those that are known in a frame, by mover. The caller fills in the others. */
  at(frame: number): (Placement | undefined)[] {
    const placements = this.frames.get(frame) ?? [];
    this.frames.delete(frame);
    this.frames.set(frame, placements);
    const [oldest] = this.frames.keys();
    if (this.frames.size > KEPT_FRAMES) this.frames.delete(oldest);
    return placements;
  }
}
