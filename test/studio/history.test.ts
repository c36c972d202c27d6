// Undo and redo, beside the user's own editor and across runs of the studio.
import { expect, it } from "vitest";
import { draftOn } from "./support.js";

const SCRIPT = "nodes:\n  a: {translate: [1, 2, 3]}\n  b:\n    box: {}\n  c: {}\n";
const move = (node, value) => ({ type: "pose", node, field: "translate", frame: 0, value });
const VIEW = { target: [0, 0, 0], distance: 5, azimuth: 0, elevation: 0, fov: 40, ortho: 0 };

it("writes nothing until it is saved, and undoes a view, a save and a revert", async () => {
  const { draft, read } = await draftOn(SCRIPT);
  const saved = () => draft.save().then(() => read());
  await draft.change({ type: "view", frame: 0, view: VIEW });
  await draft.change(move("a", [4, 2, 3]));
  await draft.change(move("a", [5, 2, 3]), true);
  expect([read(), draft.status.unsaved.steps.length]).toEqual([SCRIPT, 2]);
  await draft.revert();
  expect(draft.status.unsaved.steps).toEqual([]);
  await draft.undo(true);
  const both = `${SCRIPT.replace("[1", "[5")}  camera: {camera: {fov: 40}, translate: [0, 0, 5], lookAt: [0, 0, 0]}\n`;
  expect(await saved()).toBe(both);
  await draft.undo(true);
  expect(await draft.undo(true)).toEqual({ label: "Use this view" });
  expect(await saved()).toBe(SCRIPT);
  await draft.undo(false);
  await draft.undo(false);
  expect(await saved()).toBe(both);
});

it("never loses an edit from the user's editor, whether it saves or undoes", async () => {
  const { draft, read, write } = await draftOn(SCRIPT);
  await draft.change(move("a", [4, 2, 3]));
  await draft.change(move("b", [1, 1, 1]));
  await draft.change(move("c", [2, 2, 2]));
  // The studio's line for b and this one would give it the field twice.
  const mine = `# Mine.\n${SCRIPT.replace("3]", "9]").replace("    box", "    translate: [7, 7, 7]\n    box")}`;
  write("nodes: [");
  await expect(draft.save()).rejects.toThrow(/has an error/);
  write(mine);
  await draft.save();
  expect(read()).toBe(mine.replace("[1,", "[4,").replace("c: {}", "c: {translate: [2, 2, 2]}"));
  expect(draft.status.notice.text).toContain("wins over “Set translate of b”");

  write(read().replace("[2, 2, 2]", "[2, = t, 2]"));
  await expect(draft.undo(true)).rejects.toThrow(/“Set translate of c” cannot be undone/);
  await draft.undo(true);
  await draft.save();
  expect(read()).toBe(mine.replace("c: {}", "c: {translate: [2, = t, 2]}"));
});

it("keeps a node's new keys when the editor changes another value on its line, but not the same value", async () => {
  const script = "nodes:\n  a: {text: Hi, translate: [1, 2, 3]}\n  b: {translate: [1, 2, 3]}\n";
  const { draft, read, write } = await draftOn(script);
  for (const node of ["a", "b"]) {
    await draft.change({ type: "addKey", node, field: "translate", frame: 0 });
    await draft.change({ ...move(node, [4, 2, 3]), frame: 6 });
  }
  const mine = script.replace("Hi", "Hello").replace("b: {translate: [1", "b: {translate: [9");
  write(mine);
  await draft.save();
  const keys = "\n      - {at: 0, translate: [1, 2, 3]}\n      - {at: 6f, translate: [4, 2, 3]}";
  expect(read()).toBe(mine.replace(/a: .*/, `a:\n    text: Hello\n    keys:${keys}`));
  expect(draft.status.notice.text).toMatch(/over “Key translate of b” and “Set translate of b”\.$/);
  await draft.undo(true);
  await draft.undo(true);
  await draft.save();
  expect(read()).toBe(mine);
});

it("takes back the unsaved changes of an earlier run, unless the file has been edited since", async () => {
  const first = await draftOn(SCRIPT);
  await first.draft.change(move("a", [4, 2, 3]));
  await first.draft.change({
    type: "controls",
    edits: [{ kind: "world", name: "", field: "exposure", from: 0, value: 1 }],
  });
  const { unsaved } = first.draft.status;
  await first.draft.revert();
  expect([await first.draft.restore(unsaved), await first.draft.restore(unsaved)]).toEqual([{ lost: 0 }, { lost: 0 }]);
  expect(first.draft.status.unsaved).toEqual(unsaved);
  await first.draft.revert();
  first.write(SCRIPT.replace("[1", "[8"));
  expect(await first.draft.restore(unsaved)).toEqual({ lost: 1 });
  await first.draft.save();
  expect(first.read()).toBe(`${SCRIPT.replace("[1", "[8")}render: {exposure: 1}\n`);
});
