// What the handles and the inspector write. The page's side is in browser.test.ts.
import { describe, expect, it } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { handlesOf } from "../../src/studio/inspect/handles.js";
import { Screen, startDrag } from "../../src/studio/page/pose/handle-drag.js";
import { findNode } from "../../src/studio/written/nodes.js";
import { draftOn } from "./support.js";

const pose = (node, field, frame, value) => ({ type: "pose", node, field, frame, value });
const nodes = (text) => `duration: 2s\nnodes:\n  ${text}\n`;
const KEYS = "keys: [{at: 0, scale: 1, ease: quad-in}, {at: 1s, scale: 3}]";

describe("a field that is set", () => {
  it.each([
    ["just changes", "a: {translate: [1.0, 2, 3]} # c", ["translate", 5, [1, 7, 3]], "a: {translate: [1.0, 7, 3]} # c"],
    [
      "leaves an expression beside it",
      "a: {translate: [= t, 2, 3]}",
      ["translate", 12, [0.5, 7, 3]],
      "a: {translate: [= t, 7, 3]}",
    ],
    [
      "keeps its axis",
      "a: {rotate: {axis: [1, 1, 0], angle: 9}}",
      ["rotate", 0, [400]],
      "a: {rotate: {axis: [1, 1, 0], angle: 400}}",
    ],
    [
      "is added above the long fields",
      "a: {box: {}, children: {b: {}}}",
      ["scale", 0, [2, 2, 2]],
      "a: {box: {}, scale: 2, children: {b: {}}}",
    ],
    ["changes its key", `a: {${KEYS}}`, ["scale", 24, [2, 2, 2]], `a: {${KEYS.replace("3", "2")}}`],
    [
      "gets a key",
      `a: {${KEYS}}`,
      ["scale", 6, [1, 2, 1]],
      `a: {${KEYS.replace("}, ", "}, {at: 0.25s, scale: [1, 2, 1], ease: quad-in}, ")}}`,
    ],
    [
      "gets it in frames where seconds would not be exact",
      `a: {delay: 2f, ${KEYS}}`,
      ["scale", 33, [4, 4, 4]],
      `a: {delay: 2f, ${KEYS.replace("]", ", {at: 31f, scale: 4}]")}}`,
    ],
    [
      "changes the key that is repeated there",
      `a: {repeat: pingpong, ${KEYS}}`,
      ["scale", 48, [2, 2, 2]],
      `a: {repeat: pingpong, ${KEYS.replace("1,", "2,")}}`,
    ],
  ])("%s", async (_, before, change, after) => {
    const { apply, read } = await draftOn(nodes(before));
    await apply(pose("a", ...change));
    expect(read()).toBe(nodes(after));
  });

  it.each([
    ["a: {translate: [= t, 2, 3]}", "a", /an expression gives its translate/],
    ["a: {keys: [{each: {i: 3}, at: = i, translate: [1, 0, 0]}]}", "a", /“each” makes/],
    ["a: {repeat: extend, keys: [{at: 0, translate: [0, 0, 0]}, {at: 6f, translate: [1, 0, 0]}]}", "a", /first round/],
    ["a: {each: {i: 2}, box: {}}", "a", /the group that “each” makes/],
    ["a: {text: Hi}", "a/0", /no entry/],
  ])("is refused in %s", async (text, node, reason) => {
    const { draft } = await draftOn(nodes(text));
    await expect(draft.change(pose(node, "translate", 24, [5, 5, 5]))).rejects.toThrow(reason);
    expect(draft.status.unsaved.steps).toEqual([]);
  });

  it("gets no key that would bring all the copies to one place, but their own keys can change", async () => {
    const script = nodes("a: {each: {i: 2}, keys: [{at: 0, translate: [= i, 0, 0]}, {at: 1, translate: [= i, 1, 0]}]}");
    const { apply, read } = await draftOn(script);
    for (const change of [pose("a/1", "translate", 12, [1, 5, 0]), { ...pose("a/1", "translate", 12), type: "addKey" }])
      await expect(apply(change)).rejects.toThrow(/copies share keys/);
    await apply(pose("a/1", "translate", 24, [1, 5, 0]));
    expect(read()).toBe(script.replace("i, 1", "i, 5"));
  });

  it("says so if other keys share its value", async () => {
    const { apply } = await draftOn(nodes("a: {keys: [{at: 0, translate: &p [0, 0, 0]}, {at: 1, translate: *p}]}"));
    expect(await apply(pose("a", "translate", 0, [1, 0, 0]))).toBe("This also changed 1 other key of it.");
    expect(await apply(pose("a", "translate", 24, [2, 0, 0]))).toBeUndefined();
  });

  it("is refused where --set would hide it", async () => {
    const { draft } = await draftOn(nodes("a: {translate: [0, 0, 0]}"), { set: ["nodes.a.translate=[1, 1, 1]"] });
    await expect(draft.change(pose("a", "translate", 0, [1, 5, 1]))).rejects.toThrow(/--set/);
  });
});

it("a switch makes the first key, and takes the last away without moving the node", async () => {
  const { apply, read } = await draftOn(nodes("a: {box: {}, translate: [1, 2, 3]} # mine\n  b: {}"));
  const at = { node: "a", field: "translate", frame: 12 };
  await apply({ type: "addKey", ...at });
  expect(read()).toBe(nodes("a: # mine\n    box: {}\n    keys:\n      - {at: 12f, translate: [1, 2, 3]}\n  b: {}"));
  await apply({ type: "addKey", ...at, field: "opacity" });
  expect(read()).toContain("{at: 12f, translate: [1, 2, 3], opacity: 1}");
  await apply({ type: "removeKey", ...at });
  await apply({ type: "removeKey", ...at, field: "opacity" });
  expect(read()).toBe(nodes("a: # mine\n    box: {}\n    translate: [1, 2, 3]\n    opacity: 1\n  b: {}"));
});

it("a chain's first key leaves no empty ik behind, and its last puts the target back", async () => {
  const script = nodes(`hip:
    children:
      knee:
        translate: [1, 0, 0]
        children:
          foot:
            translate: [1, 0, 0]
            ik: {target: [0, 1, 0]}`);
  const { apply, read } = await draftOn(script);
  const at = { node: "hip/knee/foot", field: "ik.target", frame: 0 };
  await apply({ type: "addKey", ...at });
  expect(read()).toBe(script.replace(/ik: .*/, "keys:\n              - {at: 0, $&}"));
  await apply({ type: "removeKey", ...at });
  expect(read()).toBe(script);
});

it("says beforehand and afterwards what else a change to a copy or a part reaches", async () => {
  const kit = `parts:\n  lamp:\n    children:\n      bulb: {${KEYS}}\n      foot: {translate: [0, 1, 0]}\n`;
  const script =
    "include: kit.yaml\nnodes:\n  a: {use: lamp}\n  b: {use: lamp}\n  row: {each: {i: 5}, translate: [= i, 0, 0]}\n";
  const { apply, read, studio } = await draftOn({ "scene.yaml": script, "kit.yaml": kit });
  const notesOf = async (node) => (await studio.track({ node })).notes.join(" ");
  expect(await notesOf("a/foot")).toMatch(/part “lamp”.*no other use/);
  expect(await notesOf("a/bulb")).toMatch(/one scale for it and for “b\/bulb”/);
  expect(await notesOf("row/1")).toMatch(/for “row\/0”, “row\/2” and 2 others/);
  expect(await apply(pose("a/foot", "translate", 0, [0, 2, 0]))).toBeUndefined();
  expect(await apply(pose("a/bulb", "scale", 24, [5, 5, 5]))).toBe("This also changed “b/bulb”.");
  expect(await apply(pose("row/1", "translate", 0, [1, 4, 0]))).toMatch(/also changed “row\/0”/);
  expect(read("kit.yaml")).toBe(kit.replace("3", "5"));
  expect(read()).toBe(
    script.replace("lamp}", "lamp, children: {foot: {translate: [0, 2, 0]}}}").replace("i, 0", "i, 4"),
  );
});

describe("a handle", () => {
  /** The eye is at [0, 0, 10] and looks down -Z. */
  const screen = new Screen([1, 0, -0.5, 5, 0, -1, -0.5, 5, 0, 0, -1, 10], [800, 800]);
  const ARM =
    "hip: {children: {knee: {translate: [1, 0, 0], children: {a: {translate: [1, 0, 0], ik: {target: GOAL}}}}}}";
  const PARENT =
    "up: {rotate: [20, 30, 40], scale: [2, 1, 3], children: {a: {translate: [0.2, 0, 0], rotate: [10, 20, 30]}}}";

  async function dragged(text, tool, grip, from, by) {
    const { apply, file, studio } = await draftOn(nodes(text));
    const node = findNode(studio.current.scene, "a");
    const handle = handlesOf(node, node.manager, 0.5)[tool];
    const start = screen.pixelOf(handle.origin).map((at, axis) => at + from[axis]);
    const goal = start.map((at, axis) => at + by[axis]);
    await apply(pose(handle.node, handle.field, 12, startDrag(tool, handle, grip, screen, start)(goal, false)));
    const m = (await loadScript(file)).manager.worldMatrix("a", 0.5);
    return { m, goal, handle, pixel: screen.pixelOf(m.slice(0, 3).map((row) => row[3])) };
  }

  it.each([
    ["under a turned and stretched parent", PARENT],
    [
      "in the units of axes",
      "up: {axes: {x: [0, 100], y: [-1, 1], labels: false}, children: {a: {translate: [40, 0, 0]}}}",
    ],
    [
      "that another node carries",
      "hook: {keys: [{at: 0, rotate: [0, 0, 0]}, {at: 1, rotate: [0, 0, 90]}]}\n  a: {keys: [{at: 0, attach: hook, translate: [1, 0, 0]}]}",
    ],
    ["by its ik target", ARM.replace("GOAL", "[1, 0.5, 0]")],
    ["by the node that is its ik target", `${ARM.replace("GOAL", "goal")}\n  goal: {translate: [1, 0.5, 0]}`],
  ])("takes a node to the pointer, %s", async (_, text) => {
    const { pixel, goal } = await dragged(text, "move", "middle", [0, 0], [-30, -50]);
    expect(Math.hypot(pixel[0] - goal[0], pixel[1] - goal[1])).toBeLessThan(2.5);
  });

  it("follows the pointer along an axis that runs into the distance", async () => {
    // At [2, 0, -10] the point is 20 from the eye, so it is 80 pixels right of the middle, and not 160.
    const { m } = await dragged("a: {translate: [2, 0, 0]}", "move", 2, [0, 0], [-80, 33]);
    expect(m.map((row) => row[3])).toEqual([2, 0, -10, 1]);
  });

  it("turns the way that the pointer goes, in a mirror too, and scales by how far it goes", async () => {
    for (const text of ["a: {}", "up: {scale: [1, -1, 1], children: {a: {}}}"]) {
      const { m } = await dragged(text, "turn", 2, [60, 0], [-60, -60]);
      expect([m[0][0], m[1][0]]).toEqual([expect.closeTo(0, 9), expect.closeTo(1, 9)]);
    }
    const { m } = await dragged("a: {scale: 2}", "scale", 0, [60, 0], [30, 9]);
    expect([m[0][0], m[1][1]]).toEqual([3, 2]);
  });
});
