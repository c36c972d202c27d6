import { Document, type Node, NodeIO, type Primitive } from "@gltf-transform/core";
import { linearFromSrgb } from "../../src/math/srgb.js";
import type { Vec3 } from "../../src/math/types.js";
import { length, subtract } from "../../src/math/vector.js";
import { GAITS, type Gait, gaitPose } from "./fox-gaits.js";
import { CONES, coneDistance, foxDistance, JOINTS, jointIndex, NOSE, paintFox, SIDES } from "./fox-shape.js";
import { accessor, addChannel, skeleton } from "./gltf-parts.js";
import { type Surface, surfaceNets } from "./surface-nets.js";

const KEYS_PER_STRIDE = 24;

/** A skinned fox with two clips that loop on the spot: `walk`, for 0.6 units a second, and `run`, for 2.7. */
export async function foxGlb(): Promise<Uint8Array> {
  const document = new Document();
  document.createBuffer();
  const coat = surfaceNets(foxDistance, { min: [-0.162, -0.03, -0.83], max: [0.162, 0.81, 0.57] }, 0.012);
  const colors = coat.points.flatMap((point, i) => [
    ...paintFox(point, coat.normals[i]).map((value) => Math.round(65_535 * linearFromSrgb(value / 255))),
    65_535,
  ]);
  const fur = primitive(document, coat, influence)
    .setAttribute("COLOR_0", accessor(document, "VEC4", new Uint16Array(colors)).setNormalized(true))
    .setMaterial(document.createMaterial("fur").setMetallicFactor(0).setRoughnessFactor(0.85));
  const mesh = document.createMesh("fox").addPrimitive(fur);

  const wet = document
    .createMaterial("eyes")
    .setMetallicFactor(0)
    .setRoughnessFactor(0.2)
    .setBaseColorFactor([0.01, 0.008, 0.008, 1]);
  const beads: [Vec3, number][] = [
    [NOSE, 0.015],
    ...SIDES.map(({ x }): [Vec3, number] => [[0.042 * x, 0.593, 0.42], 0.0135]),
  ];
  for (const [centre, radius] of beads) {
    const box = { min: subtract(centre, [0.025, 0.025, 0.025]), max: subtract(centre, [-0.025, -0.025, -0.025]) };
    const bead = surfaceNets((point) => length(subtract(point, centre)) - radius, box, 0.005);
    mesh.addPrimitive(primitive(document, bead, () => [[jointIndex("head"), 255]]).setMaterial(wet));
  }

  const { joints, skin } = skeleton(document, JOINTS);
  const body = document.createNode("body").setMesh(mesh).setSkin(skin);
  document.getRoot().setDefaultScene(document.createScene().addChild(joints[0]).addChild(body));
  for (const [name, gait] of Object.entries(GAITS)) addClip(document, name, gait, joints);
  return new NodeIO().writeBinary(document);
}

type Influence = [joint: number, weight: number][];

function primitive(
  document: Document,
  { points, normals, indices }: Surface,
  influenceAt: (point: Vec3) => Influence,
): Primitive {
  const influences = points.map(influenceAt);
  const column = (part: number): Uint8Array<ArrayBuffer> =>
    Uint8Array.from(influences.flatMap((pairs) => [0, 1, 2, 3].map((i) => pairs[i]?.[part] ?? 0)));
  return document
    .createPrimitive()
    .setIndices(accessor(document, "SCALAR", new Uint16Array(indices)))
    .setAttribute("POSITION", accessor(document, "VEC3", new Float32Array(points.flat())))
    .setAttribute("NORMAL", accessor(document, "VEC3", new Float32Array(normals.flat())))
    .setAttribute("JOINTS_0", accessor(document, "VEC4", column(0)))
    .setAttribute("WEIGHTS_0", accessor(document, "VEC4", column(1)).setNormalized(true));
}

/** The four joints whose cones lie nearest. Weights add up to 255. */
function influence(point: Vec3): Influence {
  const nearness = JOINTS.map(() => 0);
  for (const cone of CONES)
    nearness[cone.joint] = Math.max(nearness[cone.joint], Math.exp(-coneDistance(cone, point) / 0.009));
  const nearest = [...nearness.entries()].sort((a, b) => b[1] - a[1]).slice(0, 4);
  const total = nearest.reduce((sum, [, weight]) => sum + weight, 0);
  const pairs: Influence = nearest.map(([joint, weight]) => [joint, Math.floor((255 * weight) / total)]);
  pairs[0][1] += 255 - pairs.reduce((sum, [, weight]) => sum + weight, 0);
  return pairs.filter(([, weight]) => weight > 0);
}

function addClip(document: Document, name: string, gait: Gait, joints: Node[]): void {
  const clip = document.createAnimation(name);
  const phases = Array.from({ length: KEYS_PER_STRIDE + 1 }, (_, i) => i / KEYS_PER_STRIDE);
  const times = accessor(document, "SCALAR", new Float32Array(phases.map((phase) => phase * gait.seconds)));
  const poses = phases.map((phase) => gaitPose(gait, phase % 1));
  addChannel(
    document,
    clip,
    { node: joints[0], path: "translation", times },
    poses.flatMap(({ hips }) => hips),
  );
  for (const [i, node] of joints.entries()) {
    addChannel(
      document,
      clip,
      { node, path: "rotation", times },
      poses.flatMap(({ rotations }) => rotations[i]),
    );
  }
}
