// A short run of frames that share one spacetime BVH.

import { World } from "../../accel/world.js";
import type { Address } from "../../base/address.js";
import { filling } from "../../base/arena.js";
import { segmentsOf } from "../../base/timeline.js";
import type { Settings } from "../../scene/settings.js";
import { frameTime, shutterInterval } from "../../scene/timing.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import type { LightOverride } from "./light-override.js";
import type { LitFrame } from "./lighting.js";
import { deformation, rigidMotion } from "./motion.js";
import type { StagedScene } from "./staged-scene.js";
import { type FrameShutter, uploadLens, uploadPlacement, type View } from "./view.js";

export function frameShutterOf(frame: number, settings: Settings): FrameShutter {
  return { time: frameTime(frame, settings.fps), ...shutterInterval(frame, settings) };
}

export class Window {
  readonly world: World;
  private readonly views: View[];
  /** For each instance that moves, its number among the movers. */
  private readonly moverOf = new Map<number, number>();

  /** `shutters` are those of consecutive frames, at most 16. Release its `arena` when it is no longer wanted. */
  static create(scene: StagedScene, shutters: readonly FrameShutter[]): Window {
    const arena = scene.arena.child();
    return filling(arena, () => new Window(arena, scene, shutters));
  }

  private constructor(
    readonly arena: RenderArena,
    readonly scene: StagedScene,
    readonly shutters: readonly FrameShutter[],
  ) {
    const { manager, instances, settings } = scene;
    const views = shutters.map((shutter) => scene.cameras.viewDuring(shutter));
    const movers = instances.filter(
      (instance, number) => !instance.worldFromObject && this.moverOf.set(number, this.moverOf.size),
    );
    this.views = views;
    this.world = new World(
      arena,
      scene.instanceSet,
      {
        frameCount: shutters.length,
        openShare: settings.shutter.angle / 360,
        matrices: (mover, i) => segmentsOf(rigidMotion(manager, movers[mover], shutters[i], views[i]), shutters[i]),
        vertices: (mover, i) => segmentsOf(deformation(manager, movers[mover], shutters[i], views[i]), shutters[i]),
      },
      scene.structure,
    );
  }

  /** The kernel's `FrameScene` for one of its frames. `arena` is a child of the window's. */
  uploadFrame(arena: RenderArena, index: number, lightOverride?: LightOverride): Address<kernel.FrameScene> {
    const { scene, world } = this;
    const [shutter, view] = [this.shutters[index], this.views[index]];
    const frameMaterials = scene.materials.during(shutter, arena, lightOverride);
    const fades = scene.fades.during(shutter, arena);
    const frameScene = arena.exports.newFrameScene(
      arena.address,
      world.address,
      index,
      scene.drawables,
      frameMaterials.address,
      fades.address,
      frameMaterials.hasClearSurfaces || fades.isFading || scene.shadows.has("none") || scene.shadows.has("catch"),
      uploadPlacement(arena, view.placement, shutter),
      uploadLens(arena, view, shutter),
    );
    const piecesOf: LitFrame["piecesOf"] = (instanceNumber) => this.piecesOf(instanceNumber, index);
    scene.lighting.light(arena, frameScene, { shutter, view, frameMaterials, piecesOf }, lightOverride);
    if (lightOverride && scene.shadows.has("catch"))
      arena.exports.setTrueLights(frameScene, this.uploadFrame(arena, index));
    return frameScene;
  }

  /** An instance's one still piece, and its timeline of pieces in one frame. It has one or the other. */
  piecesOf(
    instanceNumber: number,
    index: number,
  ): [still: Address<kernel.Piece>, moving: Address<kernel.Timeline<kernel.Piece>>] {
    const mover = this.moverOf.get(instanceNumber);
    return mover === undefined
      ? [this.scene.instanceSet.all[instanceNumber].stillPiece, 0]
      : [0, this.world.piecesOf(mover, index)];
  }
}
