// What the example models have in common as glTF.
import type { Accessor, Animation, Document, GLTF, Node, Skin, TypedArray } from "@gltf-transform/core";

export function accessor(document: Document, type: GLTF.AccessorType, values: TypedArray): Accessor {
  return document.createAccessor().setType(type).setArray(values).setBuffer(document.getRoot().listBuffers()[0]);
}

/** `at` is where a joint is at rest, in the model's space. It has no rotation there. */
export function skeleton(
  document: Document,
  rest: readonly { name: string; parent?: number; at: readonly number[] }[],
): { joints: Node[]; skin: Skin } {
  const joints = rest.map(({ name }) => document.createNode(name));
  const skin = document.createSkin();
  for (const [i, { parent, at }] of rest.entries()) {
    const from = parent === undefined ? [0, 0, 0] : rest[parent].at;
    skin.addJoint(joints[i].setTranslation([at[0] - from[0], at[1] - from[1], at[2] - from[2]]));
    if (parent !== undefined) joints[parent].addChild(joints[i]);
  }
  const unbind = rest.flatMap(({ at }) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -at[0], -at[1], -at[2], 1]);
  skin.setInverseBindMatrices(accessor(document, "MAT4", new Float32Array(unbind)));
  return { joints, skin };
}

const OUTPUT_TYPES = { translation: "VEC3", rotation: "VEC4", weights: "SCALAR" } as const;

export function addChannel(
  document: Document,
  clip: Animation,
  { node, path, times }: { node: Node; path: keyof typeof OUTPUT_TYPES; times: Accessor },
  values: readonly number[],
): void {
  const output = accessor(document, OUTPUT_TYPES[path], new Float32Array(values));
  const sampler = document.createAnimationSampler().setInput(times).setOutput(output);
  clip.addSampler(sampler);
  clip.addChannel(document.createAnimationChannel().setSampler(sampler).setTargetNode(node).setTargetPath(path));
}
