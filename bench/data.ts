// Loading the manual's film of 500 atoms, with a table of 100 steps and one of ten times the rows.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadScript } from "keyray";
import { atomsCsv } from "../scripts/example-assets/data-files.js";
import { memoryFiles } from "./support/memory-files.js";
import { median, printTable } from "./support/report.js";

const TURNS = 3;
const page = readFileSync(new URL("../docs/script/data-films.md", import.meta.url), "utf8");
const INTERPOLATED = /## Atoms.*?```yaml\n(.*?)```/s.exec(page)?.[1] ?? "";
const KEYED = INTERPOLATED.replace(
  /translate: = \[interpolate.*/,
  "keys: [{ each: { row: = a }, at: = row.step / 24, translate: [= row.x, = row.y, = row.z] }]",
);

async function secondsToLoad(script: string, table: string): Promise<number> {
  const files = memoryFiles({ "atoms.yaml": script, "atoms.csv": table });
  const start = performance.now();
  await loadScript("atoms.yaml", { files });
  return (performance.now() - start) / 1000;
}

/** Each turn is a new process, so that it includes loading the libraries and warming the engine. */
function secondsToLoadFirst(script: string, table: string): number {
  const program = `const { loadScript } = await import(process.argv[1]);
    const started = performance.now();
    await loadScript("atoms.yaml");
    console.log((performance.now() - started) / 1000);`;
  const args = ["--input-type=module", "-e", program, new URL("../dist/index.js", import.meta.url).href];
  const cwd = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    writeFileSync(join(cwd, "atoms.yaml"), script);
    writeFileSync(join(cwd, "atoms.csv"), table);
    return median(Array.from({ length: TURNS }, () => Number(execFileSync(process.execPath, args, { cwd }))));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export async function run(): Promise<void> {
  const [small, large] = [atomsCsv(100), atomsCsv(1000)];
  const rows: (string | number)[][] = [];
  for (const [name, script] of Object.entries({ interpolate: INTERPOLATED, "A key for each row": KEYED })) {
    const first = secondsToLoadFirst(script, small);
    await secondsToLoad(script, small);
    const few: number[] = [];
    for (let turn = 0; turn < TURNS; turn++) few.push(await secondsToLoad(script, small));
    const many = await secondsToLoad(script, large);
    rows.push([name, first, median(few), many, many / median(few)]);
  }
  printTable(["Moved by", "50,000 rows at first, s", "Later loads, s", "500,000 rows, s", "Times the later"], rows);
}
