// `npm run gallery` makes the examples' and the tutorial's pictures. `npm run gallery -- chart` makes only those named.
import { mkdirSync } from "node:fs";
import { parse } from "node:path";
import { fileURLToPath } from "node:url";
import type { Sharp } from "sharp";
import { exampleFiles, FILMS } from "./gallery/examples.js";
import { film, poster, strip } from "./gallery/pictures.js";
import { TUTORIAL_PICTURES } from "./gallery/tutorial.js";

const FOLDER = new URL("../docs/pictures/", import.meta.url);

/** Makers of pictures, by the names of their files. */
type Makers = Record<string, () => Promise<Sharp>>;

function makersOf(file: string): Makers {
  const { name } = parse(file);
  if (name === "template-vs-trs") return { [`${name}.png`]: () => strip(file) };
  return { [`${name}.webp`]: () => (file in FILMS ? film(file, FILMS[file]) : poster(file)) };
}

const pictures = new Map(exampleFiles().map((file) => [parse(file).name, makersOf(file)]));
pictures.set("tutorial", TUTORIAL_PICTURES);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...pictures.keys()];
mkdirSync(FOLDER, { recursive: true });
for (const name of names) {
  const makers = pictures.get(name);
  if (!makers) throw new Error(`There is no example "${name}". There are: ${[...pictures.keys()].join(", ")}.`);
  for (const [output, make] of Object.entries(makers)) {
    const before = process.cpuUsage();
    const { size } = await (await make()).toFile(fileURLToPath(new URL(output, FOLDER)));
    const { user, system } = process.cpuUsage(before);
    console.log(`${output}: ${Math.round(size / 1000)} kB, ${((user + system) / 1e6).toFixed(1)} s of CPU`);
  }
}
