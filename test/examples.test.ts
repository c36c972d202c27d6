import { existsSync, readFileSync } from "node:fs";
import { Matrix4, Quaternion, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { renderFrame } from "../dist/index.js";
import { exampleFiles, loadExample, POSTER_FRAMES } from "../scripts/gallery/examples.js";

const docs = new URL("../docs/", import.meta.url);
const galleryRows = readFileSync(new URL("gallery.md", docs), "utf8").split("\n");

function expectClose(actual, expected, digits) {
  expect(actual.flat()).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

test("each example has a poster frame, and each poster frame an example", () => {
  expect(exampleFiles().sort()).toEqual(Object.keys(POSTER_FRAMES).sort());
});

describe.each(exampleFiles())("%s", (file) => {
  test("loads with no warning, and shows something", async () => {
    const scene = await loadExample(file, { size: [48, 27], samples: 4 });
    expect(scene.warnings ?? []).toEqual([]);
    expect(scene.manager.problems()).toEqual([]);

    // A bare sky changes from top to bottom, so only contrast along a row shows that there is a subject.
    const { pixels, width, height } = await renderFrame(scene, { frame: POSTER_FRAMES[file], threads: 1 });
    const contrasts = Array.from({ length: height }, (_, y) => {
      const reds = Array.from({ length: width }, (_, x) => pixels[4 * (y * width + x)]);
      return Math.max(...reds) - Math.min(...reds);
    });
    expect(contrasts.filter((contrast) => contrast > 80).length).toBeGreaterThan(height / 4);
  });

  test("is in the gallery, with a picture", () => {
    const picture = galleryRows.find((row) => row.includes(`(../examples/${file})`))?.match(/src="(.+?)"/)?.[1];
    expect(picture).toContain(file.replace(/\.\w+$/, ""));
    expect(existsSync(new URL(picture, docs))).toBe(true);
  });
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
