// The nodes that have a `section`, and the instances that each of them cuts. All those instances are movers.

import type { World } from "../../accel/world.js";
import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import { holding, type Linear, type Shutter } from "../../base/timeline.js";
import { determinant, largestStretch, translationOf } from "../../math/affine.js";
import { boxCenter, boxOfPoints, boxRadius, transformBox } from "../../math/box.js";
import type { Affine, Box } from "../../math/types.js";
import { length, subtract } from "../../math/vector.js";
import { hasInside } from "../../scene/closed-mesh.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { uploadBlends } from "./blends.js";
import { type Motion, rigidMotion } from "./motion.js";
import { type Plane, planesOf } from "./section-planes.js";
import { inShutterTime, WHOLE_SHUTTER } from "./shutter-time.js";
import type { View } from "./view.js";

/** Overlapping caps lie apart by this share of the solids' largest coordinate, which is clear of its rounding. */
const LAYER_GAP = 1.2e-5;

interface Member {
  instance: SceneInstance;
  mover: number;
  /** The number of sections that are nearer to the instance than this one. */
  level: number;
  isSolid: boolean;
}

/** One section through one shutter. */
export interface FrameSection {
  planes: Linear<Plane>[];
  layerGap: number;
  /** The members that get a cap, by their places among the members. The smallest come first. */
  solids: number[];
}

export class Sections {
  /** A section comes after those above it. */
  private readonly all = new Map<NodeId, { number: number; parent?: number; members: Member[] }>();

  constructor(
    private readonly manager: AnimationManager,
    movers: readonly SceneInstance[],
  ) {
    for (const [mover, instance] of movers.entries()) {
      let parent: number | undefined;
      for (const [level, { node }] of [...(instance.sections ?? []).entries()].reverse()) {
        const section = this.all.get(node) ?? { number: this.all.size, parent, members: [] as Member[] };
        this.all.set(node, section);
        section.members.push({ instance, mover, level, isSolid: hasInside(instance.geometry) });
        parent = section.number;
      }
    }
  }

  /** The places of an instance's sections in what `during` gives. */
  numbersOf({ sections = [] }: SceneInstance): number[] {
    return sections.flatMap(({ node }) => this.all.get(node)?.number ?? []);
  }

  /** A section that has nothing to cut in this shutter gives nothing. */
  during(shutter: Shutter, view: View, motions: readonly (Motion | undefined)[]): (FrameSection | undefined)[] {
    return Array.from(this.all, ([node, { members }]) => {
      const present = members.flatMap(({ instance, mover, isSolid }, place) => {
        const motion = motions[mover];
        return motion ? { place, isSolid, ...extentOf(instance, motion) } : [];
      });
      if (present.length === 0) return undefined;
      const bounds = boxOfPoints(present.flatMap(({ box }) => [...box.min, ...box.max]));
      const values = inShutterTime(this.manager.sectionPieces(node, shutter.open, shutter.close), shutter);
      const solids = present.filter(({ isSolid }) => isSolid).sort((a, b) => a.volume - b.volume || b.place - a.place);
      return {
        planes: planesOf(this.matricesOf(node, bounds, shutter, view), values),
        layerGap: LAYER_GAP * Math.max(...[...bounds.min, ...bounds.max].map(Math.abs)),
        solids: solids.map(({ place }) => place),
      };
    });
  }

  /** Gives one frame of a world its sections. */
  upload(arena: RenderArena, world: World, index: number, frame: readonly (FrameSection | undefined)[]): void {
    const { exports } = arena;
    const addresses: Address<kernel.Section>[] = [];
    let caps: Address<kernel.Caps> = 0;
    for (const { number, parent, members } of this.all.values()) {
      if (!frame[number]) continue;
      const { planes, layerGap, solids } = frame[number];
      const timeline = uploadBlends(arena, planes, (plane) => arena.copy(Float32Array.from(plane)));
      const section = exports.newSection(
        arena.address,
        parent === undefined ? 0 : addresses[parent],
        timeline,
        layerGap,
      );
      addresses[number] = section;
      for (const { mover, level } of members) if (level === 0) exports.cutPieces(world.piecesOf(mover, index), section);
      caps = exports.newCaps(arena.address, section, solids.length, caps);
      for (const place of solids)
        exports.addCutSolid(caps, world.piecesOf(members[place].mover, index), members[place].level);
    }
    exports.setCaps(world.address, index, caps);
  }

  /** The node's motion, finely enough for all that it cuts, which lies in `bounds`. */
  private matricesOf(node: NodeId, bounds: Box, shutter: Shutter, view: View): Linear<Affine>[] {
    const matrix = this.manager.worldAffine(node, shutter.open);
    if (this.manager.isStill(node)) return holding(matrix, WHOLE_SHUTTER);
    const worldReach = length(subtract(boxCenter(bounds), translationOf(matrix))) + boxRadius(bounds);
    const reach = worldReach / (largestStretch(matrix) || 1);
    const box: Box = { min: [-reach, -reach, -reach], max: [reach, reach, reach] };
    return inShutterTime(rigidMotion(this.manager, { node, box }, shutter, view, { evenIfHidden: true }), shutter);
  }
}

/** A mover's bounds in the world through the shutter, and the volume of its own box as it starts. */
function extentOf({ box }: SceneInstance, { matrices, vertices = [] }: Motion): { box: Box; volume: number } {
  const boxes = matrices
    ? matrices.flatMap(({ start, end }) => [transformBox(start, box), transformBox(end, box)])
    : vertices.flatMap(({ start, end }) => [boxOfPoints(start.positions), boxOfPoints(end.positions)]);
  return {
    box: boxOfPoints(boxes.flatMap(({ min, max }) => [...min, ...max])),
    volume: matrices ? volumeOf(box) * Math.abs(determinant(matrices[0].start)) : volumeOf(boxes[0]),
  };
}

const volumeOf = ({ min, max }: Box): number => (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);
