import type { Run } from "../../meshes/parametric.js";
import type { MeshPose } from "../../meshes/skinning.js";
import type { ParametricDeformer } from "../rig/parametric-deformer.js";
import type { RigNode } from "../rig/rig-node.js";
import { AFTER, BEFORE } from "../tracks/clock.js";
import { Rates } from "../tracks/rates.js";
import { MeshFunction } from "./mesh-function.js";
import type { TimeFunction } from "./time-function.js";

/** Shares of an interval, from the golden ratio, so that no steady cycle comes round at them all. */
const SAMPLES = [0.146, 0.382, 0.618, 0.91];
/** The estimated rates are multiplied by this, to cover what the samples and the probes miss. */
const SAFETY = 2;
/** Past this many tolerances, an interval may hold more than its samples show, so its halves are asked instead. */
const MOST_TRUSTED = 8;

/**
 * The vertices of a parametric mesh. There are no bounds on how they move, so their rates are estimated from
 * a few of their points at a few times.
 */
export class ParametricFunction extends MeshFunction<ParametricDeformer> implements TimeFunction<MeshPose> {
  readonly isConstrained = true;
  private readonly probes = new WeakMap<MeshPose, number[]>();

  constructor(
    node: RigNode,
    deformer: ParametricDeformer,
    tolerance: number,
    private readonly shape: Pick<Run, "probes"> = deformer.shape,
  ) {
    super(node, deformer, tolerance);
  }

  rates(from: number, to: number): Rates {
    if (this.deformer.restsDuring(from, to)) return new Rates();
    const [start, end] = [this.at(from, AFTER), this.at(to, BEFORE)];
    let sag = 0;
    for (const share of SAMPLES) {
      const error = this.chordError(this.at(from + share * (to - from), AFTER), start, end, share);
      sag = Math.max(sag, error / (4 * share * (1 - share)));
    }
    const acceleration = sag > MOST_TRUSTED ? Infinity : (8 * SAFETY * sag) / (to - from) ** 2;
    return new Rates().set(0, Infinity, acceleration);
  }

  chordError(value: MeshPose, start: MeshPose, end: MeshPose, amount: number): number {
    const [points, first, last] = [value, start, end].map((pose) => this.probesOf(pose));
    let worst = 0;
    for (let at = 0; at < points.length; at += 3) {
      let square = 0;
      for (let i = at; i < at + 3; i++) {
        const error = points[i] - first[i] - amount * (last[i] - first[i]);
        square += error * error;
      }
      worst = Math.max(worst, square);
    }
    return Math.sqrt(worst) / this.tolerance;
  }

  /** Returns the shape's probe points for a pose, in world space. */
  private probesOf(pose: MeshPose): number[] {
    let points = this.probes.get(pose);
    if (!points) {
      const [m] = pose.worldFromMesh;
      points = this.shape.probes(pose.weights).map((_, i, own) => {
        const [at, row] = [i - (i % 3), 4 * (i % 3)];
        return m[row] * own[at] + m[row + 1] * own[at + 1] + m[row + 2] * own[at + 2] + m[row + 3];
      });
      this.probes.set(pose, points);
    }
    return points;
  }
}
