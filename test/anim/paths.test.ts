import { CatmullRomCurve3, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/index.js";
import { animate, dice, distance, expectNear, position, steps } from "./support.js";

const keys = [
  { at: 0, along: 0 },
  { at: 1, along: 1 },
];
const travel = (path, more) => animate({ path, keys, repeat: "extend", ...more });
const axis = (rows, index) => rows.slice(0, 3).map((row) => row[index]);
const apart = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));
const ring = (place) => steps(23, 0, (2 * Math.PI * 23) / 24).map((angle) => place(Math.cos(angle), Math.sin(angle)));

describe("a path", () => {
  it("of straight lines is travelled by length, is added to translate, and stops at its ends", () => {
    const through = [
      [0, 0, 0],
      [3, 0, 0],
      [3, 0, 0],
      [3, 1, 0],
    ];
    const at = travel({ through, smooth: false }, { translate: [0, 0, 5] });
    expectNear(
      [0.25, 0.875, 7].map((time) => position(at(time))),
      [
        [1, 0, 5],
        [3, 0.5, 5],
        [3, 1, 5],
      ],
    );
  });

  it("through uneven points on a line never runs back", () => {
    const at = travel({ through: [0, 10, 10.01, 10.02, 20].map((x) => [x, 0, 0]), face: "+x" });
    for (const time of steps(200))
      expectNear(at(time), [
        [1, 0, 0, 20 * time],
        [0, 1, 0, 0],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
      ]);
  });

  it.each([false, true])("is three.js's centripetal curve, at a steady speed (closed: %s)", (closed) => {
    const random = dice(3);
    for (let trial = 0; trial < 5; trial++) {
      const through = random.list(6, () => random.vector(10 ** random.number(-1, 1)));
      const peer = new CatmullRomCurve3(
        through.map((point) => new Vector3(...point)),
        closed,
        "centripetal",
      );
      peer.arcLengthDivisions = 20_000;
      const at = travel({ through, closed });
      for (const time of steps(40)) expectNear(position(at(time)), peer.getPointAt(time).toArray(), 1e-4);
    }
  });

  it("goes on round a circle, facing the way and upright", () => {
    const at = travel({ through: ring((c, s) => [2 * c, 0, 2 * s]), closed: true, face: "-z" });
    for (const time of steps(31, 0, 2.3)) {
      const [c, s] = [Math.cos(2 * Math.PI * time), Math.sin(2 * Math.PI * time)];
      expectNear(position(at(time)), [2 * c, 0, 2 * s], 1e-3);
      expectNear(axis(at(time), 2), [s, 0, -c], 3e-3);
      expectNear(axis(at(time), 1), [0, 1, 0]);
    }
  });

  it("banks into the turn", () => {
    const at = travel({ through: ring((c, s) => [c, 0, s]), closed: true, face: "+x", bank: 20 });
    const lean = (20 * Math.PI) / 180;
    expectNear(axis(at(0), 1), [-Math.sin(lean), Math.cos(lean), 0], 2e-3);
  });

  it("loops the loop with no roll", () => {
    const at = travel({ through: ring((c, s) => [s, -c, 0]), closed: true, face: "+x" });
    for (const time of steps(97)) expectNear(axis(at(time), 2), [0, 0, 1]);
  });

  it("never flips, however steep, and joins up", () => {
    const random = dice(5);
    const lift = [
      [0, 0, 0],
      [2, 0, 0],
      [3, 1, 0],
      [3, 3, 0],
      [3, 5, 0],
      [3, 7, 0],
      [3, 8, 1],
      [3, 8, 3],
    ];
    const rings = random.list(6, () => {
      const [u, v] = [0, 1].map((i) => axis(random.orthogonal(), i));
      return ring((c, s) => [c + 0.2 * u[0] * s, 2 * s, 0.4 * v[0] * c * s + 0.3 * u[1] * s]);
    });
    for (const through of [
      lift,
      [
        [0, 0, 0],
        [0, 4, 0],
      ],
      ...rings,
    ]) {
      const at = travel({ through, closed: rings.includes(through), face: "+z", bank: true });
      for (const time of steps(600, 0, 1.2)) expect(distance(at(time), at(time + 0.002))).toBeLessThan(0.1);
    }
    expectNear(axis(travel({ through: lift, face: "+z" })(1), 1), [0, 1, 0], 0.1);
  });

  it("gives its points in the world", () => {
    const manager = new AnimationManager();
    manager.addNode("a", {
      scale: 2,
      children: {
        b: {
          translate: [0, 1, 0],
          path: {
            through: [
              [0, 0, 0],
              [1, 0, 0],
            ],
          },
        },
      },
    });
    const points = manager.pathPoints("b", 0);
    expectNear(
      [points[0], points.at(-1)],
      [
        [0, 2, 0],
        [2, 2, 0],
      ],
    );
    expect(manager.pathPoints("a", 0)).toBeUndefined();
  });

  it("of one place stays there, and one that doubles back turns round", () => {
    expectNear(
      position(
        travel({
          through: [
            [1, 2, 3],
            [1, 2, 3],
          ],
          face: "x",
        })(0.5),
      ),
      [1, 2, 3],
    );
    const at = travel({
      through: [
        [0, 0, 0],
        [1, 0, 0],
        [0, 0, 0],
      ],
      face: "x",
    });
    expect(steps(8).map((time) => apart(position(at(time)), [1 - Math.abs(2 * time - 1), 0, 0]) < 1e-9)).not.toContain(
      false,
    );
    expectNear(
      [axis(at(0.75), 0), axis(at(0.75), 1)],
      [
        [-1, 0, 0],
        [0, 1, 0],
      ],
    );
    expect(() => travel({ through: [[0, 0, 0]] })).toThrow(/two points or more/);
  });
});
