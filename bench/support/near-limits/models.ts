// The limits on model files.
import { MAX_MATERIAL_SLOTS, MOST_NUMBERS } from "../../../src/assets/model.js";
import { LIMITS } from "../../../src/base/limits.js";
import { FbxScene } from "../fbx-files.js";
import { type Cases, type Files, FRAME, node, side, times } from "./case.js";

const model = (file: string, content: string | Uint8Array): Files => ({
  ...node(`model: ${file}`),
  [file]: content,
});

/** A rough sheet of squares, each of which is two triangles. */
function grid(triangles: number): { points: number[][]; squares: number[][] } {
  const cells = side(triangles / 2);
  const row = cells + 1;
  const points = Array.from({ length: row * row }, (_, i) => {
    const [x, y] = [i % row, Math.floor(i / row)];
    return [x, y, (x * y) % 3];
  });
  const squares = Array.from({ length: cells * cells }, (_, i) => {
    const at = i + Math.floor(i / cells);
    return [at, at + 1, at + row + 1, at + row];
  });
  return { points, squares };
}

function gridObj(triangles: number, beforeSquare: (index: number) => string = () => ""): string {
  const { points, squares } = grid(triangles);
  return (
    times(points.length, (i) => `v ${points[i].join(" ")}\n`) +
    times(squares.length, (i) => `${beforeSquare(i)}f ${squares[i].map((at) => at + 1).join(" ")}\n`)
  );
}

function gridFbx(triangles: number): Uint8Array {
  const [scene, { points, squares }] = [new FbxScene(), grid(triangles)];
  scene.mesh(scene.add("Model:Mesh", "grid", 0n), points.flat(), squares);
  return scene.binary();
}

function emptiesFbx(nodes: number): Uint8Array {
  const scene = new FbxScene();
  for (let i = 0; i < nodes; i++) scene.add("Model:Null", "empty", 0n, { "Lcl Translation": [i, 0, 0] });
  return scene.binary();
}

/** Each node turns for eight seconds, which becomes 961 keys. */
function turningFbx(keys: number): Uint8Array {
  const scene = new FbxScene();
  const take = scene.take("turn");
  const turn = [
    [0, 0],
    [8, 720],
  ] as const;
  for (let i = 0; i < Math.floor(keys / 961); i++) {
    scene.animate(take, scene.add("Model:Null", `n${i}`, 0n), "Lcl Rotation", { Y: { keys: turn } });
  }
  return scene.binary();
}

/** A morph target counts six numbers for each vertex. These all share their data, and weigh alike. */
function morphingGltf(numbers: number): Files {
  const count = 30_000;
  const positions = Float32Array.from({ length: 3 * count }, (_, i) => Math.floor(i / 9) / 1e4 + (i % 4) / 100);
  const targets = Array(Math.floor(numbers / (6 * count))).fill({ POSITION: 0 });
  const json = {
    asset: { version: "2.0" },
    buffers: [{ uri: "m.bin", byteLength: positions.byteLength }],
    bufferViews: [{ buffer: 0, byteLength: positions.byteLength }],
    accessors: [{ bufferView: 0, type: "VEC3", componentType: 5126, count }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, targets }], weights: targets.map(() => 0.01) }],
    nodes: [{ mesh: 0 }],
  };
  return { ...model("m.gltf", JSON.stringify(json)), "m.bin": new Uint8Array(positions.buffer) };
}

/** A chain of 50 joints, each of which turns in every frame. */
function capture(numbers: number): string {
  const joint = (i: number): string =>
    `${i > 0 ? "JOINT" : "ROOT"} j${i}\n{\nOFFSET 0 1 0\nCHANNELS 3 Zrotation Xrotation Yrotation\n`;
  const frames = Math.floor(numbers / 150);
  const head = `HIERARCHY\n${times(50, joint)}${"}\n".repeat(50)}MOTION\nFrames: ${frames}\nFrame Time: 0.01\n`;
  return head + times(frames, (frame) => `${`${frame % 10} `.repeat(150)}\n`);
}

export const MODELS = {
  triangles: [
    { name: "Triangles of an OBJ", files: (count) => model("m.obj", gridObj(count)) },
    { name: "Triangles of an FBX", files: (count) => model("m.fbx", gridFbx(count)) },
    { name: "Numbers of a model", limit: MOST_NUMBERS, files: morphingGltf },
    {
      name: "Materials of a mesh",
      limit: MAX_MATERIAL_SLOTS,
      files: (count) => ({
        ...model("m.obj", `mtllib m.mtl\n${gridObj(2 * count, (i) => `usemtl m${i}\n`)}`),
        "m.mtl": times(count, (i) => `newmtl m${i}\nKd ${i / count} 0.5 0.5\n`),
      }),
    },
    { name: "Nodes of an FBX", limit: LIMITS.nodes, files: (count) => model("m.fbx", emptiesFbx(count)) },
    { name: "Keys of an FBX", limit: 5_000_000, files: (count) => model("m.fbx", turningFbx(count)) },
    { name: "Numbers of a BVH", limit: 50_000_000, files: (count) => model("m.bvh", capture(count)) },
    {
      name: "Triangles in an octree",
      limit: 2 ** 24,
      files: (count) => ({
        ...node(
          `each: {i: ${Math.floor(count / 20_000)}}, model: m.obj, translate: [= 101 * (i % 30), = 101 * floor(i / 30), 0]`,
        ),
        "m.obj": gridObj(20_000),
      }),
      // The other octrees fill the renderer's memory before they reach this limit.
      command: [...FRAME, "--accel", "loose-octree"],
    },
  ],
} satisfies Cases;
