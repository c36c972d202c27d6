import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { plyFile, toBinaryStl, toPly, toTextStl } from "../../bench/support/mesh-files.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { areaVectors, atCorners, flatPng, load, near, refusal } from "./support.js";

const TETRAHEDRON = {
  positions: Float32Array.of(0, 0, 0, 1.5, 0, 0, 0, -2, 0, 0, 0, 0.25),
  indices: Uint32Array.of(0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2),
};
const PLY_FORMATS = ["ascii", "binary_little_endian", "binary_big_endian"];
const [textStl, textPly] = [toTextStl(TETRAHEDRON), toPly(TETRAHEDRON, "ascii").toString()];

const CLEAN = [
  ["text.stl", Buffer.from(textStl)],
  ["binary.stl", toBinaryStl(TETRAHEDRON)],
  ["solid.STL", toBinaryStl(TETRAHEDRON, "solid part".padEnd(80))],
  ...PLY_FORMATS.map((format) => [`${format}.ply`, toPly(TETRAHEDRON, format)]),
];
const AS_SAVED = [
  ["capitals.stl", textStl.toUpperCase().replaceAll("\n", "\r\n")],
  ["utf16.stl", Buffer.from(`\ufeff${textStl}`, "utf16le")],
  ["nan-normals.stl", textStl.replaceAll("0 0 0\n", "-1.#IND nan 0\n").replace("endsolid", "end solid")],
  ["two-solids.stl", textStl.replace("endfacet\n", "endfacet\nendsolid\n\nsolid Größe\n")],
  ["padded.stl", Buffer.concat([toBinaryStl(TETRAHEDRON, "solid"), Buffer.alloc(7)])],
  ["no-count.stl", toBinaryStl(TETRAHEDRON).fill(0, 80, 84)],
  ["crlf.ply", `\ufeff${textPly.replaceAll("\n", " \r\n\r\n")}`],
  ["utf16.ply", Buffer.from(`\ufeff${textPly}`, "utf16le")],
  ["bare-comment.ply", textPly.replace("element", "Created by hand\nelement").trimEnd()],
];

test.each([...CLEAN, ...AS_SAVED])("%s gives its triangles", async (name, content) => {
  const { mesh, warnings } = await load({ [name]: content });
  expect([atCorners(mesh), warnings]).toEqual([atCorners(TETRAHEDRON), []]);
});

test.each(CLEAN)("%s is refused by name wherever it is cut off", async (name, bytes) => {
  // Text is whole once its last keyword or number is.
  const needed = name === "text.stl" ? bytes.indexOf("endsolid") + 8 : bytes.length - Number(name === "ascii.ply");
  for (let end = 0; end < needed; end++) {
    expect(await refusal(load({ [name]: bytes.subarray(0, end) })), `${end}`).toMatch(new RegExp(`^${name}:.*cut off`));
  }
});

test.each([
  ["a.stl", toBinaryStl(TETRAHEDRON).fill(255, 80, 83), /past the limit of 10,000,000/],
  ["a.stl", toBinaryStl(TETRAHEDRON).fill(255, 150, 154), /triangle 2 has the coordinate NaN/],
  ["a.stl", textStl.replace("1.5", "1,5"), /^a\.stl:5:10: .*write 1\.5/],
  ["a.stl", textStl.replace(" endloop", "vertex 1 1 1\n endloop"), /^a\.stl:7:1: .*"endloop" should come here/],
  ["a.ply", textPly.replace("face 4", "face 4000000000"), /^a\.ply:10: .*past the limit of 10,000,000/],
  ["a.ply", textPly.replace("vertex 4", "vertex 20000000"), /^a\.ply:3: the file is cut off/],
  ["a.ply", textPly.replace("3 1 3 2", "3 1 4 2"), /^a\.ply:20:1: face 4 of 4 uses vertex 4/],
  ["a.ply", textPly.replace("1.5", "nan"), /^a\.ply:14:1: vertex 2 of 4 has the coordinate NaN/],
  ["a.ply", textPly.replace("property uchar blue\n", ""), /more values than the header/],
  ["a.ply", textPly.replace("face 4", "face 0"), /points but no faces/],
])("a wrong %s is refused with its cause: %#", async (name, content, message) => {
  expect(await refusal(load({ [name]: content }))).toMatch(message);
});

describe.each(PLY_FORMATS)("PLY in %s", (format) => {
  const XYZ = "property double x\nproperty double y\nproperty short z";
  const points = (...xy) =>
    xy.map(([x, y]) => [
      ["double", x],
      ["double", y],
      ["short", -3],
    ]);
  const list = (type, ...values) => [["uchar", values.length], ...values.map((value) => [type, value])];
  const SQUARE = points([0, 0], [1, 0], [1, 1], [0, 1]);
  const read = (header, rows, others) => load({ "a.ply": plyFile(format, header, rows), ...others });

  test("has its vertices' sRGB colours, on a white material", async () => {
    const { mesh, specs } = await load({ "a.ply": toPly(TETRAHEDRON, format) });
    expect([...mesh.colors.subarray(4, 8)]).toEqual(near([1, 0.21586, 0, 1], 4));
    expect(specs[0].color).toEqual([1, 1, 1]);
  });

  test("keeps faces' colours apart, and steps over what it does not know", async () => {
    const rgb = "property float red\nproperty float green\nproperty float blue";
    const faces = `element face 2\nproperty list uchar float junk\nproperty list uchar int vertex_index\n${rgb}`;
    const face = (corners, ...color) => [
      ...list("float", 9),
      ...list("int", ...corners),
      ...color.map((value) => ["float", value]),
    ];
    const rows = [[["int", 5]], ...SQUARE, face([0, 1, 2], 1, 0, 0), face([0, 2, 3], 0, 0, 1)];
    const { mesh } = await read(`element camera 1\nproperty int id\nelement vertex 4\n${XYZ}\n${faces}`, rows);
    expect(atCorners(mesh, mesh.colors, 4)).toEqual([...Array(3).fill([1, 0, 0, 1]), ...Array(3).fill([0, 0, 1, 1])]);
    expect(atCorners(mesh)[5]).toEqual([0, 1, -3]);
  });

  test("cuts a concave face inside its outline", async () => {
    const rows = [...points([0, 0], [2, 1], [4, 0], [2, 3]), list("int", 0, 1, 2, 3)];
    const { mesh } = await read(
      `element vertex 4\n${XYZ}\nelement face 1\nproperty list uchar int vertex_indices`,
      rows,
    );
    expect(areaVectors(mesh).map(([, , z]) => z)).toEqual([2, 2]);
  });

  test("unrolls strips with one winding", async () => {
    const rows = [...SQUARE, list("int", 3, 0, 2, 1, -1, 3, 0, 2, 1)];
    const { mesh } = await read(
      `element vertex 4\n${XYZ}\nelement tristrips 1\nproperty list uchar int vertex_indices`,
      rows,
    );
    expect(areaVectors(mesh).map(([, , z]) => z)).toEqual([0.5, 0.5, 0.5, 0.5]);
  });

  test("takes a texture, with the UVs of each corner", async () => {
    const faces = "element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord";
    const rows = [...SQUARE, [...list("int", 0, 1, 2), ...list("float", 0, 0, 0.5, 0, 0.5, 0.25)]];
    const header = `comment TextureFile my scan.png\nelement vertex 4\n${XYZ}\n${faces}`;
    const { mesh, specs } = await read(header, rows, { "my scan.png": await flatPng(1, 2, 3) });
    expect(atCorners(mesh, mesh.uvs, 2).flat()).toEqual([0, 1, 0.5, 1, 0.5, 0.75]);
    expect([...specs[0].texture.image.data]).toEqual([1, 2, 3, 255]);
  });
});

test.each([
  ["a.glb", "PXR-USDC", "a USD"],
  ["a.usdz", "PK", "a USD"],
  ["a.blend", "\x28\xb5", "a Blender"],
  ["a.dae", '<?xml version="1.0"?>\n<COLLADA xmlns="">', "a Collada"],
])("%s is named for what it is, with a way to glTF", async (name, content, format) => {
  expect(await refusal(load({ [name]: content }))).toMatch(new RegExp(`^${name}: this is ${format} file.*glTF`));
});

test.runIf(hasShared())("the two spiders have the same triangles", async () => {
  const spider = async (name) => (await load({ [name]: readFileSync(sharedPath(`samples/${name}`)) })).mesh.positions;
  const [text, binary] = [await spider("Spider_ascii.stl"), await spider("Spider_binary.stl")];
  expect([text.length, binary.length]).toEqual([9 * 1368, 9 * 1368]);
  expect(Math.max(...text.map((value, i) => Math.abs(value - binary[i])))).toBeLessThan(1e-6);
});
