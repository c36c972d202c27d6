// Every source of light in a scene. They are numbered: analytic lights, then emitters, then a panorama.

import type { Address } from "../../base/address.js";
import { boxCenter } from "../../math/box.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { rankOf, uploadAnalyticLight } from "./analytic-lights.js";
import { type StagedBackground, uploadBackground } from "./background.js";
import { emitterBounds } from "./emitters.js";
import type { FrameDescription } from "./frame-description.js";
import type { LightOverride } from "./light-override.js";
import { type LightBounds, uploadLightTree } from "./light-tree.js";
import type { FrameMaterials } from "./materials.js";
import type { SceneDescription } from "./scene-description.js";

/** What the lights need to know of the frame that they shine in. */
export interface LitFrame extends Pick<FrameDescription, "lights" | "emitters"> {
  frameMaterials: FrameMaterials;
  /** An instance's one still piece, and its timeline of pieces. It has one or the other. */
  piecesOf(instanceNumber: number): [still: Address<kernel.Piece>, moving: Address<kernel.Timeline<kernel.Piece>>];
}

export class Lighting {
  private readonly triangleCdfs: Address<kernel.Values<"f32">>[];
  private readonly lightOfInstance: Map<number, number>;
  private readonly background: StagedBackground;

  constructor(
    arena: RenderArena,
    private readonly scene: SceneDescription,
  ) {
    const { manager, rig, emitters, shownBackground } = scene;
    const analyticCount = manager.lights().length + rig.lights.length;
    this.lightOfInstance = new Map(emitters.map(({ number }, i) => [number, analyticCount + i]));
    this.triangleCdfs = emitters.map(({ emitter }) => arena.copy(emitter.triangleCdf));
    this.background = uploadBackground(arena, rig.background, shownBackground, analyticCount + emitters.length);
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
    const { emitters, rig } = this.scene;
    const analyticLights = lightOverride?.analyticLights(frame.lights) ?? frame.lights;
    const lights = exports.newLights(arena.address, analyticLights.length + emitters.length + 1);
    const lightBounds: (LightBounds | undefined)[] = analyticLights.map((analyticLight, number) =>
      uploadAnalyticLight(arena, lights, number, analyticLight),
    );
    for (const [i, { number, fade, emitter, instance, materials }] of emitters.entries()) {
      const place = frame.emitters[i];
      exports.setLightFade(lights, lightBounds.length, fade);
      exports.setEmitter(lights, lightBounds.length, ...frame.piecesOf(number), this.triangleCdfs[i]);
      if (place) {
        // A deforming mesh's pieces are in the world's space.
        const center = instance.deforms ? place.center : boxCenter(emitter.box);
        exports.setEmitterReach(lights, lightBounds.length, ...center, place.radius);
      }
      lightBounds.push(place && emitterBounds(emitter, place, materials.map(frame.frameMaterials.emissionOf)));
    }
    exports.setPanoramaLight(lights, lightBounds.length);
    const background = lightOverride
      ? uploadBackground(
          arena,
          lightOverride.background,
          rig.background.show ? [1, 1, 1] : undefined,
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
}
