import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RunPlan } from "../../../src/job/farm/run-plan.js";

const OVERLAP = 6;
const upTo = (count) => Array.from({ length: count }, (_, frame) => frame);

/** Workers that each trace one frame every `pace` ticks, and owe the overlap unless they go on from their last frame. */
function simulate(frames, paces) {
  const plan = new RunPlan(frames, OVERLAP);
  const workers = paces.map((pace) => ({ pace }));
  const given = [];
  let ticks = 0;
  for (; given.length < frames.length; ticks++) {
    plan.share(workers.length);
    for (const worker of workers) {
      if (!plan.runs.includes(worker.run)) {
        worker.run = plan.runs.find((run) => workers.every((other) => other.run !== run));
        worker.owed = worker.run?.first === worker.next ? 0 : OVERLAP;
      }
      if (!worker.run || ticks % worker.pace !== 0 || worker.owed-- > 0) continue;
      given.push(worker.run.first);
      worker.next = worker.run.first + 1;
      plan.receive(worker.run.first);
    }
  }
  return { given, ticks, plan };
}

describe("a farm's runs", () => {
  it("give each missing frame once, whatever the gaps and the workers", () => {
    const paces = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 9 });
    const property = fc.property(fc.nat(400), fc.array(fc.nat(400)), paces, (count, finished, paces) => {
      const frames = upTo(count).filter((frame) => !finished.includes(frame));
      const { given, plan } = simulate(frames, paces);
      expect([given.sort((a, b) => a - b), plan.runs]).toEqual([frames, []]);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it.each([
    [72, [1, 1]],
    [240, [1, 1]],
    [240, [1, 4]],
    [2400, [1, 1, 1, 1, 2, 2, 3, 3]],
  ])("keep 0.85 of the speed of workers that share all, over %i frames at paces %j", (count, paces) => {
    const ideal = count / paces.reduce((sum, pace) => sum + 1 / pace, 0);
    expect(ideal / simulate(upTo(count), paces).ticks).toBeGreaterThan(0.85);
  });

  it("still ask for a frame that was lost, though later ones came back", () => {
    const plan = new RunPlan(upTo(20), OVERLAP);
    plan.share(1);
    for (const frame of upTo(20).filter((frame) => frame !== 4)) plan.receive(frame);
    plan.share(3);
    expect(plan.runs.map((run) => plan.lackedBy(run))).toEqual([[4]]);
    plan.receive(4);
    expect(plan.runs).toEqual([]);
  });
});
