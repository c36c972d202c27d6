import type { Easing } from "./easing.js";

export const DEFAULT_BOUNCE = 0.5;

/** The swing dies away by this many powers of e between the two keys. */
const DECAY = 7;
/** With less damping than this, a spring would swing too often to be seen. */
const MIN_DAMPING = 0.05;

/** A damped spring, let go from rest. Its damping ratio is 1 - `bounce`, so with no bounce it never passes the key. */
export function springEasing(bounce: number): Easing {
  const damping = Math.max(1 - bounce, MIN_DAMPING);
  const frequency = (DECAY * Math.sqrt(1 - damping * damping)) / damping;
  const stiffness = DECAY * DECAY + frequency * frequency;
  const sine = (s: number): number => (frequency > 0 ? Math.sin(frequency * s) / frequency : s);
  const left = (s: number): number => Math.exp(-DECAY * s) * (Math.cos(frequency * s) + DECAY * sine(s));
  // What is left at the second key is made up on the way, so that there is no step.
  const rest = left(1);
  return {
    low: 0,
    high: frequency > 0 ? 1 + Math.exp((-DECAY * Math.PI) / frequency) + Math.abs(rest) : 1,
    at: (s) => 1 - left(s) + rest * s * s,
    bound(out, from, to) {
      const size = stiffness * Math.exp(-DECAY * from);
      const swing = Math.min(to, 1 / frequency);
      out.set(0, size * swing + 2 * Math.abs(rest), size * (1 + DECAY * swing) + 2 * Math.abs(rest));
    },
  };
}
