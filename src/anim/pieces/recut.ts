// Pieces of a shape that is cut afresh in each state, as a plot is. Its parts come and go, so it has no rates.
import { largestStretch } from "../../math/affine.js";
import type { Recut } from "../../meshes/parametric.js";
import type { MeshPose } from "../../meshes/skinning.js";
import type { ParametricDeformer } from "../rig/parametric-deformer.js";
import { AFTER } from "../tracks/clock.js";
import type { Piece } from "../types.js";

/** Seconds. One look at the middle of a longer piece could miss a whole cycle. */
const LONGEST = 1 / 16;
/** Seconds. A piece this short whose ends still do not match holds the shape that it has at its middle. */
const SHORTEST = 1 / 900;

/** Halves a piece of the node's own motion until its shape moves straight through each part. */
export function recutPieces(
  deformer: ParametricDeformer,
  recut: Recut,
  piece: Piece<MeshPose>,
  tolerance: number,
): Piece<MeshPose>[] {
  const { from, to, start, end } = piece;
  const time = (from + to) / 2;
  const middle = deformer.poseAt(time, AFTER);
  const rests = [middle, end].every(({ weights }) => weights.every((value, i) => value === start.weights[i]));
  if (from === to || (rests && deformer.restsDuring(from, to))) return [piece];
  const own = tolerance / (largestStretch(middle.worldFromMesh[0]) || 1);
  if (to - from <= LONGEST && (rests || recut.passes(start.weights, middle.weights, end.weights, own))) return [piece];
  const { weights } = middle;
  if (to - from <= SHORTEST) return [{ from, to, start: { ...start, weights }, end: { ...end, weights } }];
  return [
    ...recutPieces(deformer, recut, { from, to: time, start, end: middle }, tolerance),
    ...recutPieces(deformer, recut, { from: time, to, start: middle, end }, tolerance),
  ];
}
