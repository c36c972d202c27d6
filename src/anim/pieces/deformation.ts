import { largestStretch } from "../../math/affine.js";
import type { Box } from "../../math/types.js";
import { jointBoxes, longestMorphOffsets, type MeshPose } from "../../meshes/skinning.js";
import { geometryBox } from "../../scene/shape-bounds.js";
import type { Deformer } from "../rig/deformer.js";
import type { RigNode } from "../rig/rig-node.js";
import { Rates } from "../tracks/rates.js";
import { MeshFunction } from "./mesh-function.js";
import { deviation, longestImage } from "./motion.js";
import type { TimeFunction } from "./time-function.js";

/**
 * A vertex is a weighted mean of where its joints would each put it, so it strays no further than the worst of them.
 * The pieces are thus found from joints and weights alone, and vertices are posed only where pieces end.
 */
export class DeformationFunction extends MeshFunction<Deformer> implements TimeFunction<MeshPose> {
  private readonly boxes: readonly (Box | undefined)[];
  private readonly offsetLengths: readonly number[];

  constructor(node: RigNode, deformer: Deformer, tolerance: number) {
    super(node, deformer, tolerance);
    const { mesh, influences, weightCount } = deformer;
    this.boxes = influences ? jointBoxes(mesh) : [geometryBox({ type: "mesh", mesh })];
    this.offsetLengths = longestMorphOffsets(mesh).slice(0, weightCount);
  }

  get isConstrained(): boolean {
    return this.deformer.joints.some((joint) => joint.isConstrained);
  }

  rates(from: number, to: number): Rates {
    const { joints, jointFromMesh, weights } = this.deformer;
    const term = new Rates();
    const offset = new Rates();
    const ranges = weights?.ranges(from, to);
    for (const [i, offsetLength] of this.offsetLengths.entries()) {
      if (ranges) offset.add(ranges.ofNumber(new Rates(), i).multiply(term.set(offsetLength, 0, 0)));
    }
    const worst = new Rates();
    for (const [joint, box] of this.boxes.entries()) {
      if (!box) continue;
      const { linear, translation } = joints[joint].ratesOver(from, to);
      term.set(largestStretch(jointFromMesh[joint]), 0, 0).multiply(offset);
      term.size += longestImage(jointFromMesh[joint], box);
      const { speed, acceleration } = term.multiply(linear).add(translation);
      worst.set(0, Math.max(worst.speed, speed), Math.max(worst.acceleration, acceleration));
    }
    return worst.set(0, worst.speed / this.tolerance, worst.acceleration / this.tolerance);
  }

  chordError(value: MeshPose, start: MeshPose, end: MeshPose, amount: number): number {
    // With w a weight, M a matrix and bars for blends: wM - blend(wM) = (w - w̄)M + w̄(M - M̄) - a(1 - a)·Δw·ΔM.
    let strayed = 0;
    let blended = 0;
    let crossed = 0;
    for (const [i, offsetLength] of this.offsetLengths.entries()) {
      const change = end.weights[i] - start.weights[i];
      const blend = start.weights[i] + amount * change;
      strayed += Math.abs(value.weights[i] - blend) * offsetLength;
      blended += Math.abs(blend) * offsetLength;
      crossed += amount * (1 - amount) * Math.abs(change) * offsetLength;
    }
    let worst = 0;
    for (const [joint, box] of this.boxes.entries()) {
      if (!box) continue;
      const [matrix, first, last] = [value.worldFromMesh[joint], start.worldFromMesh[joint], end.worldFromMesh[joint]];
      const difference = deviation(matrix, first, last, amount);
      let chordError = longestImage(difference, box);
      if (this.offsetLengths.length > 0) {
        chordError += strayed * largestStretch(matrix) + blended * largestStretch(difference);
        chordError += crossed * largestStretch(deviation(last, first, first, 0));
      }
      worst = Math.max(worst, chordError);
    }
    return worst / this.tolerance;
  }
}
