import { cssEasing } from "../../expression/easings/css-ease.js";
import type { Easing } from "../../expression/easings/easing.js";
import { LINEAR, NAMED_EASINGS } from "../../expression/easings/named.js";
import { DEFAULT_BOUNCE, springEasing } from "../../expression/easings/spring.js";
import type { Ease } from "../types.js";

export type { Easing, Overshoot } from "../../expression/easings/easing.js";
export { LINEAR, NAMED_EASINGS, SPLINE, STEP } from "../../expression/easings/named.js";

export function easingOf(ease: Ease = "linear"): Easing {
  if (typeof ease === "string") return NAMED_EASINGS.get(ease) ?? LINEAR;
  if ("spring" in ease) return springEasing(ease.spring.bounce ?? DEFAULT_BOUNCE);
  return ease[0] === ease[1] && ease[2] === ease[3] ? LINEAR : cssEasing(...ease);
}

/** The slope with which an ease starts or ends. An upright one counts as merely steep. */
export function slopeAt(easing: Easing, end: 0 | 1): number {
  const step = end === 0 ? 1e-9 : -1e-9;
  return Math.max(-10, Math.min(10, (easing.at(end + step) - end) / step));
}
