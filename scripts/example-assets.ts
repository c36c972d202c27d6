// `npx tsx scripts/example-assets.ts` makes the files in examples/models, and the data of the manual's films.

import { mkdirSync, writeFileSync } from "node:fs";
import { atomsCsv, harvestCsv, islandPng } from "./example-assets/data-files.js";
import { fishGlb } from "./example-assets/fish.js";
import { foxGlb } from "./example-assets/fox.js";
import { tilesPng } from "./example-assets/tiles.js";

const folder = new URL("../examples/models/", import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, bytes] of Object.entries({
  "fish.glb": await fishGlb(),
  "fox.glb": await foxGlb(),
  "tiles.png": await tilesPng(),
})) {
  writeFileSync(new URL(name, folder), bytes);
  console.log(`${name}: ${Math.round(bytes.length / 1000)} kB`);
}

const data = { "harvest.csv": harvestCsv(), "atoms.csv": atomsCsv(9), "island.png": await islandPng() };
for (const [name, bytes] of Object.entries(data))
  writeFileSync(new URL(`../docs/script/${name}`, import.meta.url), bytes);
