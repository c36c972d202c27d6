// Asks the manager for each mover's motion, as finely as the view can show it.

import { type SceneInstance, worldOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { deformationOf, pointsOf } from "../../anim/runs.js";
import type { PosedVertices } from "../../anim/types.js";
import type { Linear, Shutter } from "../../base/timeline.js";
import { boxCenter, boxOfPoints, boxRadius, distanceToBox, transformBox } from "../../math/box.js";
import type { Affine, Box } from "../../math/types.js";
import { length, subtract } from "../../math/vector.js";
import type { ParticleMotion } from "./particle-motion.js";
import type { View } from "./view.js";

/** How a mover goes through the shutter. It has no pieces while it is hidden. */
export interface Motion {
  matrices?: Linear<Affine>[];
  vertices?: Linear<PosedVertices>[];
  particles?: ParticleMotion;
}

/** The first try allows for an instance coming this much nearer than it starts. */
const APPROACH = 0.85;
/** An instance that passes through the eye is taken to stay this share of its size and travel away. */
const NEAREST = 0.01;

export function rigidMotion(
  manager: AnimationManager,
  { node, box }: Pick<SceneInstance, "node" | "box">,
  shutter: Shutter,
  view: View,
  { evenIfHidden = false } = {},
): Linear<Affine>[] {
  return finelyEnough(
    view,
    worldOf(manager, node, shutter.open),
    (matrix) => transformBox(matrix, box),
    (tolerance) => manager.motion(node, shutter.open, shutter.close, { box, tolerance, evenIfHidden }),
  );
}

export function deformation(
  manager: AnimationManager,
  instance: SceneInstance,
  shutter: Shutter,
  view: View,
): Linear<PosedVertices>[] {
  const close = manager.isStill(instance.node) ? shutter.open : shutter.close;
  const pieces = finelyEnough(view, pointsOf(manager, instance, shutter.open, true), boxOfVertices, (tolerance) =>
    deformationOf(manager, instance, shutter.open, close, tolerance),
  );
  return close === shutter.close ? pieces : pieces.map((piece) => ({ ...piece, to: shutter.close }));
}

const boxes = new WeakMap<PosedVertices, Box>();

function boxOfVertices(vertices: PosedVertices): Box {
  const box = boxes.get(vertices) ?? boxOfPoints(vertices.positions);
  boxes.set(vertices, box);
  return box;
}

/** Cuts for the distance at which the instance starts, and again if the pieces show that it comes much nearer. */
function finelyEnough<Value>(
  view: View,
  first: Value,
  boxOf: (value: Value) => Box,
  cut: (tolerance: number) => Linear<Value>[],
): Linear<Value>[] {
  const distanceTo = (box: Box): number => distanceToBox(view.eye, box) - view.eyeTravel;
  const reachOf = (box: Box): number => length(subtract(boxCenter(box), view.eye)) + boxRadius(box);
  let box = boxOf(first);
  let reach = reachOf(box) || 1;
  const assumed = view.toleranceAt(Math.max(APPROACH * distanceTo(box), 10 * NEAREST * reach));
  const pieces = cut(assumed);

  let nearest = Infinity;
  let last = first;
  for (const { start, end } of pieces) {
    const from = start === last ? box : boxOf(start);
    box = boxOf(end);
    last = end;
    const travel = length(subtract(boxCenter(box), boxCenter(from)));
    nearest = Math.min(nearest, distanceTo(from), distanceTo(box), (distanceTo(from) + distanceTo(box) - travel) / 2);
    reach = Math.max(reach, reachOf(box));
  }
  const needed = view.toleranceAt(Math.max(nearest, NEAREST * reach));
  return needed < assumed ? cut(needed) : pieces;
}
