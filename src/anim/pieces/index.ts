// The manager's questions about intervals.

import type { Affine } from "../../math/types.js";
import type { MeshPose } from "../../meshes/skinning.js";
import type { CameraValues } from "../../scene/camera.js";
import * as check from "../../scene/checks.js";
import type { LightValues } from "../../scene/light.js";
import type { MaterialValues } from "../../scene/material.js";
import type { SectionValues } from "../../scene/section.js";
import { quoted } from "../database/tree.js";
import type { Deformer } from "../rig/deformer.js";
import { ParametricDeformer } from "../rig/parametric-deformer.js";
import type { Rig } from "../rig/rig.js";
import type { MotionOptions, NodeRef, Piece, PosedVertices } from "../types.js";
import { DeformationFunction } from "./deformation.js";
import { flatten, mapPieces } from "./flatten.js";
import { jumpsOf } from "./jumps.js";
import { boundingRadius, MatrixFunction } from "./motion.js";
import { ParametricFunction } from "./parametric.js";
import { recutPieces } from "./recut.js";
import { valuePieces } from "./value-pieces.js";

/**
 * These tolerances are shares of a value. They are a quarter of an eight-bit step, and a tenth of a pixel at the edge
 * of a wide picture.
 */
const SHADE_TOLERANCE = 1e-3;
const LENS_TOLERANCE = 1e-4;

function checkInterval(from: number, to: number): void {
  if (check.number(from, "from") > check.number(to, "to")) check.refuse(to, "to", `at least from (${from})`);
}

function checkTolerance(tolerance: number): void {
  if (!(tolerance > 0)) check.refuse(tolerance, "The tolerance", "more than 0");
}

export function motion(rig: Rig, ref: NodeRef, from: number, to: number, options: MotionOptions): Piece<Affine>[] {
  checkInterval(from, to);
  checkTolerance(options?.tolerance);
  const { box } = options;
  if (!(box?.min && box.max && Number.isFinite(boundingRadius(box))))
    check.refuse(box, "The box", "a finite {min, max}");
  return flatten(new MatrixFunction(rig.node(ref), options), from, to);
}

export function deformation(
  rig: Rig,
  ref: NodeRef,
  from: number,
  to: number,
  tolerance: number,
  posed = (deformer: Deformer, pose: MeshPose): PosedVertices => deformer.vertices(pose),
): Piece<PosedVertices>[] {
  const poses = meshPoses(rig, ref, from, to, tolerance);
  const deformer = rig.deformer(rig.node(ref));
  const recut = deformer instanceof ParametricDeformer && deformer.isActive && deformer.shape.recut;
  if (!recut) return mapPieces(poses, (pose) => posed(deformer, pose));
  return poses.map((piece) => {
    const [start, end] = deformer.verticesBetween(recut, [piece.start, piece.end]);
    return { ...piece, start, end };
  });
}

export function meshPoses(rig: Rig, ref: NodeRef, from: number, to: number, tolerance: number): Piece<MeshPose>[] {
  checkInterval(from, to);
  checkTolerance(tolerance);
  const node = rig.node(ref);
  const deformer = rig.deformer(node);
  if (!(deformer instanceof ParametricDeformer && deformer.isActive)) {
    return flatten(new DeformationFunction(node, deformer, tolerance), from, to);
  }
  const pieces = flatten(new ParametricFunction(node, deformer, tolerance), from, to);
  const { recut } = deformer.shape;
  return recut ? pieces.flatMap((piece) => recutPieces(deformer, recut, piece, tolerance)) : pieces;
}

export function material(rig: Rig, name: string, from: number, to: number): Piece<MaterialValues>[] {
  checkInterval(from, to);
  const describe = (): string => `The material ${check.show(name)}`;
  return valuePieces(rig.material(name), from, to, { describe, tolerance: SHADE_TOLERANCE });
}

export function light(rig: Rig, ref: NodeRef, from: number, to: number): Piece<LightValues>[] {
  checkInterval(from, to);
  const node = rig.node(ref);
  const describe = (): string => `The light ${quoted(node.record)}`;
  return valuePieces(rig.light(ref), from, to, { describe, tolerance: SHADE_TOLERANCE, shownWith: node });
}

export function opacity(rig: Rig, ref: NodeRef, from: number, to: number): Piece<number>[] {
  checkInterval(from, to);
  const describe = (): string => `The opacity of ${quoted(rig.node(ref).record)}`;
  const pieces = valuePieces(rig.opacity(ref), from, to, { describe, tolerance: SHADE_TOLERANCE });
  return mapPieces(pieces, (values) => values.opacity);
}

export function section(rig: Rig, ref: NodeRef, from: number, to: number): Piece<SectionValues>[] {
  checkInterval(from, to);
  const describe = (): string => `The section of ${quoted(rig.node(ref).record)}`;
  return valuePieces(rig.section(ref), from, to, { describe, tolerance: LENS_TOLERANCE });
}

export function camera(rig: Rig, ref: NodeRef, from: number, to: number): Piece<CameraValues>[] {
  checkInterval(from, to);
  const describe = (): string => `The camera ${quoted(rig.node(ref).record)}`;
  return valuePieces(rig.camera(ref), from, to, { describe, tolerance: LENS_TOLERANCE });
}

export function jumps(rig: Rig, ref: NodeRef, from: number, to: number): number[] {
  checkInterval(from, to);
  return jumpsOf(rig, rig.node(ref), from, to);
}
