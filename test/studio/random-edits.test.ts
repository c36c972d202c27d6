// Random edits to scripts of random styles, held to a model that knows nothing of text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { diffArrays } from "diff";
import fc from "fast-check";
import { expect, it } from "vitest";
import { loadScript } from "../../dist/index.js";
import { draftOn } from "./support.js";

const FPS = 24;
const EASES = { linear: (x) => x, "quad-in": (x) => x * x, step: () => 0 };
const SPELLINGS = [(f) => `${f}f`, (f) => `${f / FPS}`, (f) => `${f / FPS}s`, (f) => `${(1000 * f) / FPS}ms`];

/** Where each is written, and the nodes that it moves. */
const OWNERS = {
  still: { file: "scene.yaml", nodes: ["still"] },
  keyed: { file: "scene.yaml", nodes: ["keyed"] },
  chained: { file: "scene.yaml", nodes: ["chained"] },
  shared: { file: "scene.yaml", nodes: ["left", "right"] },
  lamp: { file: "kit.yaml", nodes: ["one", "two"] },
};

const style = fc.record({
  node: fc.constantFrom("block", "line", "lines"),
  key: fc.constantFrom("block", "flow", "vector"),
  spelling: fc.constantFrom(...SPELLINGS),
});

function write(name, model, { node, key, spelling }, pad, anchor = "") {
  const map = (entries) => `{${pad}${entries.join(", ")}${pad}}`;
  const keys = model.keys?.map(({ frame, value, time }) => [
    time ?? `at: ${spelling(frame)}`,
    `translate: [${value.join(", ")}]`,
  ]);
  const fields = ["scale: = 1 + 0 * t", ...(keys ? [] : [`translate: [${model.value.join(", ")}]`])];
  if (node === "line")
    return [
      `  ${name}:${anchor} ${map([...fields, ...(keys ? [`keys: [${keys.map(map).join(", ")}]`] : [])])} # ${name}`,
    ];
  function item([time, translate], index) {
    if (node === "lines") return [`      ${map([time, translate])}${index < keys.length - 1 ? "," : ""}`];
    if (key === "flow") return [`      - ${map([time, translate])}`];
    const numbers = model.keys[index].value.map((number) => `          - ${number}`);
    return [`      - ${time}`, ...(key === "block" ? [`        ${translate}`] : ["        translate:", ...numbers])];
  }
  const items = keys?.flatMap((each, index) => [`      # key ${index} of ${name}`, ...item(each, index)]);
  const list = !keys ? [] : node === "lines" ? ["    keys: [", ...items, "      ]"] : ["    keys:", ...items];
  return [`  ${name}:${anchor} # ${name}`, ...fields.map((field) => `    ${field}  # kept`), ...list];
}

function scripts(styles, pad, lineBreak) {
  const keys = (...frames) => ({ keys: frames.map((frame, index) => ({ frame, value: [index, frame, 1] })) });
  const models = {
    still: { value: [1, 2, 3] },
    keyed: keys(0, 12, 36),
    chained: keys(6, 18, 60),
    shared: keys(3, 21),
    lamp: keys(0, 30),
  };
  Object.assign(models.chained.keys[1], { time: "after: 12f" });
  Object.assign(models.chained.keys[2], { time: "at: last" });
  const [still, keyed, chained, shared, lamp] = Object.keys(OWNERS).map((name, index) =>
    write(name, models[name], styles[index], pad, name === "shared" ? " &shared" : ""),
  );
  const users = ["  left: *shared", "  right: {<<: *shared, box: {}}", "  one: {use: lamp}", "  two:", "    use: lamp"];
  const main = [
    "# A film.",
    "duration: 4s",
    "include: kit.yaml",
    "cues:",
    "  last: 60f",
    "x-anchors:",
    ...shared,
    "",
    "nodes:",
  ];
  const text = (lines) => [...lines, ""].join(lineBreak);
  return {
    models,
    files: {
      "scene.yaml": text([...main, ...still, ...keyed, ...chained, ...users]),
      "kit.yaml": text(["parts:", ...lamp, "materials: {}"]),
    },
  };
}

const step = fc.record({
  owner: fc.constantFrom(...Object.keys(OWNERS)),
  type: fc.constantFrom("pose", "addKey", "moveKeys", "copyKeys", "deleteKeys", "ease"),
  frame: fc.integer({ min: 0, max: 45 }),
  pick: fc.nat(20),
  value: fc.array(
    fc.integer({ min: -999, max: 999 }).map((n) => n / 100),
    { minLength: 3, maxLength: 3 },
  ),
  ease: fc.constantFrom(...Object.keys(EASES)),
});

/** Changes the model, and gives the change that should do the same. Gives nothing for a step that makes no sense here. */
function plan({ type, frame, pick, value, ease }, model, node, row) {
  const at = { node, field: "translate", frame };
  const here = model.keys?.find((key) => key.frame === frame);
  if (!model.keys) {
    if (type === "addKey") model.keys = [{ frame, value: model.value }];
    else model.value = value;
    return type === "addKey" ? { type, ...at } : { type: "pose", ...at, value };
  }
  if (type === "pose" || type === "addKey") {
    const sorted = model.keys.toSorted((a, b) => a.frame - b.frame);
    if (here) here.value = value;
    else model.keys.push({ frame, value, ease: (sorted.findLast((key) => key.frame < frame) ?? sorted[0]).ease });
    return { type: "pose", ...at, value };
  }
  const index = pick % row.keys.length;
  const modelOf = ({ time }) => model.keys.find((key) => key.frame === Math.round(time * FPS));
  const [key, ref] = [modelOf(row.keys[index]), { row: row.id, index, from: row.keys[index].time }];
  const follower = row.keys[index + 1]?.isAfter ? modelOf(row.keys[index + 1]) : undefined;
  const leaderFrame = index > 0 ? modelOf(row.keys[index - 1]).frame : 0;
  if (type === "ease") key.ease = ease;
  else if (type === "deleteKeys") {
    if (model.keys.length === 1 || follower?.frame < leaderFrame) return undefined;
    model.keys.splice(model.keys.indexOf(key), 1);
  } else {
    // The cue stays past all other keys, so that no new key is tied to it.
    const to = type === "moveKeys" && row.keys[index].cue ? 60 + (frame % 20) : frame;
    const carried = type === "moveKeys" && follower ? follower.frame + to - key.frame : undefined;
    const isTooEarly = type === "moveKeys" && row.keys[index].isAfter && to < leaderFrame;
    if (isTooEarly || model.keys.some((other) => other.frame === to || other.frame === carried)) return undefined;
    if (carried !== undefined) follower.frame = carried;
    if (type === "copyKeys") model.keys.push({ ...key, frame: to });
    else key.frame = to;
    return { type, keys: [{ ...ref, to: to / FPS }] };
  }
  return { type, keys: [ref], ease };
}

function expectScene(manager, models) {
  for (const [owner, { value, keys }] of Object.entries(models)) {
    const sorted = keys?.toSorted((a, b) => a.frame - b.frame) ?? [];
    for (const node of OWNERS[owner].nodes) {
      const expectAt = (time, wanted) =>
        expect(manager.worldMatrix(node, time).map((row) => row[3])).toEqual(
          [...wanted, 1].map((x) => expect.closeTo(x, 9)),
        );
      // Seconds are spelt to four places, so a key may come a hair before its frame.
      const times = manager.keyTimes(node);
      expect(times.map((time) => time * FPS)).toEqual(sorted.map(({ frame }) => expect.closeTo(frame, 2)));
      if (!keys) expectAt(0, value);
      for (const [index, key] of sorted.entries()) {
        const [next, share] = [sorted[index + 1], EASES[key.ease ?? "linear"](0.5)];
        expectAt(times[index], key.value);
        const halfway = key.value.map((from, axis) => from + share * (next?.value[axis] - from));
        if (next) expectAt((times[index] + times[index + 1]) / 2, halfway);
      }
    }
  }
}

/** Only the owner's lines or its cue's may change, no more than one key's worth, and every comment and expression stays. */
function expectSmall(before, after, owner, lineBreak) {
  const [old, now] = [before, after].map((text) => text.split(lineBreak));
  expect(now.join("")).not.toMatch(/[\r\n]/);
  const first = old.findIndex((line) => line.startsWith(`  ${owner}:`));
  const end = old.findIndex((line, index) => index > first && !line.startsWith("   "));
  const gone = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(old, now)) {
    const isOwn = at >= first && at + (removed ? value.length : 0) <= end;
    if (added || removed)
      expect(isOwn || value.every((line) => line.startsWith("  last:")), value.join("\n")).toBe(true);
    if (removed) gone.push(...value);
    if (!added) at += value.length;
  }
  expect(gone.length).toBeLessThanOrEqual(6);
  for (const kept of [/#.*/g, /= 1 \+ 0 \* t/g]) expect(after.match(kept)).toEqual(before.match(kept));
}

it("random edits load to the intended values, change no other line, and are undone to the very bytes", async () => {
  const done = new Set();
  const scripted = [
    fc.array(style, { minLength: 5, maxLength: 5 }),
    fc.constantFrom("", " "),
    fc.constantFrom("\n", "\r\n"),
  ];
  const property = fc.asyncProperty(
    ...scripted,
    fc.array(step, { minLength: 8, maxLength: 8 }),
    async (styles, pad, lineBreak, steps) => {
      const { models, files } = scripts(styles, pad, lineBreak);
      const { apply, draft, file, folder, read, studio } = await draftOn(files);
      const bytes = () => Object.keys(files).map((name) => readFileSync(join(folder, name)));
      const states = [bytes()];
      for (const each of steps) {
        const { nodes, file: name } = OWNERS[each.owner];
        const node = nodes[each.pick % nodes.length];
        const change = plan(
          each,
          models[each.owner],
          node,
          (await studio.sheet()).rows.find((row) => row.node === node),
        );
        if (!change) continue;
        const before = Object.fromEntries(Object.keys(files).map((other) => [other, read(other)]));
        await apply(change);
        done.add(change.type);
        expectSmall(before[name], read(name), each.owner, lineBreak);
        for (const other of Object.keys(files)) if (other !== name) expect(read(other)).toBe(before[other]);
        expectScene((await loadScript(file)).manager, models);
        if (read(name) !== before[name]) states.push(bytes());
      }
      for (const state of states.toReversed().slice(1)) {
        await draft.undo(true);
        await draft.save();
        expect(bytes().map(String)).toEqual(state.map(String));
      }
      expect(draft.status.undo).toBeUndefined();
    },
  );
  await fc.assert(property, { seed: 33, numRuns: Number(process.env.RUNS ?? 12), endOnFailure: true });
  expect(done.size).toBe(6);
});
