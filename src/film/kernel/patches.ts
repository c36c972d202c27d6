// A patch is a small rectangular image of light that needs no denoising, such as that of a star or a spark at which
// camera rays were aimed. It is kept apart from the film, and is added to the picture after denoising, so that the
// denoiser cannot blur or dim it.

import { Arena, create } from "../../base/kernel/arena";
import { exists, newValues, Values } from "../../base/kernel/arrays";
import { plus } from "../../math/kernel/vector";
import { Plane } from "./plane";
import { StepList } from "./steps";

/** A patch may reach outside the picture. Its methods take `x` and `y` in pixels from the picture's top left corner. */
@unmanaged
export class Patch {
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  /** Each pixel holds linear light, before exposure, with 0 in its fourth lane. */
  pixels: Values<v128>;
  next: Patch;

  /** Whether this pixel and the eight around it, over which its samples may be spread, all lie in the rectangle. */
  surrounds(x: i32, y: i32): bool {
    return <u32>(x - this.left - 1) < <u32>(this.width - 2) && <u32>(y - this.top - 1) < <u32>(this.height - 2);
  }

  add(x: i32, y: i32, light: v128): void {
    const at = (y - this.top) * this.width + x - this.left;
    this.pixels.set(at, plus(this.pixels.get(at), light));
  }
}

/** Makes a black patch, and links it in front of `next` in a list of patches. */
export function newPatch(arena: Arena, left: i32, top: i32, width: i32, height: i32, next: Patch): Patch {
  const patch = create<Patch>(arena);
  patch.left = left;
  patch.top = top;
  patch.width = width;
  patch.height = height;
  patch.pixels = newValues<v128>(arena, width * height);
  patch.next = next;
  return patch;
}

@unmanaged
class Patching {
  first: Patch;
  plane: Plane<v128>;
}

/** Adds the step that adds a list of patches to a plane, in place. */
export function addPatchList(arena: Arena, steps: StepList, first: Patch, plane: Plane<v128>): void {
  const job = create<Patching>(arena);
  job.first = first;
  job.plane = plane;
  steps.add<Patching>(arena, patchRow, job, 0, plane.height);
}

function patchRow(job: Patching, y: i32): void {
  const row = job.plane.row(y);
  for (let patch = job.first; exists(patch); patch = patch.next) {
    if (<u32>(y - patch.top) >= <u32>patch.height) continue;
    const light = patch.pixels.from((y - patch.top) * patch.width - patch.left);
    const end = min(patch.left + patch.width, job.plane.width);
    for (let x = max(patch.left, 0); x < end; x++) row.set(x, plus(row.get(x), light.get(x)));
  }
}
