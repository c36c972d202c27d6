import { expect, test } from "vitest";
import { card, channelOf, flatView, integrate, misplaced, rectangle, renderScene, sceneOf } from "./support.js";

const SIZE = [32, 32];
const { abs, cos, floor, PI, sin, sqrt } = Math;

test.each([
  ["sixteen whole swings", { translate: "[1.2 * cos(16 * tau * t), 0, 0]" }, (t) => [[1.2 * cos(32 * PI * t), 0]]],
  ["sixteen swings of an angle", { rotate: "[0, 0, 50 * sin(16 * tau * t)]" }, (t) => [[0, 0], 50 * sin(32 * PI * t)]],
  [
    "jumps",
    { translate: "[t < 0.3 ? -1 : 3 * t % 1, floor(4 * t) / 2 - 1, 0]" },
    (t) => [[t < 0.3 ? -1 : (3 * t) % 1, floor(4 * t) / 2 - 1]],
  ],
  [
    "corners and an endless slope",
    { translate: "[2 * sqrt(t) - 1, abs(sin(9 * t)), 0]" },
    (t) => [[2 * sqrt(t) - 1, abs(sin(9 * t))]],
  ],
])("under 1.5% of the light is misplaced for %s", async (_, fields, poseAt) => {
  const scene = sceneOf({ eye: flatView(4), a: card(1.4, 0.9) }, { size: SIZE, samples: 4096 });
  for (const [field, text] of Object.entries(fields)) scene.manager.drive("a", field, text);
  const expected = integrate(SIZE, 4, (t) => rectangle(1.4, 0.9, ...poseAt(t)), 8192);
  const share = misplaced(channelOf(await renderScene(scene)), expected);
  expect(share).toBeLessThan(0.015);
});

test.each([true, false])("an expression need have no value outside the clip, with denoise: %s", async (denoise) => {
  const scene = sceneOf({ eye: flatView(4), a: card(1, 1) }, { size: [8, 8], samples: 2, duration: 1, denoise });
  scene.manager.drive("a", "translate", "[sqrt(t), sqrt(1 - t), 0]");
  expect(Math.max(...channelOf(await renderScene(scene)))).toBeGreaterThan(0);
});
