// Every source of light in a scene. They are numbered: analytic lights, then emitters, then a panorama.

import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import type { Shutter } from "../../base/timeline.js";
import type { Settings } from "../../scene/settings.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { type AnalyticLight, rankOf, rigLights, uploadAnalyticLight } from "./analytic-lights.js";
import { type StagedBackground, shownColor, uploadBackground } from "./background.js";
import { type Emitter, emitterBounds, newEmitter } from "./emitters.js";
import type { Fades } from "./fades.js";
import type { LightOverride } from "./light-override.js";
import { type LightRig, lightRigOf } from "./light-rigs.js";
import { type LightBounds, uploadLightTree } from "./light-tree.js";
import type { FrameMaterials, Materials } from "./materials.js";
import type { Cameras, View } from "./view.js";

/** What the lights need to know of the frame that they shine in. */
export interface LitFrame {
  shutter: Shutter;
  view: View;
  frameMaterials: FrameMaterials;
  /** An instance's one still piece, and its timeline of pieces. It has one or the other. */
  piecesOf(instanceNumber: number): [still: Address<kernel.Piece>, moving: Address<kernel.Timeline<kernel.Piece>>];
}

export class Lighting {
  private readonly lightNodes: readonly NodeId[];
  private readonly emitters: Emitter[] = [];
  private readonly lightOfInstance = new Map<number, number>();
  private readonly background: StagedBackground;
  private readonly rig: LightRig;
  private readonly fades: Fades;
  /** Whether the camera sees an exact colour in the background's place. */
  readonly showsExactBackground: boolean;

  constructor(
    arena: RenderArena,
    private readonly manager: AnimationManager,
    private readonly cameras: Cameras,
    {
      instances,
      materials,
      fades,
      settings,
    }: { instances: readonly SceneInstance[]; materials: Materials; fades: Fades; settings: Settings },
  ) {
    this.lightNodes = manager.lights();
    this.fades = fades;
    this.rig = lightRigOf(manager, instances, cameras, settings);
    const analyticCount = this.lightNodes.length + this.rig.lights.length;
    for (const [number, instance] of instances.entries()) {
      const own = materials.of(instance);
      if (!own.some(({ peakEmission }) => peakEmission > 0)) continue;
      this.lightOfInstance.set(number, analyticCount + this.emitters.length);
      this.emitters.push(newEmitter(arena, instance, number, own));
    }
    const shown = shownColor(this.rig.background, settings.exposure);
    this.showsExactBackground = shown !== undefined;
    this.background = uploadBackground(arena, this.rig.background, shown, analyticCount + this.emitters.length);
  }

  /** -1 for an instance that never emits. */
  lightOf(instanceNumber: number): number {
    return this.lightOfInstance.get(instanceNumber) ?? -1;
  }

  /** Gives a kernel's `FrameScene` its lights. */
  light(
    arena: RenderArena,
    frameScene: Address<kernel.FrameScene>,
    frame: LitFrame,
    lightOverride?: LightOverride,
  ): void {
    const { exports } = arena;
    const ownLights = this.analyticLightsDuring(frame).sort((a, b) => rankOf(a) - rankOf(b));
    const analyticLights = lightOverride?.analyticLights(ownLights) ?? ownLights;
    const lights = exports.newLights(arena.address, analyticLights.length + this.emitters.length + 1);
    const lightBounds: (LightBounds | undefined)[] = analyticLights.map((analyticLight, number) =>
      uploadAnalyticLight(arena, lights, number, analyticLight, frame.shutter),
    );
    for (const [number, { node }] of analyticLights.entries())
      exports.setLightFade(lights, number, this.fades.of(node));
    for (const emitter of this.emitters) {
      exports.setLightFade(lights, lightBounds.length, this.fades.of(emitter.instance.node));
      exports.setEmitter(lights, lightBounds.length, ...frame.piecesOf(emitter.number), emitter.triangleCdf);
      lightBounds.push(emitterBounds(this.manager, emitter, frame.frameMaterials, frame.shutter));
    }
    exports.setPanoramaLight(lights, lightBounds.length);
    const background = lightOverride
      ? uploadBackground(
          arena,
          lightOverride.background,
          this.rig.background.show ? [1, 1, 1] : undefined,
          lightBounds.length,
          this.background.panorama,
        )
      : this.background;
    lightBounds.push(background.bounds);
    const upToRank = (rank: number): number =>
      analyticLights.filter((analyticLight) => rankOf(analyticLight) <= rank).length;
    const tree = uploadLightTree(arena, lights, lightOverride?.weigh(lightBounds) ?? lightBounds);
    exports.setLighting(frameScene, background.address, lights, upToRank(0), upToRank(1), tree);
  }

  private analyticLightsDuring({ shutter, view }: LitFrame): AnalyticLight[] {
    const { manager } = this;
    const own = this.lightNodes.map((node) => {
      const values = manager.lightPieces(node, shutter.open, shutter.close);
      const held = manager.lightAt(node, shutter.open);
      return {
        node,
        placement: this.cameras.follow(node, shutter, view.toleranceAt),
        values:
          values.length > 0
            ? coverAll(values, shutter)
            : [{ from: shutter.open, to: shutter.close, start: held, end: held }],
      };
    });
    return [...own, ...rigLights(this.rig, shutter)];
  }
}

/** The kernel reads an analytic light's values wherever it has a place, so they must leave no gap for rounding to open. */
function coverAll(values: AnalyticLight["values"], { open, close }: Shutter): AnalyticLight["values"] {
  const gaps = [open, ...values.map(({ to }) => to)];
  const covered = values.flatMap((piece, i) =>
    piece.from > gaps[i] ? [{ from: gaps[i], to: piece.from, start: piece.start, end: piece.start }, piece] : piece,
  );
  const last = values[values.length - 1];
  return last.to < close ? [...covered, { from: last.to, to: close, start: last.end, end: last.end }] : covered;
}
