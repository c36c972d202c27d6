import { describe, expect, it } from "vitest";
import { formatProblem } from "../../src/base/errors.js";
import { keyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";
import { expectProblem, load, positionOf, problemsOf } from "./support.js";

const LABELS = "1.500000\t1.500000\trise\n3.250000\t4.000000\t2nd café\n";
const withLabels = (labels, rest = "") => load(`cues: l.txt\n${rest}`, { files: { "l.txt": labels } });
const keyTimes = async (keys, top = "") => (await load(`${top}\nnodes: {a: {keys: ${keys}}}`)).manager.keyTimes("a");

describe("a cue", () => {
  it("stands wherever a time may, and in expressions", async () => {
    const { manager, settings, cues } = await load(`
fps: 10
vars: {gap: = b - a}
cues: {c: = b + gap, a: 10f, b: 1500ms, the end: c}
duration: the end
captions: [{text: x, at: a, until: b}]
cuts: [{at: 0, camera: one}, {at: b, camera: two}]
parts:
  p: {params: {when: a}, keys: [{at: = when, scale: 1}, {after: a, scale: 2}]}
nodes:
  one: {camera: {}, delay: a, keys: [{at: b, translate: [0, 0, 0]}, {at: c, translate: [1, 0, 0]}]}
  two: {camera: {}, translate: [= a * t, '= cues["the end"]', = gap]}
  three: {use: p, with: {when: b}}
  word: {text: ab, letters: {keys: [{at: a, scale: 0}, {after: = index + 1, scale: 1}]}}`);
    expect(Object.fromEntries(cues)).toEqual({ a: 1, b: 1.5, c: 2, "the end": 2 });
    expect(settings).toMatchObject({ duration: 2, captions: [{ at: 1, until: 1.5 }] });
    expect(["one", "three", "word/1"].map((node) => manager.keyTimes(node))).toEqual([
      [2.5, 3],
      [1.5, 2.5],
      [1, 3],
    ]);
    expect(positionOf(manager, "two", 3)).toEqual([3, 2, 0.5]);
    expect([1.4, 1.5].map((time) => manager.path(manager.activeCamera(time)))).toEqual(["one", "two"]);
  });

  it("moves with --set, and comes from an included script", async () => {
    const files = { "c.yaml": "cues: {a: 1, b: = a + 1}" };
    expect((await load("include: c.yaml\nduration: b", { files, set: ["cues.a=3s"] })).settings.duration).toBe(4);
  });

  it("is a time for --at", async () => {
    const cwd = scratchFolder({ "s.yaml": "cues: l.txt\nnodes: {a: {sphere: {}}}", "l.txt": LABELS });
    expect(JSON.parse((await keyray("pose s.yaml --json --at rise", { cwd })).stdout).time).toBe(1.5);
    expect(await keyray("render s.yaml --at rize", { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "rise"'),
    });
  });

  it.each([
    ["cues: {rise: 1}\nnodes: {a: {keys: [{at: ▸rize, scale: 1}]}}", /No cue is named "rize". Did you mean "rise"/],
    ["cues: {rise: 1}\nnodes: {a: {keys: [{at: ▸rize, scale: = 1}]}}", /Did you mean "rise"/],
    ["cues: {rise: 1}\nduration: ▸rise + 1", /start with "="/],
    ["cues: {rise: 1}\nduration: = ▸rize", /Did you mean "rise"/],
    ["cues: {rise: 1}\nduration: ▸1,5s", /decimal point/],
    ["cues: {a: b, b: ▸a}", /cycle: a -> b -> a/],
    ["cues: {a: ▸= t}\nduration: a", /must be a time/],
    ["vars: {a: 1}\ncues: {▸a: 2}", /is taken/],
    ["cues: {▸2s: 2}", /does not read as a name/],
    ["cues: {a: -1}\nnodes: {a: {keys: [{after: ▸a, scale: 1}]}}", /cannot be negative/],
    ["cues: ▸none.txt", /no such file/],
    ["nodes: {a: {keys: [{at: 1, after: ▸1, scale: 1}]}}", /has both/],
    ["nodes: {a: {keys: [{after: ▸-1, scale: 1}]}}", /cannot be negative/],
  ])("is checked in %s", (marked, message) => expectProblem(marked, message));
});

describe("after", () => {
  it("counts from the key before it in the list, or from 0", async () => {
    const keys = "[{after: 1, scale: 1}, {at: 5, scale: 2}, {at: 2, scale: 3}, {after: 12f, scale: 4}]";
    expect(await keyTimes(keys)).toEqual([1, 2, 2.5, 5]);
  });

  it("falls exactly on frames", async () => {
    const keys = JSON.stringify(Array.from({ length: 50 }, (_, scale) => ({ after: "1f", scale })));
    expect(await keyTimes(keys, "fps: 30")).toEqual(Array.from({ length: 50 }, (_, i) => (i + 1) / 30));
  });
});

describe("a file of labels", () => {
  it.each([
    ["clean", LABELS],
    ["from Windows", Buffer.from(LABELS.replaceAll("\n", "\r\n"), "latin1")],
    ["in UTF-16", Buffer.from(`\ufeff${LABELS.normalize("NFD")}`, "utf16le")],
    ["with decimal commas", LABELS.replaceAll(".", ",")],
    ["with spaces", LABELS.replaceAll("\t", "   ")],
    ["with frequencies", LABELS.replaceAll("\n", "\n\\\t-1.000000\t440.000000\n")],
    ["with no ends", LABELS.replace(/\t[\d.]+\t/g, "\t")],
  ])("reads %s", async (_, labels) => {
    const { cues, settings, warnings } = await withLabels(labels, "duration: 2nd café");
    expect(Object.fromEntries(cues)).toEqual({ rise: 1.5, "2nd café": 3.25 });
    expect([settings.duration, warnings]).toEqual([3.25, []]);
  });

  it.each(["x\t2\ta", "1\tx\ta", "2\t1\ta", "0:01\t0:02\ta"])("refuses the line %j", async (line) => {
    await expect(withLabels(`${LABELS}${line}`)).rejects.toThrow(/^l.txt:3: /);
  });

  it("warns of labels that give no cue, and refuses their use", async () => {
    const labels = `${LABELS}5\t5\trise\n6\t6\t\n7\t7\t7\n8\t8\tv`;
    const { warnings, settings } = await withLabels(labels, "vars: {v: 1}\nduration: = v + cues.v");
    expect(warnings.map((each) => formatProblem(each).split(": ")[0]).sort()).toEqual(
      [3, 4, 5, 6].map((n) => `l.txt:${n}`),
    );
    expect(settings.duration).toBe(9);
    for (const use of ["rise", "= rise"]) {
      const problems = await problemsOf(`cues: l.txt\nduration: ${use}`, { files: { "l.txt": labels } });
      expect(problems).toEqual([expect.stringMatching(/^s.yaml:2:.*Lines 1 and 3 of l.txt/)]);
    }
  });
});
