import { multiplyAt } from "../../math/affine.js";
import { rotationBlend, scaleBlend, translationBlend } from "../tracks/blends.js";
import { constantTrack } from "../tracks/build-track.js";
import { AFTER, type Clock, Playhead } from "../tracks/clock.js";
import { Curve } from "../tracks/curve.js";
import { CurveTrack } from "../tracks/curve-track.js";
import type { Factor } from "../tracks/factors.js";
import type { Track } from "../tracks/track.js";
import { scaleColumns } from "./placement.js";
import type { WorldTransform } from "./world-transform.js";

/** A batch copies its curves, which the placements of a long clip would otherwise share. */
const MOST_KEYS = 256;

const UNTURNED = constantTrack({ quaternion: [0, 0, 0, 1] }, rotationBlend);
const UNSCALED = constantTrack(1, scaleBlend);
const UNMOVED = constantTrack([0, 0, 0], translationBlend);

const local = new Float64Array(12);
const values = new Float64Array(16);
const playhead = new Playhead();

/**
 * Neighbours that only translate, rotate and scale, all at the same key times, as the joints of a clip or a pose do. Their
 * curves are joined into one wide curve, so a pose finds its segment once and then reads memory straight through.
 */
export class JointBatch {
  readonly count: number;
  private readonly curve: Curve;
  private readonly clock: Clock;
  private readonly rotations: Factor[];

  /** The longest batch that starts with this transform, if it has two joints or more. */
  static from(transforms: readonly WorldTransform[], first: number): JointBatch | undefined {
    const [lead] = transforms[first].placement.movingTracks();
    if (!(lead instanceof CurveTrack) || lead.clock.repeat === "extend" || lead.curve.count > MOST_KEYS)
      return undefined;
    const keepsTime = (track: Track): track is CurveTrack =>
      track instanceof CurveTrack &&
      (track.curve.count === 0 || (track.clock.equals(lead.clock) && track.curve.keepsTimeWith(lead.curve)));
    const curves: Curve[][] = [];
    for (let i = first; i < transforms.length; i++) {
      const { placement, isPlain } = transforms[i];
      if (!isPlain || placement.path || placement.pivot || placement.transform) break;
      const tracks = [placement.rotate ?? UNTURNED, placement.scale ?? UNSCALED, placement.translate ?? UNMOVED];
      if (!tracks.every(keepsTime) || !tracks[0].curve.isUniform) break;
      curves.push(tracks.map(({ curve }) => curve));
    }
    return curves.length > 1 ? new JointBatch(curves, lead) : undefined;
  }

  /** Each joint has its curves of rotation, scale and translation. */
  private constructor(curves: readonly Curve[][], lead: CurveTrack) {
    this.count = curves.length;
    this.curve = Curve.join(lead.curve, curves.flat());
    this.clock = lead.clock;
    this.rotations = curves.map(([rotate]) => rotate.factorsOf(0)[0]);
  }

  /** The arrays hold the offsets in `out` of each transform and of its parent, from `first` on. */
  pose(out: Float64Array, time: number, offsets: Int32Array, parentOffsets: Int32Array, first: number): void {
    const { curve } = this;
    this.clock.read(playhead, time, AFTER);
    const segment = curve.segmentAt(playhead);
    const amount = curve.amountAt(playhead, segment);
    for (let i = 0, next = 0; i < this.count; i++) {
      const rotation = this.rotations[i];
      const at = rotation.width;
      // Joint by joint, so that memory is fetched while the last joint is worked out.
      curve.read(values, segment, amount, next, at + 6);
      next += at + 6;
      rotation.write(local, values, 0);
      scaleColumns(local, values, at);
      local[3] = values[at + 3];
      local[7] = values[at + 4];
      local[11] = values[at + 5];
      if (parentOffsets[first + i] < 0) out.set(local, offsets[first + i]);
      else multiplyAt(out, offsets[first + i], out, parentOffsets[first + i], local);
    }
  }
}
