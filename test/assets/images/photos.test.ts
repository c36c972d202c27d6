import { readdirSync, readFileSync } from "node:fs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { srgbFromLinear } from "../../../src/math/srgb.js";
import { linearVersionOf } from "../../../src/scene/texels.js";
import { libraryOf, refusal } from "../support.js";

const FIXTURES = new URL("../../fixtures/images/", import.meta.url);
const fixture = (name) => readFileSync(new URL(name, FIXTURES));
const image = (bytes) => libraryOf({ a: bytes }).library.image("a");
const panorama = (bytes) => libraryOf({ a: bytes }).library.panorama("a");
const worst = (found, expected) => Math.max(...Array.from(expected, (value, i) => Math.abs(found[i] - value)));

describe("a photo", () => {
  // The stored rows are 10 20 30 and 40 50 60. EXIF names the sides on which the first row and column are seen.
  test.each([
    [1, 3, [10, 20, 30, 40, 50, 60]],
    [2, 3, [30, 20, 10, 60, 50, 40]],
    [3, 3, [60, 50, 40, 30, 20, 10]],
    [4, 3, [40, 50, 60, 10, 20, 30]],
    [5, 2, [10, 40, 20, 50, 30, 60]],
    [6, 2, [40, 10, 50, 20, 60, 30]],
    [7, 2, [60, 30, 50, 20, 40, 10]],
    [8, 2, [30, 60, 20, 50, 10, 40]],
  ])("of orientation %i stands upright", async (orientation, width, levels) => {
    const stored = sharp(Uint8Array.of(10, 20, 30, 40, 50, 60), { raw: { width: 3, height: 2, channels: 1 } });
    const bytes = await stored.withMetadata({ orientation }).png().toBuffer();
    const photo = await image(bytes);
    for (const { width: found, data } of [photo, linearVersionOf(photo)]) {
      expect([found, ...data.filter((_, i) => i % 4 === 0)]).toEqual([width, ...levels]);
    }
    expect((await panorama(bytes)).width).toBe(width);
  });

  test("stands upright when it is too large to wait in memory", async () => {
    const create = { width: 4100, height: 1024, channels: 3, background: "red" };
    const { width, height, data } = await image(
      await sharp({ create }).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    );
    expect([width, height]).toEqual([1024, 4100]);
    expect(worst(data.subarray(-4), [255, 0, 0, 255])).toBeLessThan(3);
  });

  test("is converted from its profile as a colour, and not as numbers", async () => {
    const photo = await image(fixture("red-p3.png"));
    expect(worst(photo.data, [255, 0, 0, 255])).toBeLessThan(3);
    expect([...linearVersionOf(photo).data.subarray(0, 3)]).toEqual([234, 51, 34]);
    expect(worst((await panorama(fixture("red-p3.png"))).data, [1, 0, 0])).toBeLessThan(0.01);
  });

  test("is converted from its profile in sixteen bits too", async () => {
    const create = { width: 1, height: 1, channels: 3, background: "#c86432" };
    const wide = await sharp({ create }).withIccProfile("p3").png().toBuffer();
    const deep = await sharp(wide).keepIccProfile().toColourspace("rgb16").png().toBuffer();
    expect(worst(linearVersionOf(await image(deep)).data, [200, 100, 50])).toBeGreaterThan(8);
    expect(worst((await image(deep)).data, [200, 100, 50])).toBeLessThan(2);
    const codes = (await panorama(deep)).data.map((value) => 255 * srgbFromLinear(value));
    expect(worst(codes, [200, 100, 50])).toBeLessThan(2);
  });

  test("stays as it is stored in a glTF file, even if the script uses it too", async () => {
    const gltf = {
      asset: { version: "2.0" },
      images: [{ uri: "a.jpg" }, { uri: "b.png" }],
      textures: [{ source: 0 }, { source: 1 }],
      materials: [0, 1].map((index) => ({ pbrMetallicRoughness: { baseColorTexture: { index } } })),
      accessors: [
        { type: "VEC3", componentType: 5126, count: 3 },
        { type: "VEC2", componentType: 5126, count: 3 },
      ],
      meshes: [{ primitives: [0, 1].map((material) => ({ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material })) }],
      nodes: [{ mesh: 0 }],
    };
    const files = { "a.jpg": fixture("portrait-exif6.jpg"), "b.png": fixture("red-p3.png") };
    const { library } = libraryOf({ ...files, "m.gltf": JSON.stringify(gltf) });
    const upright = await library.image("a.jpg");
    const [portrait, red] = (await library.model("m.gltf")).materials.map(({ spec }) => spec.texture.image);
    expect(upright.height).toBeGreaterThan(upright.width);
    expect([portrait.width, portrait.height]).toEqual([upright.height, upright.width]);
    expect([...red.data.subarray(0, 3)]).toEqual([234, 51, 34]);
  });
});

describe.each(readdirSync(new URL("exr", FIXTURES)).filter((name) => name.endsWith(".exr")))("%s", (name) => {
  test("is read as oiiotool reads it", async () => {
    const peer = sharp(fixture(`exr/${name.replace(".exr", ".png")}`), { ignoreIcc: true }).toColourspace("rgb16");
    const { data, info } = await peer.raw({ depth: "ushort" }).toBuffer({ resolveWithObject: true });
    const rgba = Array.from({ length: data.length / 2 }, (_, i) => (4 * data.readUInt16LE(2 * i)) / 65_535);
    const light = await panorama(fixture(`exr/${name}`));
    expect([light.width, light.height]).toEqual([info.width, info.height]);
    const colors = rgba.filter((_, i) => i % 4 < 3);
    expect(worst(light.data.map(srgbFromLinear), colors.map(srgbFromLinear))).toBeLessThan(0.003);
    const alphaOf = (values) => values.filter((_, i) => i % 4 === 3);
    const alpha = alphaOf(rgba).map((value) => 255 * value);
    expect(worst(alphaOf((await image(fixture(`exr/${name}`))).data), alpha)).toBeLessThan(0.51);
  });
});

test("OpenEXR that is sound but not read is not called damaged", async () => {
  const bytes = fixture("tiled-half.exr");
  bytes[bytes.indexOf("tiledesc") + 21] = 2;
  expect(await refusal(panorama(bytes))).toMatch(/OpenEXR with a ripmap is not read/);
});
