// A fade applies a node's `opacity`. For each sample the node is wholly there or wholly gone, so the picture is a true
// dissolve between the scene with it and the scene without, in shadows and reflections too. Only an unlit surface
// that the camera sees directly is blended instead, by the chance that it is there.

import { Arena, create } from "../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../base/kernel/arrays";
import { Blend, Timeline, valuesAt } from "../../base/kernel/timeline";
import { clamp, xOf } from "../../math/kernel/vector";
import { Sampler } from "./sampler";

@unmanaged
export class FadeValues {
  opacity: f32;
}

@unmanaged
export class Fade {
  values: Timeline<Blend>;
  /**
   * A fade applies one node's `opacity`. This is the number of the fade of the nearest ancestor node that has one.
   * Fades are numbered from 1, and 0 means none.
   */
  parent: i32;
}

/**
 * Fade number n decides whether its node is present with the sampler's set of four random numbers at this index plus n.
 * Bounces use the sets at lower indices, and even the longest path does not reach this one.
 */
const FIRST_FADE_SET = 1024;

/**
 * A path keeps this many updates to the chances that fading nodes are present. A further update overwrites the oldest,
 * so the inside of the node that it was about may wrongly show.
 */
const MAX_KNOWN = 32;

/**
 * This holds, for one path, the chance that each fading node is there. What the path's camera ray has met changes those
 * chances: if the ray has passed a node's front, that node is gone, and so are its back and its shadow.
 */
@unmanaged
export class FadeChances {
  sampler: Sampler;
  scratch: FadeValues;
  /**
   * `fades` lists fades, and `chances` the chance that each is there if its parent is. A fade's latest entry counts.
   */
  fades: Values<i32>;
  chances: Values<f32>;
  private count: i32;
  private sceneFades: Records<Fade>;
  private time: f32;

  /** Starts a new path, for which each fade's chance is simply its opacity at `time`. */
  start(sceneFades: Records<Fade>, time: f32): void {
    this.sceneFades = sceneFades;
    this.time = time;
    this.count = 0;
  }

  /** Whether the nodes under this fade are there for the path's sample. */
  isPresent(fade: i32): bool {
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) if (!this.toss(fade)) return false;
    return true;
  }

  /** Returns the chance that `isPresent` is true. */
  chanceOf(fade: i32): f32 {
    let chance: f32 = 1;
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) chance *= this.ownChance(fade);
    return chance;
  }

  /** Sets to 1 or 0 the chance of each fade that `isPresent` tests, as its random choice fell, so `chanceOf` agrees. */
  noteTosses(fade: i32): void {
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) {
      const chance = this.ownChance(fade);
      const isThere = this.toss(fade);
      if (chance > 0 && chance < 1) this.set(fade, <f32>isThere);
      if (!isThere) return;
    }
  }

  /** Updates the chances by Bayes' rule, given that a surface of this fade and this opacity has not stopped the ray. */
  noteMiss(fade: i32, opacity: f32): void {
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) {
      const chance = this.ownChance(fade);
      if (chance < 1) this.set(fade, (chance * (1 - opacity)) / (1 - chance * opacity));
      opacity *= chance;
    }
  }

  private toss(fade: i32): bool {
    const chance = this.ownChance(fade);
    return chance >= 1 || xOf(this.sampler.get4D(FIRST_FADE_SET + fade)) < chance;
  }

  private ownChance(fade: i32): f32 {
    for (let i = this.count - 1; i >= max(this.count - MAX_KNOWN, 0); i--) {
      if (this.fades.get(i % MAX_KNOWN) === fade) return this.chances.get(i % MAX_KNOWN);
    }
    return clamp(valuesAt<FadeValues>(this.sceneFades.at(fade).values, this.time, this.scratch).opacity, 0, 1);
  }

  private set(fade: i32, chance: f32): void {
    this.fades.set(this.count % MAX_KNOWN, fade);
    this.chances.set(this.count++ % MAX_KNOWN, chance);
  }
}

export function newFadeChances(arena: Arena, sampler: Sampler): FadeChances {
  const chances = create<FadeChances>(arena);
  chances.sampler = sampler;
  chances.scratch = newRecords<FadeValues>(arena, 1).at(0);
  chances.fades = newValues<i32>(arena, MAX_KNOWN);
  chances.chances = newValues<f32>(arena, MAX_KNOWN);
  return chances;
}

export function newFades(arena: Arena, count: i32): Records<Fade> {
  return newRecords<Fade>(arena, count + 1);
}

export function setFade(fades: Records<Fade>, number: i32, parent: i32, values: Timeline<Blend>): void {
  fades.at(number).parent = parent;
  fades.at(number).values = values;
}
