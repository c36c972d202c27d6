import { describe, expect, it } from "vitest";
import { formatProblem } from "../../src/base/errors.js";
import { LIMITS } from "../../src/base/limits.js";
import { expectProblem, load, positionOf, problemsOf } from "./support.js";

const FILM = `
size: [40, 20]
fps: 10
shutter: 90
background: red
lighting: sunset
render: {samples: 3, bounces: 1}
vars: {x: 1, y: = 2 * x}
data: {rows: rows.csv}
cues: {late: 2s}
materials: {paint: {roughness: 0.25}}
parts: {ball: {sphere: {}, material: paint, translate: [= x, = y, "= rows[0].z"]}}
overlay: {mark: {text: A, keys: [{at: 0, translate: [0, 0, 0]}, {at: = duration, translate: [1, 0, 0]}]}}
scenes:
  2:
    nodes: {ball: {use: ball, keys: [{at: 1.5s, scale: 2}]}}
  1:
    transition: {fade: 5f}
    script: kit/own.yaml
    vars: {x: 5}
    render: {bounces: 2}
    nodes: {box: {box: {}}}
`;
const files = {
  "rows.csv": "z\n7\n",
  "kit/far.csv": "z\n9\n",
  "kit/own.yaml": `
size: 1080p
fps: 60
duration: 20f
shutter: 0
vars: {x: 3}
data: {rows: far.csv}
materials: {paint: {roughness: 0.75}}
nodes: {ball: {use: ball}}
`,
};
const scenesOf = async (film) => Promise.all(film.scenes.map((scene) => scene.load()));

describe("a film", () => {
  it("plays its scenes as they are written, and lasts as long as they do", async () => {
    const film = await load(FILM, { files });
    expect(film.warnings).toEqual([]);
    expect(film.scenes).toMatchObject([
      { name: "2", duration: 1.5 },
      { name: "1", duration: 2, transition: { type: "fade", duration: 0.5 } },
    ]);
    expect(film.settings.duration).toBe(3);
    expect(film.overlay.endTime()).toBe(3);
  });

  it("gives each scene what that lacks", async () => {
    const [plain, own] = await scenesOf(await load(FILM, { files }));
    const shared = { size: [40, 20], fps: 10, lighting: "sunset", background: { color: [1, 0, 0] }, samples: 3 };
    expect(plain.settings).toMatchObject({ ...shared, shutter: { angle: 90 }, bounces: 1 });
    expect(own.settings).toMatchObject({ ...shared, shutter: { angle: 0 }, bounces: 2 });
    expect([plain, own].map(({ manager }) => positionOf(manager, "ball"))).toEqual([
      [1, 2, 7],
      [5, 10, 9],
    ]);
    expect([plain, own].map(({ manager }) => manager.materialAt("paint", 0).roughness)).toEqual([0.25, 0.75]);
    expect([own.manager.has("box"), own.overlay, own.cues]).toEqual([true, undefined, undefined]);
  });

  it("takes --set for all scenes or for one, and settings over them all", async () => {
    const set = [
      "vars.x=2",
      "scenes.1.nodes.ball.scale=3",
      "scenes.2.materials.paint.roughness=1",
      "scenes.1.transition.fade=0",
    ];
    const film = await load(FILM, { files, set, settings: { bounces: 0, size: [8, 8] } });
    const [plain, own] = await scenesOf(film);
    expect([film.warnings, film.settings.duration]).toEqual([[], 3.5]);
    expect([positionOf(plain.manager, "ball"), own.manager.worldMatrix("ball", 0)[0]]).toEqual([
      [2, 4, 7],
      [3, 0, 0, 5],
    ]);
    expect([plain, own].map(({ manager }) => manager.materialAt("paint", 0).roughness)).toEqual([1, 0.75]);
    for (const { settings } of [film, plain, own]) expect(settings).toMatchObject({ bounces: 0, size: [8, 8] });
  });

  it("gives one scene alone, with its place in the film", async () => {
    const { scenes, settings, within } = await load(FILM, { files, scene: "1" });
    expect([scenes, settings.duration, within.first, within.film.settings.duration]).toEqual([undefined, 2, 10, 3]);
    expect(await problemsOf("scenes: {opening: {}}", { scene: "openin" })).toEqual([
      's.yaml: No scene is named "openin". Did you mean "opening"?',
    ]);
    expect(await problemsOf("nodes: {}", { scene: "a" })).toEqual([expect.stringMatching(/no "scenes"/)]);
  });

  it("lists the faults of all its scenes, each with its scene, file and line", async () => {
    const text = "scenes:\n  a: {script: a.yaml}\n  b:\n    nodes: {n: {use: none}}\n  c: {script: lost.yaml}";
    expect(await problemsOf(text, { files: { "a.yaml": "nodes:\n  n: {sphere: {radius: big}}" } })).toEqual([
      expect.stringMatching(/^a\.yaml:2:24: In the scene "a": "radius"/),
      expect.stringMatching(/^s\.yaml:4:22: In the scene "b": No part/),
      expect.stringMatching(/^s\.yaml:5:15: In the scene "c": .*lost\.yaml/),
    ]);
  });

  it.each([
    ["▸nodes: {a: {}}\nscenes: {a: {}}", /in the place of "nodes"/],
    ["▸duration: 2\nscenes: {a: {}}", /as long as its scenes/],
    ["▸scenes: [a, b]", /a map from names/],
    ["scenes: {a: ▸a.yaml}", /write \{script: a.yaml\}/],
    ["scenes: {a: {▸script: s.yaml}}", /cycle/],
    ["scenes: {a: {▸scenes: {b: {}}}}", /cannot be a film/],
    ["scenes: {a: {}, b: {transition: ▸{fade: 1, dip: 1}}}", /just one of/],
    ["scenes: {a: {}, b: {transition: {fade: ▸-1s}}}", /not negative/],
    ["scenes: {a: {duration: 1}, b: {duration: 3, ▸transition: {wipe: 2s}}}", /"a" is too short/],
    ["scenes: {a: {▸transiton: {fade: 1}}}", /Did you mean "transition"/],
    ["cues: {go: 1}\nscenes: {a: {duration: ▸go}}", /In the scene "a"/],
    [`▸scenes: {${Array.from({ length: LIMITS.scenes + 1 }, (_, i) => `s${i}: {}`)}}`, /limit of 1,000 scenes/],
  ])("refuses faulty script %#", (text, message) => expectProblem(text, message));

  it("warns of what does nothing", async () => {
    const text = "scenes: {a: {transition: {fade: 0.1}, fps: 5}, b: {render: {passes: [depth]}}}";
    expect((await load(text)).warnings.map(formatProblem)).toEqual([
      expect.stringMatching(/no scene comes before/),
      expect.stringMatching(/"a".*the film's "fps"/),
      expect.stringMatching(/"b".*the film's "passes"/),
    ]);
  });
});
