// The peak memory of whole processes: one with a model's large textures, and ones that call `renderFrame` in a loop.
import sharp from "sharp";
import { type Cost, keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { peerInstalled, printTable } from "./support/report.js";

const SIDE = 4096;
const MATERIALS = 4;
const CALLS = [20, 200];

const LOOP = `import { loadScript, renderFrame } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url).href)};
const scene = await loadScript("scene.yaml");
for (let frame = 0; frame < Number(process.argv[2]); frame++) await renderFrame(scene, { frame });`;
const LOOP_SCENE =
  "{duration: 10s, size: [640, 360], render: {samples: 1, denoise: false}, nodes: {ball: {sphere: {}}, floor: {plane: {}}}}";

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time")) return;
  const render = keyrayCommand("render", "model.glb", "--size", "640x360", "-o", "model.png");
  const textured = withFiles({ "model.glb": await texturedModel() }, (folder) =>
    checked(measureProcess(render, folder)),
  );
  printTable(["At 640×360", "Peak MB"], [[`A model with ${3 * MATERIALS} maps of ${SIDE}²`, textured.megabytes]]);

  const peaks = withFiles({ "loop.mjs": LOOP, "scene.yaml": LOOP_SCENE }, (folder) =>
    CALLS.map((calls) => checked(measureProcess([process.execPath, "loop.mjs", `${calls}`], folder)).megabytes),
  );
  printTable(
    ["Calls of renderFrame", "Peak MB", "Times the first"],
    CALLS.map((calls, i) => [calls, peaks[i], peaks[i] / peaks[0]]),
  );
}

function checked(cost: Cost): Cost {
  if (cost.status !== 0) throw new Error(cost.output);
  return cost;
}

/** A square for each material, with maps of its own for colour, metal-roughness and normals. All channels vary. */
async function texturedModel(): Promise<Buffer> {
  const texels = Buffer.alloc(3 * SIDE * SIDE);
  for (let i = 0; i < texels.length; i++) {
    texels[i] =
      128 + 60 * Math.sin((i % (3 * SIDE)) / 150 + (i % 3) * Math.floor(i / SIDE / 300)) + (Math.imul(i, i + 7) >>> 29);
  }
  const map = await sharp(texels, { raw: { width: SIDE, height: SIDE, channels: 3 } })
    .jpeg({ quality: 95 })
    .toBuffer();
  const floats = (...values: number[]): Buffer => Buffer.from(Float32Array.from(values).buffer);
  const parts = [
    floats(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0),
    floats(0, 1, 1, 1, 0, 0, 1, 0),
    ...Array<Buffer>(3 * MATERIALS).fill(map),
  ];
  const startOf = (part: number): number => parts.slice(0, part).reduce((sum, { length }) => sum + length, 0);
  const each = <Item>(count: number, make: (index: number) => Item): Item[] =>
    Array.from({ length: count }, (_, i) => make(i));
  const json = JSON.stringify({
    asset: { version: "2.0" },
    buffers: [{ byteLength: startOf(parts.length) }],
    bufferViews: parts.map(({ length }, part) => ({ buffer: 0, byteOffset: startOf(part), byteLength: length })),
    accessors: ["VEC3", "VEC2"].map((type, bufferView) => ({ bufferView, type, componentType: 5126, count: 4 })),
    images: each(3 * MATERIALS, (i) => ({ bufferView: 2 + i, mimeType: "image/jpeg" })),
    textures: each(3 * MATERIALS, (source) => ({ source })),
    materials: each(MATERIALS, (i) => ({
      pbrMetallicRoughness: { baseColorTexture: { index: 3 * i }, metallicRoughnessTexture: { index: 3 * i + 1 } },
      normalTexture: { index: 3 * i + 2 },
    })),
    meshes: each(MATERIALS, (material) => ({
      primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, mode: 5, material }],
    })),
    nodes: each(MATERIALS, (mesh) => ({ mesh, translation: [mesh % 2, Math.floor(mesh / 2), 0] })),
  });
  const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
  const chunk = (type: string, data: Buffer, padding: string): Buffer => {
    const padded = Buffer.concat([data, Buffer.from(padding.repeat(-data.length & 3))]);
    return Buffer.concat([words(padded.length), Buffer.from(type), padded]);
  };
  const body = Buffer.concat([chunk("JSON", Buffer.from(json), " "), chunk("BIN\0", Buffer.concat(parts), "\0")]);
  return Buffer.concat([Buffer.from("glTF"), words(2, 12 + body.length), body]);
}
