import { describe, expect, it } from "vitest";
import { merge } from "../../src/studio/edit/merge.js";
import { YamlText } from "../../src/studio/edit/yaml-text.js";

function edited(text, edit) {
  const yaml = new YamlText(text);
  edit(yaml);
  return yaml.edited;
}

const set = (text, path, shortForm) => edited(text, (yaml) => yaml.set(path.split("."), () => "9", shortForm));

describe("setting a value in YAML", () => {
  it.each([
    ["a plain value", "a:  1   # one\nb: 2\n", "a", "a:  9   # one\nb: 2\n"],
    ["an anchored value", "a: &x 1\nb: *x\n", "a", "a: &x 9\nb: *x\n"],
    ["an alias", "a: &x 1\nb: *x # same\n", "b", "a: &x 1\nb: 9 # same\n"],
    ["a block list", "a:\n- 1\n- 2 # last\n\nb: 2\n", "a", "a:\n  9 # last\n\nb: 2\n"],
    ["a number for a name", "07: {a: 1}\n", "07.a", "07: {a: 9}\n"],
    ["a new field in a flow map", "a: { b: 1 } # c\n", "a.c", "a: { b: 1, c: 9 } # c\n"],
    ["one before a trailing comma", "a: {b: 1,}\n", "a.c", "a: {b: 1, c: 9,}\n"],
    ["one in an empty map", "a: {}\n", "a.c", "a: {c: 9}\n"],
    ["one in a block map", "a:\n    b: 1 # c\n\n# next\nd: 2\n", "a.c", "a:\n    b: 1 # c\n    c: 9\n\n# next\nd: 2\n"],
    ["one after a nested block", "a:\n  b:\n    - x: 1\n  # end\n", "a.c", "a:\n  b:\n    - x: 1\n  c: 9\n  # end\n"],
    ["one in an anchored map", "a:\n  k: &m\n    b: 1\n", "a.k.c", "a:\n  k: &m\n    b: 1\n    c: 9\n"],
    ["one after an empty value", "a:\n  b:\nd: 1\n", "a.c", "a:\n  b:\n  c: 9\nd: 1\n"],
    ["one with no last line break", "a: 1", "r.c", "a: 1\nr: {c: 9}"],
    ["one under an empty name", "a:  # nothing\nb: 1\n", "a.c", "a: {c: 9}  # nothing\nb: 1\n"],
    ["one under null", "a: ~\n", "a.c", "a: {c: 9}\n"],
    ["one between CRLFs", "a:\r\n  b: 1\r\nd: 2\r\n", "a.c", "a:\r\n  b: 1\r\n  c: 9\r\nd: 2\r\n"],
    ["one between CRs", "a:\r  b: 1\rd: 2\r", "a.c", "a:\r  b: 1\r  c: 9\rd: 2\r"],
    ["one before Ctrl-Z", "a: 1\x1a", "c", "a: 1\nc: 9\x1a"],
    ["one in JSON", '{\n  "a": {\n    "b": 1\n  }\n}', "a.c", '{\n  "a": {\n    "b": 1,\n    "c": 9\n  }\n}'],
    ["one behind an alias", "a: &x {b: 1}\nd: *x\n", "d.b", "a: &x {b: 1}\nd: {<<: *x, b: 9}\n"],
    [
      "one that a merge holds",
      "a: &x {l: {t: s}}\nd: {<<: *x}\n",
      "d.l.i",
      'a: &x {l: {t: s}}\nd: {<<: *x, l: {t: "s", i: 9}}\n',
    ],
  ])("changes nothing else: %s", (_, text, path, expected) => {
    expect(set(text, path)).toBe(expected);
  });

  it("opens a short form only when it has to", () => {
    expect(set("b: red # x\n", "b.color", "color")).toBe("b: 9 # x\n");
    expect(set("b: '#fff' # x\n", "b.i", "color")).toBe("b: {color: '#fff', i: 9} # x\n");
    expect(set("b: rgb(1, 2, 3)\n", "b.i", "color")).toBe('b: {color: "rgb(1, 2, 3)", i: 9}\n');
  });
});

describe("lists in YAML", () => {
  it.each([
    ["the first of a flow list", "k: [a, b, c]", [0], "k: [b, c]"],
    ["the last two", "k: [a, b, c] # x", [1, 2], "k: [a] # x"],
    ["a line of JSON", '{"k": [\n  1,\n  2\n]}', [1], '{"k": [\n  1\n]}'],
    ["a line, with its comment", "k:\r\n- a # x\r\n# y\r\n- &n-1 b\r\n- c\r\n", [0, 1], "k:\r\n# y\r\n- c\r\n"],
    ["a block map", "k:\n  - a: 1\n    b: 2\n  - a: 3\n", [0], "k:\n  - a: 3\n"],
  ])("lose %s", (_, text, indices, expected) => {
    expect(edited(text, (yaml) => yaml.removeItems(["k"], new Set(indices)))).toBe(expected);
  });

  it.each([
    ["flow", "k: [{ a: 1 }]", -1, "k: [{ n: 9 }, { a: 1 }]"],
    ["flow on lines", "k: [\n  {a: 1}, # x\n]", 0, "k: [\n  {a: 1}, # x\n  {n: 9},\n]"],
    ["block", "k:\n- a: 1 # x\n# y\n", 0, "k:\n- a: 1 # x\n- n: 9\n# y\n"],
    ["JSON", '{"k": [{"a": 1}]}', 0, '{"k": [{"a": 1}, {"n": 9}]}'],
  ])("gain an item in the style %s", (_, text, index, expected) => {
    expect(edited(text, (yaml) => yaml.insertAfter(["k"], index, [["n", "9"]]))).toBe(expected);
  });

  it("never lose an expression, even behind an alias or a merge", () => {
    const text = "a: &a [= t, 0]\nb: *a\nc: &c {x: = t}\nd: {<<: *c}\nk: [{x: = t}, {}]\n";
    for (const path of ["a", "b", "d.x"]) expect(() => set(text, path)).toThrow(/expression/);
    expect(() => edited(text, (yaml) => yaml.removeItems(["k"], new Set([0])))).toThrow(/expression/);
  });
});

describe("merging two edits", () => {
  const base = "a:\n  x: [1, 2]\nb:\n  y: 3\n";
  it.each([
    ["values on one line", "[5, 2]", base.replace("2]", "7]"), base.replace("1, 2", "5, 7")],
    ["new line endings", "[5, 2]", base.replaceAll("\n", "\r\n"), base.replace("1", "5").replaceAll("\n", "\r\n")],
    ["one value", "[5, 2]", base.replace("1", "6"), undefined],
    ["a value that has become an expression", "[5, 2]", base.replace("1", "= 1 + t"), undefined],
    ["a line under a node that is gone", "[1, 2]\n  z: 4", "b:\n  y: 3\n", undefined],
  ])("%s", (_, ours, theirs, expected) => {
    expect(merge(base, base.replace("[1, 2]", ours), theirs)).toBe(expected);
  });
});
