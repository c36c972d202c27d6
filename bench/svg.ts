// Generated SVG files beside Chromium. Each must agree with it, or have a warning.
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { Engine } from "../dist/render/engine.js";
import { printTable } from "./support/report.js";
import { chromiumPath } from "./support/studio-browser.js";
import { svgDrawings } from "./support/svg-drawings.js";
import { chromiumPictures, compare, keyrayPicture, SIDE } from "./support/svg-pictures.js";

const WAYS = [
  { way: "In the overlay", depth: 0 },
  { way: "As a solid", depth: 0.1 },
];
const PER_ROW = 8;

export async function run(): Promise<void> {
  if (!chromiumPath) return console.log("Not measured: chromium is not installed (Debian: chromium).\n");
  const drawings = await svgDrawings();
  const theirs = await chromiumPictures(drawings.map(([, svg]) => svg));
  const pictures = theirs.map((picture) => [picture]);
  const [totals, differences]: (string | number)[][][] = [[], []];
  const engine = new Engine("kernel", 1);
  try {
    for (const { way, depth } of WAYS) {
      const counts = { agree: 0, warned: 0, silent: 0 };
      for (const [index, [name, svg]] of drawings.entries()) {
        const { pixels, warnings } = await keyrayPicture(engine, svg, depth);
        const { mean, agrees } = compare(pixels, theirs[index]);
        pictures[index].push(pixels);
        counts[agrees ? "agree" : warnings.length > 0 ? "warned" : "silent"]++;
        if (!agrees) differences.push([way, index, name, mean, warnings.join(" ") || "NONE"]);
      }
      totals.push([way, drawings.length, counts.agree, counts.warned, counts.silent]);
      if (counts.silent > 0) process.exitCode = 1;
    }
  } finally {
    await engine.close();
  }
  printTable(["Drawn", "Number", "What differs", "Mean levels", "Warning"], differences);
  printTable(["Drawn", "Files", "Agree", "Differ, with a warning", "Differ, with none"], totals);
  console.log(
    `Chromium's, the overlay's and the solid's pictures are side by side in ${await writeSheet(pictures)}.\n`,
  );
}

async function writeSheet(pictures: readonly Uint8Array[][]): Promise<string> {
  const [across, down] = [3 * SIDE + 12, SIDE + 4];
  const raw = { width: SIDE, height: SIDE, channels: 4 } as const;
  const cells = pictures.flatMap((three, index) =>
    three.map((pixels, i) => ({
      input: Buffer.from(pixels),
      raw,
      left: (index % PER_ROW) * across + i * (SIDE + 1),
      top: Math.floor(index / PER_ROW) * down,
    })),
  );
  const size = { width: PER_ROW * across, height: Math.ceil(pictures.length / PER_ROW) * down };
  const file = join(tmpdir(), "keyray-svg.png");
  await sharp({ create: { ...size, channels: 3, background: "#444" } })
    .composite(cells)
    .toFile(file);
  return file;
}
