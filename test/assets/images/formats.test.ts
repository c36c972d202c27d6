import { readdirSync, readFileSync } from "node:fs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { AnimationManager, renderFrame } from "../../../src/index.js";
import { digestOf } from "../../../src/render/binding/fingerprints.js";
import { bandsOf, isLazyImage, linearVersionOf } from "../../../src/scene/texels.js";
import { encodeExr } from "../../../src/video/exr.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { libraryOf, refusal } from "../support.js";

const FIXTURES = new URL("../../fixtures/images/", import.meta.url);
const fixture = (name) => readFileSync(new URL(name, FIXTURES));
const image = (bytes, name) => libraryOf({ [name]: bytes }).library.image(name);
const panorama = (bytes, name) => libraryOf({ [name]: bytes }).library.panorama(name);

// Blender and exrmaketiled wrote these, from the ramp that the test expects.
describe.each(readdirSync(FIXTURES).filter((name) => name.endsWith(".exr")))("%s", (name) => {
  test("is read with its top row first, and its light above white", async () => {
    const { width, height, data } = await panorama(fixture(name), name);
    expect([width, height]).toEqual([24, 40]);
    const ramp = (i) => [0.25 + (Math.floor(i / 3) % 24) / 8, 0.25 + Math.floor(i / 72) / 64, 0.5][i % 3];
    const worst = Math.max(...data.map((value, i) => Math.abs(value / ramp(i) - 1)));
    expect(worst).toBeLessThan(name.startsWith("dwa") ? 0.05 : 1e-6);
  });

  test("is refused by name wherever it is cut off", async () => {
    const bytes = fixture(name);
    // A tiled file ends with smaller levels, which are not needed.
    const needed = name.startsWith("tiled") ? bytes.length / 2 : bytes.length;
    for (let end = Math.floor(needed) - 1; end >= 0; end -= 37) {
      expect(await refusal(panorama(bytes.subarray(0, end), name))).toMatch(new RegExp(`^${name}: .*cut off`));
    }
  });
});

describe("OpenEXR", () => {
  const exr = (...linear) =>
    encodeExr({ width: linear.length / 4, height: 1, linear: Float32Array.from(linear) }, true);

  test("as a texture has straight alpha, and codes for colour and for data", async () => {
    const texture = await image(await exr(0.25, 0, 4, 0.5), "a.exr");
    expect([...texture.data]).toEqual([188, 0, 255, 128]);
    expect([...linearVersionOf(texture).data]).toEqual([128, 0, 255, 128]);
  });

  test("gives no light that is negative or not finite", async () => {
    const { data } = await panorama(await exr(Number.NaN, -1, Number.POSITIVE_INFINITY, 1), "a.exr");
    expect([...data]).toEqual([0, 0, Math.fround(1e12)]);
  });

  test("is refused if a damaged table would keep the decoder in a loop", async () => {
    const bytes = fixture("tiled-half.exr");
    bytes[5407] = 109;
    expect(await refusal(panorama(bytes, "a.exr"))).toMatch(/^a\.exr: the image is damaged/);
  });

  test("has its declared size checked against the limit", async () => {
    const bytes = Buffer.from(await exr(0, 0, 0, 1));
    bytes.writeInt32LE(2e9, bytes.indexOf("dataWindow") + 29);
    expect(await refusal(panorama(bytes, "a.exr"))).toMatch(/2000000001×1, past the limit/);
  });
});

describe.each(["odd-scan.jpg", "padded.jpg"])("%s, of which libjpeg warns", (name) => {
  test("loads as the same file without its fault does", async () => {
    const padded = fixture("padded.jpg");
    const scan = padded.indexOf(Buffer.from([0xff, 0xda]));
    const clean = Buffer.concat([padded.subarray(0, scan - 2), padded.subarray(scan)]);
    const expected = await sharp(clean).ensureAlpha().raw().toBuffer();
    expect(expected.equals((await image(fixture(name), name)).data)).toBe(true);
  });

  test("is still refused when it is cut off", async () => {
    for (const lost of [10, 25, 40])
      expect(await refusal(image(fixture(name).subarray(0, -lost), name))).toMatch(/cut off/);
  });
});

test("a large image waits outside memory, and is the same image by every road", async () => {
  const [width, height] = [4099, 1030];
  const data = new Uint8Array(4 * width * height);
  for (let i = 0; i < data.length; i += 4093) data[i] = 1 + (i % 251);
  const png = await sharp(data, { raw: { width, height, channels: 4 } })
    .png({ compressionLevel: 1 })
    .toBuffer();
  const large = await image(png, "a.png");
  expect(Buffer.concat(Array.from(bandsOf(large), (band) => band.slice())).equals(data)).toBe(true);
  expect(digestOf({ image: large })).toBe(digestOf({ image: { width, height, data } }));
  const manager = new AnimationManager();
  manager.addMaterial("map", { texture: { image: large } });
  manager.addNode("ball", { geometry: { type: "sphere", radius: 1 }, material: "map" });
  await renderFrame({ manager, settings: { size: [8, 8], samples: 1 } }, { threads: 1 });
  expect(isLazyImage(large)).toBe(true);
  expect(Buffer.from(large.data).equals(data)).toBe(true);
  large.data[0] = 77;
  expect(bandsOf(large).next().value[0]).toBe(77);
});

test.each([
  ["16-bit grey", (source) => source.toColourspace("grey16").png({ compressionLevel: 1 })],
  ["JPEG", (source) => source.jpeg()],
])("a large %s image has the texels that a small one would", async (_, encode) => {
  const create = { width: 4100, height: 1024, channels: 3, background: "#c84010" };
  const bytes = await encode(sharp({ create })).toBuffer();
  const large = await image(bytes, "a.png");
  expect(isLazyImage(large)).toBe(true);
  expect((await sharp(bytes).toColourspace("srgb").ensureAlpha().raw().toBuffer()).equals(large.data)).toBe(true);
  expect(await refusal(image(bytes.subarray(0, bytes.length >> 1), "a.png"))).toMatch(/^a\.png: .*cut off/);
});

describe.runIf(hasShared())("KTX2", () => {
  const balloon = () => readFileSync(sharedPath("samples/CesiumBalloonKTX2.glb"));

  test("gives a model its textures", async () => {
    const { library } = libraryOf({ "a.glb": balloon() });
    const images = (await library.model("a.glb")).materials.flatMap(({ spec }) => spec.texture?.image ?? []);
    expect([images.length, library.warnings]).toEqual([3, []]);
    for (const { data } of images) expect(new Set(data).size).toBeGreaterThan(2);
  });

  test("is refused by name when it is cut off, or too large", async () => {
    const bytes = balloon().subarray(balloon().indexOf("KTX 20") - 1);
    for (const end of [20, 90, 500])
      expect(await refusal(image(bytes.subarray(0, end), "a.ktx2"))).toMatch(/^a\.ktx2: .*cut off/);
    bytes.writeUInt32LE(1e9, 20);
    expect(await refusal(image(bytes, "a.ktx2"))).toMatch(/past the limit/);
  });
});
