// Plays public motion capture on public figures, and measures how their limbs and planted feet follow it.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { AnimationManager, loadModel } from "../src/index.js";
import { translationOf } from "../src/math/affine.js";
import type { Vec3 } from "../src/math/types.js";
import { dot, length, normalized, subtract } from "../src/math/vector.js";
import { posedPoints } from "./support/posed-points.js";
import { printTable } from "./support/report.js";

const shared = (path: string): string => fileURLToPath(new URL(`../../shared/${path}`, import.meta.url));
const bothSides = (limbs: string[], left: string, right: string): string[][] =>
  [left, right].flatMap((side) => limbs.map((limb) => limb.replaceAll("*", side).split(" ")));

// The joints of each arm and leg are named here, so that the measure does not lean on the match that it tests.
const CAPTURES = {
  "samples/02_02.bvh": bothSides(["*Shldr *ForeArm *Hand", "*Thigh *Shin *Foot"], "l", "r"),
  "samples/10_01.bvh": bothSides(["*Shoulder *Elbow *Wrist", "*Hip *Knee *Ankle"], "Left", "Right"),
};
const FIGURES = {
  "models/CesiumMan.glb": [16, 7, 13, 3].map((first) => [0, 1, 2].map((i) => `node${first + i}`)),
  "samples/rigs/RiggedFigure.glb": bothSides(
    ["arm_joint_*_1 arm_joint_*_2 arm_joint_*_3", "leg_joint_*_1 leg_joint_*_2 leg_joint_*_3"],
    "L",
    "R",
  ),
};
const RATE = 60;
/** A capture's foot is planted while it stays within this share of its leg's length, for at least this many seconds. */
const [STILL, PLANTED_FOR] = [0.02, 0.15];
const [MOST_DEGREES, MOST_SLIDE] = [10, 0.02];

export async function run(): Promise<void> {
  if (!existsSync(shared("samples")))
    return console.log("Not measured: this needs the public test files in ../shared.\n");
  const rows = [];
  for (const [capture, theirs] of Object.entries(CAPTURES)) {
    for (const [figure, ours] of Object.entries(FIGURES)) {
      const [source, model] = [await loadModel(shared(capture)), await loadModel(shared(figure))];
      const [stick, moved, resting] = [new AnimationManager(), new AnimationManager(), new AnimationManager()];
      source.place(stick, stick.addNode("model"));
      model.place(moved, moved.addNode("model"), { clips: [{ file: source }] });
      model.place(resting, resting.addNode("model"), { clip: "none" });
      const heights = posedPoints(resting, 0).filter((_, i) => i % 3 === 1);
      const height = Math.max(...heights) - Math.min(...heights);
      const times = Array.from({ length: Math.floor((stick.endTime() ?? 0) * RATE) + 1 }, (_, i) => i / RATE);
      const pathsOf = (manager: AnimationManager, limbs: string[][]): Vec3[][][] =>
        limbs.map((limb) => limb.map((joint) => times.map((time) => translationOf(manager.worldAffine(joint, time)))));
      const [from, to] = [pathsOf(stick, theirs), pathsOf(moved, ours)];
      const [arms, legs] = [
        [0, 2],
        [1, 3],
      ].map((limbs) => Math.max(...limbs.map((i) => worstAngle(from[i], to[i]))));
      const slides = [1, 3].flatMap((leg) => slidesOf(from[leg], to[leg][2]));
      const slide = Math.max(...slides) / height;
      if (!(Math.max(arms, legs) <= MOST_DEGREES && slides.length > 0 && slide <= MOST_SLIDE)) process.exitCode = 1;
      rows.push([capture, figure, arms, legs, `${slides.length}`, 100 * slide]);
    }
  }
  printTable(["Capture", "Figure", "Arms (°)", "Legs (°)", "Plants", "A planted foot moves (% of height)"], rows);
}

/** Each limb is the paths of its three joints. */
function worstAngle(a: Vec3[][], b: Vec3[][]): number {
  const boneOf = (limb: Vec3[][], bone: number, i: number): Vec3 =>
    normalized(subtract(limb[bone + 1][i], limb[bone][i]));
  const cosines = [0, 1].flatMap((bone) => a[0].map((_, i) => dot(boneOf(a, bone, i), boneOf(b, bone, i))));
  return (Math.acos(Math.min(1, ...cosines)) * 180) / Math.PI;
}

/** For each time that the capture plants its foot, how far the figure's ankle goes meanwhile. */
function slidesOf([hip, knee, ankle]: Vec3[][], ours: Vec3[]): number[] {
  const reach = STILL * (length(subtract(knee[0], hip[0])) + length(subtract(ankle[0], knee[0])));
  const slides: number[] = [];
  for (let start = 0; start < ankle.length; start++) {
    let end = start;
    while (end < ankle.length && length(subtract(ankle[end], ankle[start])) <= reach) end++;
    if (end - start < PLANTED_FOR * RATE) continue;
    slides.push(Math.max(...ours.slice(start, end).map((point) => length(subtract(point, ours[start])))));
    start = end - 1;
  }
  return slides;
}
