// An SVG file as keyray and as Chromium draw it: on white, with its longer side filling a small square.
import { readFileSync } from "node:fs";
import sharp from "sharp";
import { loadScript } from "../../dist/index.js";
import type { Engine } from "../../dist/render/engine.js";
import { Overlay } from "../../dist/render/overlay.js";
import { memoryFiles } from "./memory-files.js";
import { launchChromium } from "./studio-browser.js";

export const SIDE = 64;
/** Chromium's own edges are only roughly covered, so it draws this many times larger. */
const ZOOM = 4;
const COLUMNS = 16;
const OVERLAY_HEIGHT = 8;

/** With a `depth`, the overlay draws the same regions as a scene does. */
export async function keyrayPicture(
  engine: Engine,
  svg: string,
  depth = 0,
): Promise<{ pixels: Uint8Array; warnings: string[] }> {
  const script = {
    size: [SIDE, SIDE],
    duration: 1,
    overlay: { art: { extrude: { file: "a.svg", size: OVERLAY_HEIGHT, depth } } },
  };
  const scene = await loadScript("s.json", { files: memoryFiles({ "s.json": JSON.stringify(script), "a.svg": svg }) });
  const white = { frame: 0, width: SIDE, height: SIDE, pixels: new Uint8Array(4 * SIDE * SIDE).fill(255) };
  const { pixels } = (await Overlay.of(scene)?.draw(engine, white, 0)) ?? white;
  return { pixels, warnings: scene.warnings.map(({ message }) => message) };
}

export async function chromiumPictures(svgs: readonly string[]): Promise<Uint8Array[]> {
  const inter = readFileSync(new URL("../../dist/fonts/Inter.ttf", import.meta.url)).toString("base64");
  // Chromium is lent the font that keyray ships, at the one optical size that keyray uses.
  const font = `<style>@font-face{font-family:Inter;font-weight:100 900;src:url(data:font/ttf;base64,${inter})}text{font-optical-sizing:none!important;text-rendering:geometricPrecision}</style>`;
  const cell = SIDE * ZOOM;
  const images = svgs.map((svg) => {
    const whole = svg.includes("<text") ? svg.replace(/<\/svg>\s*$/, `${font}</svg>`) : svg;
    return `<img src="data:image/svg+xml;base64,${Buffer.from(whole).toString("base64")}">`;
  });
  const rows = Math.ceil(svgs.length / COLUMNS);
  const browser = await launchChromium();
  const screenshot = await (async () => {
    const page = await browser.newPage({ viewport: { width: cell * COLUMNS, height: cell * rows } });
    page.setDefaultTimeout(300_000);
    const style = `body{margin:0} img{float:left;width:${cell}px;height:${cell}px;object-fit:contain}`;
    await page.setContent(`<style>${style}</style>${images.join("")}`);
    return page.screenshot();
  })().finally(() => browser.close());
  const large = await sharp(screenshot).ensureAlpha().raw().toBuffer();
  return svgs.map((_, index) => {
    const sums = new Float64Array(4 * SIDE * SIDE);
    for (let y = 0; y < cell; y++) {
      const start = 4 * cell * ((Math.floor(index / COLUMNS) * cell + y) * COLUMNS + (index % COLUMNS));
      for (let i = 0; i < 4 * cell; i++) {
        sums[4 * (Math.floor(y / ZOOM) * SIDE + Math.floor(i / 4 / ZOOM)) + (i % 4)] += large[start + i];
      }
    }
    return Uint8Array.from(sums, (sum) => Math.round(sum / ZOOM ** 2));
  });
}

/** Two pictures agree if at most 1 pixel in 200 is off by over 32 levels, and their mean difference is under 1.5. */
export function compare(ours: Uint8Array, theirs: Uint8Array): { mean: number; agrees: boolean } {
  let [sum, off] = [0, 0];
  for (let i = 0; i < ours.length; i += 4) {
    const error = Math.max(...[0, 1, 2].map((part) => Math.abs(ours[i + part] - theirs[i + part])));
    sum += error;
    if (error > 32) off++;
  }
  const mean = sum / SIDE ** 2;
  return { mean, agrees: mean < 1.5 && off <= SIDE ** 2 / 200 };
}
