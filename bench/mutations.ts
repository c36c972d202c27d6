// Seeded damage to scripts, data, models and images must give a result or a located error, and quickly.
import { extname } from "node:path";
import { EXR_ORIGINALS, FBX_ORIGINALS, ktx2Originals, tryAssetMutant } from "./support/asset-mutants.js";
import { tryComputingMutant } from "./support/computing-mutants.js";
import { type Trial, tryMutant } from "./support/mutants.js";
import { printTable } from "./support/report.js";

type Row = Record<Trial["outcome"] | "slowest", number>;

const KINDS: Record<string, string> = {
  ".yaml": "Scripts",
  ".expressions": "Expressions",
  ".csv": "CSV files",
  ".obj": "OBJ files",
  ".stl": "STL files",
  ".ply": "PLY files",
  ".fbx": "FBX files",
  ".exr": "OpenEXR files",
  ".ktx2": "KTX2 files",
};

export async function run(): Promise<void> {
  const rows = new Map<string, Row>();
  const ktx2 = ktx2Originals();
  if (ktx2.length === 0) console.log("Not measured: KTX2, which needs the public test files in ../shared.\n");
  await tally(rows, 10_000, tryMutant);
  await tally(rows, 3000, tryComputingMutant);
  await tally(rows, 4000, tryAssetMutant);
  await tally(rows, 6000, (seed) => tryAssetMutant(seed, FBX_ORIGINALS));
  await tally(rows, 450, (seed) => tryAssetMutant(seed, EXR_ORIGINALS));
  await tally(rows, 100 * ktx2.length, (seed) => tryAssetMutant(seed, ktx2));
  printTable(
    ["Mutated", "Loaded", "Refused with a place", "Crashed or not located", "Slowest (ms)"],
    Array.from(rows, ([kind, row]) => [kind, `${row.loaded}`, `${row.refused}`, `${row.failed}`, row.slowest]),
  );
}

async function tally(
  rows: Map<string, Row>,
  trials: number,
  attempt: (seed: number) => Promise<Omit<Trial, "text">>,
): Promise<void> {
  for (let seed = 0; seed < trials; seed++) {
    const start = performance.now();
    const { file, outcome, reason } = await attempt(seed);
    const kind = KINDS[extname(file)];
    const row = rows.get(kind) ?? { loaded: 0, refused: 0, failed: 0, slowest: 0 };
    rows.set(kind, row);
    row[outcome]++;
    row.slowest = Math.max(row.slowest, performance.now() - start);
    if (reason) {
      console.error(`Seed ${seed}, ${file}: ${reason}\n`);
      process.exitCode = 1;
    }
  }
}
