import { expect, it } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import { setFreeMotions } from "../../src/anim/free-motion.js";
import { AnimationManager } from "../../src/anim/manager.js";
import { IDENTITY, transformPoint } from "../../src/math/affine.js";
import { matrixOfFrame } from "../../src/physics/frames.js";
import { KeyFitter, TOLERANCE } from "../../src/physics/key-fitter.js";

it.each([1, 2, 3])("keys stay within the tolerance of every step, and have one at each kick (seed %i)", (seed) => {
  const random = seededRandom(seed);
  const kicks = Array.from({ length: 6 }, (_, i) => ({
    step: 400 * i + Math.floor(50 + 300 * random()),
    by: 3 + random(),
  }));
  const poses = Array.from({ length: 2400 }, (_, step) => {
    const t = step / 240;
    const height = kicks.reduce((sum, kick) => sum + (kick.by * Math.max(0, step - kick.step)) / 240, -t * t);
    const sign = random() < 0.5 && step > 0 ? -1 : 1;
    return [
      Math.sin(t),
      height,
      t,
      ...[0.6 * Math.sin(2 * t), 0.8 * Math.sin(2 * t), 0, Math.cos(2 * t)].map((x) => sign * x),
    ];
  });
  const fitter = new KeyFitter(1, 0, poses[0]);
  for (let step = 1; step < poses.length; step++) fitter.add(step / 240, poses[step]);
  const keys = fitter.finish();
  expect(keys.times).toEqual(expect.arrayContaining(kicks.map(({ step }) => step / 240)));
  expect(keys.times.length).toBeLessThan(50);

  const manager = new AnimationManager();
  setFreeMotions(manager, new Map([[manager.addNode("a"), { ...keys, bodyFromNode: IDENTITY }]]));
  const misses = poses.map((pose, step) => {
    const truth = transformPoint(matrixOfFrame({ origin: pose.slice(0, 3), rotation: pose.slice(3) }), [0, 0, 1]);
    return Math.hypot(...transformPoint(manager.worldAffine("a", step / 240), [0, 0, 1]).map((x, i) => x - truth[i]));
  });
  expect(Math.max(...misses)).toBeLessThanOrEqual(TOLERANCE);
});
