import { describe, expect, it } from "vitest";
import { AnimationManager, InputError } from "../../src/anim/index.js";
import { BOX, expectToCover, placed, strays, worstError } from "./straying.js";
import { CURVES, dice, distance, steps } from "./support.js";

function randomScene(d, count, lookAt = 0) {
  const manager = new AnimationManager();
  const ids = [];
  for (let i = 0; i < count; i++) {
    const make = d.placement();
    const target = () => (ids.length > 0 && d.chance(0.6) ? d.pick(ids) : d.vector(4));
    const aims = d.chance(lookAt);
    const spec = d.chance(0.2)
      ? make()
      : { keys: d.keys(() => ({ ...make(), ...(aims && { lookAt: target() }) })), ...d.timing() };
    ids.push(manager.addNode(`n${i}`, spec, d.chance(0.8) ? d.pick(ids.slice(-2)) : undefined));
  }
  return { manager, ids };
}

const shutterOf = (d) => {
  const from = d.number(0, 4);
  return [from, from + d.pick([0.02, 0.02, 0.1, 0.3])];
};

const SEEDS = 70;

describe("motion", () => {
  it.each([
    ["keys", 0],
    ["keys and lookAt", 0.5],
  ])("stays within its tolerance for random %s", (_, lookAt) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const d = dice(seed);
      const { manager, ids } = randomScene(d, 4, lookAt);
      for (const id of ids) {
        const [from, to] = shutterOf(d);
        const truthAt = (time) => placed(manager.worldAffine(id, time));
        const scale = Math.max(1, ...steps(4, from, to).flatMap(truthAt).map(Math.abs));
        const tolerance = d.pick([1e-3, 1e-2]) * scale;
        const pieces = manager.motion(id, from, to, { box: BOX, tolerance });
        expectToCover(pieces, from, to);
        // Where a line of sight passes overhead the matrix jumps, within a piece too short to see.
        const seen = pieces.filter((piece) => piece.to - piece.from > 1e-8);
        expect(worstError(seen, truthAt, placed), `seed ${seed}, node ${id}`).toBeLessThanOrEqual(tolerance);
      }
    }
  });

  it.each([...CURVES, "spline", [0, 1, 0.5, 1], [1, 0, 0.2, 1]].map((ease) => [ease]))(
    "follows %s with at most twice the fewest pieces",
    (ease) => {
      const manager = new AnimationManager();
      const keys = (fields) => [0, 1, -0.5].map((amount, at) => ({ at, ease, ...fields(amount) }));
      const hand = { translate: [0, 1, 0], keys: keys((amount) => ({ rotate: [200 * amount, 0, 90 * amount] })) };
      manager.addNode("arm", {
        keys: keys((amount) => ({ translate: [amount, 0, 0], rotate: [0, 300 * amount, 0] })),
        children: { hand },
      });
      const truthAt = (time) => placed(manager.worldAffine("hand", time));
      let [given, fewest] = [0, 0];
      for (const from of steps(5, 0, 0.95)) {
        const pieces = manager.motion("hand", from, from + 0.05, { box: BOX, tolerance: 2e-3 });
        expect(worstError(pieces, truthAt, placed)).toBeLessThanOrEqual(2e-3);
        given += pieces.length;
        fewest += fewestPieces(steps(300, from, from + 0.05).map(truthAt), 2e-3);
      }
      expect(given).toBeLessThanOrEqual(2 * fewest);
    },
  );

  /** By brute force: each chord is made as long as it can be. */
  function fewestPieces(samples, tolerance) {
    let count = 0;
    for (let first = 0; first < samples.length - 1; count++) {
      const fits = (last) =>
        samples
          .slice(first, last)
          .every((each, i) => strays(each, samples[first], samples[last], i / (last - first)) <= tolerance);
      let last = first + 1;
      for (let stride = 32; stride >= 1; stride /= 2)
        while (last + stride < samples.length && fits(last + stride)) last += stride;
      first = last;
    }
    return count;
  }

  const spinning = (degrees, more) => ({
    keys: [
      { at: 0, rotate: [0, 0, 0] },
      { at: 1, rotate: [0, degrees, 0] },
    ],
    ...more,
  });

  it("sees whole turns, whose ends and middle all agree", () => {
    const manager = new AnimationManager();
    const pieces = manager.motion(manager.addNode("bar", spinning(1440)), 0, 1, { box: BOX, tolerance: 1e-3 });
    // A chord over an angle θ on a circle of radius r sags by r·θ²/8.
    const fewest = (8 * Math.PI) / Math.sqrt(8e-3 / Math.SQRT2);
    expect(pieces.length / fewest).toBeGreaterThan(0.99);
    expect(pieces.length / fewest).toBeLessThan(1.2);
  });

  it("gives one piece for a straight line, and for turns that cancel", () => {
    const manager = new AnimationManager();
    manager.addNode("line", {
      keys: [
        { at: 0, translate: [0, 0, 0] },
        { at: 1, translate: [900, 0, 0] },
      ],
    });
    manager.addNode("wheel", spinning(720, { children: { level: spinning(-720) } }));
    for (const node of ["line", "level"])
      expect(manager.motion(node, 0, 1, { box: BOX, tolerance: 1e-3 })).toHaveLength(1);
  });

  it("follows a camera that looks straight down, passes overhead, is let go by a pose or is squashed flat", () => {
    const manager = new AnimationManager();
    const keys = (y) => [
      { at: 0, ease: "sine-in-out", translate: [-2, y, 0] },
      { at: 1, translate: [3, y, 0] },
    ];
    manager.addNode("car", { keys: keys(0), children: { drone: { translate: [0, 5, 0], lookAt: "car" } } });
    manager.addNode("plane", { keys: keys(4), lookAt: [0, 0, 0] });
    manager.addNode("head", { translate: [0, 1, 2], ...spinning(500) });
    const squash = [
      { at: 0, ease: "quad-out", scale: 1, rotate: [0, 0, 0] },
      { at: 1, scale: [1, 0, 1], rotate: [0, 300, 0] },
    ];
    manager.addNode("toon", { keys: squash, children: { eye: { translate: [0, 1, 0], lookAt: [3, 4, 5] } } });
    manager.addPose("free", {});
    manager.addPose("watch", { head: { lookAt: "car" } });
    for (const [at, pose] of ["free", "watch", "free"].entries())
      manager.playPose(pose, { at: at / 2, ease: "back-out" });
    for (const node of ["drone", "plane", "head", "eye"]) {
      const pieces = manager
        .motion(node, 0, 1, { box: BOX, tolerance: 1e-3 })
        .filter(({ from, to }) => to - from > 1e-8);
      expect(
        worstError(pieces, (time) => placed(manager.worldAffine(node, time)), placed),
        node,
      ).toBeLessThanOrEqual(1e-3);
      expect(pieces.length).toBeLessThan(400);
    }
  });

  it("cuts at jumps and leaves out what is hidden", () => {
    const manager = new AnimationManager();
    const keys = [
      { at: 0, ease: "step", translate: [0, 0, 0] },
      { at: 0.25, translate: [1, 0, 0] },
    ];
    const blinks = [true, false, true].map((visible, i) => ({ at: [0, 0.5, 0.75][i], visible }));
    manager.addNode("top", { keys: blinks, children: { n: { keys } } });
    const summary = (from, to, more) =>
      manager
        .motion("n", from, to, { box: BOX, tolerance: 1e-3, ...more })
        .map((each) => [each.from, each.to, each.start[3], each.end[3]]);
    expect(summary(0, 1)).toEqual([
      [0, 0.25, 0, 0],
      [0.25, 0.5, 1, 1],
      [0.75, 1, 1, 1],
    ]);
    expect(summary(0.3, 1, { evenIfHidden: true })).toEqual([[0.3, 1, 1, 1]]);
    expect([summary(0.25, 0.25), summary(0.5, 0.5)]).toEqual([[[0.25, 0.25, 1, 1]], []]);
    expect([manager.jumps("n", 0, 1), manager.jumps("n", 0.25, 0.75)]).toEqual([
      [0.25, 0.5, 0.75],
      [0.25, 0.5],
    ]);
  });

  it("refuses motion that is too fast to follow", () => {
    const manager = new AnimationManager();
    manager.addNode("top", spinning(1e9));
    manager.addNode("buzz", {
      repeat: "loop",
      keys: [
        { at: 0, scale: 1 },
        { at: 1e-9, scale: 2 },
      ],
    });
    for (const node of ["top", "buzz"])
      expect(() => manager.motion(node, 0, 0.02, { box: BOX, tolerance: 1e-3 })).toThrow(InputError);
  });

  it("gives the same answers in any order of asking", () => {
    const ask = (manager, [id, from, to]) => [
      manager.worldMatrix(id, to),
      manager.motion(id, from, to, { box: BOX, tolerance: 0.1 }),
    ];
    for (let seed = 0; seed < 15; seed++) {
      const d = dice(seed);
      const [first, second] = [0, 1].map(() => randomScene(dice(seed), 5, 0.3).manager);
      const questions = d.list(12, () => [d.pick(first.nodes()), ...d.pick([[0.5, 0.52], [0.52, 0.54], shutterOf(d)])]);
      const answers = questions.map((question) => ask(first, question));
      expect(
        distance(
          second.worldAffines(0.52),
          first.nodes().flatMap((id) => [...first.worldAffine(id, 0.52)]),
        ),
      ).toBe(0);
      expect(
        JSON.stringify(
          questions
            .toReversed()
            .map((question) => ask(second, question))
            .reverse(),
        ),
      ).toBe(JSON.stringify(answers));
    }
  });
});

describe("deformation", () => {
  it("keeps every vertex within its tolerance, for random skins and morphs", () => {
    for (let seed = 0; seed < SEEDS / 2; seed++) {
      const d = dice(seed);
      const { manager, ids } = randomScene(d, 3);
      const points = (reach) => Float32Array.from(d.list(9, () => d.vector(reach)).flat());
      const shares = d.list(9, () => d.pick([0, 1, d.number(0, 1)])).flatMap((share) => [share, 1 - share]);
      const influences = {
        perVertex: 2,
        joints: Uint16Array.from(shares, () => d.pick([0, 1, 2])),
        weights: Float32Array.from(shares),
      };
      const mesh = {
        positions: points(1),
        indices: Uint32Array.from(steps(8, 0, 8)),
        influences,
        morphTargets: d.list(2, () => ({ positions: points(2) })),
      };
      const skin = d.chance(0.7)
        ? { joints: ids, jointFromMesh: ids.map(() => Float64Array.from(d.matrix().flat().slice(0, 12))) }
        : undefined;
      const keys = d.chance(0.7) ? d.keys(() => ({ weights: [d.number(), d.number()] })) : [];
      const id = manager.addNode("mesh", { geometry: { type: "mesh", mesh, skin }, keys, repeat: "pingpong" }, ids[2]);
      const [from, to] = shutterOf(d);
      const truthAt = (time) => manager.vertices(id, time).positions;
      const tolerance = 5e-3 * Math.max(1, ...truthAt(from).map(Math.abs));
      const pieces = manager.deformation(id, from, to, tolerance);
      expectToCover(pieces, from, to);
      expect(
        worstError(pieces, truthAt, ({ positions }) => positions),
        `seed ${seed}`,
      ).toBeLessThanOrEqual(tolerance);
      const unshared = pieces.slice(1).filter((piece, i) => piece.start !== pieces[i].end);
      expect(manager.jumps(id, from, to)).toEqual(
        expect.arrayContaining(unshared.map((piece) => expect.closeTo(piece.from, 9))),
      );
    }
  });
});

describe("values", () => {
  it("stay within their share and their range, for random eases", () => {
    for (let seed = 0; seed < SEEDS / 2; seed++) {
      const d = dice(seed);
      const { manager, ids } = randomScene(d, 2);
      const share = () => d.pick([0, 1, d.number(0, 1)]);
      const focus = () => d.pick([d.number(1, 9), { node: d.pick(ids) }]);
      manager.addMaterial("m", { keys: d.keys(() => ({ color: d.list(3, share), opacity: share() })), ...d.timing() });
      manager.addNode("lamp", {
        light: { type: "spot" },
        keys: d.keys(() => ({ light: { intensity: 50 * share() } })),
      });
      const view = () => ({
        translate: [d.number(), 0, 8],
        rotate: d.vector(40),
        camera: { fov: d.number(1, 170), focus: focus() },
      });
      manager.addNode("eye", { camera: {}, keys: d.keys(view) });
      const [from, to] = shutterOf(d);
      for (const [kind, name, tolerance, shares] of [
        ["material", "m", 1e-3, ({ color, opacity }) => [...color, opacity]],
        ["light", "lamp", 1e-3, () => []],
        ["camera", "eye", 1e-4, () => []],
      ]) {
        const numbers = (values) =>
          Object.values(values)
            .flat()
            .filter((value) => typeof value === "number");
        const pieces = manager[`${kind}Pieces`](name, from, to);
        expectToCover(pieces, from, to);
        const all = pieces.flatMap(({ start, end }) => [numbers(start), numbers(end)]);
        expect(all.flat().every((value) => value >= 0)).toBe(true);
        expect(pieces.flatMap(({ start, end }) => [start, end].flatMap(shares)).filter((x) => x > 1)).toEqual([]);
        const sizes = all[0].map((_, i) => all.reduce((size, each) => Math.max(size, each[i]), 0.01));
        const scaled = (values) => numbers(values).flatMap((value, i) => [value / sizes[i], 0, 0]);
        const worst = worstError(pieces, (time) => scaled(manager[`${kind}At`](name, time)), scaled);
        expect(worst, `seed ${seed}, ${kind}`).toBeLessThanOrEqual(tolerance * 1.001);
      }
    }
  });
});
