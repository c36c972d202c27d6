import { expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/manager.js";

const box = { min: [-1, -1, -1], max: [1, 1, 1] };

function driven(field, text, vars) {
  const manager = new AnimationManager();
  manager.addNode("top", { delay: 0.25, children: { a: { light: { type: "point" } } } });
  manager.drive("a", field, text, vars);
  return manager;
}

it("drives a field from a program, until it is set", () => {
  const manager = driven("light.intensity", "= rows[1].level * t", { rows: [{}, { level: 4 }] });
  expect([0, 1].map((time) => manager.lightAt("a", time).intensity)).toEqual([0, 3]);
  const { revision } = manager;
  manager.set("a", { light: { intensity: 7 } });
  expect([manager.lightAt("a", 1).intensity, manager.changesSince(revision).nodes]).toEqual([7, [manager.find("a")]]);
  manager.addMaterial("m");
  manager.driveMaterial("m", "roughness", "t / 2");
  expect([manager.materialAt("m", 1).roughness, manager.isMaterialStill("m")]).toEqual([0.5, false]);
});

it.each([
  ["translate", "t", /translate must be a list of 3/],
  ["translate", "[t, 0, spin]", /column 8: Nothing is named "spin"/],
  ["scale", "o.toString", /no column or field "toString"/],
  ["traslate", "[t, 0, 0]", /Did you mean "translate"/],
  ["ik.joints", "t", /cannot change with time/],
])("refuses %s = %s", (field, text, message) => expect(() => driven(field, text, { o: {} })).toThrow(message));

it("names a time at which there is no value, and keys that would hide the expression", () => {
  const manager = driven("scale", "sqrt(t)");
  expect(manager.expressionProblems(0.25, 9)).toEqual([]);
  expect(manager.expressionProblems(0, 9)[0].message).toMatch(/sqrt\(-0.25\).*t = -0.25/);
  expect(() => manager.worldMatrix("a", 0)).toThrow(/no finite value/);
  manager.setKey("a", { at: 0, scale: 1 });
  expect(manager.problems()[0].message).toMatch(/both an expression of t and keys/);
});

it.each([
  ["translate", "[cos(16 * tau * t), abs(noise(9 * t)), t % 0.3]"],
  ["rotate", "[900 * t, 40 * sin(30 * t), 90 * floor(3 * t)]"],
  ["scale", "1 + sqrt(abs(t))"],
])("follows %s = %s with pieces that keep to the tolerance", (field, text) => {
  const manager = driven(field, text);
  let worst = 0;
  for (const { from, to, start, end } of manager.motion("a", 0, 1, { box, tolerance: 0.01 })) {
    for (const share of [0.1, 0.3, 0.5, 0.7, 0.9]) {
      const off = manager
        .worldAffine("a", from + share * (to - from))
        .map((x, i) => x - start[i] - share * (end[i] - start[i]));
      worst = Math.max(
        worst,
        Math.hypot(...[0, 4, 8].map((row) => off[row] + off[row + 1] + off[row + 2] + off[row + 3])),
      );
    }
  }
  expect(worst).toBeGreaterThan(0.001);
  expect(worst).toBeLessThanOrEqual(0.01);
});
