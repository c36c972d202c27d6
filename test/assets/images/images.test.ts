import sharp from "sharp";
import { FloatType } from "three";
import { HDRLoader } from "three/addons/loaders/HDRLoader.js";
import { describe, expect, test } from "vitest";
import { flatPng, libraryOf, near, pixels, refusal } from "../support.js";

const image = (bytes, name = "a.png") => libraryOf({ [name]: bytes }).library.image(name);
const panorama = (bytes, name = "a.hdr") => libraryOf({ [name]: bytes }).library.panorama(name);
const RGBA = [255, 0, 0, 255, 10, 128, 200, 100];

test.each([
  ["PNG", () => pixels(1, 2, 4, RGBA).png(), RGBA],
  ["palette PNG", () => pixels(1, 2, 4, RGBA).png({ palette: true }), RGBA],
  ["16-bit PNG", () => pixels(1, 2, 4, RGBA).toColourspace("rgb16").png(), RGBA],
  ["grey PNG", () => pixels(1, 2, 1, [7, 99]).toColourspace("b-w").png(), [7, 7, 7, 255, 99, 99, 99, 255]],
  [
    "16-bit grey PNG with alpha",
    () => pixels(1, 2, 2, [7, 255, 99, 50]).toColourspace("grey16").png(),
    [7, 7, 7, 255, 99, 99, 99, 50],
  ],
  ["WebP", () => pixels(1, 2, 4, RGBA).webp({ lossless: true }), RGBA],
  ["JPEG", () => pixels(1, 2, 1, [80, 80]).jpeg({ quality: 100 }), [80, 80, 80, 255, 80, 80, 80, 255]],
])("%s becomes RGBA, top row first", async (_, encode, expected) => {
  const { width, height, data } = await image(await encode().toBuffer());
  expect([width, height, [...data]]).toEqual([1, 2, expected]);
});

test("an image past the limit is refused by its header", async () => {
  const jpeg = await pixels(1, 1, 1, [0]).jpeg().toBuffer();
  jpeg.writeUInt32BE(0x40014000, jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  expect(await refusal(image(jpeg, "a.jpg"))).toMatch(/^a\.jpg: the image is 16384×16385, past the limit/);
  expect(await refusal(panorama("#?RADIANCE\n\n-Y 99999 +X 99999\n"))).toContain("past the limit");
});

test("SVG is not decoded, even under another name", async () => {
  expect(await refusal(image('<svg width="1" height="1"/>'))).toContain("is not PNG, JPEG, WebP");
});

describe("panoramas", () => {
  const hdr = (size, bytes) =>
    Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n${size}\n`), Buffer.from(bytes)]);
  const grey = (...values) => values.flatMap((value) => [value, value, value, 136]);
  const reds = ({ data }) => [...data].filter((_, i) => i % 3 === 0);

  test("an ordinary image is taken to linear light, at its full depth", async () => {
    expect([...(await panorama(await flatPng(255, 128, 0, 255), "a.png")).data]).toEqual(near([1, 0.21586, 0]));
    const deep = await sharp(new Uint16Array([100, 200, 300]), { raw: { width: 1, height: 1, channels: 3 } })
      .toColourspace("rgb16")
      .png()
      .toBuffer();
    expect([...(await panorama(deep, "a.png")).data]).toEqual(
      near(
        [100, 200, 300].map((code) => code / 65_535 / 12.92),
        8,
      ),
    );
  });

  test("run-length rows match three.js, which scales by 255 where Radiance scales by 256", async () => {
    const line = [2, 2, 0, 8, 136, 200, 3, 1, 2, 3, 133, 90, 8, 9, 8, 7, 6, 5, 4, 3, 2, 132, 130, 132, 120];
    const bytes = hdr("-Y 2 +X 8", [...line, ...line.with(5, 17)]);
    const peer = new HDRLoader().setDataType(FloatType).parse(new Uint8Array(bytes).buffer).data;
    const expected = [...peer].filter((_, i) => i % 4 < 3).map((value) => (value * 255) / 256);
    expect([...(await panorama(bytes)).data]).toEqual(near(expected));
  });

  test.each([
    ["-Y 2 +X 3", grey(2, 3, 4, 5, 6, 7)],
    ["+Y 2 +X 3", grey(5, 6, 7, 2, 3, 4)],
    ["-Y 2 -X 3", grey(4, 3, 2, 7, 6, 5)],
    ["+X 3 -Y 2", grey(2, 5, 3, 6, 4, 7)],
  ])("flat rows in the order %s", async (size, bytes) => {
    const result = await panorama(hdr(size, bytes));
    expect([result.width, result.height, reds(result)]).toEqual([3, 2, [2, 3, 4, 5, 6, 7]]);
  });

  test("old-style runs repeat the last texel", async () => {
    expect(reds(await panorama(hdr("-Y 1 +X 4", [...grey(9), 1, 1, 1, 2, ...grey(5)])))).toEqual([9, 9, 9, 5]);
  });

  test("a file that is cut off anywhere is refused by name", async () => {
    const bytes = hdr("-Y 1 +X 8", [2, 2, 0, 8, 136, 1, 136, 2, 136, 3, 8, 1, 2, 3, 4, 5, 6, 7, 8]);
    for (let end = 0; end < bytes.length; end++)
      expect(await refusal(panorama(bytes.subarray(0, end)))).toMatch(/^a\.hdr: /);
  });
});
