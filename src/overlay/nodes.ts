// An overlay's nodes through one shutter, as items of a display list.

import type { OverlayView } from "../anim/overlay-view.js";
import type { NodeId, Piece } from "../anim/types.js";
import type { Shutter } from "../base/timeline.js";
import { IDENTITY } from "../math/affine.js";
import { transformBox } from "../math/box.js";
import type { Affine, Box, Vec2, Vec3 } from "../math/types.js";
import type { MeshPose } from "../meshes/skinning.js";
import type { Settings } from "../scene/settings.js";
import { type DisplayList, type Figure, type Fill, type Rgba, WHITE } from "./display-list.js";
import { deformedFigure, FACE_ON, figureOf, isFlat, pixelDuring, viewDirection } from "./figures.js";
import { type Carrier, type Part, planOf, type Step } from "./plan.js";
import { inShutter, rounded } from "./shutter.js";

/** How far, in pixels, drawn motion may stray from the true one. */
const PIXEL_TOLERANCE = 0.01;

type Item = DisplayList[number];
type Run = Step & { kind: "run" };

export class OverlayNodes {
  private readonly plan: Carrier;
  /** The last figure of each run or deforming part, and what it was made from. */
  private readonly figures = new Map<Run | Part, { key: string; figure: Figure }>();
  private readonly pixelsPerUnit: Vec2;
  private readonly tolerance: number;

  /** `units` is the picture's size in the overlay's units. */
  constructor(
    private readonly view: OverlayView,
    units: Vec2,
    private readonly size: Settings["size"],
  ) {
    this.plan = planOf(view);
    this.pixelsPerUnit = [size[0] / units[0], size[1] / units[1]];
    this.tolerance = PIXEL_TOLERANCE / this.pixelsPerUnit[1];
  }

  during(shutter: Shutter): DisplayList {
    return this.itemsOf(this.plan, shutter);
  }

  private itemsOf({ node, hasOpacity, box, steps }: Carrier, shutter: Shutter): Item[] {
    const { manager } = this.view;
    const { open, close } = shutter;
    const fades = hasOpacity && node !== undefined;
    const opacity = fades ? inShutter(manager.opacityPieces(node, open, close), shutter, rounded) : [];
    const isAlways = (level: number): boolean => opacity.every(({ start, end }) => start === level && end === level);
    if (fades && isAlways(0)) return [];
    const pieces =
      node === undefined
        ? [{ from: open, to: close, start: IDENTITY, end: IDENTITY }]
        : manager.motion(node, open, close, { box, tolerance: this.tolerance });
    if (pieces.length === 0) return [];
    const motion = inShutter(pieces, shutter, (world) => this.toPixels(world));
    const items = this.itemsIn(steps, motion, shutter);
    return items.length === 0 || isAlways(1) ? items : [{ items, opacity }];
  }

  private itemsIn(steps: readonly Step[], motion: Fill["motion"], shutter: Shutter): Item[] {
    return steps.flatMap((step): Item[] => {
      if (step.kind === "carrier") return this.itemsOf(step, shutter);
      if (step.kind === "run") return this.fillsOfRun(step, motion, shutter);
      if (step.kind === "deforming") return this.fillsOfDeforming(step.node, step.parts, shutter);
      const window = this.itemsIn(step.window, motion, shutter);
      const items = window.length > 0 ? this.itemsIn(step.steps, motion, shutter) : [];
      return items.length > 0 ? [{ items, window, opacity: [{ from: 0, to: 1, start: 1, end: 1 }] }] : [];
    });
  }

  private fillsOfRun(run: Run, motion: Fill["motion"], shutter: Shutter): Fill[] {
    if (this.staysOutside(run.box, motion)) return [];
    const color = colorOf(run.parts[0], shutter);
    const pixel = run.parts.some(({ curve }) => curve) ? pixelDuring(motion) : 1;
    const fillOf = (toward: Vec3, pieces: Fill["motion"]): Fill[] => {
      const figure = this.figure(run, `${toward} ${pixel}`, () => figureOf(run.parts, toward, pixel));
      return visible({ figure, motion: pieces, color });
    };
    const staysFaceOn = motion.every(({ start, end }) => !start[2] && !start[6] && !end[2] && !end[6]);
    if (staysFaceOn || run.parts.every(({ mesh }) => isFlat(mesh))) return fillOf(FACE_ON, motion);
    return motion.flatMap((piece) => fillOf(directionDuring(piece), [piece]));
  }

  private fillsOfDeforming(node: NodeId, parts: readonly Part[], shutter: Shutter): Fill[] {
    const { view } = this;
    const geometry = view.manager.geometry(node);
    const hasJoints = geometry?.type === "mesh" && geometry.skin && geometry.mesh.influences;
    const poses = view.meshPoses(node, shutter.open, shutter.close, this.tolerance);
    const followsRanges = view.followsRanges(node);
    // A pose is compared by its matrix in pixels, and then by all that moves its vertices.
    const shapeOf = ({ worldFromMesh, weights }: MeshPose): readonly number[] =>
      followsRanges
        ? weights
        : [...weights, ...(hasJoints ? worldFromMesh.flatMap((joint) => [...joint]) : [])].map(rounded);
    const numbersOf = (pose: MeshPose): Affine =>
      Float64Array.of(...this.toPixels(hasJoints ? IDENTITY : pose.worldFromMesh[0]), ...shapeOf(pose));
    const positionsOf = (numbers: Affine): Float32Array => {
      const count = poses[0].start.weights.length;
      const joints = hasJoints ? poses[0].start.worldFromMesh.map((_, i) => numbers.slice(12 + count + 12 * i)) : [];
      return view.positionsIn(node, { worldFromMesh: joints, weights: [...numbers.subarray(12, 12 + count)] });
    };
    // One piece's end is the next one's start.
    const known = new Map<string, Float32Array>();
    function remembered(key: string, make: () => Float32Array): Float32Array {
      const positions = known.get(key) ?? make();
      known.set(key, positions);
      return positions;
    }
    return inShutter(poses, shutter, numbersOf).flatMap(({ from, to, start, end }) => {
      const piece = { from, to, start: start.subarray(0, 12), end: end.subarray(0, 12) };
      const toward = directionDuring(piece);
      const [first, last] = [`${start.subarray(12)}`, `${end.subarray(12)}`];
      return parts.flatMap((part) => {
        const pixel = part.curve ? pixelDuring([piece]) : 1;
        const figure = this.figure(part, `${toward} ${first} ${last} ${pixel}`, () => {
          const values = [...start.subarray(12)];
          const cut = part.curve?.cut(values, first === last ? values : [...end.subarray(12)], pixel);
          if (cut) {
            const moving = cut.end && { start: cut.mesh.positions, end: cut.end.positions };
            return deformedFigure({ ...part, mesh: cut.mesh }, { toward, moving }, IDENTITY);
          }
          const small = toward[2] === 1 && !part.paint.texture ? view.faceOn(node) : undefined;
          const at = (shape: string, numbers: Affine): Float32Array =>
            remembered(`${Boolean(small)} ${shape}`, () =>
              small ? small.vertices([...numbers.subarray(12)]).positions : positionsOf(numbers),
            );
          const moving = { start: at(first, start), end: at(last, end) };
          return deformedFigure({ ...part, mesh: small?.mesh ?? part.mesh }, { toward, moving }, IDENTITY);
        });
        return visible({ figure, motion: [piece], color: colorOf(part, shutter) });
      });
    });
  }

  private figure(owner: Run | Part, key: string, make: () => Figure): Figure {
    const last = this.figures.get(owner);
    const figure = last?.key === key ? last.figure : make();
    this.figures.set(owner, { key, figure });
    return figure;
  }

  /** Pixels run right and down from the picture's top left corner. Depth is dropped. */
  private toPixels(world: Affine): Affine {
    const { size, pixelsPerUnit } = this;
    const pixels = new Float64Array(12);
    for (let i = 0; i < 4; i++) {
      pixels[i] = rounded(pixelsPerUnit[0] * world[i] + (i === 3 ? size[0] / 2 : 0));
      pixels[4 + i] = rounded(-pixelsPerUnit[1] * world[4 + i] + (i === 3 ? size[1] / 2 : 0));
    }
    return pixels;
  }

  /** Whether a box stays beyond one side of the picture, or has no width or no height. */
  private staysOutside(box: Box, motion: Fill["motion"]): boolean {
    const boxes = motion.flatMap(({ start, end }) => [transformBox(start, box), transformBox(end, box)]);
    return [0, 1].some(
      (axis) =>
        boxes.every(({ max }) => max[axis] <= 0) ||
        boxes.every(({ min }) => min[axis] >= this.size[axis]) ||
        boxes.every(({ min, max }) => min[axis] === max[axis]),
    );
  }
}

const directionDuring = ({ start, end }: Piece<Affine>): Vec3 => viewDirection(start.map((value, i) => value + end[i]));

function colorOf({ paint: { changing } }: Part, shutter: Shutter): Piece<Rgba>[] {
  if (!changing) return [{ from: 0, to: 1, start: WHITE, end: WHITE }];
  return inShutter(changing(shutter.open, shutter.close), shutter, (color) => color.map(rounded) as unknown as Rgba);
}

const visible = (fill: Fill): Fill[] =>
  fill.figure.length > 0 && fill.color.some(({ start, end }) => start[3] > 0 || end[3] > 0) ? [fill] : [];
