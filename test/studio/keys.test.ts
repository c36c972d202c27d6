// The dope sheet's changes, and its arithmetic.
import { describe, expect, it } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { repeatsOf, scaling, shifting, snap, timesAfter } from "../../src/studio/page/sheet/keys.js";
import { draftOn } from "./support.js";

const scriptWith = (times, cues = "{hit: 1s, end: = hit + 1}") =>
  `fps: 20\ncues: ${cues}\nnodes:\n  a:\n    keys:\n${times.map((time) => `      - {${time}, scale: 2}\n`).join("")}`;

async function changed(times, type, places, more = {}) {
  const { apply, keys, read } = await draftOn(scriptWith(times));
  const refs = await keys("a", ...Object.keys(places).map(Number));
  const note = await apply({ type, keys: refs.map((ref) => ({ ...ref, to: places[ref.index] })), ...more });
  return Object.assign(read(), { note });
}

describe("keys", () => {
  it.each([
    [
      ["at: 0.5", "at: 0.6s", "at: 700ms", "at: 16f"],
      { 0: 0.55, 1: 0.65, 2: 0.75, 3: 0.85 },
      ["at: 0.55", "at: 0.65s", "at: 750ms", "at: 17f"],
    ],
    [["at: 0", "at: 16f"], { 0: 0.1 }, ["at: 2f", "at: 16f"]],
    [["at: 2f", "after: 4f", "after: 0.5s"], { 1: 0.4 }, ["at: 2f", "after: 6f", "after: 0.5s"]],
    [["at: 2f", "after: 4f", "after: 0.5s"], { 0: 0.2, 2: 1 }, ["at: 4f", "after: 4f", "after: 0.6s"]],
    [["at: hit"], { 0: 2 }, ["at: end"]],
    [["at: 3f"], { 0: 1 }, ["at: 20f"]],
  ])("keep the spelling of %j when they move", async (before, places, after) => {
    expect(`${await changed(before, "moveKeys", places)}`).toBe(scriptWith(after));
  });

  it("take along the cue that they hang on", async () => {
    const moved = await changed(["at: hit", "at: end"], "moveKeys", { 0: 1.25, 1: 2.25 });
    expect(`${moved}`).toBe(scriptWith(["at: hit", "at: end"], "{hit: 1.25s, end: = hit + 1}"));
    expect(moved.note).toContain("The cue “hit” has moved");
  });

  it.each([
    [["at: = 1 / 2"], { 0: 1 }, /an expression gives this key's time/],
    [["at: end"], { 0: 3 }, /“end”, which an expression gives/],
    [["at: 1", "after: 1"], { 1: 0.5 }, /cannot come before/],
  ])("at %j do not move", (times, places, reason) =>
    expect(changed(times, "moveKeys", places)).rejects.toThrow(reason),
  );

  it("are copied, deleted, eased and tied, and the others keep their times", async () => {
    const times = ["at: 0", "after: 4f", "after: 6f"];
    const results = [
      await changed(times, "copyKeys", { 0: 0.1, 1: 1 }),
      await changed(times, "deleteKeys", { 1: 0 }),
      await changed(times, "tieKeys", { 2: 0 }, { cue: "hit" }),
    ];
    expect(results.map(String)).toEqual(
      [
        [...times, "at: 2f", "at: hit"],
        ["at: 0", "after: 10f"],
        ["at: 0", "after: 4f", "at: hit"],
      ].map((each) => scriptWith(each)),
    );
    expect(`${await changed(times, "ease", { 0: 0 }, { ease: [0.1, 0, 0.5, 1] })}`).toContain(
      "{at: 0, scale: 2, ease: [0.1, 0, 0.5, 1]}",
    );
    expect(`${await changed(["ease: step, at: 0"], "ease", { 0: 0 }, { ease: "linear" })}`).toBe(scriptWith(["at: 0"]));
  });

  it("are found past those that `each` makes, and not once the script has moved them", async () => {
    const { apply, keys, read, draft, write } = await draftOn(scriptWith(["each: {i: 3}, at: = i / 10", "at: 9f"]));
    const [key] = await keys("a", 3);
    await apply({ type: "moveKeys", keys: [{ ...key, to: 0.5 }] });
    expect(read()).toBe(scriptWith(["each: {i: 3}, at: = i / 10", "at: 10f"]));
    write(scriptWith(["at: 0", "at: 1f", "at: 2f", "at: 3f", "at: 9f"]));
    await expect(draft.change({ type: "deleteKeys", keys: [key] })).rejects.toThrow(/changed meanwhile/);
  });

  it("of poses, letters and materials have rows too, with their delays", async () => {
    const keys = (field) => `keys: [{at: 1, ${field}}]`;
    const { studio } =
      await draftOn(`poses: {up: {}}\n${keys("pose: up")}\ndelay: 1\nmaterials: {m: {${keys("roughness: 1")}}}
overlay: {t: {text: Hi, delay: 2, letters: {${keys("scale: 2")}}, material: {delay: 1, ${keys("color: red")}}}}`);
    expect((await studio.sheet()).rows.map(({ label, keys: [{ time }] }) => [label, time])).toEqual([
      ["poses", 2],
      ["overlay/t · letters", 3],
      ["overlay/t · material", 4],
      ["m · material", 1],
    ]);
  });
});

describe("cues", () => {
  it("are dropped, moved, renamed and deleted in a map", async () => {
    const { apply, read, draft } = await draftOn("fps: 20\n# The ball.\nnodes: {a: {}}\n");
    await apply({ type: "addCue", time: 0.5 });
    await apply({ type: "addCue", time: 0.75 });
    await apply({ type: "moveCue", name: "cue1", time: 0.6 });
    await apply({ type: "renameCue", name: "cue1", to: "the end" });
    await apply({ type: "addKey", node: "a", field: "opacity", frame: 12 });
    await apply({ type: "deleteCue", name: "cue2" });
    expect(read()).toBe(
      'fps: 20\ncues: {"the end": 12f}\n# The ball.\nnodes: {a: {keys: [{at: "the end", opacity: 1}]}}\n',
    );
    await expect(draft.change({ type: "deleteCue", name: "the end" })).rejects.toThrow(/would have an error/);
  });

  it.each(["labels.txt", '= "labels" + ".txt"'])(
    "are so in %s, which keeps its commas and its regions",
    async (path) => {
      const labels = "1,000000\t1,500000\ttake 2\r\n\\\t100,0\t200,0\r\n3,000000\t3,000000\tb\r\n";
      const { apply, read } = await draftOn({ "scene.yaml": `cues: ${path}\nnodes: {}\n`, "labels.txt": labels });
      await apply({ type: "moveCue", name: "take 2", time: 2 });
      await apply({ type: "addCue", time: 4 });
      await apply({ type: "renameCue", name: "cue1", to: "c" });
      await apply({ type: "deleteCue", name: "b" });
      expect(read("labels.txt")).toBe("2,000000\t2,500000\ttake 2\r\n\\\t100,0\t200,0\r\n4,000000\t4,000000\tc\r\n");
    },
  );
});

describe("the dope sheet", () => {
  it.each(["loop", "pingpong"])("shows a %s's repeats where the manager turns its corners", async (repeat) => {
    const keys = [0.5, 0.7, 1.5].map((at, index) => ({ at, translate: [index % 2, 0, 0] }));
    const { manager } = await loadScript("a.yaml", { script: { nodes: { a: { repeat, keys } } } });
    const pieces = manager.motion("a", 1.6, 4.4, { box: { min: [0, 0, 0], max: [1, 1, 1] }, tolerance: 1 });
    const shown = new Set(repeatsOf([0.5, 0.7, 1.5], repeat, false, 1.6, 4.4).map((time) => time.toFixed(6)));
    expect([...shown].sort()).toEqual(pieces.slice(1).map(({ from }) => from.toFixed(6)));
  });

  it("snaps to a near cue and else to a frame, and shifts and scales", () => {
    const scene = { rate: 10, cues: [{ name: "a", time: 0.53 }] };
    expect([0.5, 0.44].map((time) => snap(time, scene, 0.05))).toEqual([0.53, 0.4]);
    expect([1, 3].map(shifting([1, 3], 3, 0))).toEqual([0, 2]);
    expect([1, 1.3, 2].map(scaling(1, 2, 3.53, 10))).toEqual([1, 1.8, 3.53]);
    const keys = [{ time: 1 }, { time: 2, isAfter: true }, { time: 3 }];
    expect(timesAfter({ keys }, new Set([0]), (time) => time + 0.5)).toEqual([1.5, 2.5, 3]);
  });
});
