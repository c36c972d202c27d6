import { writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { chromiumPath, launchChromium, startPreview } from "../../bench/support/studio-browser.js";
import { PATIENCE } from "../support/keyray.js";
import { available } from "../support/shared.js";
import { project, SCRIPT } from "./support.js";

const eventually = (read) => expect.poll(read, PATIENCE);

describe.runIf(available("Chromium", chromiumPath !== undefined))("the studio in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function open(files) {
    const made = project(files);
    const preview = await startPreview(made.file, "--threads", "1");
    const context = await browser.newContext({ viewport: { width: 1100, height: 700 } });
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(preview.url) || faults.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(await preview.stop()).not.toMatch(/^\s+at /m);
      expect(faults).toEqual([]);
    });
    await page.goto(preview.url);
    return {
      ...made,
      page,
      text: (selector) =>
        page
          .locator(selector)
          .allTextContents()
          .then((texts) => texts.join("|")),
      frame: async () => Number(await page.getAttribute("#picture", "data-frame")),
      /** The channels that are lit at a pixel of the 120 by 60 picture, such as "r" or "rgb". */
      hueAt: (x, y) =>
        page.$eval(
          "#picture",
          (canvas, [x, y]) => {
            const scale = canvas.width / 120;
            const { data } = canvas.getContext("2d").getImageData(x * scale, y * scale, 1, 1);
            return [..."rgb"].filter((_, channel) => data[channel] > 100).join("");
          },
          [x, y],
        ),
      async pointIn(selector, x, y) {
        await page.waitForSelector(selector);
        const box = await page.locator(selector).boundingBox();
        return [box.x + x * box.width, box.y + y * box.height];
      },
    };
  }

  it("serves more tabs than a browser has connections, and carries on when the first closes", async () => {
    const { page, file } = await open();
    const tabs = [];
    for (let count = 0; count < 7; count++) {
      tabs.push(await page.context().newPage());
      await tabs[count].goto(page.url());
    }
    await eventually(() => tabs[6].textContent("#quality")).toBe("Final · 120 × 60 · 8 samples");
    await page.close();
    writeFileSync(file, "size: [20, 10]\nnodes: {ball: {sphere: {}}}\n");
    for (const tab of tabs) await eventually(() => tab.textContent("#facts")).toMatch(/^20 × 10/);
  });

  it("scrubs, steps and plays", async () => {
    const { page, text, frame, hueAt, pointIn } = await open();
    await eventually(() => text("#quality")).toBe("Final · 120 × 60 · 8 samples");
    expect([await hueAt(30, 30), await hueAt(60, 30)]).toEqual(["r", "rgb"]);
    expect((await page.getAttribute("#ruler .keys", "d")).match(/M/g)).toHaveLength(2);

    await page.mouse.move(...(await pointIn("#timeline", 1 / 12, 0.5)));
    await page.mouse.down();
    await page.mouse.move(...(await pointIn("#timeline", 5 / 12, 0.5)), { steps: 4 });
    await page.mouse.up();
    await eventually(frame).toBe(5);
    expect([await hueAt(30, 30), await hueAt(60, 30)]).toEqual(["rgb", "r"]);

    for (const [key, expected] of Object.entries({ ArrowLeft: 4, "Shift+ArrowRight": 10, End: 11, Home: 0 })) {
      await page.keyboard.press(key);
      await eventually(frame).toBe(expected);
    }

    await page.keyboard.press("Space");
    await eventually(async () => (await page.getAttribute("#cached path", "d")).match(/M/g)?.length).toBe(12);
    // With the server out of reach, a whole round can only come from the cache.
    await page.route("**/api/*", (route) => route.abort());
    await page.$eval("#picture", (canvas) => {
      window.seen = new Set();
      new MutationObserver(() => window.seen.add(canvas.dataset.frame)).observe(canvas, { attributes: true });
    });
    await eventually(() => page.evaluate(() => window.seen.size)).toBe(12);
    await page.unrouteAll();
    await page.keyboard.press("Space");
    await eventually(() => text("#quality")).toContain("Final");
  });

  it("picks by a click, and shows the template, the curves and the path", async () => {
    const { page, text, pointIn } = await open();
    await page.mouse.click(...(await pointIn("#picture", 0.25, 0.5)));
    await eventually(() => text("[role=treeitem][aria-selected=true]")).toBe("ball");
    await eventually(() => text("#node-panel .title")).toContain("rig/ball · scene.yaml:24");
    const span = () =>
      page.$eval("#overlay", (overlay) => {
        const { x = 0, y = 0, width = 0 } = overlay.querySelector(".path")?.getBBox() ?? {};
        return [x / overlay.clientWidth, (x + width) / overlay.clientWidth, y / overlay.clientHeight];
      });
    await eventually(span).toEqual([0.25, 0.75, 0.5].map((share) => expect.closeTo(share, 2)));

    await page.getByRole("treeitem", { name: "rig" }).click();
    await eventually(() => text("#template tr:first-child td")).toBe("-1.5|0|0");
    await eventually(() => text(".plot figcaption span")).toBe("translation|-1.5|0|0");
    await page.keyboard.press("ArrowRight");
    await eventually(() => text("#template tr:first-child td")).toBe("-1.2|0|0");
    expect(await text(".plot figcaption span")).toBe("translation|-1.2|0|0");

    await page.mouse.click(...(await pointIn("#picture", 0.75, 0.5)));
    await eventually(() => text("[role=treeitem][aria-selected=true]")).toBe("wall");
  });

  it("orbits, pans and zooms without touching the script, goes back, and writes the view", async () => {
    const script = SCRIPT.replace("  wall:", "  # wall:").replace("specular: 0}", "specular: 0, emission: red}");
    const { page, text, hueAt, pointIn, read } = await open({ "scene.yaml": script });
    async function drag(from, to) {
      await page.mouse.move(...(await pointIn("#picture", ...from)));
      await page.mouse.down();
      await page.mouse.move(...(await pointIn("#picture", ...to)), { steps: 3 });
      await page.mouse.up();
    }
    const huesAt = (...points) => eventually(() => Promise.all(points.map((point) => hueAt(...point))));
    await huesAt([30, 30], [90, 30]).toEqual(["r", ""]);

    // A drag of the picture's height is half a turn, so the ball is seen from behind.
    await drag([0.25, 0.5], [0.75, 0.5]);
    await huesAt([30, 30], [90, 30]).toEqual(["", "r"]);
    expect(await text("[role=treeitem][aria-selected=true]")).toBe("");
    await page.mouse.click(...(await pointIn("#picture", 0.75, 0.5)));
    await eventually(() => text("[role=treeitem][aria-selected=true]")).toBe("ball");
    await page.keyboard.press("c");
    await huesAt([30, 30], [90, 30]).toEqual(["r", ""]);

    await page.keyboard.down("Shift");
    await drag([0.25, 0.5], [0.5, 0.25]);
    await page.keyboard.up("Shift");
    await huesAt([30, 30], [60, 15], [60, 7]).toEqual(["", "r", "r"]);
    await page.mouse.wheel(0, 500);
    await huesAt([60, 22], [60, 15]).toEqual(["r", ""]);
    expect(read()).toBe(script);

    await page.getByRole("button", { name: "Use this view" }).click();
    await eventually(() => text("#toast")).toBe("Saved scene.yaml: camera.ortho, translate of “eye”.");
    expect(read()).toBe(script.replace("{ortho: 3}, translate: [0, 0, 5]", "{ortho: 6}, translate: [-1.5, -0.75, 5]"));
    await eventually(() => text("#quality")).toContain("Final");
    await huesAt([60, 22], [60, 15]).toEqual(["r", ""]);
    expect(await page.isVisible("#save-view")).toBe(false);
  });

  it("draws paths and IK targets over the picture, until G hides them", async () => {
    const more = `  bee: {path: {through: [[-1.5, 0.75, 0], [1.5, 0, 0]]}}
  hip: {children: {knee: {translate: [1, 0, 0], children: {foot: {translate: [1, 0, 0], ik: {target: [1.5, -0.75, 0]}}}}}}\n`;
    const { page } = await open({ "scene.yaml": SCRIPT + more });
    const boxOf = (selector) => () =>
      page.$eval(
        "#overlay",
        (overlay, selector) => {
          const { x = 0, y = 0, width = 0, height = 0 } = overlay.querySelector(selector)?.getBBox() ?? {};
          const { clientWidth, clientHeight } = overlay;
          return [(x + width / 2) / clientWidth, (y + height / 2) / clientHeight, width / clientWidth];
        },
        selector,
      );
    const near = (...shares) => shares.map((share) => expect.closeTo(share, 2));
    await eventually(boxOf(".route")).toEqual(near(0.5, 0.375, 0.5));
    await eventually(boxOf(".ik")).toEqual([...near(0.75, 0.75), expect.any(Number)]);
    await page.keyboard.press("g");
    await eventually(() => page.locator("#overlay .guide").count()).toBe(0);
  });

  it("follows the file as it is mended, edited, broken and mended", async () => {
    const { page, text, hueAt, write } = await open({ "scene.yaml": "nodes: [" });
    await eventually(() => text("#problems")).toContain("scene.yaml:1:");
    write(SCRIPT);
    await eventually(() => hueAt(30, 30)).toBe("r");
    write(SCRIPT.replace("#ff0000", "#00ff00"));
    await eventually(() => hueAt(30, 30)).toBe("g");

    write(SCRIPT.replace("radius: 0.5", "radios: 0.5"));
    await eventually(() => text("#problems")).toMatch(/scene\.yaml:24:23: .*radius/);
    expect(await text("#problems mark")).toBe("radios");
    expect(await hueAt(30, 30)).toBe("g");

    write(SCRIPT.replace("radius: 0.5", "radius: 1"));
    await eventually(() => hueAt(42, 30)).toBe("r");
    expect(await page.isVisible("#problems")).toBe(false);
  });

  it("moves controls and saves them around an edit made meanwhile", async () => {
    const { page, text, hueAt, read, write } = await open();
    await page.getByRole("tab", { name: "Lights and materials" }).click();
    await page.getByLabel("sun color", { exact: true }).fill("#ff00ff");
    await eventually(() => hueAt(60, 30)).toBe("rb");
    await eventually(() => text("#quality")).toBe("Final · 120 × 60 · 8 samples · relit");
    await page.locator("summary", { hasText: "paint" }).click();
    await page.getByLabel("paint color", { exact: true }).fill("#0000ff");
    await eventually(() => hueAt(30, 30)).toBe("b");
    await page.getByLabel("sun intensity", { exact: true }).press("ArrowRight");
    await eventually(() => text("#unsaved")).toBe("3 unsaved changes");
    expect(read()).toBe(SCRIPT);

    const edited = `${SCRIPT.replace("3.14159", "4")}# More to come.\n`;
    write(edited);
    await eventually(() => text("#toast")).toContain("intensity of “sun”");
    expect(await text("#unsaved")).toBe("2 unsaved changes");
    await page.getByRole("button", { name: "Save" }).click();
    await eventually(() => text("#toast")).toBe("Saved scene.yaml.");
    expect(read()).toBe(edited.replace("intensity: 4", 'intensity: 4, color: "#ff00ff"').replace("#ff0000", "#0000ff"));
    await eventually(() => text("#unsaved")).toBe("");

    await page.getByLabel("sun color", { exact: true }).fill("#00ff00");
    await eventually(() => hueAt(60, 30)).toBe("g");
    await page.getByRole("button", { name: "Revert", exact: true }).click();
    await eventually(() => hueAt(60, 30)).toBe("rb");
  });

  it("finds one node among thousands, and shows its name as text", async () => {
    const name = "<img src=icon.svg id=stray>";
    const crowd = Array.from({ length: 3000 }, (_, i) => `  n${i}: {}\n`).join("");
    const script = `${SCRIPT}${crowd}  "${name}": {light: {}}\n`;
    const { page, text, write } = await open({ "scene.yaml": script });
    await eventually(() => text("#node-count")).toBe("3,006");
    expect(await page.getByRole("treeitem").count()).toBeLessThan(40);
    await page.getByLabel("Find a node").fill("stray");
    await page.getByRole("treeitem", { name }).click();
    await eventually(() => text("#node-panel h3")).toContain(name);
    write(`${SCRIPT}  bad: {material: "${name}"}\n`);
    await eventually(() => text("#problems pre")).toContain(name);
    expect(await page.locator("#stray").count()).toBe(0);
  });
});
