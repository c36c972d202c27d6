import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { loadScript, renderFrame } from "../../dist/index.js";
import { overlayViewOf } from "../../dist/render/overlay-view.js";
import { expectProblem } from "../script/support.js";
import { box, drawn, inkOf, pixelsOf, sceneOf } from "./support.js";

const load = (script, set?) => loadScript("s.yaml", { files: memoryFiles({ "s.yaml": script }), set });
const close = (numbers, digits = 5) => numbers.map((number) => expect.closeTo(number, digits));
const boundsOf = (scene, node, time = 0) => Object.values(overlayViewOf(scene).bounds(node, time)).flat();
const BOX = "box: {size: [2, 1, 1]}";

describe("place", () => {
  it.each([
    ["[1600, 800]", "top-left", [-7.6, 2.6, -5.6, 3.6]],
    ["[800, 1600]", "bottom", [-1, -7.6, 1, -6.6]],
    ["[500, 500]", "right", [1.6, -0.5, 3.6, 0.5]],
    ["[1600, 800]", "[0.25, 0.75]", [-5, -2.5, -3, -1.5]],
  ])("in a picture of %s puts the bounds at %s", async (size, place, bounds) => {
    const scene = await load(
      `{size: ${size}, overlay: {a: {place: ${place}, children: {b: {${BOX}, translate: [5, 5, 0]}}}}}`,
    );
    expect(boundsOf(scene, "a")).toEqual(close(bounds));
  });

  it("goes by the bounds before any keys, under any parent, and adds translate", async () => {
    const scene =
      await load(`{size: [800, 800], overlay: {g: {translate: [1, 1, 0], scale: 2, children: {a: {${BOX}, place: top,
      rotate: [0, 0, 90], translate: [= t, 0, 0], keys: [{at: 0, scale: 1}, {at: 1, scale: 0.5}]}}}}}`);
    expect(boundsOf(scene, "a")).toEqual(close([-1, -0.4, 1, 3.6]));
    expect(boundsOf(scene, "a", 1)).toEqual(close([1.5, 0.6, 2.5, 2.6]));
  });

  it("keeps the widest string of a counter inside the margin", async () => {
    const scene = await sceneOf(`a: {text: "= fixed(10 ^ floor(t / 2), 0)", place: left}`);
    expect(boundsOf(scene, "a", 7)[0]).toBeCloseTo(-5.7, 1);
  });

  it("is seen by the nodes that follow it", async () => {
    const scene = await load(`{size: [800, 800], overlay: {a: {${BOX}, place: top}, b: {${BOX}, follow: a}}}`);
    expect(boundsOf(scene, "b")).toEqual(close(boundsOf(scene, "a")));
  });
});

describe("pin", () => {
  const BALL = "ball: {sphere: {radius: 0.05}, material: {color: red, unlit: true}";

  it.each([
    ["a moving camera", "eye: {camera: {fov: 30}, translate: [= 1 + t / 4, 1, 4], lookAt: [0, 0, 0]}"],
    ["an orthographic one", "eye: {camera: {ortho: 2}, translate: [0, 0, 4], rotate: [0, 0, 30]}"],
    [
      "the default camera",
      "far: {box: {size: [0.1, 1.5, 0.1]}, translate: [-1, 0, 0], material: {color: black, unlit: true}}",
    ],
  ])("goes where the traced node is seen by %s", async (_, other) => {
    const more = `background: black\nrender: {samples: 64, denoise: false, noise: 0}\nnodes: {${other}, ${BALL}, translate: [0.4, "= 0.2 + min(t, 1) / 9", 0]}}`;
    const scene = await sceneOf(`label: ${box(-0.2, -0.2, 0.2, 0.2, "pin: ball, translate: [1, 0, 0]")}`, more);
    const ball = inkOf((await renderFrame({ ...scene, overlay: undefined }, { threads: 1 })).pixels);
    const label = inkOf(await drawn(scene));
    expect(Math.hypot(label.x - 1 - ball.x, label.y - ball.y)).toBeLessThan(0.03);
  });

  it("hides its node, and an arrow, while that is behind the camera", async () => {
    const nodes = `nodes: {eye: {camera: }, ${BALL}, translate: [0, 0, = t - 1.25]}}`;
    const scene = await sceneOf(`a: ${box(-1, -1, 1, 1, "pin: ball")}`, nodes);
    const arrow = await sceneOf("a: {arrow: {from: [4, 0, 0], to: ball, radius: 0.5, head: false}}", nodes);
    for (const each of [scene, arrow]) {
      const areas = await Promise.all([0, 1, 2].map(async (frame) => inkOf(await drawn(each, frame)).area));
      expect(areas).toEqual(close([4, 1, 0], 1));
    }
  });

  it("takes each frame's own camera, with no blur across a cut", async () => {
    const eyes = "a: {camera: {ortho: 8}, translate: [0, 0, 4]}, b: {camera: {ortho: 8}, translate: [3, 0, 4]}";
    const scene = await sceneOf(
      `l: ${box(-1, -1, 1, 1, "pin: ball")}`,
      `nodes: {${eyes}, ${BALL}}}\ncuts: [{at: 0.5, camera: b}]`,
    );
    expect([inkOf(await drawn(scene, 0)).x, inkOf(await drawn(scene, 1)).x]).toEqual(close([0, -3], 3));
  });
});

describe("an arrow", () => {
  it("stops short of the bounds of overlay nodes, as they move and grow", async () => {
    const scene = await sceneOf(
      `a: {${BOX}, translate: [-4, 0, 0]}, b: {${BOX}, translate: [= 4 - t, 0, 0], scale: = 1 + t}, c: {arrow: {from: a, to: b}}`,
    );
    expect([0, 1].flatMap((time) => boundsOf(scene, "c", time).filter((_, i) => i % 2 === 0))).toEqual(
      close([-2.9, 2.9, -2.9, 0.9]),
    );
  });

  it("is not drawn between nodes that overlap", async () => {
    const pixels = await pixelsOf(
      `a: {${BOX}, color: black}, b: {${BOX}, color: black, translate: [1, 0, 0]}, c: {arrow: {from: a, to: b, head: false}}`,
    );
    expect(inkOf(pixels).area).toBe(0);
  });

  it("reaches a node of the scene, and warns of a name that both trees have", async () => {
    const nodes = "nodes: {eye: {camera: {ortho: 8}, translate: [0, 0, 4]}, a: {translate: [3, 0, 0]}}";
    const scene = await sceneOf(`a: {${BOX}}, c: {arrow: {from: a, to: nodes/a}}`, nodes);
    expect(boundsOf(scene, "c")).toEqual(close([1.1, -0.075, 3, 0.075]));
    expect(scene.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/Both the overlay and the scene/),
    ]);
  });
});

describe("a script", () => {
  it("has the picture and its duration in expressions, unless its own names hide them", async () => {
    const script = `{size: 1080p, fps: 10, duration: 25f, overlay: {a: {translate: [= picture.width, = picture.height + picture.aspect, = duration]}}}`;
    const placeOf = async (set) =>
      (await load(script, set)).overlay
        .worldMatrix("a", 0)
        .slice(0, 3)
        .map((row) => row[3]);
    expect(await placeOf([])).toEqual(close([128 / 9, 8 + 16 / 9, 2.5]));
    expect(await placeOf(["size=[100, 200]", "vars.duration=7"])).toEqual(close([8, 16.5, 7]));
  });

  it("lasts until the overlay's last key, and poses and --set reach its nodes", async () => {
    const script = `{nodes: {a: {sphere: }}, overlay: {a: {${BOX}}, b: {${BOX}}},
      poses: {rest: {}, big: {overlay/a: {scale: 2}, b: {scale: 3}}}, keys: [{at: 0, pose: rest}, {at: 3, pose: big}]}`;
    const scene = await load(script, ["overlay.b.translate=[1, 0, 0]"]);
    expect([boundsOf(scene, "a", 3)[2], boundsOf(scene, "b", 3)[2], scene.manager.bounds(3).max[0]]).toEqual(
      close([2, 4, 0.5]),
    );
    expect((await load("overlay: {a: {keys: [{at: 4, scale: 2}]}}")).settings.duration).toBe(4);
  });

  it.each([
    ["overlay: {a: {▸camera: }}", /cannot hold a camera/],
    ["nodes: {a: {sphere: , ▸color: red}}", /belongs in a "material"/],
    ["nodes: {a: {keys: [{at: 0, ▸color: red}]}}", /Only a node under "overlay"/],
    ["{nodes: {ball: }, overlay: {a: {pin: ▸bal}}}", /Did you mean "ball"/],
    ["{nodes: {ball: }, overlay: {a: {pin: ball, ▸place: top}}}", /not both/],
    ["overlay: {note: , a: {arrow: {to: ▸notes}}}", /Did you mean "note"/],
    ["overlay: {a: {place: ▸middle}}", /must be bottom, top/],
    ["{overlay: {a: }, poses: {p: {▸overlay/b: {scale: 2}}}}", /No node is named "b"/],
    ["overlay: {a: {scale: ▸= duration}}", /gives its "duration"/],
  ])("locates the fault in %s", (script, message) => expectProblem(script, message));
});
