import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/manager.js";
import { overlayViewOf } from "../../src/render/overlay-view.js";
import { expectClose, expectProblem, load } from "../script/support.js";

const card = (x, y, more) => ({ rectangle: { size: [x, y] }, ...more });

function laidOut(layout, children) {
  const manager = new AnimationManager();
  manager.addNode("all", { layout, children });
  const boxOf = (node, time = 0) => {
    const { min, max } = manager.bounds(time, [node]);
    return [min[0], min[1], max[0], max[1]];
  };
  return { manager, boxOf };
}

describe("a layout", () => {
  it.each([
    ["row", [-2.125, -1, -1.125, 1], [-0.875, -0.5, 2.125, 0.5]],
    [{ gap: 1, align: "top" }, [-2.5, -1, -1.5, 1], [-0.5, 0, 2.5, 1]],
    [{ gap: 0, align: "end" }, [-2, -1, -1, 1], [-1, -1, 2, 0]],
    [{ direction: "column", gap: 1, align: "left" }, [-1.5, 0, -0.5, 2], [-1.5, -2, 1.5, -1]],
    [{ direction: "column", gap: 1, align: "right" }, [0.5, 0, 1.5, 2], [-1.5, -2, 1.5, -1]],
  ])("%j sets its children by their bounds", (layout, first, second) => {
    const { boxOf } = laidOut(layout, { a: card(2, 1, { rotate: [0, 0, 90] }), b: card(6, 2, { scale: 0.5 }) });
    expectClose([boxOf("a"), boxOf("b")], [first, second]);
  });

  it("adds translate, and is not moved by keys or by children that are never seen", () => {
    const keys = [
      { at: 0, visible: false, scale: 1 },
      { at: 1, visible: true, scale: 3 },
    ];
    const children = {
      a: card(1, 1, { keys }),
      b: card(9, 9, { visible: false }),
      c: card(1, 1, { translate: [1, 2, 0] }),
    };
    const { boxOf } = laidOut({ gap: 0 }, children);
    expectClose([boxOf("a", 1), boxOf("c", 1)], [-2, -1.5, 1, 1.5, 1, 1.5, 2, 2.5]);
  });

  it("measures the layouts inside it, and follows an edit there", () => {
    const inner = { layout: { gap: 0 }, children: { a: card(1, 1), b: card(1, 1) } };
    const { manager, boxOf } = laidOut({ gap: 0 }, { inner, c: card(2, 2) });
    expectClose(boxOf("c"), [0, -1, 2, 1]);
    const { revision } = manager;
    manager.set("a", { rectangle: { size: [3, 1] } });
    expectClose(boxOf("c"), [1, -1, 3, 1]);
    expect(manager.changesSince(revision).nodes).toContain(manager.find("c"));
  });

  it.each([[[160, 90]], [[90, 160]], [[90, 90]]])("goes to its place in a picture of %j", async (size) => {
    const children = "{a: {circle: {}}, b: {rectangle: {size: 2}}, c: {arrow: {from: a, to: b}}}";
    const scene = await load(
      `size: [${size}]\noverlay: {all: {layout: column, place: top-left, children: ${children}}}`,
    );
    const [left, top] = [0.4 - (4 * size[0]) / 90, (4 * size[1]) / 90 - 0.4];
    const { min, max } = overlayViewOf(scene).bounds("all", 0);
    expectClose([min, max], [left, top - 3.25, left + 2, top]);
  });

  it("sets each copy of a child by itself", async () => {
    const { manager } = await load(
      "nodes: {a: {layout: {gap: 1}, children: {b: {each: {i: 2}, box: {size: 1}}, c: {box: {size: 1}}}}}",
    );
    expect(["b/0", "b/1", "c"].map((node) => manager.worldMatrix(node, 0)[0][3])).toEqual([-2, 0, 2]);
  });

  it("refuses a side that its direction does not have", () =>
    expectProblem("nodes: {a: {layout: ▸{align: left}}}", /A row cannot be aligned at the left/));
});
