// Working through all of the limit on steps takes seconds, so a scene that is far past it is found out from a sample.
import { LIMITS } from "../../base/limits.js";
import type { Budget } from "../../expression/calculator.js";

const SAMPLES = 2000;
/** The costliest samples are left out, since they may have worked out a var for all. So the forecast errs low. */
const KEPT = 0.95;
const GOLDEN_RATIO = 0.6180339887498949;

/** A forecast is worth making once this many steps are spent. */
export const FORECAST_AFTER = LIMITS.expressionSteps / 50;

/** Works out a sample of `items`. If all of them would pass the limit, it returns one of the costly ones. */
export function pastStepLimit<Item>(
  items: readonly Item[],
  budget: Budget,
  work: (item: Item) => void,
): Item | undefined {
  if (items.length < 2 * SAMPLES) return undefined;
  const spent = budget.steps;
  const stride = Math.floor(items.length / SAMPLES);
  const samples = Array.from({ length: SAMPLES }, (_, i) => {
    // Each is scattered within its stretch, so that no pattern among the copies keeps step with them.
    const item = items[Math.floor((i * items.length) / SAMPLES) + Math.floor(((i * GOLDEN_RATIO) % 1) * stride)];
    const before = budget.steps;
    work(item);
    return { item, steps: budget.steps - before };
  });
  const kept = samples.sort((a, b) => a.steps - b.steps).slice(0, KEPT * SAMPLES);
  const mean = kept.reduce((sum, { steps }) => sum + steps, 0) / SAMPLES;
  return spent + mean * items.length > LIMITS.expressionSteps ? kept[kept.length - 1].item : undefined;
}
