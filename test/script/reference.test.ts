import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { STARTER } from "../../src/cli/starter.js";
import { FUNCTIONS } from "../../src/expression/functions.js";
import { loadScript } from "../../src/script/index.js";
import { languagePage } from "../../src/script/language-page.js";
import { scriptJsonSchema } from "../../src/script/schema/json-schema.js";
import { bundledFfmpeg } from "../support/ffmpeg.js";
import { anchorsOf, scriptPages, targetOf } from "../support/manual.js";
import { scratchFolder } from "../support/scratch.js";
import { allKinds, allSchemas } from "./schema-walk.js";
import { expectClose, load } from "./support.js";

const DATA = Object.fromEntries(
  ["sales.csv", "atoms.csv", "island.png"].map((name) => [
    name,
    readFileSync(new URL(`../../docs/script/${name}`, import.meta.url)),
  ]),
);
const FOX = readFileSync(new URL("../../examples/models/fox.glb", import.meta.url));

describe("the script reference", () => {
  const sections = scriptPages.flatMap((page) => {
    const texts = page.prose.split(/^#+ /m).slice(1);
    return anchorsOf(page).map((anchor, i) => ({ page, anchor, text: texts[i] }));
  });
  const prose = scriptPages.map((page) => page.prose).join("\n");
  const examples = scriptPages.flatMap(({ blocks }) => blocks).filter(({ language }) => language === "yaml");

  const rows = (section) => section?.text.match(/^\|.*$/gm)?.join("\n") ?? "";
  /** A link with no anchor leads to a page's first section. */
  function linkedFrom({ page, text }) {
    const targets = [...text.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => targetOf(page, link));
    return targets.map(({ name, anchor }) =>
      sections.find((other) => other.page.name === name && (anchor === undefined || other.anchor === anchor)),
    );
  }
  const withLinked = (section) => [section, ...linkedFrom(section)].map(rows).join("\n");

  it.each(allKinds())("has a table, with those it links to, for the fields %s", (kind) => {
    const missing = sections
      .map(withLinked)
      .map((text) => kind.split(" ").filter((field) => !text.includes(`\`${field}\``)));
    expect(missing.sort((a, b) => a.length - b.length)[0]).toEqual([]);
  });

  it("names every word that a field can be", () => {
    const words = allSchemas().flatMap(({ def }) => (def.type === "enum" ? Object.keys(def.entries) : []));
    expect(words).toContain("pingpong");
    const families = words.map((word) => word.replace(/-(in|out|in-out)$/, ""));
    expect(families.filter((word) => !prose.includes(`\`${word}\``))).toEqual([]);
  });

  it("names every function", () => {
    expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\`${name}[\`(]`).test(prose))).toEqual([]);
  });

  const hasMedia = (text) => /\.(wav|mp4)\b/.test(text);
  const texts = examples.map(({ code }) => code);

  it.each(texts.filter(hasMedia))("has an example %# with sound or video that loads", async (text) => {
    const subtitles = "1\n00:00:00,000 --> 00:00:01,000\nHello\n";
    const folder = scratchFolder({
      "a.yaml": text,
      "title.yaml": STARTER,
      "words.srt": subtitles,
      "worte.srt": subtitles,
    });
    for (const name of new Set(text.match(/\w+\.(wav|mp3|mp4|webm)\b/g))) {
      const source = /wav|mp3/.test(name) ? "sine=duration=2" : "testsrc=duration=3:size=16x16:rate=2";
      execFileSync(bundledFfmpeg, ["-v", "error", "-f", "lavfi", "-i", source, join(folder, name)]);
    }
    expect((await loadScript(join(folder, "a.yaml"))).warnings).toEqual([]);
  });

  it.each(texts.filter((text) => !hasMedia(text)))("has an example %# that loads", async (text) => {
    const { manager, overlay, warnings } = await load(text, { files: { ...DATA, "fox.glb": FOX } });
    expect(warnings).toEqual([]);
    expect(manager.bounds(0) ?? overlay?.bounds(0) ?? null).not.toBeNull();
  });
});

describe("the language on one page", () => {
  const page = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");

  it("is up to date", () => {
    expect(page, "docs/language.md is stale. Run `npm run language`, and commit it").toBe(languagePage());
  });

  it("describes every field, and names every function", () => {
    const fields = allSchemas().flatMap(({ def }) => Object.entries(def.shape ?? {}));
    // The page says in a sentence what a key may hold of its node's content.
    const listed = fields.filter(([, { description }]) => !/^(Values of|What) the node's/.test(description));
    const lines = languagePage().split("\n");
    const isListed = ([name, { description }]) =>
      lines.some((line) => line.trim().split(/\*?:/)[0] === name && line.endsWith(`# ${description}`));
    expect(listed.length).toBeGreaterThan(400);
    expect(listed.filter((field) => !isListed(field)).map(([name]) => name)).toEqual([]);
    expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\\b${name}\\(`).test(page))).toEqual([]);
  });

  it("has a field where a script does, and marks only what can change", () => {
    expect(page).toMatch(/^camera: .*\n( {2}.*\n)* {2}fov\*: n {2}#/m);
    expect(page).toMatch(/^sphere: .*\n {2}radius: n {2}#/m);
    expect(page).toMatch(/^scenes: .*\n( {2}.*\n)* {4}fade: time {2}#/m);
  });
});

describe("the JSON Schema", () => {
  const maps = [];
  JSON.parse(scriptJsonSchema(), (_, value) => {
    if (value?.additionalProperties === false) maps.push(value);
    return value;
  });

  it("has every kind of map", () => {
    expect(new Set(maps.map(({ properties }) => Object.keys(properties).join(" ")))).toEqual(new Set(allKinds()));
  });

  it("describes every field", () => {
    const fields = maps.flatMap(({ properties }) => Object.entries(properties));
    expect(fields.filter(([, field]) => !field.description).map(([name]) => name)).toEqual([]);
  });

  it("lets x- fields and merges stand in every map", () => {
    for (const { patternProperties } of maps) {
      const pattern = new RegExp(Object.keys(patternProperties)[0]);
      expect(["x-note", "<<", "xy"].map((name) => pattern.test(name))).toEqual([true, true, false]);
    }
  });
});

it("the page on models has an example that loads beside the examples", async () => {
  const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync(new URL("../../docs/models.md", import.meta.url), "utf8"));
  const files = { "models/fish.glb": readFileSync(new URL("../../examples/models/fish.glb", import.meta.url)) };
  const { manager, warnings } = await load(text, { files });
  expect(warnings).toEqual([]);
  const [leader, laggard] = manager.nodes().filter((id) => manager.isDeforming(id));
  expect(manager.geometry(leader).mesh).toBe(manager.geometry(laggard).mesh);
  // Half the speed, a quarter of a second late, and two units back.
  const expected = [...manager.vertices(leader, 0.3).positions].map((value, i) => value - (i % 3 === 2 ? 2 : 0));
  expectClose([...manager.vertices(laggard, 0.85).positions], expected, 1e-5);
  expect(manager.bounds(0.3, [leader])).not.toEqual(manager.bounds(0, [leader]));
});
