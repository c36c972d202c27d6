import { expect, test } from "vitest";
import { libraryOf, load, refusal } from "../support.js";
import { animated, gltf, skinned } from "./builder.js";

const set = Object.assign;
const chain = (length) => Array.from({ length }, (_, i) => ({ children: i + 1 < length ? [i + 1] : [] }));

test.each([
  ['requires "EXT_texture_avif"', (json) => set(json, { extensionsRequired: ["EXT_texture_avif"] })],
  ["only glTF 2", (json) => set(json, { asset: { version: "1.0" }, nodes: {} })],
  ['"accessors[0].count"', (json) => set(json.accessors[0], { count: -1 })],
  ["accessors[0] does not fit", (json) => set(json.accessors[0], { count: 6 })],
  ["bufferViews[0] runs past", (json) => set(json.bufferViews[0], { byteOffset: 4 })],
  ["buffers[0] is cut off", (json) => set(json.buffers[0], { byteLength: 99 })],
  ['buffer "gone.bin" cannot be read', (json) => set(json.buffers[0], { uri: "gone.bin" })],
  ["limit of 10,000,000", (json) => set(json.accessors[0], { bufferView: undefined, count: 3e9 })],
  ["numbers in its accessors", (json) => json.accessors.push({ type: "MAT4", componentType: 5126, count: 1e9 })],
  [
    "bytes of unpacked data",
    (json) =>
      set(json.bufferViews[0], {
        extensions: {
          EXT_meshopt_compression: { buffer: 0, byteLength: 4, byteStride: 12, count: 1e9, mode: "ATTRIBUTES" },
        },
      }),
  ],
  [
    "uses vertex 3, but has only 3",
    (_, { add, primitive }) => set(primitive, { indices: add("SCALAR", new Uint8Array([0, 1, 3])) }),
  ],
  ["must be of unsigned integers", (_, { add, primitive }) => set(primitive, { indices: add("SCALAR", [0, 1, -1]) })],
  [
    "3 positions but 1 normals",
    (_, { add, primitive }) => set(primitive.attributes, { NORMAL: add("VEC3", [0, 0, 1]) }),
  ],
  [
    "3 positions but 1 morph offsets",
    (_, { add, primitive }) => set(primitive, { targets: [{ POSITION: add("VEC3", [0, 0, 1]) }] }),
  ],
  ["must be VEC3", (_, { add, primitive }) => set(primitive.attributes, { POSITION: add("VEC2", [0, 0]) })],
  [
    "positions hold NaN",
    (_, { add, primitive }) => set(primitive.attributes, { POSITION: add("VEC3", Array(9).fill(Number.NaN)) }),
  ],
  ["materials[2]", (_, { primitive }) => set(primitive, { material: 2 })],
  ["meshes[5]", (json) => set(json.nodes[0], { mesh: 5 })],
  ["its own ancestor", (json) => set(json, { nodes: [{ children: [1] }, { children: [0] }] })],
  ["two parents", (json) => set(json, { nodes: [{}, { children: [0] }, { children: [0] }] })],
  ["levels of nesting", (json) => set(json, { nodes: chain(5000) })],
  ["zero quaternion", (json) => set(json.nodes[0], { rotation: [0, 0, 0, 0] })],
  ["perspective", (json) => set(json.nodes[0], { matrix: Array(16).fill(1) })],
  ["uses joint 2, but skins[0] has only 2", (json, tools) => skinned(json, tools, [0, 2, 0, 0])],
  [
    "2 joints but 1 bind",
    (json, tools) => [
      skinned(json, tools),
      set(json.skins[0], { inverseBindMatrices: tools.add("MAT4", Array(16).fill(0)) }),
    ],
  ],
  ["needs 6 numbers, not 3", (json, tools) => animated(json, tools, "scale", "VEC3", [1, 1, 1])],
  ["run backwards", (json, tools) => animated(json, tools, "scale", "VEC3", [1, 1, 1, 2, 2, 2], [1, 0])],
  ["holds a zero quaternion", (json, tools) => animated(json, tools, "rotation", "VEC4", [0, 0, 0, 1, 0, 0, 0, 0])],
])("%s", async (cause, edit) => {
  const message = await refusal(load({ "m.gltf": gltf(edit) }));
  expect(message).toMatch(/^m\.gltf: /);
  expect(message).toContain(cause);
});

test.each([
  "https://example.invalid/a",
  "//example.invalid/a",
  "\\\\example.invalid\\a",
  "%2F%2Fexample.invalid/a",
  "ftp:a",
])("the URL %s is never asked for", async (uri) => {
  const asBuffer = (json) => set(json.buffers[0], { uri });
  const asImage = (json, { primitive }) => [
    set(primitive, { material: 0 }),
    set(json, { materials: [{ normalTexture: { index: 0 } }], textures: [{ source: 0 }], images: [{ uri }] }),
  ];
  for (const edit of [asBuffer, asImage]) {
    const { library, asked } = libraryOf({ "m.gltf": gltf(edit) });
    expect(await refusal(library.model("m.gltf"))).toContain("is a URL");
    expect(asked).toEqual(["m.gltf"]);
  }
});

test("broken JSON is located, and a Git LFS pointer is recognised", async () => {
  expect(await refusal(load({ "m.gltf": '{\n "asset": {},\n oops}' }))).toMatch(/^m\.gltf:3:2: the JSON/);
  expect(await refusal(load({ "m.glb": "version https://git-lfs.github.com/spec/v1\n" }))).toContain("git lfs pull");
});
