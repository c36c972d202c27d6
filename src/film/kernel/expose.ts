import { Arena, create } from "../../base/kernel/arena";
import { splat, times, withW } from "../../math/kernel/vector";
import { Plane } from "./plane";
import { StepList } from "./steps";

@unmanaged
class Exposure {
  factors: v128;
  plane: Plane<v128>;
}

/** Adds the step that multiplies each pixel's red, green and blue by `gain`, in place. */
export function addExposure(arena: Arena, steps: StepList, plane: Plane<v128>, gain: f32): void {
  const job = create<Exposure>(arena);
  job.factors = withW(splat(gain), 1);
  job.plane = plane;
  steps.add<Exposure>(arena, exposeRow, job, 0, plane.height);
}

function exposeRow(job: Exposure, y: i32): void {
  const row = job.plane.row(y);
  for (let x = 0; x < job.plane.width; x++) row.set(x, times(row.get(x), job.factors));
}
