import { InputError } from "../../base/errors.js";
import type { Settings } from "../../scene/settings.js";
import { frameCount } from "../../scene/timing.js";

/** Asks about a frame that may lie outside the clip, where an expression such as sqrt(t) need have no value. */
export function ifDefined<Answer>(frame: number, settings: Settings, ask: () => Answer): Answer | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof InputError && (frame < 0 || frame >= frameCount(settings))) return undefined;
    throw error;
  }
}
