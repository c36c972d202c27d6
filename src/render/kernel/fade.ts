// A fade applies a node's `opacity`. For each sample the node is wholly there or wholly gone, so the picture is a true
// dissolve between the scene with it and the scene without, in shadows and reflections too.

import { Arena } from "../../base/kernel/arena";
import { newRecords, Records } from "../../base/kernel/arrays";
import { Blend, Timeline, valuesAt } from "../../base/kernel/timeline";
import { xOf } from "../../math/kernel/vector";
import { Sampler } from "./sampler";

@unmanaged
export class FadeValues {
  opacity: f32;
}

@unmanaged
export class Fade {
  values: Timeline<Blend>;
  /** The number of the next fade up the node tree. Fades are counted from 1, and 0 is none. */
  parent: i32;
}

/**
 * Fades draw their random numbers from the sampler's sets after this one, which even the longest path does not reach.
 */
const FIRST_FADE_SET = 1024;

export function isPresent(fades: Records<Fade>, fade: i32, sampler: Sampler, time: f32, scratch: FadeValues): bool {
  for (; fade !== 0; fade = fades.at(fade).parent) {
    const opacity = valuesAt<FadeValues>(fades.at(fade).values, time, scratch).opacity;
    if (opacity < 1 && !(xOf(sampler.get4D(FIRST_FADE_SET + fade)) < opacity)) return false;
  }
  return true;
}

export function newFades(arena: Arena, count: i32): Records<Fade> {
  return newRecords<Fade>(arena, count + 1);
}

export function setFade(fades: Records<Fade>, number: i32, parent: i32, values: Timeline<Blend>): void {
  fades.at(number).parent = parent;
  fades.at(number).values = values;
}
