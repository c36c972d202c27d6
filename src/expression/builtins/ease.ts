import { suggestion } from "../../base/wording.js";
import { type Easing, KINK, type RateBounds } from "../easings/easing.js";
import { NAMED_EASINGS, STEP } from "../easings/named.js";
import { LESS, type Operator } from "../operators.js";
import { describe } from "../values.js";
import { type Builtin, clamp } from "./builtin.js";

const { max, min } = Math;

const rates: RateBounds = {
  speed: 0,
  acceleration: 0,
  set: (_, speed, acceleration) => Object.assign(rates, { speed, acceleration }),
};

/** The operator's argument lies from 0 to 1. */
function operatorOf(easing: Easing): Operator {
  const value = (x: number): number => (x === 0 || x === 1 || Number.isNaN(x) ? x : easing.at(x));
  return {
    name: "ease",
    value,
    bound(out, x) {
      const [from, to] = [max(0, x.low), min(1, x.high)];
      easing.bound(rates, from, to);
      const { speed, acceleration } = rates;
      const [start, end, length] = [value(from), value(to), to - from];
      const isSmooth = acceleration < KINK;
      const sag = min(speed * length, (acceleration * length * length) / 8);
      const [low, high] = [max(easing.low, min(start, end) - sag), min(easing.high, max(start, end) + sag)];
      out.chain(x, low, high, isSmooth ? speed : Infinity, isSmooth ? acceleration : Infinity);
    },
  };
}

export const ease: Builtin = {
  parameters: ["name", "x"],
  call(c, [given, x], user) {
    const name = c.present(given);
    const easing = NAMED_EASINGS.get(name as string);
    if (!easing) {
      const near = typeof name === "string" && suggestion(name, NAMED_EASINGS.keys());
      return c.fail(`${describe(name)} is not an ease. ${near || 'Give a name in quotes, as in ease("back-out", t).'}`);
    }
    const operator = operatorOf(easing);
    return c.itemwise(user, [x], ([at]) =>
      easing === STEP ? c.select(c.apply(LESS, [at, 1]), 0, 1) : c.apply(operator, [clamp(c, at, 0, 1)]),
    );
  },
};
