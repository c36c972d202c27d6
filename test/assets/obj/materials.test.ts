import { describe, expect, test } from "vitest";
import { flatPng, load, near, refusal } from "../support.js";

const POINTS = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const withMtl = (body, files = {}) =>
  load({ "in/m.obj": `mtllib m.mtl\n${POINTS}usemtl a\nf 1 2 3`, "in/m.mtl": `newmtl a\n${body}`, ...files });

test.each([
  ["Kd 0.1 0.2 0.3 # note\nKs 0 0 0\nKe 17 12 4", { color: [0.1, 0.2, 0.3], specular: 0, emission: [17, 12, 4] }],
  [
    "kd 0.25\nNs 250\nKs 0.25 0.25 0.25\nNi 1.45",
    { color: [0.25, 0.25, 0.25], roughness: 0.5, specular: 0.5, ior: 1.45 },
  ],
  ["Tr 0.25", { opacity: 0.75 }],
  ["d -halo 0.5\nTr 1", { opacity: 0.5 }],
  ["illum 1\nKs 1 1 1", { specular: 0 }],
  ["Pr 0.2\nPm 1\nNs 10", { roughness: 0.2, metallic: 1 }],
  ["illum 5\nKd 0 0 0\nKs 0.9 0.9 0.9\nNs 1024", { metallic: 1, roughness: 0, color: [0.9, 0.9, 0.9] }],
  ["illum 7\nKd 0 0 0\nTf 0.1 0.1 0.1\nNi 2.5", { transmission: 1, roughness: 0, ior: 2.5, color: [0.9, 0.9, 0.9] }],
  ["illum 7\nTf 0.1 0.4 0.1\nd 0.2", { transmission: 1, opacity: 1, color: [0.1, 0.4, 0.1] }],
  ["illum 4\nKd 1 0 0\nTf 1 1 1\nNi 1", { transmission: 0, opacity: 1, color: [1, 0, 0], ior: 1.5 }],
  ["Kd 2 -1 0\nNs -5", { color: [1, 0, 0], roughness: 1 }],
])("%j", async (body, values) => expect((await withMtl(body)).specs[0]).toMatchObject(values));

test("each material in use gets one slot, from any of several libraries", async () => {
  const face = "f 1 2 3\n";
  const { model, mesh, specs, warnings } = await load({
    "m.obj": `mtllib my one.mtl two.mtl\n${POINTS}${face}usemtl lamp\nusemtl Material #25\n${face}usemtl b\nf 1 2 3 1\nusemtl Material #25\n${face}`,
    "my one.mtl": "newmtl Material #25\nKd 1 0 0\nnewmtl lamp\nKe 9 9 9",
    "two.mtl": "newmtl b\nKd 0 0 1",
  });
  expect(model.materials.map(({ name }) => name)).toEqual(["default", "Material #25", "b"]);
  expect(specs.map(({ color }) => color)).toEqual([undefined, [1, 0, 0], [0, 0, 1]]);
  expect([[...mesh.materialSlots], warnings]).toEqual([[0, 1, 2, 2, 1], []]);
});

describe("textures", async () => {
  const red = await flatPng(255, 0, 0);

  test.each([
    ["maps\\old wood.png", "in/maps/old wood.png"],
    ['"old wood.png"', "in/old wood.png"],
    ["C:\\Users\\someone\\wood.png", "in/wood.png"],
    ["/home/someone/maps/wood.png", "in/maps/wood.png"],
    ["-s 2 2 -bm 1 -blendu off 3 planks.png", "in/3 planks.png"],
  ])("map_Kd %s", async (written, path) => {
    const { specs, warnings } = await withMtl(`Kd 0.6 0.6 0.6\nmap_Kd ${written}`, { [path]: red });
    expect([[...specs[0].texture.image.data], specs[0].color, warnings]).toEqual([[255, 0, 0, 255], [1, 1, 1], []]);
  });

  test("scale and offset act before v is turned over", async () => {
    const { texture } = (await withMtl("map_Kd -s 2 3 -o 0.1 0.2 -clamp on a.png", { "in/a.png": red })).specs[0];
    const [a, b, c, d, e, f] = texture.transform;
    const [u, v] = [0.25, 0.125];
    expect([a * u + b * (1 - v) + c, d * u + e * (1 - v) + f]).toEqual(near([2 * u + 0.1, 1 - (3 * v + 0.2)]));
    expect(texture.wrap).toEqual(["clamp", "clamp"]);
  });

  test("map_d becomes alpha, and a bump map counts only if it holds normals", async () => {
    const files = { "in/a.png": red, "in/grey.png": await flatPng(64), "in/n.png": await flatPng(128, 128, 255) };
    const [cutOut] = (await withMtl("map_Kd a.png\nmap_d grey.png\nbump grey.png", files)).specs;
    expect([[...cutOut.texture.image.data], cutOut.normalTexture]).toEqual([[255, 0, 0, 64], undefined]);
    expect((await withMtl("map_Bump -bm 0.5 n.png", files)).specs[0]).toMatchObject({
      normalScale: 0.5,
      normalTexture: {},
    });
  });

  test.each([
    ["gone.png", "no such file"],
    ["a.tga", "must be PNG, JPEG, WebP, OpenEXR or KTX2"],
    ["https://example.invalid/b.png", "nothing is fetched"],
  ])("%s is a warning, and Kd stands", async (name, reason) => {
    const { specs, warnings, asked } = await withMtl(`Kd 0.5 0.5 0.5\nmap_Kd ${name}`, { "in/a.tga": "old" });
    expect(warnings).toEqual([
      { message: expect.stringContaining(reason), location: { file: "in/m.mtl", line: 3, column: 1 } },
    ]);
    expect([specs[0].texture, specs[0].color]).toEqual([undefined, [0.5, 0.5, 0.5]]);
    expect(asked.filter((path) => !path.startsWith("in/"))).toEqual([]);
  });

  test("a damaged one is an error that names it", async () => {
    expect(await refusal(withMtl("map_Kd a.png", { "in/a.png": red.subarray(0, 40) }))).toMatch(
      /^in\/a\.png: .*cut off/,
    );
  });
});

test("a missing library or material is a warning, and a bad number an error", async () => {
  const text = `mtllib m.mtl\n${POINTS}usemtl a\nf 1 2 3`;
  expect((await load({ "m.obj": text })).warnings).toMatchObject([
    { message: expect.stringContaining('"m.mtl"'), location: { line: 1 } },
  ]);
  expect((await load({ "m.obj": text, "m.mtl": "" })).warnings).toMatchObject([{ location: { line: 5 } }]);
  expect(await refusal(withMtl("Kd 0,5 1 1"))).toContain('in/m.mtl:2:4: "0,5" is not a number');
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no last newline", (text) => text.trimEnd()],
  ["tabs and blanks", (text) => text.replaceAll("\n", " \t\n\t").replaceAll("v ", "v\t")],
  ["decomposed accents", (text) => text.normalize("NFD")],
])("files with %s read as clean ones", async (_, save) => {
  const obj = `mtllib café.mtl\n# from C:\\models\\\n${POINTS}usemtl crème brûlée\nf 1 2 3\n`;
  const mtl = "newmtl crème brûlée\nKd 1 0.5 0\n";
  const clean = await load({ "m.obj": obj, "café.mtl": mtl });
  expect(clean.specs[0].color).toEqual([1, 0.5, 0]);
  expect((await load({ "m.obj": save(obj), "café.mtl": save(mtl) })).model).toEqual(clean.model);
});

test.each([
  ["Chair.MTL", "Chair.mtl"],
  ["Chair.mtl", "Chair.MTL"],
  ["Chair.Mtl", "chair.mtl"],
])("%s is found as %s, as it was on Windows", async (written, actual) => {
  const obj = `mtllib ${written}\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n`;
  const { specs, warnings } = await load({ "m.obj": obj, [actual]: "newmtl a\nKd 1 0 0\n" });
  expect([specs[0].color, warnings]).toEqual([[1, 0, 0], []]);
});
