// Morph weights as keys. A mesh whose vertices follow a rule, as a keyed shape's do, is first made a morph.

import { isRecut } from "../anim/axes-view.js";
import type { NodeId, PosedVertices } from "../anim/types.js";
import { inverse } from "../math/affine.js";
import { boxRadius } from "../math/box.js";
import { norm } from "../math/vector.js";
import { longestMorphOffsets, poseVertices } from "../meshes/skinning.js";
import type { Mesh } from "../scene/geometry.js";
import { geometryBox, pointsBox } from "../scene/shape-bounds.js";
import { frameCount } from "../scene/timing.js";
import type { ExportContext } from "./context.js";
import { keysOf, minInterval, type Numbers, type Sample } from "./keyframes.js";
import { evenTimes, pieceTimes } from "./times.js";

export interface Morph {
  mesh: Mesh;
  weights: Sample<Numbers>[];
}

/** How far a vertex may be from its place, as a share of the mesh's radius: once for the targets, and once for the keys. */
const TOLERANCE = 4e-4;
/** How far a fitted normal may be from the true one, in radians. */
const NORMAL_TOLERANCE = 0.05;
/** Each is as large as the mesh. */
const MAX_TARGETS = 48;
const SURVEY_STEPS = 8;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function weightKeys(mesh: Mesh, radius: number, times: number[], at: (time: number) => Numbers): Sample<Numbers>[] {
  const offsets = longestMorphOffsets(mesh);
  const tolerance = TOLERANCE * (radius || 1);
  return keysOf(
    times,
    at,
    (a, b) => offsets.reduce((sum, offset, i) => sum + offset * Math.abs(a[i] - b[i]), 0) / tolerance,
  );
}

/** For a mesh that has morph targets of its own. */
export function ownMorph({ manager, settings, end }: ExportContext, node: NodeId, mesh: Mesh): Morph {
  const keyTimes = manager.keyTimes(node).filter((time) => time > 0 && time < end);
  const times = manager.isStill(node) ? [0] : [...evenTimes(end, 2 * frameCount(settings)), ...keyTimes];
  const radius = boxRadius(geometryBox({ type: "mesh", mesh }));
  return { mesh, weights: weightKeys(mesh, radius, times, (time) => manager.morphWeights(node, time)) };
}

/** A mesh's shapes in its node's space. Each is its positions and then its normals, less those at rest. */
interface Shapes {
  radius: number;
  /** Close enough together that the shape moves in straight lines between them. */
  times: number[];
  /** Its normals are scaled, so that they share the positions' tolerance. */
  at(time: number): Float32Array;
  toMesh(targets: readonly Float32Array[]): Mesh;
}

/** For a mesh that deforms with no skin or morph. */
export function fittedMorph(context: ExportContext, node: NodeId, mesh: Mesh): Morph {
  const shapes = shapesOf(context, node, mesh);
  if (isRecut(context.manager, node)) {
    context.lose(
      `A plot that changes is blended through ${MAX_TARGETS} of its states, and is not exact between them`,
      node,
    );
    return flipbook(shapes);
  }
  const basis = basisOf(shapes);
  if (basis) return projected(shapes, basis);
  context.lose(
    `A shape that changes this much is blended through ${MAX_TARGETS} of its states, so it is less exact`,
    node,
  );
  return flipbook(shapes);
}

function shapesOf(context: ExportContext, node: NodeId, mesh: Mesh): Shapes {
  const { manager, end } = context;
  function localAt(time: number): PosedVertices | undefined {
    const nodeFromWorld = inverse(manager.worldAffine(node, time));
    const pose = nodeFromWorld && { worldFromMesh: [nodeFromWorld], weights: [] };
    return pose && poseVertices({ ...mesh, ...manager.vertices(node, time) }, undefined, pose);
  }
  const survey = evenTimes(end, SURVEY_STEPS);
  const radiusOf = (shape?: PosedVertices): number => (shape ? boxRadius(pointsBox(shape.positions)) : 0);
  // The largest, because the smallest may have collapsed and lost its normals.
  const rest = survey.map(localAt).sort((a, b) => radiusOf(b) - radiusOf(a))[0] ?? mesh;
  const radius = radiusOf(rest) || 1;
  const worldRadius = Math.max(...survey.map((time) => radiusOf(manager.vertices(node, time)))) || 1;
  const normalScale = (TOLERANCE * radius) / NORMAL_TOLERANCE;
  const count = rest.positions.length;
  const times = pieceTimes(context, (from, to) => manager.deformation(node, from, to, TOLERANCE * worldRadius));
  const beforeJumps = manager.jumps(node, 0, end).flatMap((time) => (time > 0 ? time - 2 * minInterval(time) : []));
  return {
    radius,
    times: [...times, ...beforeJumps].sort((a, b) => a - b),
    at(time: number): Float32Array {
      // Where the node is flat or has no size, its own shape cannot be recovered.
      const { positions, normals } = localAt(time) ?? rest;
      const offsets = new Float32Array(2 * count);
      for (let i = 0; i < count; i++) offsets[i] = positions[i] - rest.positions[i];
      if (normals && rest.normals)
        for (let i = 0; i < count; i++) offsets[count + i] = normalScale * (normals[i] - rest.normals[i]);
      return offsets;
    },
    toMesh: (targets) => ({
      ...mesh,
      positions: rest.positions,
      normals: rest.normals,
      morphTargets: targets.map((target) => ({
        positions: target.subarray(0, count),
        normals: target.subarray(count).map((value) => value / normalScale),
      })),
    }),
  };
}

/**
 * Gram-Schmidt: a shape adds a target only for what the others cannot make between them. So a travelling wave takes a
 * handful, however long it runs. Gives nothing if it would take too many.
 */
function basisOf({ times, radius, at }: Shapes): Float32Array[] | undefined {
  const basis: Float32Array[] = [];
  // Shapes from far apart come first, since each of those explains much.
  const scattered = times.map((time, i) => ({ time, order: (i * GOLDEN) % 1 })).sort((a, b) => a.order - b.order);
  for (const { time } of scattered) {
    const residual = at(time);
    for (const axis of basis) addScaled(residual, axis, -dot(residual, axis));
    if (longestVector(residual) <= TOLERANCE * radius) continue;
    if (basis.length === MAX_TARGETS) return undefined;
    const size = Math.sqrt(dot(residual, residual));
    basis.push(residual.map((value) => value / size));
  }
  return basis;
}

function projected({ times, radius, at, toMesh }: Shapes, basis: Float32Array[]): Morph {
  const keys = weightKeys(toMesh(basis), radius, times, (time) => {
    const offsets = at(time);
    return basis.map((axis) => dot(offsets, axis));
  });
  // Modellers expect weights no larger than 1.
  const peaks = basis.map((_, i) => keys.reduce((max, { value }) => Math.max(max, Math.abs(value[i])), 0) || 1);
  return {
    mesh: toMesh(basis.map((axis, i) => axis.map((value) => value * peaks[i]))),
    weights: keys.map(({ time, value }) => ({ time, value: value.map((weight, i) => weight / peaks[i]) })),
  };
}

/** Blends from each of a few shapes to the next. They are evenly spaced by how far the vertices travel. */
function flipbook({ times, radius, at, toMesh }: Shapes): Morph {
  let previous = at(times[0]);
  let total = 0;
  const travelled = times.map((time) => {
    const shape = at(time);
    addScaled(previous, shape, -1);
    total += longestVector(previous.subarray(0, previous.length / 2));
    previous = shape;
    return total;
  });
  const marks = Array.from({ length: MAX_TARGETS }, (_, page) => (total * page) / (MAX_TARGETS - 1));
  const pages = [...new Set(marks.map((mark) => travelled.findIndex((distance) => distance >= Math.min(mark, total))))];
  const weightsAt = (distance: number): number[] =>
    pages.map((page, i) => {
      const neighbour = pages[distance < travelled[page] ? i - 1 : i + 1];
      return neighbour === undefined
        ? 1
        : Math.max(0, (travelled[neighbour] - distance) / (travelled[neighbour] - travelled[page]));
    });
  const mesh = toMesh(pages.map((page) => at(times[page])));
  const weights = weightKeys(mesh, radius, times, (time) => {
    const next = Math.max(
      1,
      times.findIndex((each) => each >= time),
    );
    const amount = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return weightsAt(travelled[next - 1] + amount * (travelled[next] - travelled[next - 1]));
  });
  return { mesh, weights };
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addScaled(out: Float32Array, values: Float32Array, factor: number): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * values[i];
}

function longestVector(values: Float32Array): number {
  let longest = 0;
  for (let i = 0; i < values.length; i += 3) longest = Math.max(longest, norm(values[i], values[i + 1], values[i + 2]));
  return longest;
}
