// What words add to the start of a render. The picture is tiny, so the time is that of loading and building trees.
// $BASELINE may name the dist/cli/main.js of another build, which is then timed on the sphere too.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { timeKeyray } from "./support/command-line.js";
import { median, printTable } from "./support/report.js";

const ROUNDS = 9;
const TINY = { size: [16, 9], render: { samples: 1 } };
const BALL = { sphere: {} };
const SOLID = { depth: 0.2, bevel: 0.02 };

/** Two hundred letters, with many that the title does not have. */
const PARAGRAPH =
  "Quick zephyrs blow, vexing daft Jim. Sphinx of black quartz, judge my vow! Pack my box with five dozen liquor jugs. " +
  "How vexingly quick daft zebras jump? The 5 boxing wizards jump quickly. Waltz, bad nymph, for quick jigs vex Bob.";

const SCENES = {
  "A sphere alone": {},
  "A title of 20 letters, with a bevel": { text: { string: "Spacetime Ray Tracing!", weight: 700, ...SOLID } },
  "Ten times as many letters": { text: { string: PARAGRAPH, weight: 700, width: 20, ...SOLID } },
  "The quadratic formula, with a bevel": { math: { tex: "x=\\frac{-b\\pm\\sqrt{b^2-4ac}}{2a}", ...SOLID } },
};

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    const times = Object.values(SCENES).map((words, i): number[] => {
      const script = { ...TINY, render: { ...TINY.render, denoise: false }, nodes: { ball: BALL, words } };
      writeFileSync(join(folder, `${i}.yaml`), JSON.stringify(script));
      return [];
    });
    const baseline = process.env.BASELINE;
    const baselineTimes: number[] = [];
    writeFileSync(join(folder, "ball.yaml"), JSON.stringify({ ...TINY, nodes: { ball: BALL } }));
    // They take turns, so that a busy moment falls on all alike.
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, each] of times.entries())
        each.push(await timeKeyray(["render", `${i}.yaml`, "-o", "a.png"], folder));
      if (baseline) baselineTimes.push(await timeKeyray(["render", "ball.yaml", "-o", "a.png"], folder, baseline));
    }
    const seconds = times.map(median);
    printTable(
      ["Scene", "Seconds", "Added"],
      Object.keys(SCENES).map((name, i) => [name, seconds[i], seconds[i] - seconds[0]]),
    );
    if (baseline)
      console.log(
        `The sphere alone takes ${(seconds[0] / median(baselineTimes)).toFixed(2)} of the baseline's time.\n`,
      );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
