// What a listing of 200 lines adds to a whole render of one small frame, and what a change adds.
// $BASELINE may name the dist/cli/main.js of another build, which is then timed on the script with no code too.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { timeKeyray } from "./support/command-line.js";
import { seededRandom } from "./support/random.js";
import { median, printTable } from "./support/report.js";

const ROUNDS = 3;

/** Twenty functions of ten lines, with about 40 characters to a line. */
function program(seed: number): string[] {
  const random = seededRandom(seed);
  const words = "total count index value weight limit result sample offset scale".split(" ");
  const name = (): string => `${words[Math.floor(random() * 10)]}_${words[Math.floor(random() * 10)]}`;
  return Array.from({ length: 20 }, (_, i) => [
    `def ${name()}_${i}(${name()}, ${name()}=None):`,
    `    """Gives the ${name()} of each ${name()}."""`,
    `    ${name()} = [${Math.floor(random() * 999)}] * len(${name()})`,
    `    for ${name()} in range(1, ${name()}):`,
    `        if ${name()} > ${random().toFixed(3)}:  # ${name()}`,
    `            ${name()} += ${name()}[${i}]`,
    `        else:`,
    `            print("${name()}", ${name()})`,
    `    ${name()}.append(${name()} / 2)`,
    `    return ${name()}, ${name()}`,
  ]).flat();
}

const [FIRST, OTHER] = [program(1), program(2)];
const FILES = {
  "first.py": FIRST,
  "edited.py": [...FIRST.slice(10), ...FIRST.slice(0, 10)].map((line, i) => (i % 5 === 0 ? OTHER[i] : line)),
  "other.py": OTHER,
};

/** All 200 lines fit the picture. The frame is halfway through the change. */
const SIZE = 0.025;
const changeTo = (file: string): object => ({
  code: { size: SIZE },
  keys: [
    { at: -1, code: "first.py" },
    { at: 1, code: file },
  ],
});

const LISTINGS = {
  "No code": {},
  "200 lines, of which 17 show": { code: { file: "first.py", focus: 100 } },
  "200 lines": { code: { file: "first.py", size: SIZE } },
  "200 lines, in bold": { code: { file: "first.py", size: SIZE, weight: 700 } },
  "200 lines, as they are typed": { code: { file: "first.py", typed: "= (1 + t) / 2", size: SIZE } },
  "A fifth of them change, and all move": changeTo("edited.py"),
  "Nearly all of them change": changeTo("other.py"),
};

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    for (const [name, lines] of Object.entries(FILES)) writeFileSync(join(folder, name), lines.join("\n"));
    const cases = ["nodes", "overlay"].flatMap((tree) =>
      Object.entries(LISTINGS).map(([name, listing], i) => {
        const script = {
          size: [64, 36],
          duration: "1f",
          render: { samples: 1, denoise: false },
          [tree]: { ball: { sphere: {} }, listing },
        };
        writeFileSync(join(folder, `${tree}${i}.yaml`), JSON.stringify(script));
        return {
          name,
          tree,
          args: ["render", `${tree}${i}.yaml`, "-o", "a.png"],
          times: [] as number[],
        };
      }),
    );
    const baseline = process.env.BASELINE;
    const baselineTimes: number[] = [];
    // They take turns, so that a busy moment falls on all alike.
    for (let round = 0; round < ROUNDS; round++) {
      for (const { args, times } of cases) times.push(await timeKeyray(args, folder));
      if (baseline) baselineTimes.push(await timeKeyray(cases[0].args, folder, baseline));
    }
    const bare = (tree: string): number => median(cases.find((each) => each.tree === tree)?.times ?? []);
    printTable(
      ["Listing", "Under", "Seconds added", "The whole render"],
      cases.map(({ name, tree, times }) => [name, tree, median(times) - bare(tree), median(times)]),
    );
    if (baseline)
      console.log(
        `With no code it takes ${(bare("nodes") / median(baselineTimes)).toFixed(2)} of the baseline's time.\n`,
      );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
