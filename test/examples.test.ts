import { readFileSync } from "node:fs";
import { Matrix4, Quaternion, Vector3 } from "three";
import { expect, test } from "vitest";
import { renderFrame } from "../dist/index.js";
import { exampleFiles, loadExample, POSTER_FRAMES } from "../scripts/gallery/examples.js";
import { codeBlocks } from "../scripts/gallery/markdown.js";
import { expectSubject } from "./support/subject.js";

const sections = readFileSync(new URL("../docs/gallery.md", import.meta.url), "utf8").split(/^### /m);

function expectClose(actual, expected, digits) {
  expect(actual.flat()).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

test("each example has a poster frame, and each poster frame an example", () => {
  expect(exampleFiles().sort()).toEqual(Object.keys(POSTER_FRAMES).sort());
});

// test/templates.test.ts does this for the scripts.
test("ripple.ts shows something", async () => {
  const scene = await loadExample("ripple.ts", { size: [48, 27], samples: 4 });
  expect(scene.manager.problems()).toEqual([]);
  expectSubject(await renderFrame(scene, { frame: POSTER_FRAMES["ripple.ts"], threads: 1 }));
});

test.each(exampleFiles())("%s is in the gallery, with its picture and lines of its own", (file) => {
  const name = file.replace(/\.\w+$/, "");
  const section = sections.find((text) => text.startsWith(`${name}\n`));
  expect(section).toContain(`(../examples/${file})`);
  expect(section).toContain(`(pictures/${name}.`);
  // The formatter breaks the page's long lines, and leaves a comma at the end of what it breaks.
  const unformatted = (text) => text.replace(/,(?=\s+[\]}])|\s/g, "");
  const example = unformatted(readFileSync(new URL(`../examples/${file}`, import.meta.url), "utf8"));
  expect(codeBlocks(section)).not.toEqual([]);
  for (const { code } of codeBlocks(section)) expect(example).toContain(unformatted(code));
});

test.each(["lamp.yaml", "ripple.ts"])("%s ends as it began", async (file) => {
  const { manager, settings } = await loadExample(file);
  for (const node of manager.nodes()) {
    expectClose(manager.worldMatrix(node, settings.duration), manager.worldMatrix(node, 0), 6);
  }
});

test("the plain row's keys are the template row's, as three.js decomposes them", async () => {
  const { manager } = await loadExample("template-vs-trs.yaml");
  for (const time of [0, 3, 6]) {
    const [position, rotation, scale] = [new Vector3(), new Quaternion(), new Vector3()];
    new Matrix4(...manager.localMatrix("lower/a", time).flat()).decompose(position, rotation, scale);
    const plain = new Matrix4().compose(position, rotation.normalize(), scale);
    expectClose(manager.localMatrix("upper/a", time), plain.transpose().elements, 3);
  }
});
