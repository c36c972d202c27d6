// Light groups: keeps apart what each source of light adds to a pixel.

import { Values } from "../../../base/kernel/arrays";
import { along, splat, sumOf } from "../../../math/kernel/vector";
import { EMITTER, Light, PANORAMA } from "../light/light";
import { Material } from "../surface/material";

/** Which of a pixel's sums each source adds to. Sum 0 takes the sources that nobody asked about. */
@unmanaged
export class LightGroups {
  ofAnalyticLight: Values<i32>;
  ofEmission: Values<i32>;
  /** A panorama counts as sky. */
  sky: i32;
  ground: i32;
  unlit: i32;
  /** The colour that is shown in the background's place. */
  shownBackground: i32;
  /** No light, but the shares of the pixel that may be in exact colours. */
  backgroundShare: i32;
  unlitShare: i32;
  count: i32;
}

/** The path names a source, and then adds its light. */
@unmanaged
export class LightGroupSums {
  lightGroups: LightGroups;
  sums: Values<v128>;
  private group: i32;
  /** The share of the light that goes to the ground's light group instead. */
  private groundShare: f32;

  /** `material` is that of the point that was sampled, if the light is an emitter. */
  selectLight(light: Light, material: Material): void {
    if (light.kind === EMITTER) this.selectEmission(material);
    else
      this.selectGroup(
        light.kind === PANORAMA ? this.lightGroups.sky : this.lightGroups.ofAnalyticLight.get(light.number),
        0,
      );
  }

  selectEmission(material: Material): void {
    this.selectGroup(this.lightGroups.ofEmission.get(material.number), 0);
  }

  selectBackground(skyShare: f32): void {
    this.selectGroup(this.lightGroups.sky, 1 - skyShare);
  }

  selectUnlit(): void {
    this.selectGroup(this.lightGroups.unlit, 0);
  }

  selectShownBackground(): void {
    this.selectGroup(this.lightGroups.shownBackground, 0);
  }

  countSample(group: i32): void {
    this.addTo(group, splat(1), 1);
  }

  add(light: v128): void {
    if (!(sumOf(light) < Infinity)) return;
    this.addTo(this.group, light, 1 - this.groundShare);
    if (this.groundShare > 0) this.addTo(this.lightGroups.ground, light, this.groundShare);
  }

  private selectGroup(group: i32, groundShare: f32): void {
    this.group = group;
    this.groundShare = groundShare;
  }

  private addTo(group: i32, light: v128, share: f32): void {
    this.sums.set(group, along(this.sums.get(group), light, share));
  }
}
