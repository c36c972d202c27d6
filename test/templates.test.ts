// Each film that `init` offers comes whole, and moves as its opening comment says.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { loadScript, renderFrame } from "../dist/index.js";
import { overlayViewOf } from "../dist/render/overlay-view.js";
import { exampleFiles, POSTER_FRAMES } from "../scripts/gallery/examples.js";
import { initCommand } from "../src/cli/init.js";
import { scratchFolder } from "./support/scratch.js";
import { expectSubject } from "./support/subject.js";

async function start(template) {
  const [folder, cache] = [scratchFolder(), scratchFolder()];
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  // With a cache, bodies are simulated once.
  vi.stubEnv("KEYRAY_CACHE", cache).stubEnv("KEYRAY_CACHE_SIZE", "1GB");
  onTestFinished(() => {
    log.mockRestore();
    vi.unstubAllEnvs();
  });
  await initCommand(folder, { template });
  const file = join(folder, "scene.yaml");
  const example = readFileSync(new URL(`../examples/${template}.yaml`, import.meta.url), "utf8");
  expect(readFileSync(file, "utf8").endsWith(`schema.json\n${example}`)).toBe(true);

  const settings = { size: [48, 27], samples: 2, denoiseRadius: 0 };
  const scene = await loadScript(file, { cache, settings });
  const { manager, warnings } = scene;
  expect([...warnings, ...manager.problems()]).toEqual([]);
  expectSubject(await renderFrame(scene, { frame: POSTER_FRAMES[`${template}.yaml`], threads: 1 }));

  const world = (node, time) => manager.worldMatrix(node, time).slice(0, 3);
  const at = (node, time) => world(node, time).map((row) => row[3]);
  const rows = (name) =>
    readFileSync(join(folder, name), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  return { file, scene, manager, end: scene.settings.duration, world, at, rows };
}

const untested = new Set(exampleFiles().flatMap((file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? []));

function template(name, claim, check) {
  untested.delete(name);
  it(`${name}: ${claim}`, async () => check(await start(name)));
}

const minus = (a, b) => a.map((value, i) => value - b[i]);
const apart = (a, b) => Math.hypot(...minus(a, b));

function expectClose(actual, expected, digits = 6) {
  expect(actual.flat()).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

template("pendulums", "all swing under one gravity, start in one row and end in two", ({ at, end }) => {
  for (let i = 0; i < 14; i++) {
    const arm = (time) => minus(at(`row/${i}/arm/bob`, time), at(`row/${i}/arm`, time));
    const period = 12 / (14 + i);
    expectClose(arm(0.1 + period), arm(0.1));
    expect(arm(period / 4)[0]).toBeCloseTo(0, 6);
    expect(Math.hypot(...arm(1)) / period ** 2).toBeCloseTo(2.2 / (12 / 14) ** 2, 6);
    expect(arm(0)[0]).toBeGreaterThan(0.3);
    expect(arm(end)[0]).toBeCloseTo((-1) ** i * arm(0)[0], 6);
  }
});

template("chart", "each bar rises in proportion to its row of the file", ({ at, end, rows }) => {
  const values = rows("chart.csv")
    .slice(1)
    .map((row) => Number(row[1]));
  const rises = values.map((_, i) => at(`bars/${i}/column`, end)[1] - at(`bars/${i}/column`, 0)[1]);
  expectClose(
    rises,
    values.map((value) => (2.9 * value) / Math.max(...values)),
  );
});

template(
  "lesson",
  "the three moves make the shear, whose singular values are the golden ratio and its inverse",
  ({ world, at, end }) => {
    const golden = (1 + Math.sqrt(5)) / 2;
    for (const side of ["left", "right"]) {
      const linear = world(`${side}/map`, end).map((row) => row.slice(0, 3));
      expectClose(linear, [1, 1, 0, 0, 1, 0, 0, 0, 1]);
    }
    const tip = (name) => minus(at(`right/map/${name}`, 3.6), at("right", 3.6)).slice(0, 2);
    expectClose([tip("long"), tip("short")], [golden, 0, 0, 1 / golden]);
  },
);

template("drink", "each cube meets the water with no jolt, stays off the bottom, and floats", ({ at, end }) => {
  for (const [i, drop] of [0.45, 1.05, 1.65].entries()) {
    const height = (time) => at(`cubes/${i}/cube`, time)[1];
    const speed = (time) => (height(time + 1e-5) - height(time)) / 1e-5;
    expect(height(0)).toBeGreaterThan(2);
    expect(speed(drop + 1e-5)).toBeCloseTo(speed(drop - 2e-5), 2);
    for (let time = drop; time < end; time += 0.02) expect(height(time)).toBeGreaterThan(0.4);
    expect(Math.abs(height(end) - 1.05)).toBeLessThan(0.1);
  }
});

template("turntable", "the model makes one turn at a steady rate", ({ world, end }) => {
  for (const share of [0, 0.1, 0.5, 0.85, 1]) {
    const angle = 2 * Math.PI * (share + 50 / 360);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    expectClose(world("table/model", share * end), [cos, 0, sin, 0, 0, 1, 0, 0, -sin, 0, cos, 0]);
  }
});

template("robot", "the hand carries a block rigidly, and the blocks end in a stack", ({ at, end }) => {
  const grip = (time) => apart(at("red", time), at("hand", time));
  for (const time of [1.5, 2, 2.4]) expect(grip(time)).toBeCloseTo(grip(1.1), 6);
  expect(apart(at("red", end), at("red", 1))).toBeGreaterThan(3);
  expectClose(minus(at("blue", end), at("red", end)), [0, 0.4, 0], 2);
});

template("chase", "the fox goes at the speeds of its gaits, and the camera keeps near", ({ at, end }) => {
  const speed = (time) => apart(at("fox", time + 1e-3), at("fox", time)) / 1e-3;
  expectClose([speed(1), speed(5)], [0.6, 2.7], 1);
  for (let time = 0; time < end; time += 0.5) expect(apart(at("eye", time), at("fox", time))).toBeLessThan(5);
});

template("title", "each letter flies in two frames after the last, and they settle in a row", ({ at, end }) => {
  const away = (i, time) => minus(at(`title/${i}`, time), at(`title/${i}`, end));
  expect(Math.hypot(...away(0, 0))).toBeGreaterThan(1);
  for (let i = 1; i < 6; i++) {
    expectClose(away(i, 0.2 + (2 * i) / 24), away(0, 0.2));
    const [right, up] = minus(at(`title/${i}`, end), at(`title/${i - 1}`, end));
    expect(right).toBeGreaterThan(0.3);
    expect(up).toBeCloseTo(0, 1);
  }
});

template(
  "explainer",
  "four scenes last half a minute, and each odd layer of blocks makes a square",
  async ({ scene, end }) => {
    expect(scene.scenes.map(({ sounds }) => sounds.length)).toEqual([1, 1, 1, 1]);
    expect(Math.abs(end - 30)).toBeLessThan(2);
    const { manager, cues } = await scene.scenes[2].load();
    const landed = (time) =>
      manager.children("block").filter((block) => manager.worldMatrix(block, time)[0][0] > 0.99).length;
    expect([0, cues.get("three"), cues.get("five"), cues.get("next") + 1].map(landed)).toEqual([0, 1, 4, 25]);
  },
);

template(
  "advert",
  "its table has three shapes in three languages, and long words keep off the phone in a square",
  async ({ file, rows }) => {
    const versions = rows("brand/versions.csv").slice(1);
    expect([0, 1].map((column) => new Set(versions.map((row) => row[column])).size)).toEqual([3, 3]);
    expect(new Set(versions.map(([lang, size]) => lang + size)).size).toBe(9);
    const [, size, headline, line] = versions.find(([lang, size]) => lang === "de" && size === "1080x1080");
    const scene = await loadScript(file, { set: [`size=${size}`, `vars.headline=${headline}`, `vars.line=${line}`] });
    const view = overlayViewOf(scene);
    const [words, phone] = [view.bounds(view.manager.find("words"), 4), scene.manager.bounds(4, ["phone"])];
    expect(scene.warnings).toEqual([]);
    expect(words.max[0]).toBeLessThan(phone.min[0] + 0.2);
  },
);

template("dominoes", "all 200 fall in turn, and only then does the ball bring the stack down", ({ world, at, end }) => {
  const fallen = (time) => Array.from({ length: 200 }, (_, i) => world(`run/${i}`, time)[1][1] < 0.95);
  const halfway = fallen(3);
  expect(halfway).toEqual(halfway.toSorted().reverse());
  expect([halfway[50], halfway[150], fallen(end).includes(false)]).toEqual([true, false, false]);
  const top = "stack/5/boxes/0";
  for (const node of ["ball", top]) expect(apart(at(node, 5), at(node, 0))).toBeLessThan(0.003);
  expect(at("ball", end)[0]).toBeGreaterThan(at(top, 0)[0]);
  expect(at(top, 0)[1] - at(top, end)[1]).toBeGreaterThan(0.07);
});

template("confetti", "4,000 pieces fly up behind the title, and all come to rest", ({ manager, at, end }) => {
  const along = (axis, time) => manager.particlesAt("confetti", time).filter((_, i) => i % 12 === 4 * axis + 3);
  expect([along(1, 0).length, along(1, end).length]).toEqual([0, 4000]);
  expect(Math.max(...along(1, 1.4))).toBeGreaterThan(4);
  expect(Math.max(...along(1, end))).toBeLessThan(0.01);
  expect(Math.max(...along(2, end))).toBeLessThan(at("title", end)[2]);
});

template("science", "each atom starts and ends where the file says", ({ at, end, rows }) => {
  const table = rows("data/impact.csv")
    .slice(1)
    .map((row) => row.map(Number));
  const last = table.at(-1)[1];
  for (const [id, time, ...place] of table.filter(([, time]) => time === 0 || time === last)) {
    expectClose(at(`atoms/${id}`, time && end), place.slice(0, 3));
  }
});

template(
  "mocap",
  "the robot's limbs point as the capture's do, and its feet leave the floor only to jump",
  ({ at }) => {
    const way = (from, to, time) =>
      minus(at(to, time), at(from, time)).map((part) => part / apart(at(to, time), at(from, time)));
    for (const time of [0.6, 2.6, 3.1, 5, 6]) {
      expect(apart(way("elbow_r", "wrist_r", time), way("RightForeArm", "RightHand", time))).toBeLessThan(0.05);
      const height = Math.min(at("ankle_l", time)[1], at("ankle_r", time)[1]) - 0.1;
      if (time === 5) expect(height).toBeGreaterThan(0.2);
      else expect(Math.abs(height)).toBeLessThan(0.01);
    }
  },
);

template("exploded", "the pieces end apart along the axis, and the cut reaches it", ({ manager, end }) => {
  const gaps = (time) => {
    const boxes = ["rear", "race/outer", "housing", "rotor", "casing/bearing/outer", "front"].map((piece) =>
      manager.bounds(time, [piece]),
    );
    return boxes.slice(1).map(({ min }, i) => min[0] - boxes[i].max[0]);
  };
  expect(Math.max(...gaps(0))).toBeLessThan(0.3);
  expect(Math.min(...gaps(end))).toBeGreaterThan(0.3);
  expect([0, end].map((time) => manager.sectionAt("casing", time).offset)).toEqual([1.05, 0]);
});

template("race", "the ten bars start and end in the table's order, and as long as it says", ({ scene, end, rows }) => {
  const table = rows("data/flavours.csv").slice(1);
  const view = overlayViewOf(scene);
  const orders = [0, end].map((time) => {
    const amounts = table.map((row) => Number(row.at(time ? -1 : 2)));
    const bars = table.map((_, i) => view.bounds(view.manager.find(`bars/${i}/fill`), time));
    expectClose(
      bars.map(({ min, max }) => max[0] - min[0]),
      amounts.map((amount) => (9.6 * amount) / Math.max(...amounts)),
      3,
    );
    const order = [...table.keys()].sort((a, b) => bars[b].min[1] - bars[a].min[1]);
    expect(order.map((i) => amounts[i])).toEqual(amounts.toSorted((a, b) => b - a));
    return order;
  });
  expect(orders[0]).toHaveLength(10);
  expect(orders[1][0]).toBe(orders[0][9]);
});

it.each([...untested])("%s comes with its files, loads with no warning, and shows something", async (name) => {
  await start(name);
});
