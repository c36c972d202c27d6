// The tests share one page and one studio, and each writes the script that it needs.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, firefoxPath, launchChromium } from "../../bench/support/studio-browser.js";
import { openStudio } from "../../src/studio/index.js";
import { PATIENCE } from "../support/keyray.js";
import { available } from "../support/shared.js";
import { firefoxPage } from "./firefox.js";
import { driverOf, eventually } from "./page.js";
import { clickAt, SCRIPT as FINE_SCRIPT } from "./support.js";

const SCRIPT = FINE_SCRIPT.replace("samples: 8", "samples: 1, denoise: false");
const FINAL = "Final · 120 × 60 · 1 sample";

let [folder, studio] = ["", null];
const read = (name = "scene.yaml") => readFileSync(join(folder, name), "utf8");
const write = (text, name = "scene.yaml") => writeFileSync(join(folder, name), text);
const serve = (name, port = 0) => openStudio(join(folder, name), { port, threads: 1 });

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "keyray-"));
  write(SCRIPT);
  write(clickAt(0.5), "click.wav");
  studio = await serve("scene.yaml");
});
afterAll(async () => {
  await studio?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Gives the studio another script, with no unsaved changes. */
async function useScript(script) {
  write(script);
  await fetch(`${studio.url}api/revert`, { method: "POST", headers: { Origin: studio.url.slice(0, -1) }, body: "{}" });
}

describe.runIf(available("Chromium", chromiumPath !== undefined))("the studio in Chromium", () => {
  let [browser, page, ui] = [null, null, null];
  const faults = [];
  beforeAll(async () => {
    browser = await launchChromium();
    page = await (await browser.newContext({ viewport: { width: 700, height: 700 } })).newPage();
    ui = driverOf(page);
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (request) => /^data:/.test(request.url()) || request.url().startsWith(studio.url) || faults.push(request.url()),
    );
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  async function open(script = SCRIPT) {
    await page.evaluate(() => addEventListener("pagehide", () => sessionStorage.clear()));
    await useScript(script);
    await page.goto(studio.url);
  }
  const picked = () => ui.text("[role=treeitem][aria-selected=true]");
  const huesAt = (...points) => eventually(() => Promise.all(points.map((point) => ui.hueAt(...point))));
  const focus = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id);
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }
  async function tabTo(name, key = "Tab") {
    for (let tabs = 0; tabs < 60 && !(await focus()).startsWith(name); tabs++) await press(key);
    expect(await focus()).toContain(name);
  }

  it("makes a bouncing ball with the mouse alone, retimes it to a click, undoes, redoes and renders it", async () => {
    const start = "size: [64, 48]\nfps: 12\nrender: {samples: 1, bounces: 0, denoise: false}\naudio: click.wav\n";
    await open(`${start}nodes:\n  ball: {sphere: {}}\n`);
    const { click, drag, dragBy, frameIn, pointIn, text, unsaved, value } = ui;
    await page.mouse.move(...(await pointIn("#picture")));
    await page.mouse.wheel(0, 1000);
    await click("#save-view");
    await unsaved(1);
    await click("#picture");
    await click('[aria-label="Key translate"]');
    await unsaved(2);
    const up = '.grip[data-grip="1"] .end';
    await dragBy(up, 0, -80);
    await unsaved(3);
    const height = await value("translate y");
    expect(Number(height)).toBeGreaterThan(0.5);
    await page.mouse.click(...(await frameIn("#timeline", 4)));
    await eventually(ui.frame).toBe(4);
    await dragBy(up, 0, 80);
    await unsaved(4);
    const ground = await value("translate y");
    expect(Math.abs(ground)).toBeLessThan(0.02);

    // The first key is copied to the end, and the fall and the rise are eased.
    await page.mouse.click(...(await frameIn(0, 0)));
    await page.mouse.click(...(await frameIn("#timeline", 12)));
    await click("#copy-keys");
    await unsaved(5);
    for (const [count, frame, ease] of [
      [6, 0, "quad-in"],
      [7, 4, "quad-out"],
    ]) {
      await page.mouse.click(...(await frameIn(0, frame)));
      await click("#ease");
      await click(`[data-ease="${ease}"]`);
      await click("#file");
      await unsaved(count);
    }

    // The click is found by eye, as the tallest column of the waveform.
    const [left, y] = await pointIn("#waveform", 0, 0.8);
    const loud = () =>
      page.$eval(
        "#waveform",
        (canvas) => canvas.getContext("2d").getImageData(0, 5, canvas.width, 1).data.findIndex(Boolean) / 4,
      );
    await eventually(loud).toBeGreaterThan(0);
    const x = left + (await loud());
    await page.mouse.dblclick(x, y);
    await unsaved(8);
    const key = await frameIn(0, 4);
    await drag(key, [x + 3, key[1]]);
    await unsaved(9);
    await click("#tie-keys");
    await unsaved(10);
    for (const [button, count] of [
      ["#undo", 9],
      ["#undo", 8],
      ["#redo", 9],
      ["#redo", 10],
    ]) {
      await click(button);
      await unsaved(count);
      expect(await value("Frame of the first selected key")).toBe(count === 8 ? "4" : "6");
    }
    await click("#save");
    await unsaved(0);
    const [ball, camera] = read().split("  camera:");
    expect(ball).toBe(`${start}cues: {cue1: 6f}
nodes:
  ball:
    sphere: {}
    keys:
      - {at: 0, translate: [0, ${height}, 0], ease: quad-in}
      - {at: cue1, translate: [0, ${ground}, 0], ease: quad-out}
      - {at: 12f, translate: [0, ${height}, 0]}
`);
    expect(camera).toMatch(/^ \{camera: \{fov: 30\}, translate: \[[-\d., ]+\], lookAt: \[[-\d., ]+\]\}\n$/);
    expect(ball).not.toMatch(/\.\d{4}/);

    await click("#render");
    await click("#render-final");
    await eventually(() => text("#render-state")).toBe("scene.mp4 is beside the script.");
    await eventually(() =>
      page.$eval("#film", ({ duration, videoWidth }) => [Math.round(duration), videoWidth]),
    ).toEqual([1, 64]);
    expect(readdirSync(folder).sort()).toEqual(["click.wav", "scene.mp4", "scene.yaml"]);
  });

  it("scrubs, steps and plays, in step with the sound unless that is muted, and remembers its frame", async () => {
    await open(`${SCRIPT}audio: click.wav\n`);
    const { click, drag, frame, frameIn, text } = ui;
    await eventually(() => text("#quality")).toBe(FINAL);
    await huesAt([30, 30], [60, 30]).toEqual(["r", "rgb"]);
    await drag(await frameIn("#timeline", 1), await frameIn("#timeline", 5));
    await huesAt([30, 30], [60, 30]).toEqual(["rgb", "r"]);
    await page.reload();
    await eventually(frame).toBe(5);
    for (const [key, expected] of Object.entries({ ArrowLeft: 4, "Shift+ArrowRight": 10, End: 11, Home: 0 })) {
      await press(key);
      await eventually(frame).toBe(expected);
    }

    await eventually(() => page.$eval("#audio", ({ duration }) => duration)).toBe(0.5);
    await page.$eval("#timeline", (timeline) => {
      window.heard = [];
      const note = () =>
        window.heard.push([Number(timeline.ariaValueNow), 24 * document.querySelector("#audio").currentTime]);
      new MutationObserver(note).observe(timeline, { attributeFilter: ["aria-valuenow"] });
    });
    await press("Space");
    await eventually(() => page.evaluate(() => new Set(window.heard.map(([shown]) => shown)).size)).toBeGreaterThan(5);
    await press("m");
    await eventually(() => text("#cues")).toBe("cue1");
    // The sound is paused for an instant at the end of each round.
    await eventually(() => page.$eval("#audio", ({ paused }) => paused)).toBe(false);
    for (const [shown, heard] of await page.evaluate(() => window.heard))
      expect(Math.abs(heard - shown - 0.5)).toBeLessThan(1.5);

    await click("#mute");
    await eventually(async () => (await page.getAttribute("#cached path", "d")).match(/M/g)?.length).toBe(12);
    await page.$eval("#picture", (canvas) => {
      window.seen = new Set();
      new MutationObserver(() => window.seen.add(canvas.dataset.frame)).observe(canvas, { attributes: true });
    });
    await eventually(() => page.evaluate(() => window.seen.size)).toBe(12);
    await press("Space");
    await eventually(() => text("#quality")).toBe(FINAL);
  });

  it("picks by a click, draws a node's course and the guides, and shows a drag before it is let go", async () => {
    await open(`${SCRIPT}  bee: {path: {through: [[-1.5, 0.75, 0], [1.5, 0, 0]]}}
  hip: {children: {knee: {translate: [1, 0, 0], children: {foot: {translate: [1, 0, 0], ik: {target: [1.5, -0.75, 0]}}}}}}\n`);
    const { pointIn, text, unsaved } = ui;
    const boxOf = (selector) => () =>
      page.$eval(
        "#overlay",
        (overlay, selector) => {
          const { x = 0, y = 0, width = 0, height = 0 } = overlay.querySelector(selector)?.getBBox() ?? {};
          return [
            (x + width / 2) / overlay.clientWidth,
            (y + height / 2) / overlay.clientHeight,
            width / overlay.clientWidth,
          ];
        },
        selector,
      );
    const near = (...shares) => shares.map((share) => expect.closeTo(share, 2));
    await page.mouse.click(...(await pointIn("#picture", 0.25, 0.5)));
    await eventually(() => text("#node-panel .title")).toContain("rig/ball · scene.yaml:24");
    await eventually(boxOf(".path")).toEqual(near(0.5, 0.5, 0.5));
    await eventually(boxOf(".route")).toEqual(near(0.5, 0.375, 0.5));
    await eventually(boxOf(".ik")).toEqual([...near(0.75, 0.75), expect.any(Number)]);
    await press("g");
    await eventually(() => page.locator("#overlay .guide").count()).toBe(0);

    await page.mouse.move(...(await pointIn("#picture", 0.2, 0.58)));
    await page.mouse.down();
    await page.mouse.move(...(await pointIn("#picture", 0.45, 0.58)), { steps: 2 });
    await huesAt([30, 30], [60, 30]).toEqual(["rgb", "r"]);
    await press("Escape");
    await page.mouse.up();
    await huesAt([30, 30], [60, 30]).toEqual(["r", "rgb"]);
    await unsaved(0);

    await page.mouse.click(...(await ui.frameIn(0, 10)));
    await eventually(() => text(".plot figcaption span")).toBe("translation|-1.5|0|0");
    expect([await picked(), await text("#template tr:first-child td")]).toEqual(["rig", "-1.5|0|0"]);
  });

  it("keeps a node's fields where they are when its curves and notes arrive", async () => {
    const held = [];
    await page.route("**/api/track", (route) => held.push(route));
    await open();
    await eventually(() => ui.text("#quality")).toBe(FINAL);
    await page.mouse.click(...(await ui.frameIn(0, 10)));
    const before = await ui.pointIn('[aria-label="Key translate"]');
    await eventually(() => held.length).toBe(1);
    await held[0].continue();
    await page.unroute("**/api/track");
    await eventually(() => ui.text("#node-panel .title")).toContain("scene.yaml:");
    expect(await ui.pointIn('[aria-label="Key translate"]')).toEqual(before);
  });

  it("scales a selection of keys, copies one with Alt, shapes an ease, and drags a cue", async () => {
    const scriptWith = (cue, ...keys) =>
      `${SCRIPT.split("  rig:")[0]}  a: {keys: [${keys.join(", ")}]}\ncues: {go: ${cue}}\n`;
    await open(scriptWith("11f", "{at: 1f, scale: 1}", "{at: 3f, scale: 2}", "{at: 5f, scale: 3}"));
    const { click, drag, dragBy, frameIn, unsaved } = ui;
    await eventually(() => ui.text("#sheet-labels")).toBe("a");
    await drag(await frameIn(1, 0), await frameIn(0, 6));
    const [[x, y], [further]] = [await frameIn(0, 5), await frameIn(0, 9)];
    await drag([x + 11, y], [further + 11, y]);
    await unsaved(1);
    await page.mouse.click(...(await frameIn(0, 1)));
    await page.keyboard.down("Alt");
    await drag(await frameIn(0, 1), await frameIn(0, 3));
    await page.keyboard.up("Alt");
    await unsaved(2);
    await drag(
      await frameIn("#cues", 11.3).then(async ([at]) => [at, (await ui.pointIn(".cue"))[1]]),
      await frameIn("#sound-lane", 7.3),
    );
    await unsaved(3);
    await page.mouse.click(...(await frameIn(0, 3)));
    await click("#ease");
    await dragBy('#bezier [data-end="0"]', 200, 200);
    await unsaved(4);
    await press("Control+s");
    await unsaved(0);
    const copy = "{at: 3f, scale: 1, ease: [1, -0.5, 0.67, 0.67]}";
    expect(read()).toBe(scriptWith("7f", "{at: 1f, scale: 1}", copy, "{at: 5f, scale: 2}", "{at: 9f, scale: 3}"));
  });

  it("orbits, pans and zooms without touching the script, and at 700 pixels covers no button", async () => {
    const script = SCRIPT.replace("  wall:", "  # wall:").replace("specular: 0}", "specular: 0, emission: red}");
    await open(script);
    const { click, pointIn, unsaved } = ui;
    const drag = async (from, to) => ui.drag(await pointIn("#picture", ...from), await pointIn("#picture", ...to));
    await huesAt([30, 30], [90, 30]).toEqual(["r", ""]);
    // A drag of the picture's height is half a turn, so the ball is seen from behind.
    await drag([0.25, 0.5], [0.75, 0.5]);
    await huesAt([30, 30], [90, 30]).toEqual(["", "r"]);
    expect(await picked()).toBe("");
    await press("c");
    await huesAt([30, 30], [90, 30]).toEqual(["r", ""]);
    await page.keyboard.down("Shift");
    await drag([0.25, 0.5], [0.5, 0.25]);
    await page.keyboard.up("Shift");
    await page.mouse.wheel(0, 500);
    await huesAt([60, 22], [60, 15]).toEqual(["r", ""]);

    await page.mouse.click(...(await ui.frameIn(0, 10)));
    await pointIn("#fields input");
    const outOfReach = await page.$$eval(":is(header, main, #time-bar, .lane, #fields) :is(button, input)", (all) =>
      all.flatMap((each) => {
        const { left, right, top, bottom, width } = each.getBoundingClientRect();
        const isHit = (x) => each.contains(document.elementFromPoint(x, (top + bottom) / 2));
        return width === 0 || (isHit(left + 2) && isHit(right - 2)) ? [] : (each.ariaLabel ?? each.id);
      }),
    );
    expect(outOfReach).toEqual([]);
    await click("#save-view");
    await unsaved(1);
    expect(read()).toBe(script);
    await click("#save");
    await unsaved(0);
    expect(read()).toBe(script.replace("{ortho: 3}, translate: [0, 0, 5]", "{ortho: 6}, translate: [-1.5, -0.75, 5]"));
    await huesAt([60, 22], [60, 15]).toEqual(["r", ""]);
  });

  it("is used by the keyboard alone", async () => {
    await open();
    const { text, unsaved, value } = ui;
    await eventually(() => text("#quality")).toBe(FINAL);
    await tabTo("Nodes");
    await press("ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown");
    await tabTo("The picture");
    await press("Shift+ArrowLeft", "+");
    await eventually(() => page.isVisible("#save-view")).toBe(true);
    await tabTo("save-view");
    await press("Space");
    await unsaved(1);
    expect([await focus(), await page.getAttribute("#play", "aria-label")]).toEqual([
      expect.stringMatching(/^The picture/),
      "Play",
    ]);

    await tabTo("translate y");
    await press("7", "Escape");
    expect([await value("translate y"), await focus()]).toEqual(["0", "translate y"]);
    await press("Control+a", "1", "Tab", "2", "Control+s");
    await eventually(read).toContain("{at: 0, translate: [-1.5, 1, 2]}");
    await unsaved(0);
    expect(await focus()).toBe("translate z");
    await press("Escape");
    expect(await focus()).toBe("");

    await tabTo("Dope sheet");
    await press("ArrowDown", "ArrowRight", "Control+ArrowLeft");
    await unsaved(1);
    await tabTo("Ease", "Shift+Tab");
    await press("Enter", "Tab", "Tab", "Enter", "Escape");
    await unsaved(2);
    await press("Delete");
    await unsaved(3);
    await press("Control+z", "Control+s");
    await unsaved(0);
    const view = "{ortho: 2.5}, translate: [-0.125, 0, 5]";
    expect(read()).toBe(
      SCRIPT.replace("{ortho: 3}, translate: [0, 0, 5]", view)
        .replace("[-1.5, 0, 0]", "[-1.5, 1, 2]")
        .replace("10f, translate: [1.5, 0, 0]", "9f, translate: [1.5, 0, 0], ease: step"),
    );
  });

  it("moves controls, takes a colour's name, and saves them around an edit made meanwhile", async () => {
    await open();
    const { click, text, unsaved, value } = ui;
    await click("#subjects-tab");
    await page.getByLabel("sun color", { exact: true }).fill("#ff00ff");
    await huesAt([60, 30]).toEqual(["rb"]);
    await page.locator("summary", { hasText: "paint" }).click();
    await page.getByLabel("paint color value").fill("tomato");
    await press("Enter");
    await unsaved(2);
    expect([await value("paint color value"), await value("paint color")]).toEqual(["tomato", "#ff6347"]);
    await page.getByLabel("sun intensity", { exact: true }).press("ArrowRight");
    await unsaved(3);
    expect([read(), await focus()]).toEqual([SCRIPT, "sun intensity"]);

    const edited = `${SCRIPT.replace("3.14159", "4")}# More to come.\n`;
    write(edited);
    await eventually(() => text("#toast")).toContain("intensity of sun");
    await unsaved(2);
    await click("#save");
    await eventually(() => text("#toast")).toBe("Saved scene.yaml.");
    expect(read()).toBe(
      edited.replace("intensity: 4", 'intensity: 4, color: "#ff00ff"').replace('"#ff0000"', "tomato"),
    );
  });

  it("follows an unsaved var in the tree, the inspector, the path and the duration", async () => {
    await open(`size: [16, 8]\nrender: {samples: 1, denoise: false}\nvars: {count: 2}\nduration: = count
nodes:
  bob: {each: {i: = count}, sphere: {}, translate: [= i * t * (count - 1) / 6, 0, 0], material: {color: [= i / 2, 0, 0]}}
  eye: {camera: {ortho: 4}, translate: [0, 0, 5]}`);
    const { click, text, unsaved, value } = ui;
    // The picture is 8 units wide.
    const pathLength = () =>
      page.$eval("#overlay", (layer) => (8 * layer.querySelector(".path")?.getBBox().width) / layer.clientWidth);
    await click('[role=treeitem][aria-label="1"]');
    await eventually(pathLength).toBeCloseTo(1 / 3, 1);
    await click("#subjects-tab");
    await page.getByLabel("Numbers count value").fill("3");
    await press("Enter");
    await unsaved(1);
    await eventually(pathLength).toBeCloseTo(1, 1);
    expect([await text("#node-count"), await text("#facts")]).toEqual(["5", "16 × 8 · 24 fps · 3 s"]);
    await press("Escape", "End");
    await page.getByRole("treeitem", { name: "2" }).click();
    await eventually(() => value("translate x")).toBe((71 / 36).toFixed(3));
    await eventually(() => text(".plot:first-child .scale span")).toBe("2|0");
    expect(await page.$eval('#node-panel [aria-label="bob color"]', (input) => input.value)).toBe("#ff0000");
  });

  it("opens a film's scene at the same moment, and drags a node of its overlay", async () => {
    const script = `size: [120, 60]\nbackground: black\nrender: {samples: 1, denoise: false}\nscenes:
  one: {duration: 6f}\n  two: {duration: 6f, overlay: {dot: {circle: {radius: 1}, color: red}}}\n`;
    await open(script);
    const { click, drag, frame, frameIn, pointIn, text, unsaved } = ui;
    await eventually(() => text(".scene")).toBe("one|two");
    expect(await text("#node-panel")).toContain("Double-click a scene");
    await page.mouse.click(...(await frameIn("#timeline", 8)));
    await eventually(frame).toBe(8);
    await page.mouse.dblclick(...(await pointIn(".scene + .scene")));
    await eventually(frame).toBe(2);
    await click("#picture");
    await drag(await pointIn(".hub"), await pointIn("#picture", 0.75, 0.5));
    await unsaved(1);
    await huesAt([60, 30], [90, 30]).toEqual(["", "r"]);
    await click("#whole-film");
    await eventually(frame).toBe(8);
    await click("#save");
    await unsaved(0);
    expect(read()).toBe(script.replace("red", "red, translate: [4, 0, 0]"));
  });

  it("follows the file as it is broken and mended, and finds a node among thousands, whose name stays text", async () => {
    await open(SCRIPT.replace("#ff0000", "#00ff00"));
    const { text } = ui;
    await huesAt([30, 30]).toEqual(["g"]);
    const name = "<img src=icon.svg id=stray>";
    write(`${SCRIPT.replace("radius: 0.5", "radios: 0.5")}  "${name}": {lite: {}}\n`);
    await eventually(() => text("#problems")).toMatch(/scene\.yaml:24:23: .*radius.*<img/);
    expect([await text("#problems mark"), await ui.hueAt(30, 30)]).toEqual(["radios|lite", "g"]);

    write(`${SCRIPT}  crowd: {each: {i: 2000}}\n  "${name}": {keys: [{at: 0, scale: 1}]}\ncues: {"a${name}": 0}\n`);
    await eventually(() => text("#node-count")).toBe("2,007");
    expect([await page.isVisible("#problems"), (await page.getByRole("treeitem").count()) < 40]).toEqual([false, true]);
    await page.getByLabel("Find a node").fill("stray");
    await page.getByRole("treeitem", { name }).click();
    for (const part of ["#node-panel h3", "#sheet-labels", "#cues"]) await eventually(() => text(part)).toContain(name);
    expect(await page.locator("#stray").count()).toBe(0);
  });

  it("keeps unsaved changes from another script on the same port, and brings them back for their own", async () => {
    await open();
    const { click, text, unsaved } = ui;
    await click("#subjects-tab");
    await page.getByLabel("sun color", { exact: true }).fill("#00ff00");
    await unsaved(1);
    write(SCRIPT, "other.yaml");
    for (const name of ["other.yaml", "scene.yaml"]) {
      await studio.close();
      studio = await serve(name, Number(new URL(studio.url).port));
      await eventually(() => text("#toast").catch(() => "")).toMatch(
        name === "other.yaml" ? /scene.yaml has 1 unsaved/ : /Brought back 1/,
      );
      await press("Control+s");
      await unsaved(0);
    }
    expect([read("other.yaml"), read()]).toEqual([SCRIPT, SCRIPT.replace("3.14159", '3.14159, color: "#00ff00"')]);
  });

  it("serves more tabs than a browser has connections, and carries on when the first closes", async () => {
    await open("size: [8, 8]\nnodes: {}\n");
    // Tabs that a page opens share its process, which makes them cheap.
    const tabs = [];
    for (let count = 0; count < 6; count++) {
      const [tab] = await Promise.all([
        page.waitForEvent("popup"),
        page.evaluate(() => void open("/", "_blank", "width=200,height=200")),
      ]);
      tabs.push(tab);
    }
    await eventually(() => tabs[5].textContent("#quality")).toContain("Final");
    await page.close();
    write("size: [20, 10]\nnodes: {}\n");
    for (const tab of tabs) await eventually(() => tab.textContent("#facts")).toMatch(/^20 × 10/);
  });
});

describe.runIf(available("Firefox", firefoxPath !== undefined))("the studio in Firefox", () => {
  it("draws, poses, retimes, saves and has its sound", async () => {
    await useScript(`${SCRIPT}audio: click.wav\n`);
    const page = await firefoxPage(firefoxPath);
    const { click, drag, frameIn, hueAt, pointIn, unsaved } = driverOf(page);
    await page.goto(studio.url);
    await eventually(() => hueAt(30, 30)).toBe("r");
    await page.mouse.click(...(await pointIn("#picture", 0.25, 0.5)));
    await drag(await pointIn(".hub"), await pointIn("#picture", 0.25, 0.25));
    await unsaved(1);
    await eventually(() => hueAt(30, 15)).toBe("r");
    await drag(await frameIn(0, 10), await frameIn(0, 8));
    await unsaved(2);
    await click("#save");
    await unsaved(0);
    expect(read()).toMatch(/at: 8f.*material: paint, translate: \[-?0(\.0\d)?, 0\.7\d, 0\]/s);
    await eventually(() => page.evaluate(() => document.querySelector("#audio").duration)).toBe(0.5);
    expect(page.faults).toEqual([]);
  });
});
