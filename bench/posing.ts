// Posing a whole scene: the manager beside three.js's AnimationMixer and updateMatrixWorld, on the same rig and clip.

import { AnimationClip, AnimationMixer, Object3D, QuaternionKeyframeTrack, VectorKeyframeTrack } from "three";
import { AnimationManager, type Key, type NodeFields } from "../src/anim/index.js";
import { race } from "./support/race.js";
import { seededRandom } from "./support/random.js";
import { median, printTable } from "./support/report.js";

const TIMES = [0, 0.5, 1, 1.5, 2];
const FIGURE = 50;

interface Joint {
  parent: number | undefined;
  translate: number[];
  rotate: number[];
  scale: number[];
}

/** Figures of 50 joints, each with five keys of translation, rotation and scale. */
function makeRig(count: number): Joint[] {
  const random = seededRandom(1);
  const numbers = (width: number, low: number, high: number): number[] =>
    Array.from({ length: width }, () => Math.fround(low + (high - low) * random()));
  const unit = (values: number[]): number[] => values.map((value) => value / Math.hypot(...values));
  return Array.from({ length: count }, (_, i) => ({
    parent: i % FIGURE === 0 ? undefined : i - 1 - Math.floor(random() * Math.min(i % FIGURE, 8)),
    translate: numbers(3 * TIMES.length, -1, 1),
    rotate: TIMES.flatMap(() => unit(numbers(4, -1, 1))),
    scale: numbers(3 * TIMES.length, 0.8, 1.2),
  }));
}

function makeManager(rig: Joint[]): AnimationManager {
  const manager = new AnimationManager();
  for (const [i, { parent, translate: t, rotate: r, scale: s }] of rig.entries()) {
    const keys = TIMES.map(
      (at, k): Key<NodeFields> => ({
        at,
        translate: [t[3 * k], t[3 * k + 1], t[3 * k + 2]],
        rotate: { quaternion: [r[4 * k], r[4 * k + 1], r[4 * k + 2], r[4 * k + 3]] },
        scale: [s[3 * k], s[3 * k + 1], s[3 * k + 2]],
      }),
    );
    manager.addNode(`n${i}`, { keys, repeat: "loop" }, parent);
  }
  return manager;
}

function makeThree(rig: Joint[]): { objects: Object3D[]; pose(time: number): void } {
  const root = new Object3D();
  const mixer = new AnimationMixer(root);
  const objects = rig.map(() => new Object3D());
  for (const [i, { parent }] of rig.entries()) (parent === undefined ? root : objects[parent]).add(objects[i]);
  // One clip for each figure, bound from that figure's root, as a game would have them.
  for (let first = 0; first < rig.length; first += FIGURE) {
    const tracks = rig.slice(first, first + FIGURE).flatMap(({ translate, rotate, scale }, i) => {
      const { uuid } = objects[first + i];
      return [
        new VectorKeyframeTrack(`${uuid}.position`, TIMES, translate),
        new QuaternionKeyframeTrack(`${uuid}.quaternion`, TIMES, rotate),
        new VectorKeyframeTrack(`${uuid}.scale`, TIMES, scale),
      ];
    });
    mixer.clipAction(new AnimationClip("clip", -1, tracks), objects[first]).play();
  }
  const pose = (time: number): void => {
    mixer.update(time - mixer.time);
    root.updateMatrixWorld();
  };
  return { objects, pose };
}

function poser(manager: AnimationManager): (time: number) => Float64Array {
  const out = manager.worldAffines(0);
  return (time) => manager.worldAffines(time, out);
}

export async function run(): Promise<void> {
  const rig = makeRig(10_000);
  const manager = makeManager(rig);
  const three = makeThree(rig);
  const [small, large] = [manager, makeManager(makeRig(100_000))].map(poser);
  three.pose(0.7);
  const worst = small(0.7).reduce((most, value, i) => {
    const { elements } = three.objects[Math.floor(i / 12)].matrixWorld;
    return Math.max(most, Math.abs(value - elements[((i % 12) >> 2) + 4 * (i % 4)]));
  }, 0);
  if (!(worst < 1e-3)) throw new Error(`The two poses differ by ${worst}, so they are not of the same rig.`);

  const [peer, ours, oursLarge] = race([three.pose, small, large]);
  printTable(
    ["Posing", "Nodes", "ms", "Ratio", "At most"],
    [
      ["three.js", "10,000", peer, "", ""],
      ["keyray", "10,000", ours, `${(ours / peer).toFixed(2)} of three.js`, 1],
      ["keyray", "100,000", oursLarge, `${(oursLarge / ours).toFixed(1)} of 10,000`, 12],
    ],
  );

  const options = { box: { min: [-0.2, -0.2, -0.2], max: [0.2, 0.2, 0.2] }, tolerance: 2e-3 } as const;
  const nodes = manager.nodes().slice(0, 1000);
  const count = (time: number): number =>
    nodes.reduce((sum, id) => sum + manager.motion(id, time, time + 1 / 48, options).length, 0);
  const pieces = median(Array.from({ length: 24 }, (_, frame) => count(frame / 24)));
  const [motion] = race([count]);
  printTable(
    ["Motion over one shutter", "Pieces a node", "µs a piece"],
    [["1,000 of those nodes", pieces / nodes.length, (1000 * motion) / pieces]],
  );
}
