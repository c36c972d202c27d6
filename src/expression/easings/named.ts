// The families are Robert Penner's, with the small steps that his expo and elastic make at their ends taken out.

import { power } from "../numeric.js";
import { cssEasing } from "./css-ease.js";
import { type Easing, KINK } from "./easing.js";
import { DEFAULT_BOUNCE, springEasing } from "./spring.js";

const easing = (at: Easing["at"], bound: Easing["bound"], low = 0, high = 1): Easing => ({ low, high, at, bound });

const steady = (): Easing =>
  easing(
    (progress) => progress,
    (out) => out.set(0, 1, 0),
  );

export const LINEAR = steady();
/** These two shape the segment itself and leave its time alone. */
export const STEP = steady();
export const SPLINE = steady();

const QUARTER = Math.PI / 2;
const GROWTH = 10 * Math.LN2;

const sine = easing(
  (s) => 1 - Math.cos(QUARTER * s),
  (out, from, to) => out.set(0, QUARTER * Math.sin(QUARTER * to), QUARTER * QUARTER * Math.cos(QUARTER * from)),
);

const quad = easing(
  (s) => s * s,
  (out, _, to) => out.set(0, 2 * to, 2),
);

const cubic = easing(
  (s) => s * s * s,
  (out, _, to) => out.set(0, 3 * to * to, 6 * to),
);

const quart = easing(
  (s) => s * s * s * s,
  (out, _, to) => out.set(0, 4 * to * to * to, 12 * to * to),
);

const quint = easing(
  (s) => s * s * s * s * s,
  (out, _, to) => out.set(0, 5 * to * to * to * to, 20 * to * to * to),
);

const circ = easing(
  (s) => 1 - Math.sqrt(1 - s * s),
  (out, from, to) => {
    const height = Math.sqrt(Math.max(0, 1 - to * to));
    // The circle ends upright, where its slope is infinite.
    if (height > 1e-6) out.set(0, to / height, 1 / (height * height * height));
    else out.set(0, to > from ? Math.sqrt(1 - from * from) / (to - from) : 0, KINK);
  },
);

const expo = easing(
  (s) => (power(2, 10 * s) - 1) / 1023,
  (out, _, to) => out.set(0, (GROWTH * power(2, 10 * to)) / 1023, (GROWTH * GROWTH * power(2, 10 * to)) / 1023),
);

function back(pull: number): Easing {
  const at = (s: number): number => s * s * (s + pull * (s - 1));
  const slope = (s: number): number => Math.abs(s * (3 * (pull + 1) * s - 2 * pull));
  const bend = (s: number): number => Math.abs(6 * (pull + 1) * s - 2 * pull);
  const steepestBack = pull / (3 * (pull + 1));
  return easing(
    at,
    (out, from, to) => {
      const inner = from < steepestBack && steepestBack < to ? steepestBack : from;
      out.set(0, Math.max(slope(from), slope(to), slope(inner)), Math.max(bend(from), bend(to)));
    },
    at(2 * steepestBack),
  );
}

function elastic(period: number): Easing {
  const frequency = (2 * Math.PI) / period;
  const swing = (s: number): number => Math.exp(GROWTH * (s - 1)) * Math.cos(frequency * (s - 1));
  const offset = swing(0);
  const rate = Math.hypot(GROWTH, frequency);
  const deepest = 1 - (Math.PI - Math.atan(GROWTH / frequency)) / frequency;
  return easing(
    (s) => swing(s) - offset * (1 - s),
    (out, _, to) => {
      const amplitude = Math.exp(GROWTH * (to - 1));
      out.set(0, amplitude * rate + Math.abs(offset), amplitude * rate * rate);
    },
    swing(deepest) - Math.abs(offset),
  );
}

/** Where the ball lands, in elevenths of the time. Between them it flies in parabolas. */
const LANDINGS = [-4, 4, 8, 10, 11];

const bounceOut = easing(
  (s) => {
    const time = 11 * s;
    let next = 1;
    while (next < 4 && time >= LANDINGS[next]) next++;
    return 1 + ((time - LANDINGS[next - 1]) * (time - LANDINGS[next])) / 16;
  },
  (out, from, to) => {
    const lands = LANDINGS.some((landing) => 11 * from < landing && landing < 11 * to);
    out.set(0, 5.5, lands ? KINK : 121 / 8);
  },
);

const reversed = (inner: Easing): Easing =>
  easing(
    (s) => 1 - inner.at(1 - s),
    (out, from, to) => inner.bound(out, 1 - to, 1 - from),
    1 - inner.high,
    1 - inner.low,
  );

const inAndOut = (inner: Easing): Easing =>
  easing(
    (s) => (s < 0.5 ? inner.at(2 * s) / 2 : 1 - inner.at(2 - 2 * s) / 2),
    (out, from, to) => {
      inner.bound(out, 2 * Math.min(from, 1 - to), 2 * Math.min(to, 1 - from, 0.5));
      out.acceleration *= 2;
      // A speed that only bounds the whole change has to cover both halves.
      if (out.acceleration >= KINK && from < 0.5 && to > 0.5) out.speed *= 2;
    },
    inner.low / 2,
    1 - inner.low / 2,
  );

const family = (name: string, easeIn: Easing, half = easeIn): [string, Easing][] => [
  [`${name}-in`, easeIn],
  [`${name}-out`, reversed(easeIn)],
  [`${name}-in-out`, inAndOut(half)],
];

export const NAMED_EASINGS: ReadonlyMap<string, Easing> = new Map([
  ["linear", LINEAR],
  ["step", STEP],
  ["spline", SPLINE],
  ["smooth", SPLINE],
  ["spring", springEasing(DEFAULT_BOUNCE)],
  ["ease", cssEasing(0.25, 0.1, 0.25, 1)],
  ["ease-in", cssEasing(0.42, 0, 1, 1)],
  ["ease-out", cssEasing(0, 0, 0.58, 1)],
  ["ease-in-out", cssEasing(0.42, 0, 0.58, 1)],
  ...family("sine", sine),
  ...family("quad", quad),
  ...family("cubic", cubic),
  ...family("quart", quart),
  ...family("quint", quint),
  ...family("circ", circ),
  ...family("expo", expo),
  ...family("back", back(1.70158), back(1.70158 * 1.525)),
  ...family("elastic", elastic(0.3), elastic(0.45)),
  ...family("bounce", reversed(bounceOut)),
]);
