import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/manager.js";
import { geometryBox } from "../../src/scene/shape-bounds.js";
import { areaOf, expectNear, expectSolid, volumeOf } from "./support.js";

const { PI } = Math;

function meshOf(spec, time = 0) {
  const manager = new AnimationManager();
  manager.addNode("shape", spec);
  const { mesh } = manager.geometry("shape");
  return spec.keys ? { ...mesh, ...manager.vertices("shape", time) } : mesh;
}

/** The same shape, reached by keys from one whose numbers are all different. */
function keyedMeshOf(spec) {
  const [[kind, { depth, bevel, ...numbers }]] = Object.entries(spec);
  const others = Object.entries(numbers).map(([name]) => [name, name === "size" ? [7, 7] : 7]);
  const keys = [
    { at: 0, [kind]: Object.fromEntries(others) },
    { at: 1, [kind]: numbers },
  ];
  return meshOf({ [kind]: { depth, bevel }, keys }, 1);
}

/** The area as seen from +Z, in which a triangle that faces away counts against it. */
function frontArea({ positions: p, indices }) {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [...indices.subarray(i, i + 3)].map((vertex) => 3 * vertex);
    sum += (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
  }
  return sum / 2;
}

const rounded = (x, y, r) => x * y - (4 - PI) * r * r;

const SHAPES = [
  [{ rectangle: { size: [3, 2] } }, 6, [-1.5, -1, 1.5, 1]],
  [{ rectangle: { size: [3, 2], round: 0.5 } }, rounded(3, 2, 0.5), [-1.5, -1, 1.5, 1]],
  [{ rectangle: { size: [3, 2], round: 9 } }, rounded(3, 2, 1), [-1.5, -1, 1.5, 1]],
  [{ rectangle: { size: [3, 2], stroke: 0.2 } }, 10 * 0.2, [-1.6, -1.1, 1.6, 1.1]],
  [{ rectangle: { size: [3, 2], round: 0.5, stroke: 0.2 } }, (6 + PI) * 0.2, [-1.6, -1.1, 1.6, 1.1]],
  [{ rectangle: { size: [3, 1], stroke: 2 } }, 15, [-2.5, -1.5, 2.5, 1.5]],
  [{ circle: { radius: 2 } }, 4 * PI, [-2, -2, 2, 2]],
  [{ circle: { radius: 2, stroke: 0.2 } }, 4 * PI * 0.2, [-2.1, -2.1, 2.1, 2.1]],
  [{ circle: { radius: 1, stroke: 4 } }, 9 * PI, [-3, -3, 3, 3]],
  [{ circle: { radius: 2, to: 90 } }, PI, [0, 0, 2, 2]],
  [{ circle: { radius: 2, from: 90 } }, 3 * PI, [-2, -2, 2, 2]],
  [{ circle: { radius: 2, from: 90, to: -90 } }, 2 * PI, [0, -2, 2, 2]],
  [{ circle: { radius: 2, from: 30, to: 1000 } }, 4 * PI, [-2, -2, 2, 2]],
  [{ circle: { radius: 2, stroke: 0.2, from: 540, to: 630 } }, PI * 0.2, [-2.1, -2.1, 0, 0]],
];

const solidOf = (spec, thickness) =>
  Object.fromEntries(Object.entries(spec).map(([kind, fields]) => [kind, { ...fields, ...thickness }]));

describe.each(SHAPES)("%j", (spec, area, bounds) => {
  it("has its area and bounds, still or keyed, and faces +Z", () => {
    for (const mesh of [meshOf(spec), keyedMeshOf(spec)]) {
      expectNear(areaOf(mesh), area, 2e-4);
      expectNear(frontArea(mesh), area, 2e-4);
      const { min, max } = geometryBox({ type: "mesh", mesh });
      for (const [i, side] of [min[0], min[1], max[0], max[1]].entries()) expect(side).toBeCloseTo(bounds[i], 3);
      expect([min[2], max[2]]).toEqual([0, 0]);
    }
  });

  it("is a closed solid with a depth, from which a bevel takes a little", () => {
    expectSolid(meshOf(solidOf(spec, { depth: 0.5 })), area / 2);
    const bevelled = solidOf(spec, { depth: 0.5, bevel: 0.05 });
    expectSolid(meshOf(bevelled), area / 2, 0.03);
    expect(volumeOf(meshOf(bevelled))).toBeLessThan(volumeOf(meshOf(solidOf(spec, { depth: 0.5 }))));
    expectNear(volumeOf(keyedMeshOf(bevelled)), volumeOf(meshOf(bevelled)), 1e-3);
    expectSolid(meshOf(solidOf(spec, { depth: 50, bevel: 20 })));
  });
});

it("bevels a ring into a torus", () => {
  // Four bands to a quarter turn make the tube a polygon of 16 sides.
  const section = 8 * 0.25 * Math.sin(PI / 8);
  expectSolid(meshOf({ circle: { radius: 2, stroke: 1, depth: 1, bevel: 0.5 } }), 4 * PI * section);
});

it.each([
  { rectangle: { size: [0, 2] } },
  { rectangle: { size: [3, 2], round: 0.5, stroke: 0 } },
  { circle: { radius: 0 } },
  { circle: { radius: 1, stroke: 0 } },
  { circle: { from: 40, to: 40 } },
])("draws nothing of %j", (spec) => {
  expect(areaOf(meshOf(spec))).toBe(0);
  expect(areaOf(keyedMeshOf(spec))).toBe(0);
  expect(keyedMeshOf(solidOf(spec, { depth: 1, bevel: 0.1 })).positions.every(Number.isFinite)).toBe(true);
});

it("cuts a bar that grows no finer than it needs", () => {
  expect(keyedMeshOf({ rectangle: { size: [1, 2] } }).indices).toHaveLength(4 * 3);
});
