import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { placeScenes } from "../../src/anim/film-scenes.js";
import { FUNCTIONS } from "../../src/expression/functions.js";
import { overlayViewOf } from "../../src/render/overlay-view.js";
import { soundsOf } from "../../src/scene/soundtrack.js";
import { loadScript } from "../../src/script/index.js";
import { allKinds, fieldsUsed } from "./schema-walk.js";
import { expectClose, positionOf } from "./support.js";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/script-v1/${name}`, import.meta.url));

// Every expected value here is worked out from the script by the reference, not recorded from a run.
describe("a version 1 script", async () => {
  const { manager, settings, warnings } = await loadScript(fixture("scene.yaml"));

  it("uses every field", () => {
    const names = readdirSync(fixture(""), { recursive: true }).filter((name) => name.endsWith(".yaml"));
    const scripts = names.map((name) => readFileSync(fixture(name), "utf8"));
    const used = new Set(scripts.flatMap((text) => fieldsUsed(parse(text, { merge: true }))));
    // A film's scene has all the fields of a script, and then its own.
    const fieldsOf = (kind) => kind.replace(/^\$schema .* (?=script transition$)/, "").split(" ");
    const all = allKinds().flatMap((kind) => fieldsOf(kind).map((field) => `${field} of ${kind}`));
    expect(all.length).toBeGreaterThan(140);
    expect(all.filter((field) => !used.has(field))).toEqual([]);
  });

  it("keeps its settings", () => {
    expect(warnings).toEqual([]);
    expect(settings).toEqual({
      duration: 2,
      fps: 25,
      size: [1280, 720],
      shutter: { angle: 90, offset: -0.5 },
      background: {
        image: expect.objectContaining({ width: 4, height: 2 }),
        rotate: 30,
        intensity: 2,
        transparent: true,
      },
      ...{ samples: 8, noise: 0.01, bounces: 2, seed: 7, filter: "box", exposure: 1, tonemap: "none" },
      ...{ denoise: true, denoiseRadius: 2 },
      audio: fixture("tone.wav"),
    });
  });

  it("keeps the samples that a raw picture needs", async () => {
    expect((await loadScript(fixture("raw.yaml"))).settings).toMatchObject({
      denoise: false,
      denoiseRadius: 3,
      passes: ["depth", "id"],
      samples: 128,
    });
  });

  it("keeps its shapes", () => {
    expect(["ball", "slab", "floor", "spoke", "hidden", "pill", "ring"].map((node) => manager.geometry(node))).toEqual([
      { type: "sphere", radius: 0.25 },
      { type: "box", size: [1, 2, 3] },
      { type: "plane", size: [4, 6] },
      { type: "cylinder", radius: 0.1, height: 2 },
      { type: "cone", radius: 2, height: 3 },
      { type: "capsule", radius: 0.5, height: 3 },
      { type: "torus", radius: 2, tube: 0.5 },
    ]);
    expect(manager.isVisible("hidden", 1)).toBe(false);
  });

  it.each([
    ["ball", "1 0 0 0 | 0 1 0 1 | 0 0 1 0"],
    ["eye", "1 0 0 0 | 0 1 0 1 | 0 0 1 5"],
    ["pill", "0 -1 0 0 | 1 0 0 0 | 0 0 1 0"],
    ["ring", "1 0 0 0 | 0 0 -1 1 | 0 1 0 -1"],
    ["slab", "0 -1 0 1 | 2 1 0 2 | 0 0 -1 0"],
    ["spoke", "0 0 1 2 | 0 1 0 0 | -1 0 0 -1"],
    ["watcher", "0 0 -1 0 | 0 1 0 0 | 1 0 0 0"],
    ["hill", "2 0 0 5 | 0 2 0 0 | 0 0 2 0"],
    ["flag/pole/cloth", "1 0 0 0 | 0 1 0 1 | 0 0 1 0.5"],
  ])("keeps the place of %s at 1 s", (node, rows) => {
    expectClose(manager.worldMatrix(node, 1).slice(0, 3), rows.split(/[ |]+/).map(Number));
  });

  it("keeps its models, clips and morphs", () => {
    const box = (node) =>
      Object.values(
        manager.bounds(
          1,
          manager.nodes().filter((id) => manager.path(id).startsWith(node)),
        ),
      );
    expectClose(box("hill"), [5, 0, 0, 7, 2, 2]);
    expectClose(box("flag"), [0, 1, 0.5, 1, 2.5, 0.5]);
    expectClose(box("banner"), [1, 0, 0, 2, 1.25, 0]);
    expectClose(positionOf(manager, "banner/pole", 0.5), [0.5, 0, 0]);
  });

  it("keeps its cameras, cuts and lights", () => {
    expect([0.99, 1].map((time) => manager.path(manager.activeCamera(time)))).toEqual(["plan", "eye"]);
    expect(manager.cameraAt("eye", 1)).toEqual({ fov: 40, aperture: 0.1, focus: expect.closeTo(5), ortho: 0, near: 0 });
    expect(manager.cameraAt("plan", 1).ortho).toBeCloseTo(5);
    const spot = { type: "spot", color: [0.5, 0, 0.5], intensity: 4, angle: 40, blend: 0.5, radius: 0.5 };
    expect(manager.lightAt("lamp", 1)).toMatchObject(spot);
    expect(manager.lightAt("panel", 1)).toMatchObject({ type: "area", size: [2, 2.5] });
    expect(manager.lightAt("glow", 1)).toMatchObject({ type: "point", intensity: 12.5 });
    expect(manager.lightAt("glow", 3).intensity).toBeCloseTo(12.5);
  });

  it("keeps its materials", () => {
    const fields = ["color", "metallic", "roughness", "specular", "transmission", "ior", "opacity", "emission"];
    const values = (node, time) => fields.map((field) => manager.materialAt(manager.materialOf(node), time)[field]);
    expectClose(values("ball", 0), [1, 0.2158605, 0, 0.1, 0.2, 0.3, 0.4, 1.25, 0.75, 2, 2, 2]);
    expectClose(values("pill", 1.75), [0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 1.25, 0.25, 0.5, 1, 1.5]);
    expectClose(values("hidden", 0), [0, 1, 0, 0, 0.5, 1, 0, 1.5, 1, 0, 0, 0]);
    expect(manager.materialMaps("board").texture).toEqual({
      checker: [
        [1, 1, 1],
        [0, 0.5, 0],
      ],
      filter: "bilinear",
      transform: [4, 0, 0, 0, 4, 0],
    });
    const { image, ...rest } = manager.materialMaps("tiled").texture;
    expect(rest).toEqual({ filter: "nearest", transform: [2, 0, 0, 0, 3, 0] });
    expect([...image.data.slice(0, 8)]).toEqual([255, 0, 0, 255, 0, 255, 0, 255]);
  });
});

describe("a version 1 script with constraints", async () => {
  const { manager, warnings } = await loadScript(fixture("motion.yaml"));

  it.each([
    ["cart", 0, [0, 0, 1]],
    ["eye", 1, [1, 5, 0]],
    ["elbow", 1, [1.8, 2.4, 0]],
    ["parcel", 1, [1, 0, 0]],
    ["tip", 1, [0, 1, 0]],
    ["foot", 1, [0, 0, 1]],
    ["hip", 1, [1.0625, 1, 0]],
    ["rider", 1, [0, 1, 0]],
  ])("keeps the place of %s", (node, time, position) => {
    expect(warnings).toEqual([]);
    expectClose(positionOf(manager, node, time), position);
  });
});

it("a version 1 script reads a workbook that LibreOffice saved", async () => {
  const { manager } = await loadScript(fixture("table.yaml"));
  expectClose(positionOf(manager, "mover", 0.5), [(1200.5 + 2401) / 2, 0, 0]);
  expectClose([...manager.geometry("sheet").mesh.colors], [0, 1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 0, 1, 1]);
});

it("a version 1 script computes as it did", async () => {
  const { manager, settings } = await loadScript(fixture("computing.yaml"));
  expect([settings.duration, manager.geometry("bar/0").height, manager.geometry("bar/1").height]).toEqual([2, 1.25, 3]);
  expectClose(positionOf(manager, "bar/1", 3), [3, 1, 0]);
  // These alone are recorded: a film must keep its random numbers.
  expectClose(positionOf(manager, "dice"), [0.665013991529, 0.477370827459, 0.034621989529], 1e-9);
});

it("version 1 scripts use every function, and each keeps its meaning", async () => {
  const text = ["functions.yaml", "computing.yaml"].map((name) => readFileSync(fixture(name), "utf8")).join();
  expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\\b${name}\\(`).test(text))).toEqual([]);
  const { manager } = await loadScript(fixture("functions.yaml"));
  const pairs = manager.children("pair").map((node) => positionOf(manager, node));
  expect(pairs.length).toBeGreaterThan(15);
  for (const [value, byHand] of pairs) expect(value).toBeCloseTo(byHand, 9);
});

it.each([
  ["sign", [-7.6, 2.6, -5.6, 3.6]],
  ["tag", [1.5, -2.25, 2.5, -1.75]],
  ["line", [1.95, -1.65, 2.05, 2]],
])("a version 1 script keeps the bounds of its overlay's %s", async (node, bounds) => {
  expectClose(Object.values(overlayViewOf(await loadScript(fixture("overlay.yaml"))).bounds(node, 0)), bounds, 1e-6);
});

it("a version 1 script keeps its listing's columns and lines", async () => {
  const scene = await loadScript(fixture("words.yaml"));
  expect(scene.warnings).toEqual([]);
  // Thirteen columns of 0.6, and two lines of 1.4.
  expectClose(Object.values(overlayViewOf(scene).bounds("file", 0)), [0, -1.75, 7.8, 1.05], 1e-3);
});

it("a version 1 script keeps its bodies' motion", async () => {
  const { manager, warnings } = await loadScript(fixture("bodies.yaml"));
  expect(warnings).toEqual([]);
  const places = ["ball", "gate", "weight"].map((node) => positionOf(manager, node, 1));
  expectClose(places, [1, -0.25, 0, -3, 0, 0, 5, 0, 0], 0.005);
});

it("a version 1 script keeps its particles' flight", async () => {
  const { manager, warnings } = await loadScript(fixture("particles.yaml"));
  expect(warnings).toEqual([]);
  const placesAt = (time) => [...manager.particlesAt("drops", time)].filter((_, i) => i % 4 === 3);
  expectClose(placesAt(1), [1.5, 4.4375, 0, 0.5, 4.9375, 0]);
  expectClose(placesAt(1.5), [1.5, 4.4375, 0]);
});

it("a version 1 script keeps its FBX, STL and PLY models", async () => {
  const { manager, warnings } = await loadScript(fixture("formats.yaml"));
  expect(warnings).toEqual([]);
  const boxOf = (node) => Object.values(manager.bounds(0.5, manager.children(node)));
  expectClose(boxOf("hoisted"), [1, 1, 0, 1.5, 1.25, 0]);
  expectClose(boxOf("printed"), [0, 0, 0, 2, 3, 0]);
  expectClose(boxOf("scanned"), [0, 0, 1, 4, 5, 1]);
  const cloth = manager.materialAt(manager.geometry("hoisted/pennant").materials[0], 0);
  expect(cloth).toMatchObject({ color: [1, 0, 0], roughness: 0.25 });
});

it("a version 1 film keeps its length and its transitions", async () => {
  const { scenes, settings } = await loadScript(fixture("film.yaml"));
  // A fade, a wipe and a slide overlap their scenes by 2, 3 and 1 frames. A dip does not.
  expect(placeScenes(scenes, settings.fps).map(({ first }) => first)).toEqual([0, 8, 15, 24, 34]);
  expect(settings.duration).toBeCloseTo(4.4);
  expect((await scenes[0].load()).manager.geometry("ball").radius).toBe(0.5);
});

it("a version 1 script keeps its cues, sounds and subtitles", async () => {
  const { manager, settings } = await loadScript(fixture("narrated.yaml"));
  expectClose(manager.worldMatrix("ball", 1.25).slice(0, 2), [1.5, 0, 0, 0, 0, 1.5, 0, 0.25]);
  expect(soundsOf(settings)).toMatchObject([
    { at: 1 / 24, volume: 0.9, fadeOut: 0.001 },
    { at: 1, from: 0.001, volume: 0.4, fadeIn: 2 / 24, fadeOut: 1, repeat: "loop", duck: 0.3 },
  ]);
  expect(settings.subtitles).toMatchObject([{ language: "en" }]);
});

it("a version 1 script keeps its flat shapes' keys", async () => {
  const { manager } = await loadScript(fixture("flat.yaml"));
  // Half of its stroke of 0.2 lies outside each edge.
  const { min, max } = manager.bounds(1, ["card"]);
  expectClose([max[0] - min[0], max[1] - min[1], max[2] - min[2]], [4.2, 2.2, 0.5], 1e-3);
});

it("a version 1 script keeps its finishes, lens and fades", async () => {
  const { manager, settings } = await loadScript(fixture("picture.yaml"));
  expect(settings).toMatchObject({ lighting: "sunset", tonemap: "agx", bloom: { strength: 0.25, radius: 0.05 } });
  expect(manager.materialAt("finish", 0)).toMatchObject({
    ...{ specularColor: [1, 0, 0], clearcoat: 0.5, clearcoatRoughness: 0.25, sheen: [0, 0, 1], sheenRoughness: 0.75 },
    ...{ iridescence: 0.5, iridescenceIor: 1.5, iridescenceThickness: 300 },
  });
  expectClose([manager.materialAt("sign", 1).clearcoat, manager.cameraAt("eye", 1).near], [0.5, 1]);
  expect(manager.opacityAt("fading", 1)).toBeCloseTo(0.5);
});

it("a version 1 script keeps its video's timing", async () => {
  const { manager } = await loadScript(fixture("video.yaml"));
  const { video } = manager.materialMaps("screen").emissionTexture;
  // Its three frames last 0.1 s each. It shows the last two at double speed, and then goes back.
  expect([0, 1.025, 1.075, 1.125, 1.175].map(video.frameAt)).toEqual([1, 1, 2, 2, 1]);
});
