import type { Linear } from "../../base/timeline.js";
import type { MaterialValues } from "../../scene/material.js";
import type { Background } from "../../scene/settings.js";
import type { AnalyticLight } from "./analytic-lights.js";
import type { LightBounds } from "./light-tree.js";

/** Changes how everything shines in one staging of a frame, with no need to build its geometry again. */
export interface LightOverride {
  /** They are in the order of their numbers in the kernel, and must keep it. */
  analyticLights(analyticLights: readonly AnalyticLight[]): AnalyticLight[];
  emission(material: string, pieces: readonly Linear<MaterialValues>[]): Linear<MaterialValues>[];
  /** It must have the scene's own panorama, if there is one. */
  background: Background;
  /** Changes how often each light is sampled, but not its light. */
  weigh(lightBounds: readonly (LightBounds | undefined)[]): (LightBounds | undefined)[];
}
