import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { scratchFolder } from "../support/scratch.js";
import { expectProblem, problemsOf } from "./support.js";

const node = (fields) => `nodes:\n  ball: ${fields}\n`;

describe("a slip gets its place and its mend", () => {
  it.each([
    ["a bare hex colour", "materials:\n  m:\n    ▸color: #ff8800\n", /# starts a comment.*"#ff8800"/],
    ["a bare hex colour in braces", node("{material: {color: ▸#f80}}"), /in quotes: "#f80"/],
    ["a bare hex background", "▸background: #223344\nnodes: {}\n", /# starts a comment/],
    ["a tab", "nodes:\n▸\tball: {}\n", /tab.*Use spaces/],
    ["a misspelt field", node("{▸tranlsate: [0, 1, 0]}"), /Did you mean "translate"\?/],
    ["a misspelt top-level field", "▸duraton: 2\n", /Did you mean "duration"\?/],
    ["another program's word", node("{▸position: [0, 1, 0]}"), /Did you mean "translate"\?/],
    ["a field in the wrong case", node("{▸lookat: [0, 0, 1]}"), /"lookAt"\? Letter case matters/],
    ["a word in the wrong case", node("{light: {type: ▸Sun}}"), /"sun"\? Letter case matters/],
    ["a misspelt ease", node("{keys: [{at: 0, ease: ▸ease-inout}]}"), /Did you mean "ease-in-out"\?/],
    ["an ease in camel case", node("{keys: [{at: 0, ease: ▸easeInOut}]}"), /Did you mean "ease-in-out"\?/],
    ["full-width letters", node("{light: {type: ▸ｓｕｎ}}"), /Did you mean "sun"\?/],
    ["an image for a colour", "background: ▸sky.hdr\n", /background: \{image: FILE\}/],
    ["a bare hex colour as an item", "materials:\n m:\n  texture:\n   ▸checker:\n   - red\n   - #000\n", /in quotes/],
    ["a misspelt colour", node("{material: {color: ▸tomatoe}}"), /Did you mean "tomato"\?/],
    ["a misspelt material", `materials: {brass: {}}\n${node("{material: ▸bras}")}`, /Did you mean "brass"\?/],
    ["a misspelt part", `parts: {wheel: {}}\n${node("{use: ▸Wheel}")}`, /"wheel"\? Letter case matters/],
    ["a misspelt pose", "poses: {reach: {}}\nkeys: [{at: 0, pose: ▸raech}]", /Did you mean "reach"\?/],
    ["a misspelt node", `${node("{}")}  eye: {lookAt: ▸bal}`, /Did you mean "ball"\?/],
    ["a decimal comma", "duration: ▸1,5\n", /decimal point: 1\.5/],
    ["a decimal comma in a list", node("{translate: ▸[0, 1,5, 0]}"), /write 0\.5, not 0,5/],
    ["a decimal comma in braces", node("{sphere: {radius: 1,▸5}}"), /write 0\.5, not 0,5/],
    ["a list with no brackets", "nodes:\n  ball:\n    translate: ▸1 2 3\n", /in brackets/],
    ["no space after a colon", node("{sphere: {▸radius:2}}"), /radius: 2/],
    [".nan", node("{translate: [0, ▸.nan, 0]}"), /must be a number, not \.nan/],
    [".inf", node("{sphere: {radius: ▸.inf}}"), /must be a number above 0, not \.inf/],
    [".nan where several forms may stand", node("{scale: ▸.nan}"), /must be a number.*not \.nan/],
    ["a zero quaternion", node("{rotate: {quaternion: ▸[0, 0, 0, 0]}}"), /write \[0, 0, 0, 1\]/],
    ["a zero axis", node("{rotate: {axis: ▸[0, 0, 0], angle: 5}}"), /needs a direction/],
    [
      "a matrix with perspective",
      node("{transform: [{matrix: ▸[[1,0,0,0], [0,1,0,0], [0,0,1,0], [0,0,1,1]]}]}"),
      /perspective.*\[0, 0, 0, 1\]/,
    ],
    ["a flat matrix", node(`{transform: [{matrix: ▸[${Array(16).fill(1)}]}]}`), /could be rows or columns/],
    ["two operations in one item", node("{transform: [▸{scale: 2, mirror: x}]}"), /its own item/],
    ["two contents", node("{sphere: {}, ▸box: {}}"), /Put one in a child/],
    ["a key with no time", node("{keys: [▸{scale: 2}]}"), /"at" is missing/],
    ["a time with an unknown unit", node("{keys: [{at: ▸2 seconds}]}"), /1\.5s, 1500ms or 36f/],
    ["a material in a node's key", node("{keys: [{at: 0, ▸material: {}}]}"), /"keys" of its own/],
    ["a shape in a key", node("{sphere: {}, keys: [{at: 0, ▸sphere: {}}]}"), /cannot be keyed.*key "scale"/],
    ["a formula in a key", node("{plot: {y: 1}, keys: [{at: 0, plot: {▸y: 2}}]}"), /cannot be keyed.*use t/],
    ["a size in a text's key", node("{text: a, keys: [{at: 0, text: {▸size: 2}}]}"), /"size" cannot be keyed/],
    ["a map in a material's key", node("{material: {keys: [{at: 0, ▸unlit: true}]}}"), /"unlit" cannot be keyed/],
    ["words in a pose", `${node("{text: a}")}poses: {p: {ball: {▸text: b}}}`, /A pose cannot change "text"/],
    ["a light's key on no light", node("{keys: [{at: 0, ▸light: {intensity: 2}}]}"), /has none/],
    ["a number in quotes", node('{scale: [1, ▸"2", 1]}'), /without quotes/],
    ["a code fence", "▸```yaml\nnodes: {}\n```\n", /Markdown/],
    ["a // comment", '{\n  ▸// The scene\n  "nodes": {}\n}', /starts with #/],
    ["a doubled name", `${node("{}")}  ▸ball: {}\n`, /given twice/],
    ["an open bracket", "nodes:\n  a:\n    scale: ▸[1, 2, 3\n  b: {}\n", /still open at line 4/],
    ["an unknown alias", `x-a: &base {}\n${node("▸*bsae")}`, /Did you mean "base"\?/],
    ["a missing model", node("{model: ▸fox.glb}"), /fox\.glb.*no such file\. Check its name/],
    ["a missing model, but not its joints", `${node("{model: ▸fox.glb}")}poses: {p: {tail: {scale: 2}}}`, /fox\.glb/],
    ["a URL", node("{model: ▸https://example.invalid/fox.glb}"), /nothing is fetched/],
    ["a missing texture", node("{material: {texture: ▸wood.png}}"), /wood\.png.*no such file/],
    ["a missing panorama", "background: {image: ▸sky.hdr}", /sky\.hdr.*no such file/],
    ["missing audio", "audio: ▸tune.wav", /tune\.wav.*no such file/],
    ["a missing include", "include: [▸kit.yaml]", /kit\.yaml.*no such file/],
    ["a later version", "▸version: 2\nnovelty: 1", /version 2.*Update keyray/],
    ["an empty script", "▸", /keyray init/],
  ])("%s", (_, marked, message) => expectProblem(marked, message));

  it("offers the near name of a missing file", async () => {
    const folder = scratchFolder({ "s.yaml": node("{model: foxx.obj}"), "fox.obj": "", "box.txt": "" });
    await expect(loadScript(join(folder, "s.yaml"))).rejects.toThrow('Did you mean "fox.obj"?');
  });
});

describe("names that cannot be resolved", () => {
  const twins = "nodes:\n  a: {children: {arm: {}}}\n  b: {children: {arm: {}}}\n";
  it.each([
    ["a cycle of use", "parts:\n  a: {use: b}\n  b: {children: {c: {use: ▸a}}}\n", /cycle: a -> b -> a/],
    ["a script that includes itself", "include: ▸s.yaml", /cycle: s\.yaml -> s\.yaml/],
    ["a node that looks at itself", node("{lookAt: ▸ball}"), /ball/],
    ["a node that looks at its child", node("{lookAt: ▸dot, children: {dot: {translate: [1, 0, 0]}}}"), /dot|ball/],
    ["a node that is its own parent", node("&n {children: {again: ▸*n}}"), /never end/],
    ["an ambiguous lookAt", `${twins}  eye: {lookAt: ▸arm}`, /a\/arm.*b\/arm/],
    ["an ambiguous name in a pose", `${twins}poses: {p: {▸arm: {scale: 2}}}`, /a\/arm.*b\/arm/],
    ["a pose that names no node", `${node("{}")}poses: {p: {▸bell: {scale: 2}}}`, /Did you mean "ball"\?/],
    ["a keyed lookAt at no node", node("{keys: [{at: 0, lookAt: [0, 0, 1]}, {at: 1, lookAt: ▸moon}]}"), /moon/],
    ["a focus on no node", node("{camera: {focus: ▸moon}}"), /moon/],
    ["a cut to no node", `${node("{camera: {}}")}cuts: [{at: 0, camera: ball}, {at: 1, camera: ▸moon}]`, /moon/],
    ["a cut to no camera", `${node("{}")}cuts: [{at: 0, camera: ▸ball}]`, /camera/],
    ["a name with a slash", "nodes:\n  ▸a/b: {}\n", /\//],
    [
      "a field that poses and keys both drive",
      `${node("{keys: [{at: 0, scale: 2}]}")}poses: {p: {ball: {▸scale: 3}}}\nkeys: [{at: 0, pose: p}]`,
      /scale/,
    ],
  ])("%s", (_, marked, message) => expectProblem(marked, message));

  it("a cycle of includes is reported in the script that closes it", async () => {
    const files = { "a.yaml": "include: b.yaml", "b.yaml": "\ninclude: a.yaml" };
    expect(await problemsOf("include: a.yaml", { files })).toEqual([
      expect.stringMatching(/^b\.yaml:2:10: .*a\.yaml -> b\.yaml -> a\.yaml/),
    ]);
  });

  it("a cycle of lookAt is reported at one of its links", async () => {
    const rider = "children: {dot: {translate: [1, 0, 0]}}";
    const problems = await problemsOf(`nodes:\n  a: {lookAt: b/dot, ${rider}}\n  b: {lookAt: a/dot, ${rider}}\n`);
    expect(problems.length).toBeGreaterThan(0);
    for (const problem of problems) expect(problem).toMatch(/^s\.yaml:[23]:15: /);
  });
});

it("a fault in a part or behind an alias is reported once, where it is written", async () => {
  await expectProblem("parts: {p: {material: ▸none}}\nnodes: {a: {use: p}, b: {use: p}}", /No material/);
  await expectProblem("x-a: &a {▸sclae: 2}\nnodes: {a: *a, b: {<<: *a}}", /"scale"/);
});
