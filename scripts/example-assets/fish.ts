import { type Accessor, Document, type Material, type Node, NodeIO, type Primitive } from "@gltf-transform/core";
import { faceFrames, meanNormals } from "../../src/assets/mesh/normals.js";
import { TripleIds } from "../../src/assets/mesh/vertices.js";
import { finRoot, PARTS, type Part, type Point, paintEye, paintFin, paintSkin } from "./fish-shape.js";
import { accessor, addChannel, skeleton } from "./gltf-parts.js";
import { paintPng, smoothStep } from "./paint.js";

interface Joint {
  name: string;
  parent?: number;
  at: Point;
  /** Its turn about Y: the radians to each side, how far it lags the head, and its beats in a second. */
  swing: [size: number, lag: number, beats: number];
}

const SPINE: Joint[] = [
  { name: "head", at: [0.5, 0, 0], swing: [0.09, 0, 1] },
  { name: "chest", parent: 0, at: [0.15, 0, 0], swing: [0.17, 2.2, 1] },
  { name: "waist", parent: 1, at: [-0.18, 0, 0], swing: [0.24, 2.9, 1] },
  { name: "tail", parent: 2, at: [-0.48, 0, 0], swing: [0.3, 3.6, 1] },
  { name: "tail-fin", parent: 3, at: [-0.75, 0, 0], swing: [0.36, 4.4, 1] },
];
const JOINTS: Joint[] = [
  ...SPINE,
  { name: "right-fin", parent: 0, at: finRoot(1, 0), swing: [0.38, 0, 2] },
  { name: "left-fin", parent: 0, at: finRoot(-1, 0), swing: [0.38, Math.PI, 2] },
];
const KEYS_PER_SECOND = 24;

/** A skinned, textured fish with one morph target and two clips that loop: `swim` (1 s) and `puff` (3 s). */
export async function fishGlb(): Promise<Uint8Array> {
  const document = new Document();
  document.createBuffer();
  const materials = {
    skin: material(document, "skin", 0.38, await paintPng(512, 256, paintSkin)),
    fin: material(document, "fin", 0.5, await paintPng(128, 64, paintFin)).setDoubleSided(true),
    eye: material(document, "eye", 0.08, await paintPng(4, 128, paintEye)),
  };
  const mesh = document.createMesh("fish").setExtras({ targetNames: ["puff"] });
  for (const part of PARTS) mesh.addPrimitive(primitive(document, part).setMaterial(materials[part.material]));

  const { joints, skin } = skeleton(document, JOINTS);
  const body = document.createNode("body").setMesh(mesh).setSkin(skin);
  document.getRoot().setDefaultScene(document.createScene().addChild(joints[0]).addChild(body));

  addClip(document, "swim", 1, joints);
  addClip(document, "puff", 3, joints, body);
  return new NodeIO().writeBinary(document);
}

function material(document: Document, name: string, roughness: number, png: Uint8Array): Material {
  const texture = document.createTexture(name).setImage(png).setMimeType("image/png");
  const result = document
    .createMaterial(name)
    .setMetallicFactor(0)
    .setRoughnessFactor(roughness)
    .setBaseColorTexture(texture);
  result.getBaseColorTextureInfo()?.setWrapS(33071).setWrapT(33071);
  return result;
}

function primitive(document: Document, part: Part): Primitive {
  const [columns, rows] = part.grid;
  const grid = Array.from({ length: (columns + 1) * (rows + 1) }, (_, i) => [
    (i % (columns + 1)) / columns,
    Math.floor(i / (columns + 1)) / rows,
  ]);
  const indices = Uint32Array.from(
    grid.flatMap(([u, v], i) =>
      u < 1 && v < 1 ? [i, i + 1, i + columns + 2, i, i + columns + 2, i + columns + 1] : [],
    ),
  );
  const [rest, puffed] = [0, 1].map((puff) => new Float32Array(grid.flatMap(([u, v]) => part.at(u, v, puff))));
  const [restNormals, puffedNormals] = [rest, puffed].map((positions) => seamlessNormals(positions, indices));
  const influences = grid.map(([, v], i) => influence(rest[3 * i], part.joint, v));
  const change = (from: Float32Array, to: Float32Array): Accessor =>
    accessor(
      document,
      "VEC3",
      to.map((value, i) => value - from[i]),
    );
  const target = document
    .createPrimitiveTarget("puff")
    .setAttribute("POSITION", change(rest, puffed))
    .setAttribute("NORMAL", change(restNormals, puffedNormals));
  return document
    .createPrimitive()
    .setIndices(accessor(document, "SCALAR", new Uint16Array(indices)))
    .setAttribute("POSITION", accessor(document, "VEC3", rest))
    .setAttribute("NORMAL", accessor(document, "VEC3", new Float32Array(restNormals)))
    .setAttribute(
      "TEXCOORD_0",
      accessor(document, "VEC2", new Float32Array(grid.flatMap(([u, v]) => part.uv?.(u, v) ?? [u, v]))),
    )
    .setAttribute("JOINTS_0", accessor(document, "VEC4", new Uint8Array(influences.flatMap(({ joints }) => joints))))
    .setAttribute(
      "WEIGHTS_0",
      accessor(document, "VEC4", new Uint8Array(influences.flatMap(({ weights }) => weights))).setNormalized(true),
    )
    .addTarget(target);
}

/** Vertices at one place, as on a seam or a pole, get one normal. */
function seamlessNormals(positions: Float32Array, indices: Uint32Array): Float32Array {
  const ids = new TripleIds();
  const cells = positions.map((value) => Math.round(value * 1e4) | 0);
  const points = Array.from({ length: cells.length / 3 }, (_, i) =>
    ids.id(cells[3 * i], cells[3 * i + 1], cells[3 * i + 2]),
  );
  const normals = meanNormals(
    faceFrames(positions, indices),
    indices.map((vertex) => points[vertex]),
    ids.count,
  );
  return positions.map((_, i) => normals[3 * points[Math.floor(i / 3)] + (i % 3)]);
}

/** The two joints of the spine that lie nearest, and the part's own joint towards its rim. Weights add up to 255. */
function influence(x: number, ownJoint: string | undefined, v: number): { joints: number[]; weights: number[] } {
  const middles = SPINE.map(({ at }) => at[0] - 0.15);
  const next = Math.max(1, Math.min(SPINE.length - 1, middles.filter((middle) => middle > x).length));
  const own = ownJoint ? Math.round(255 * smoothStep(0, 0.6, v)) : 0;
  const behind = Math.round((255 - own) * smoothStep(middles[next - 1], middles[next], x));
  const weights = [255 - own - behind, behind, own, 0];
  const joints = [next - 1, next, JOINTS.findIndex(({ name }) => name === ownJoint), 0];
  return { joints: joints.map((joint, i) => (weights[i] > 0 ? joint : 0)), weights };
}

function addClip(document: Document, name: string, seconds: number, joints: Node[], puffer?: Node): void {
  const clip = document.createAnimation(name);
  const times = Array.from({ length: seconds * KEYS_PER_SECOND + 1 }, (_, i) => i / KEYS_PER_SECOND);
  const input = accessor(document, "SCALAR", new Float32Array(times));
  const animate = (node: Node, path: "rotation" | "weights", valueAt: (time: number) => number[]): void =>
    addChannel(document, clip, { node, path, times: input }, times.flatMap(valueAt));
  for (const [i, { swing }] of JOINTS.entries()) {
    animate(joints[i], "rotation", (time) => {
      const angle = swing[0] * Math.sin(2 * Math.PI * swing[2] * time - swing[1]);
      return [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)];
    });
  }
  if (puffer) animate(puffer, "weights", (time) => [smoothStep(0.7, 1.05, time) - smoothStep(2, 2.8, time)]);
}
