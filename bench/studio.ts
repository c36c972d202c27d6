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
/** The node that is dragged in each example. */
const DRAGGED = { "title.yaml": "title", "lamp.yaml": "books" };
const SCROLLED_FRAMES = 180;

export async function run(): Promise<void> {
  if (!peerInstalled("chromium", "chromium")) return;
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  const browser = await launchChromium();
  try {
    for (const [name, node] of Object.entries(DRAGGED)) await measureExample(browser, folder, name, node);
    await measureSheet(browser, folder);
    await measureLight(browser, folder);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function measureExample(browser: Browser, folder: string, name: string, node: string): Promise<void> {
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
    const drags = await timeDrags(page, node);
    for (const step of SCRUBS.keys()) {
      // The camera changes, so late binding cannot help.
      const edited = script.replace(/fov: [\d.]+/, `fov: ${30 + step}`);
      saves.push(await timePicture(page, "version", async () => writeFileSync(file, edited)));
      await page.waitForTimeout(PAUSE_MS);
    }
    printTable(
      [`In ${name}, from`, "Median, ms", "Slowest, ms", "Against a scrub"],
      Object.entries({
        "a scrub to its first picture": scrubs,
        "a drag of a node to its first picture": drags,
        "a scrub to a clean one (target: 1000)": cleans,
        "a save to its first picture": saves,
      }).map(([action, ms]) => [action, median(ms), Math.max(...ms), median(ms) / median(scrubs)]),
    );
  });
}

/** Each move of the pointer comes while the last picture is being refined, as each scrub does. The drag is then called off. */
async function timeDrags(page: Page, node: string): Promise<number[]> {
  await page.getByRole("treeitem", { name: node, exact: true }).click();
  await page.locator(".hub").hover();
  const { x = 0, y = 0 } = (await page.locator(".hub").boundingBox()) ?? {};
  await page.mouse.down();
  const drags: number[] = [];
  for (const step of SCRUBS.keys()) {
    drags.push(await timePicture(page, "posed", () => page.mouse.move(x + 20 + 8 * step, y - 5 * step)));
    await page.waitForTimeout(PAUSE_MS);
  }
  await page.keyboard.press("Escape");
  await page.mouse.up();
  await page.keyboard.press("Escape");
  return drags;
}

/** Scrolls down by a few pixels, and then sideways, in every frame that the browser draws. */
async function measureSheet(browser: Browser, folder: string): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [nodes, keys] of [
    [100, 2],
    [100, 100],
    [10, 1000],
  ]) {
    const list = Array.from(
      { length: keys },
      (_, key) => `      - {at: ${(1000 / keys) * key}f, translate: [${key % 7}, 0, 0]}\n`,
    );
    const tree = Array.from({ length: nodes }, (_, node) => `  n${node}:\n    keys:\n${list.join("")}`);
    const file = join(folder, "keys.yaml");
    writeFileSync(file, `size: [64, 36]\nduration: 1000f\nnodes:\n${tree.join("")}`);
    await inStudio(browser, [file], async (page) => {
      await page.waitForSelector("#sheet-labels > div");
      await page.waitForSelector('#quality[data-state="done"]');
      await page.keyboard.press("]");
      const gaps = await page.evaluate(async (count) => {
        const sheet = document.querySelector("#sheet") as HTMLElement;
        const times: number[] = [];
        for (let frame = 0; frame <= count; frame++) {
          times.push(await new Promise(requestAnimationFrame));
          if (frame < count / 2) sheet.scrollTop = (frame * 17) % (sheet.scrollHeight - sheet.clientHeight);
          else sheet.dispatchEvent(new WheelEvent("wheel", { deltaX: 7, bubbles: true }));
        }
        return times.slice(1).map((time, index) => time - times[index]);
      }, SCROLLED_FRAMES);
      const late = gaps.filter((gap) => gap > 25).length;
      rows.push([`${nodes} rows of ${keys} keys`, median(gaps), Math.max(...gaps), `${late} of ${gaps.length}`]);
    });
  }
  printTable(["Scrolling a dope sheet", "Median frame, ms", "Slowest, ms", "Frames over 25 ms"], rows);
}

/** The first picture is a thumbnail. The next is at least 480 pixels wide, and a draft. */
async function timeScrub(page: Page, scrub: () => Promise<void>): Promise<[first: number, clean: number]> {
  const watch = await page.evaluateHandle(() => {
    const canvas = document.querySelector("#picture") as HTMLCanvasElement;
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
    // The control is held throughout, as it is while a colour is being chosen.
    const choose = (color: string): Promise<void> =>
      picker.evaluate((input: HTMLInputElement, value) => {
        input.value = value;
        input.dispatchEvent(new Event("input"));
      }, color);
    await choose("#ffffc0");
    await page.waitForSelector('#quality:text-matches("^Final.*relit")');
    const first = performance.now() - started;
    const changes: number[] = [];
    for (const color of COLORS) {
      changes.push(await timePicture(page, "relit", () => choose(color)));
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
 * Milliseconds until a picture is drawn that is of another frame, pose or load of the script, or relit. They count
 * from the page's event if the action makes one, so that the time that Playwright takes to aim is left out.
 */
async function timePicture(
  page: Page,
  what: "frame" | "posed" | "version" | "relit",
  act: () => Promise<void>,
): Promise<number> {
  const watch = await page.evaluateHandle((what) => {
    const canvas = document.querySelector("#picture") as HTMLCanvasElement;
    const before = canvas.dataset[what];
    const times = { acted: 0, drawn: Promise.resolve(0) };
    for (const name of what === "posed" ? ["pointermove"] : ["pointerdown", "input"]) {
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
