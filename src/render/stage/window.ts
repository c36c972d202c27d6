// A short run of frames that share one spacetime BVH.

import { World } from "../../accel/world.js";
import type { Address } from "../../base/address.js";
import { filling } from "../../base/arena.js";
import { segmentsOf } from "../../base/timeline.js";
import type { VideoFrame } from "../../scene/video.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { type DescribeOptions, describeFrame, type FrameDescription } from "./frame-description.js";
import { largestNodeOf } from "./largest-node.js";
import type { LightOverride } from "./light-override.js";
import type { LitFrame } from "./lighting.js";
import { copyMatrices, type ParticleMotion } from "./particle-motion.js";
import { describePoses, uploadPoses } from "./poses.js";
import { WHOLE_SHUTTER } from "./shutter-time.js";
import type { StagedScene } from "./staged-scene.js";
import { type FrameShutter, uploadLens, uploadPlacement } from "./view.js";

/** What a window keeps of a frame's description. The motions are large, and the kernel has them. */
interface WindowFrame extends Omit<FrameDescription, "motions" | "sections"> {
  hasClearSurfaces: boolean;
  /** For each mover, whether it is in the frame. */
  isPresent: boolean[];
  particles: (ParticleMotion | undefined)[];
}

export interface WindowOptions extends DescribeOptions {
  /** A window of the frames just before, which has not been released. It saves time, and changes no picture. */
  previous?: Window;
}

export class Window {
  readonly world: World;
  private readonly frames: WindowFrame[];

  /** `shutters` are those of consecutive frames, at most 16. Release its `arena` when it is no longer wanted. */
  static create(scene: StagedScene, shutters: readonly FrameShutter[], options?: WindowOptions): Window {
    const arena = scene.arena.child();
    const frames: FrameDescription[] = [];
    function build(): Window {
      for (const shutter of shutters) frames.push(describeFrame(scene.description, shutter, options));
      return new Window(arena, scene, shutters, frames, options?.previous);
    }
    return filling(arena, build, () => largestNodeOf(scene.description, frames));
  }

  private constructor(
    readonly arena: RenderArena,
    readonly scene: StagedScene,
    readonly shutters: readonly FrameShutter[],
    frames: readonly FrameDescription[],
    previous?: Window,
  ) {
    const { description } = scene;
    this.world = new World(
      arena,
      scene.instanceSet,
      {
        frameCount: shutters.length,
        openShare: description.settings.shutter.angle / 360,
        matrices: (mover, i) => segmentsOf(frames[i].motions[mover]?.matrices ?? [], WHOLE_SHUTTER),
        vertices: (mover, i) => segmentsOf(frames[i].motions[mover]?.vertices ?? [], WHOLE_SHUTTER),
        copies(mover, i) {
          const [part, motion] = [description.movers[mover].instance.particles, frames[i].motions[mover]?.particles];
          return part && motion && copyMatrices(part, motion);
        },
      },
      scene.structure,
      previous?.world,
    );
    for (const [index, { sections }] of frames.entries())
      description.sections.upload(arena, this.world, index, sections);
    this.frames = frames.map((frame) => {
      const { motions, sections: _, ...rest } = frame;
      const [isPresent, particles] = [motions.map(Boolean), motions.map((motion) => motion?.particles)];
      return { ...rest, hasClearSurfaces: description.hasClearSurfaces(frame), isPresent, particles };
    });
  }

  /** The kernel's `FrameScene` for one of its frames. `arena` is a child of the window's. */
  uploadFrame(arena: RenderArena, index: number, lightOverride?: LightOverride): Address<kernel.FrameScene> {
    const { scene, world } = this;
    const { description } = scene;
    const frame = this.frames[index];
    const frameMaterials = scene.materials.during(frame.materials, arena, lightOverride);
    const frameScene = arena.exports.newFrameScene(
      arena.address,
      world.address,
      index,
      scene.drawables,
      frameMaterials.address,
      description.fades.upload(arena, frame.fades),
      frame.hasClearSurfaces,
      uploadPlacement(arena, frame.camera.placement),
      uploadLens(arena, frame.camera.lens),
    );
    if (description.withVideo.length > 0) {
      arena.exports.setVideoFrames(frameScene, scene.materials.uploadVideos(frame.videos, arena));
    }
    const piecesOf: LitFrame["piecesOf"] = (instanceNumber) => this.piecesOf(instanceNumber, index);
    scene.lighting.light(arena, frameScene, { ...frame, frameMaterials, piecesOf }, lightOverride);
    if (lightOverride && description.instances.some(({ shadow }) => shadow === "catch"))
      arena.exports.setTrueLights(frameScene, this.uploadFrame(arena, index));
    return frameScene;
  }

  videosOf(index: number): VideoFrame[] {
    return this.frames[index].videos;
  }

  /** The kernel's three `ScenePose`s for one of its frames, which is the clip's `frame`. */
  uploadPoses(arena: RenderArena, index: number, frame: number): Address<kernel.Values<kernel.ScenePose>> {
    const { description } = this.scene;
    const { isPresent, particles } = this.frames[index];
    return uploadPoses(arena, description, describePoses(description, frame, isPresent), particles);
  }

  /** An instance's one still piece, and its timeline of pieces in one frame. It has one or the other. */
  piecesOf(
    instanceNumber: number,
    index: number,
  ): [still: Address<kernel.Piece>, moving: Address<kernel.Timeline<kernel.Piece>>] {
    const { described, movers } = this.scene.description;
    const copy = instanceNumber - (described.length + 1);
    const mover = copy >= 0 ? movers.length + copy : described[instanceNumber].mover;
    return mover === undefined
      ? [this.scene.instanceSet.all[instanceNumber].stillPiece, 0]
      : [0, this.world.piecesOf(mover, index)];
  }
}
