import { describe, expect, it } from "vitest";
import { studioOn } from "./support.js";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));

describe("inspecting a node", () => {
  it("picks where it projects, in perspective", async () => {
    const script = `size: [200, 100]
nodes:
  eye: {camera: {fov: 90}, translate: [4, 0, 0], rotate: [0, 90, 0]}
  dot: {sphere: {radius: 0.1}, translate: [0, 2, -2]}`;
    const { ask } = await studioOn({ "scene.yaml": script });
    const { centre, pictureFromWorld: m } = await ask("pose", { node: "dot", frame: 0 });
    const [x, y, w] = [0, 4, 8].map((at) => centre.reduce((sum, value, i) => sum + value * m[at + i], m[at + 3]));
    // At distance 4 the view is 16 by 8, and the dot is 2 to the right and 2 up.
    expect([x / w, y / w]).toEqual(closeTo([0.625, 0.25]));
    expect(await ask("pick", { frame: 0, x: 0.625, y: 0.25 })).toBe("dot");
    expect(await ask("pick", { frame: 0, x: 0.375, y: 0.25 })).toBe(null);
  });

  it("plots two whole turns, through the poles, as a straight line", async () => {
    const script = "nodes:\n  top: {keys: [{at: 0, rotate: [10, 0, 20]}, {at: 1, rotate: [10, 720, 20]}]}";
    const { ask } = await studioOn({ "scene.yaml": script });
    const { times, curves, keyTimes, place } = await ask("track", { node: "top" });
    expect([keyTimes, place, curves.map(({ name }) => name)]).toEqual([[0, 1], "scene.yaml:2", ["rotation"]]);
    const expected = [() => 10, (time) => 720 * time, () => 20];
    expect(curves[0].components).toEqual(expected.map((angle) => closeTo(times.map(angle))));
  });

  it("gives each copy its own colour, and lists a rig's lights", async () => {
    const { ask } = await studioOn({
      "scene.yaml": "lighting: studio\nnodes:\n  bob: {each: {i: 3}, sphere: {}, material: {color: [= i / 2, 0, 0]}}",
    });
    for (const index of [0, 1, 2]) {
      expect((await ask("track", { node: `bob/${index}` })).materialValues[0].color).toEqual([index / 2, 0, 0]);
    }
    const { subjects } = await ask("scene");
    expect(subjects.find(({ kind }) => kind === "material").varied).toEqual(["color"]);
    const lights = subjects.filter(({ kind }) => kind === "light");
    expect(lights.map(({ values }) => values.intensity)).toEqual([5, 4, 3, 0.85]);
    expect(lights[0]).toMatchObject({ detail: "area", locked: expect.stringContaining("lighting: studio") });
  });

  it("picks and places the overlay's nodes, which lie over the scene's", async () => {
    const script = `size: [200, 100]
nodes: {ball: {sphere: {}}}
overlay: {card: {rectangle: {size: [2, 1]}, place: [0.5, 0.5], translate: [1, 0, 0]}}`;
    const { ask } = await studioOn({ "scene.yaml": script });
    expect((await ask("scene")).nodes.map(({ name }) => name)).toEqual(["ball", "overlay", "card"]);
    expect(await ask("pick", { frame: 0, x: 0.55, y: 0.5 })).toBe("overlay/card");
    expect(await ask("pick", { frame: 0, x: 0.45, y: 0.5 })).toBe("ball");
    const { handles } = await ask("pose", { node: "overlay/card", frame: 0 });
    expect(handles.move).toMatchObject({ node: "overlay/card", origin: [1, 0, 0], value: [1, 0, 0] });
  });

  it("knows a node by its whole path, though another's ends the same", async () => {
    const script = "nodes:\n  b: {children: {a: {translate: [2, 0, 0]}}}\n  a: {translate: [1, 0, 0]}";
    const { ask } = await studioOn({ "scene.yaml": script });
    expect((await ask("pose", { node: "a", frame: 0 })).centre).toEqual([1, 0, 0]);
    expect(await ask("pose", { node: "gone", frame: 0 })).toBe(null);
  });
});
