// Every accelerator on scenes after Glassner's, and the spacetime hierarchy beside a tree of swept boxes.
import { ACCELERATORS } from "../src/accel/accelerators.js";
import type { Scene } from "../src/anim/scene-settings.js";
import { Engine } from "../src/render/engine.js";
import type { Settings } from "../src/scene/settings.js";
import { orbits, pen, stillScenes } from "./support/glassner-scenes.js";
import { printTable } from "./support/report.js";
import { looseRebuilt, type Method, sweptBoxes, type Traced, trace } from "./support/traced.js";

type Row = (string | number)[];

const STILL: Partial<Settings> = { size: [192, 144], samples: 2, denoise: false };
/** For what would take too long at full size. Its figures are for each ray, so they still compare. */
const SMALL: Partial<Settings> = { size: [48, 36], samples: 1, denoise: false };
const CLIP: Partial<Settings> = { size: [160, 120], samples: 8, denoise: false };
const CLIP_FRAMES = 7;
const MOVERS = 1000;
/** Units a second. A ball is 0.16 across, and the shutter is open for 1/48 s. */
const [SLOW, FAST] = [1, 30];
const RUNS = 3;
const NAMES = ACCELERATORS.map((accel) => `\`${accel}\``);

const microseconds = ({ traceSeconds, rays }: Traced): number => (1e6 * traceSeconds) / rays;

export async function run(): Promise<void> {
  const engine = new Engine("instrumented", 1);
  try {
    await compareAll(engine);
    await compareUpdates(engine);
    await compareSweeps(engine);
  } finally {
    await engine.close();
  }
}

function animations(speeds: Record<string, number> = { fast: FAST, slow: SLOW }): { name: string; scene: Scene }[] {
  return Object.entries(speeds).flatMap(([pace, speed]) => [
    { name: `Orbits, ${pace}`, scene: orbits(MOVERS, speed) },
    { name: `Pen, ${pace}`, scene: pen(MOVERS, speed) },
  ]);
}

/** The methods take turns, so that a busy moment falls on all alike, and each keeps its least times. */
async function quickest(runs: number, methods: (() => Promise<Traced>)[]): Promise<Traced[]> {
  const best: Traced[] = [];
  for (let run = 0; run < runs; run++) {
    for (const [i, method] of methods.entries()) {
      const result = await method();
      best[i] ??= result;
      for (const time of ["stillSeconds", "moverSeconds", "traceSeconds", "allSeconds"] as const) {
        best[i][time] = Math.min(best[i][time], result[time]);
      }
    }
  }
  return best;
}

function checkSamePicture(name: string, results: Traced[]): void {
  if (results.some(({ lastPixels }) => Buffer.compare(lastPixels, results[0].lastPixels) !== 0)) {
    throw new Error(`The pictures of ${name} differ.`);
  }
}

async function compareAll(engine: Engine): Promise<void> {
  const scenes: { name: string; scene: Scene; glassner?: { objects: number; testsPerRay: number } }[] = [
    ...stillScenes(),
    ...animations({ fast: FAST }),
  ];
  const methods: Method[] = [
    ...ACCELERATORS.filter((accel) => accel !== "none").map((accel) => ({ accel })),
    { accel: "octree", mailboxes: false },
  ];
  const [tests, times, builds, sizes, mailboxes]: Row[][] = [[], [], [], [], []];
  for (const { name, scene, glassner } of scenes) {
    const results = await quickest(
      RUNS,
      methods.map((method) => () => trace(engine, scene, STILL, 1, method)),
    );
    checkSamePicture(name, results);
    const [built, without] = [results.slice(0, -1), results[results.length - 1]];
    const all = [...built, await trace(engine, scene, SMALL, 1, { accel: "none" })];
    const his = glassner ? `${glassner.testsPerRay} (${glassner.objects.toLocaleString("en")})` : "";
    tests.push([name, all[0].objects.toLocaleString("en"), his, ...all.map(({ testsPerRay }) => testsPerRay)]);
    times.push([name, ...all.map(microseconds)]);
    builds.push([name, ...built.map(({ stillSeconds, moverSeconds }) => 1000 * (stillSeconds + moverSeconds))]);
    sizes.push([name, ...built.map(({ structureBytes }) => structureBytes / 1024)]);
    const octree = all[ACCELERATORS.indexOf("octree")];
    mailboxes.push([name, octree.testsPerRay, without.testsPerRay, without.traceSeconds / octree.traceSeconds]);
  }
  printTable(["Tests a ray", "Objects", "Glassner's octree (objects)", ...NAMES], tests);
  printTable(["Microseconds a ray", ...NAMES], times);
  printTable(["Milliseconds to build", ...NAMES.slice(0, -1)], builds);
  printTable(["KiB", ...NAMES.slice(0, -1)], sizes);
  printTable(["`octree`", "Tests a ray with mailboxes", "Without", "Time without, over time with"], mailboxes);
}

async function compareUpdates(engine: Engine): Promise<void> {
  const frames = 11;
  const methods: Method[] = [
    { accel: "loose-octree" },
    { accel: "loose-octree", instead: looseRebuilt },
    { accel: "octree" },
  ];
  const rows: Row[] = [];
  for (const { name, scene } of animations()) {
    const results = await quickest(
      RUNS,
      methods.map(
        (method) => () => trace(engine, scene, { size: [16, 12], samples: 1, denoise: false }, frames, method),
      ),
    );
    checkSamePicture(name, results);
    rows.push([name, ...results.map(({ moverSeconds }) => (1000 * moverSeconds) / frames)]);
  }
  printTable(["Milliseconds a frame", "`loose-octree` updated", "`loose-octree` rebuilt", "`octree` rebuilt"], rows);
}

async function compareSweeps(engine: Engine): Promise<void> {
  const rows: Row[] = [];
  for (const { name, scene } of animations()) {
    const [ours, swept] = await quickest(
      2,
      [{}, { instead: sweptBoxes }].map((method) => () => trace(engine, scene, CLIP, CLIP_FRAMES, method)),
    );
    checkSamePicture(name, [ours, swept]);
    const pair = (measure: "testsPerRay" | "allSeconds"): Row => [
      ours[measure],
      swept[measure],
      swept[measure] / ours[measure],
    ];
    rows.push([name, ...pair("testsPerRay"), ...pair("allSeconds")]);
  }
  const headings = ["Tests a ray", "Seconds in all"].flatMap((what) => [
    `${what}, \`spacetime\``,
    "Swept boxes",
    "Ratio",
  ]);
  printTable([`${CLIP_FRAMES} frames`, ...headings], rows);
}
