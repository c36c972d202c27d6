// Exports, as Khronos's validator reads them and as three.js plays them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import { exampleFiles, loadExample } from "../../scripts/gallery/examples.js";
import { AnimationManager } from "../../src/anim/index.js";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { loadScript } from "../../src/job/provenance.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { boxOf, exported, inThree, largestError, sizeOf, timesOf } from "./support.js";

const FIXTURES = fileURLToPath(new URL("../fixtures/script-v1", import.meta.url));
const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));
const BOX = { type: "box", size: [1, 1, 1] };
/** The seconds that are exported of scripts which are slow to export whole. */
const OPENINGS = {
  "chase.yaml": 0.3,
  "drink.yaml": 0.5,
  "chart.yaml": 1.5,
  "robot.yaml": 2,
  "ripple.ts": 0.5,
  "flat.yaml": 0.5,
};

function sceneOf(nodes, duration = 2) {
  const manager = new AnimationManager();
  for (const [name, spec] of Object.entries(nodes)) manager.addNode(name, spec);
  return { manager, settings: { duration } };
}

async function expectPlayed(scene, count) {
  const file = await exported(scene);
  if (scene.manager.nodes().length === 0) {
    expect(file.warnings).toContain("glTF has no overlay, so it is left out.");
    return file;
  }
  const played = await inThree(file);
  const times = timesOf(resolveSettings(scene), count);
  const error = largestError(scene.manager, played, times, sizeOf(scene.manager, times));
  expect(error).toBeLessThan(0.001);
  return { ...file, ...played };
}

describe("three.js plays, to within 0.1% of the size of what moves,", () => {
  it.each(exampleFiles())("%s", async (file) => {
    // A script is loaded by the same copy of the code that exports it.
    const loaded = await (file.endsWith(".yaml") ? loadScript(join(EXAMPLES, file)) : loadExample(file));
    const scene = loaded.scenes ? await loaded.scenes[1].load() : loaded;
    const duration = OPENINGS[file] ?? scene.settings.duration;
    await expectPlayed({ ...scene, settings: { ...scene.settings, duration } }, 5);
  });

  it.runIf(hasShared()).each(["Fox.glb"])("%s", async (file) => {
    await expectPlayed(await loadScript(sharedPath(`models/${file}`)), 5);
  });

  it.each([1, 2, 3])("a chain of random matrices, sheared, mirrored and flat, from seed %i", async (seed) => {
    const random = seededRandom(seed);
    const row = () => Array.from({ length: 4 }, () => 2 * random() - 1);
    const matrix = () => [row(), random() < 0.2 ? [0, 0, 0, 0] : row(), row(), [0, 0, 0, 1]];
    const eases = ["linear", "spline", "step", "back-in-out", "bounce-out"];
    const ease = () => eases[Math.floor(random() * eases.length)];
    const keys = () => [0, 0.5, 1.25, 2].map((at) => ({ at, ease: ease(), transform: [{ matrix: matrix() }] }));
    const tip = { geometry: BOX, lookAt: [3, 1, 0], translate: [1, 0, 0] };
    const arm = { geometry: BOX, keys: keys(), children: { tip } };
    await expectPlayed(sceneOf({ root: { geometry: BOX, keys: keys(), children: { arm } } }), 60);
  });

  it.each(readdirSync(FIXTURES).filter((file) => file.endsWith(".yaml")))("the fixture %s", async (file) => {
    const loaded = await loadScript(join(FIXTURES, file));
    const scene = loaded.scenes ? await loaded.scenes[0].load() : loaded;
    const duration = OPENINGS[file] ?? scene.settings.duration;
    await expectPlayed({ ...scene, settings: { ...scene.settings, duration } }, 8);
  });

  it("a wheel that makes a whole turn in each frame, and a loop's jump on the frame that it falls on", async () => {
    const keys = (field, to) => [
      { at: 0, [field]: [0, 0, 0] },
      { at: 1 / 24, [field]: to },
    ];
    const wheel = { geometry: BOX, repeat: "extend", keys: keys("rotate", [0, 360, 0]) };
    await expectPlayed(
      sceneOf({ wheel, saw: { geometry: BOX, repeat: "loop", keys: keys("translate", [1, 0, 0]) } }),
      40,
    );
  });
});

describe("keys", () => {
  const countsOf = ({ tracks }) => Object.fromEntries(tracks.map(({ name, times }) => [name, times.length]));

  it("are only as dense as the motion needs", async () => {
    const going = (from, to, ease) => ({
      geometry: BOX,
      keys: [
        { at: 0, ease, ...from },
        { at: 10, ...to },
      ],
    });
    const nodes = {
      straight: {
        ...going({ translate: [0, 0, 0] }, { translate: [1, 0, 0] }),
        children: { rider: { geometry: BOX } },
      },
      turning: going({ rotate: [0, 0, 0] }, { rotate: [0, 400, 0] }),
      stepping: going({ scale: 1 }, { scale: 1.5 }, "step"),
      eased: going({ translate: [0, 0, 0] }, { translate: [1, 0, 0] }, "quad-in"),
    };
    const { "eased.position": eased, ...others } = countsOf(await expectPlayed(sceneOf(nodes, 10)));
    expect(others).toEqual({ "straight.position": 2, "turning.quaternion": 4, "stepping.scale": 2 });
    // A parabola of height 1 strays by 1/(4n²) from n chords, so 0.1% of this scene needs 11 of them.
    expect(eased).toBeLessThan(25);
  });

  it("keep the factors of a shear continuous, as it turns, passes through a mirror and unshears", async () => {
    const poses = [
      [],
      [{ shear: { xy: 1 } }],
      [{ shear: { xy: 1, zx: 0.5 } }, { mirror: "y" }, { rotate: [0, 70, 0] }],
    ];
    const keys = [...poses, []].map((transform, at) => ({ at, transform }));
    const { tracks, json } = await expectPlayed(sceneOf({ cube: { geometry: BOX, keys } }, 3), 60);
    expect(json.nodes.map(({ name }) => name)).toEqual(["cube (shear)", "cube"]);
    expect(tracks).toHaveLength(3);
    for (const track of tracks) {
      const [at, size] = [track.createInterpolant(), track.getValueSize()];
      const values = Array.from({ length: 301 }, (_, step) => [...at.evaluate(step / 100).slice(0, size)]);
      const steps = values.slice(1).map((value, i) => Math.hypot(...value.map((x, k) => x - values[i][k])));
      expect(Math.max(...steps), track.name).toBeLessThan(0.2);
    }
  });
});

it("a node is drawn only while it is visible, and keeps its place meanwhile", async () => {
  const keys = [
    { at: 0, visible: false },
    { at: 0.7, visible: true },
    { at: 1.5, visible: false },
  ];
  const nodes = { group: { keys, children: { box: { geometry: BOX } } }, never: { geometry: BOX, visible: false } };
  const { seek, meshesOf, byPath } = await inThree(await exported(sceneOf(nodes)));
  const widths = [0, 0.699, 0.7, 1.499, 1.5, 2].map((time) => {
    seek(time);
    expect(byPath.get("group/box").matrixWorld.determinant()).toBe(1);
    return 2 * boxOf(meshesOf("group/box")).max.x;
  });
  expect([widths, meshesOf("never")]).toEqual([[0, 0, 1, 1, 0, 0], []]);
});

describe("a shape that changes becomes a morph, with every vertex in its place:", () => {
  const wave = (u, v, t) => [u, 0.2 * Math.sin(3 * u - 5 * t) * v, v];
  const orbit = {
    keys: [
      { at: 0, rotate: [0, 0, 0] },
      { at: 2, rotate: [0, 300, 0] },
    ],
    children: { ball: { translate: [2, 1, 0] } },
  };
  it.each([
    [
      "an arrow that follows a node",
      6,
      { orbit, shape: { arrow: { from: [0, 0, 0], to: "ball", radius: 0.05 }, scale: [1, 2, -1] } },
    ],
    [
      "a travelling wave",
      6,
      { shape: { geometry: { type: "surface", u: [0, 3], v: [0, 1], steps: [24, 4], point: wave } } },
    ],
  ])("%s, in at most %i targets", async (_, most, nodes) => {
    const scene = sceneOf(nodes);
    const { manager } = scene;
    const { seek, meshesOf, warnings } = await expectPlayed(scene, 4);
    const [played] = meshesOf("shape");
    const { indices } = manager.geometry("shape").mesh;
    expect([warnings, played.geometry.index.count]).toEqual([[], indices.length]);
    expect(played.morphTargetInfluences.length).toBeLessThanOrEqual(most);
    let largest = 0;
    for (const time of [0.03, 0.71, 1.37, 2]) {
      seek(time);
      const { positions } = manager.vertices("shape", time);
      for (let corner = 0; corner < indices.length; corner += 7) {
        const point = played.localToWorld(played.getVertexPosition(played.geometry.index.getX(corner), new Vector3()));
        largest = Math.max(largest, point.distanceTo(new Vector3().fromArray(positions, 3 * indices[corner])));
      }
    }
    // Each is over 3 units long.
    expect(largest).toBeLessThan(0.003);
  });
});

it("a tube that draws itself keeps its tip in its place, and warns that it is less exact", async () => {
  const through = [
    [0, 0, 0],
    [1, 1, 0],
    [2, 0, 1],
    [3, 2, 0],
  ];
  const keys = [0, 1].map((draw) => ({ at: 0.25 + 1.5 * draw, ease: "sine-in-out", tube: { draw } }));
  const { warnings } = await expectPlayed(sceneOf({ line: { tube: { through, radius: 0.03 }, keys } }), 8);
  expect(warnings).toEqual([expect.stringMatching(/48 of its states.*"line"/)]);
});
