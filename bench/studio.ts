// How long the studio keeps an author waiting, in Chromium: from an action until its picture is on the canvas.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { timeKeyray } from "./support/command-line.js";
import { median, peerInstalled, printTable } from "./support/report.js";
import { modelFiles, swarm } from "./support/speed-scenes.js";
import { launchChromium, startPreview } from "./support/studio-browser.js";

const HERD = ["--size", "640x360", "--samples", "4"];
const COLORS = ["#ff8040", "#40a0ff", "#80ff80", "#ffe0a0", "#c080ff", "#ff6060", "#60ffff"];
/** Shares of the clip. */
const SCRUBS = [0.175, 0.75, 0.325, 0.9, 0.5, 0.125, 0.675];
/** Each action comes while the last one's picture is still being refined. */
const PAUSE_MS = 300;

export async function run(): Promise<void> {
  if (!peerInstalled("chromium", "chromium")) return;
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  const browser = await launchChromium();
  try {
    for (const name of ["title.yaml", "lamp.yaml"]) await measureExample(browser, folder, name);
    await measureLight(browser, folder);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function measureExample(browser: Browser, folder: string, name: string): Promise<void> {
  const file = join(folder, name);
  copyFileSync(new URL(`../examples/${name}`, import.meta.url), file);
  const script = readFileSync(file, "utf8");
  await inStudio(browser, [file], async (page) => {
    const [scrubs, cleans, saves]: number[][] = [[], [], []];
    for (const share of SCRUBS) {
      const box = await page.locator("#timeline").boundingBox();
      const scrub = async (): Promise<void> => {
        if (box) await page.mouse.click(box.x + box.width * share, box.y + box.height / 2);
      };
      const [first, clean] = await timeScrub(page, scrub);
      scrubs.push(first);
      cleans.push(clean);
      await page.waitForTimeout(PAUSE_MS);
    }
    for (const step of SCRUBS.keys()) {
      // The camera changes, so late binding cannot help.
      const edited = script.replace(/fov: [\d.]+/, `fov: ${30 + step}`);
      saves.push(await timePicture(page, "version", async () => writeFileSync(file, edited)));
      await page.waitForTimeout(PAUSE_MS);
    }
    printTable(
      [`In ${name}, from`, "Median, ms", "Slowest, ms"],
      Object.entries({
        "a scrub to its first picture": scrubs,
        "a scrub to a clean one (target: 1000)": cleans,
        "a save to its first picture": saves,
      }).map(([action, ms]) => [action, median(ms), Math.max(...ms)]),
    );
  });
}

/** The first picture is a thumbnail. The next is at least 480 pixels wide, and a draft. */
async function timeScrub(page: Page, scrub: () => Promise<void>): Promise<[first: number, clean: number]> {
  const watch = await page.evaluateHandle(() => {
    const canvas = document.querySelector("canvas") as HTMLCanvasElement;
    const before = canvas.dataset.frame;
    const drawn: number[] = [];
    const gap = new Promise<number>((resolve) => {
      new MutationObserver((_, observer) => {
        if (canvas.dataset.frame === before) return;
        drawn.push(Date.now());
        if (canvas.width <= 256) return;
        observer.disconnect();
        resolve(Date.now() - drawn[0]);
      }).observe(canvas, { attributes: true });
    });
    return { gap };
  });
  const first = await timePicture(page, "frame", scrub);
  return [first, first + (await watch.evaluate(({ gap }) => gap))];
}

async function measureLight(browser: Browser, folder: string): Promise<void> {
  writeFileSync(join(folder, "knot.obj"), modelFiles()["knot.obj"]);
  const file = join(folder, "herd.yaml");
  writeFileSync(file, swarm());
  const render = 1000 * (await timeKeyray(["render", file, ...HERD, "--frame", "0", "-o", "herd.png"], folder));
  await inStudio(browser, [file, ...HERD], async (page) => {
    await page.click("#subjects-tab");
    const picker = page.getByLabel("sun color", { exact: true });
    const started = performance.now();
    await picker.fill("#ffffc0");
    await page.waitForSelector('#quality:text-matches("^Final.*relit")');
    const first = performance.now() - started;
    const changes: number[] = [];
    for (const color of COLORS) {
      changes.push(await timePicture(page, "relit", () => picker.fill(color)));
      const quality = await page.textContent('#quality[data-state="done"]');
      if (quality !== "Final · 640 × 360 · 4 samples · relit") throw new Error(`The picture is "${quality}".`);
    }
    printTable(
      ["400 moving meshes, 640x360", "ms", "Times as fast"],
      Object.entries({
        "keyray render, whole process": render,
        "the first change of a light's colour, which waits for the bake": first,
        "each later change, median": median(changes),
        "each later change, slowest": Math.max(...changes),
      }).map(([name, ms]) => [name, ms, render / ms]),
    );
  });
}

async function inStudio(
  browser: Browser,
  [file, ...flags]: string[],
  use: (page: Page) => Promise<void>,
): Promise<void> {
  const preview = await startPreview(file, ...flags);
  const page = await browser.newPage();
  try {
    page.setDefaultTimeout(600_000);
    await page.goto(preview.url);
    await page.waitForSelector("#picture");
    await use(page);
  } finally {
    await page.close();
    await preview.stop();
  }
}

/**
 * Milliseconds until a picture is drawn that is of another frame, of another load of the script, or relit. They count
 * from the page's event if the action makes one, so that the time that Playwright takes to aim is left out.
 */
async function timePicture(page: Page, what: "frame" | "version" | "relit", act: () => Promise<void>): Promise<number> {
  const watch = await page.evaluateHandle((what) => {
    const canvas = document.querySelector("canvas") as HTMLCanvasElement;
    const before = canvas.dataset[what];
    const times = { acted: 0, drawn: Promise.resolve(0) };
    for (const name of ["pointerdown", "input"]) {
      addEventListener(name, () => (times.acted ||= Date.now()), { capture: true, once: true });
    }
    times.drawn = new Promise((resolve) => {
      new MutationObserver((_, observer) => {
        if (what === "relit" ? canvas.dataset.relit !== "true" : canvas.dataset[what] === before) return;
        observer.disconnect();
        resolve(Date.now());
      }).observe(canvas, { attributes: true });
    });
    return times;
  }, what);
  const started = Date.now();
  await act();
  const [drawn, acted] = await watch.evaluate(async (times) => [await times.drawn, times.acted]);
  return drawn - (acted || started);
}
