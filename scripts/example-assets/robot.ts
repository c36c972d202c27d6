// A toy robot that faces +Z and stands on Y = 0, with its arms half down. It has a skin and no clips.
import { Document, NodeIO } from "@gltf-transform/core";
import { type BufferGeometry, CapsuleGeometry, Color, Quaternion, SphereGeometry, Vector3 } from "three";
import { RoundedBoxGeometry } from "three/addons/geometries/RoundedBoxGeometry.js";
import { mergeGeometries, mergeVertices } from "three/addons/utils/BufferGeometryUtils.js";
import type { Vec3 } from "../../src/math/types.js";
import { accessor, skeleton } from "./gltf-parts.js";

const SIDES = [
  { side: "l", x: 1 },
  { side: "r", x: -1 },
];

const REST: [name: string, parent: string, at: Vec3][] = [
  ["pelvis", "", [0, 0.72, 0]],
  ["waist", "pelvis", [0, 0.82, 0]],
  ["torso", "waist", [0, 0.95, 0]],
  ["collar", "torso", [0, 1.18, 0]],
  ["skull", "collar", [0, 1.25, 0]],
  ...SIDES.flatMap(({ side, x }): typeof REST => [
    [`shoulder_${side}`, "torso", [0.235 * x, 1.11, 0]],
    [`elbow_${side}`, `shoulder_${side}`, [0.405 * x, 0.94, 0]],
    [`wrist_${side}`, `elbow_${side}`, [0.565 * x, 0.78, 0]],
    [`thigh_${side}`, "pelvis", [0.1 * x, 0.67, 0]],
    [`knee_${side}`, `thigh_${side}`, [0.1 * x, 0.385, 0]],
    [`ankle_${side}`, `knee_${side}`, [0.1 * x, 0.1, 0]],
    [`toe_${side}`, `ankle_${side}`, [0.1 * x, 0.02, 0.14]],
  ]),
];

const FINISHES = {
  shell: { color: "#f4efe6", roughness: 0.3, glow: 0 },
  trim: { color: "#ff6a2b", roughness: 0.35, glow: 0 },
  rubber: { color: "#23262e", roughness: 0.5, glow: 0 },
  visor: { color: "#07090f", roughness: 0.15, glow: 0 },
  eyes: { color: "#6df0ff", roughness: 0.5, glow: 1 },
};

/** Each part is stiff, and goes with one joint. */
type Part = [joint: string, finish: keyof typeof FINISHES, shape: BufferGeometry];

const jointIndex = (name: string): number => REST.findIndex(([each]) => each === name);
const at = (name: string): Vec3 => REST[jointIndex(name)][2];
const ball = (radius: number, centre: Vec3): BufferGeometry => new SphereGeometry(radius, 20, 12).translate(...centre);
const block = (size: Vec3, round: number, centre: Vec3): BufferGeometry =>
  new RoundedBoxGeometry(...size, 4, round).translate(...centre);

/** A capsule that leaves the joints at its ends in sight. */
function limb(from: string, to: string, radius: number): BufferGeometry {
  const [start, end] = [from, to].map((name) => new Vector3(...at(name)));
  const along = end.clone().sub(start);
  const capsule = new CapsuleGeometry(radius, along.length() - 2 * radius - 0.02, 6, 20);
  const turn = new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), along.normalize());
  return capsule.applyQuaternion(turn).translate(...start.lerp(end, 0.5).toArray());
}

const parts = (): Part[] => [
  ["pelvis", "trim", block([0.3, 0.15, 0.21], 0.07, [0, 0.73, 0])],
  ["waist", "rubber", ball(0.1, [0, 0.84, 0])],
  ["torso", "shell", block([0.38, 0.32, 0.27], 0.1, [0, 1.03, 0])],
  ["torso", "trim", block([0.15, 0.09, 0.04], 0.02, [0, 1.05, 0.127])],
  ["collar", "rubber", ball(0.06, [0, 1.21, 0])],
  ["skull", "shell", block([0.44, 0.34, 0.34], 0.12, [0, 1.41, 0])],
  ["skull", "visor", block([0.35, 0.22, 0.16], 0.075, [0, 1.41, 0.105])],
  ["skull", "rubber", block([0.014, 0.1, 0.014], 0.007, [0, 1.61, 0])],
  ["skull", "trim", ball(0.03, [0, 1.67, 0])],
  ...SIDES.flatMap(({ side, x }): Part[] => [
    ["skull", "eyes", block([0.042, 0.075, 0.04], 0.02, [0.068 * x, 1.415, 0.172])],
    ["skull", "trim", ball(0.065, [0.195 * x, 1.41, 0])],
    [`shoulder_${side}`, "trim", ball(0.07, at(`shoulder_${side}`))],
    [`shoulder_${side}`, "shell", limb(`shoulder_${side}`, `elbow_${side}`, 0.05)],
    [`elbow_${side}`, "rubber", ball(0.042, at(`elbow_${side}`))],
    [`elbow_${side}`, "shell", limb(`elbow_${side}`, `wrist_${side}`, 0.056)],
    [`wrist_${side}`, "trim", ball(0.06, [0.585 * x, 0.76, 0])],
    [`thigh_${side}`, "rubber", ball(0.058, at(`thigh_${side}`))],
    [`thigh_${side}`, "shell", limb(`thigh_${side}`, `knee_${side}`, 0.064)],
    [`knee_${side}`, "rubber", ball(0.052, at(`knee_${side}`))],
    [`knee_${side}`, "shell", limb(`knee_${side}`, `ankle_${side}`, 0.07)],
    [`ankle_${side}`, "rubber", ball(0.048, at(`ankle_${side}`))],
    [`ankle_${side}`, "trim", block([0.14, 0.09, 0.25], 0.04, [0.1 * x, 0.045, 0.045])],
  ]),
];

export async function robotGlb(): Promise<Uint8Array> {
  const document = new Document();
  document.createBuffer();
  const mesh = document.createMesh("robot");
  const all = parts();
  for (const [name, { color, roughness, glow }] of Object.entries(FINISHES)) {
    const own = all.filter(([, finish]) => finish === name);
    const shapes = own.map(([, , shape]) => mergeVertices(shape.deleteAttribute("uv")));
    const joints = shapes.flatMap(({ attributes }, i) => Array(attributes.position.count).fill(jointIndex(own[i][0])));
    const { attributes, index } = mergeGeometries(shapes);
    const { r, g, b } = new Color(color);
    const material = document.createMaterial(name).setMetallicFactor(0).setRoughnessFactor(roughness);
    material.setBaseColorFactor([r, g, b, 1]).setEmissiveFactor([glow * r, glow * g, glow * b]);
    const weights = Uint8Array.from(joints.flatMap(() => [255, 0, 0, 0]));
    const primitive = document
      .createPrimitive()
      .setIndices(accessor(document, "SCALAR", Uint16Array.from(index?.array ?? [])))
      .setAttribute("POSITION", accessor(document, "VEC3", Float32Array.from(attributes.position.array)))
      .setAttribute("NORMAL", accessor(document, "VEC3", Float32Array.from(attributes.normal.array)))
      .setAttribute("JOINTS_0", accessor(document, "VEC4", Uint8Array.from(joints.flatMap((i) => [i, 0, 0, 0]))))
      .setAttribute("WEIGHTS_0", accessor(document, "VEC4", weights).setNormalized(true));
    mesh.addPrimitive(primitive.setMaterial(material));
  }
  const rest = REST.map(([name, parent, at]) => ({ name, parent: parent ? jointIndex(parent) : undefined, at }));
  const { joints, skin } = skeleton(document, rest);
  const body = document.createNode("body").setMesh(mesh).setSkin(skin);
  document.getRoot().setDefaultScene(document.createScene().addChild(joints[0]).addChild(body));
  return new NodeIO().writeBinary(document);
}
