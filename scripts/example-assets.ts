// `npx tsx scripts/example-assets.ts` makes the files that the examples and the manual read. Name a folder to make only its files.

import { mkdirSync, writeFileSync } from "node:fs";
import { appMp4 } from "./example-assets/app.js";
import { danceBvh } from "./example-assets/dance.js";
import { atomsCsv, flavoursCsv, islandPng } from "./example-assets/data-files.js";
import { fishGlb } from "./example-assets/fish.js";
import { foxGlb } from "./example-assets/fox.js";
import { impactCsv } from "./example-assets/impact.js";
import { narrationFiles } from "./example-assets/narration.js";
import { robotGlb } from "./example-assets/robot.js";
import { tilesPng } from "./example-assets/tiles.js";

const MAKERS: Record<string, () => Promise<Record<string, Uint8Array | string>>> = {
  "examples/models": async () => ({
    "fish.glb": await fishGlb(),
    "fox.glb": await foxGlb(),
    "tiles.png": await tilesPng(),
  }),
  "examples/dancer": async () => ({ "robot.glb": await robotGlb(), "dance.bvh": danceBvh() }),
  "examples/data": async () => ({ "flavours.csv": flavoursCsv(), "impact.csv": impactCsv() }),
  "examples/brand": async () => ({ "app.mp4": await appMp4() }),
  "examples/sounds": async () => narrationFiles(),
  "docs/script": async () => ({
    "atoms.csv": atomsCsv(9),
    "island.png": await islandPng(),
  }),
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MAKERS)) {
  const folder = new URL(`../${name}/`, import.meta.url);
  const files = await MAKERS[name]();
  mkdirSync(folder, { recursive: true });
  for (const [file, bytes] of Object.entries(files)) {
    writeFileSync(new URL(file, folder), bytes);
    console.log(`${file}: ${Math.round(bytes.length / 1000)} kB`);
  }
}
