import { MATERIAL_VALUES } from "../../scene/material.js";
import type { ModelChannel, ModelClip } from "../model.js";
import { quote } from "../text.js";
import type { Accessors } from "./accessors.js";
import { combineChannels, type Keys } from "./combine-channels.js";
import { COMPONENTS } from "./declared-sizes.js";
import type { GltfFile } from "./gltf-file.js";
import type { MaterialKey } from "./materials.js";
import type { SceneNodes } from "./nodes.js";
import { type Combination, type Driven, drivenBy, pointerOf } from "./pointers.js";

const INTERPOLATIONS = { STEP: "step", LINEAR: "linear", CUBICSPLINE: "cubic" } as const;
/** These pointers change nothing in our picture, so it is no loss that they stay still. */
const IMMATERIAL = /\/(occlusionTexture\/|(aspectRatio|xmag|zfar)$)/;

/** Channels that drive nothing in the scene are dropped. */
export function readClips(
  file: GltfFile,
  accessors: Accessors,
  scene: SceneNodes,
  materials: readonly MaterialKey[],
): ModelClip[] {
  return file.json.animations.map(({ name, channels, samplers }, index) => ({
    name: name.normalize(),
    channels: combined(
      channels.flatMap(({ sampler, target }) => {
        const pointer = pointerOf(target);
        if (pointer === undefined) return [];
        const fields = drivenBy(file, pointer).filter(
          ({ list, field }) => list !== "materials" || field in MATERIAL_VALUES,
        );
        if (fields.length === 0 && !IMMATERIAL.test(pointer)) {
          file.warn(`the animation of ${quote(pointer.replace(/\/\d+\//, "/*/"))} is left out`);
        }
        return fields.flatMap((driven) => {
          const targets = targetsOf(driven, scene, materials);
          if (targets.length === 0) return [];
          const size = driven.field === "weights" ? scene.morphCounts.get(driven.index) : COMPONENTS[driven.type];
          if (size === undefined) return [];

          const { input, output, interpolation } = file.item(samplers, sampler, `animations[${index}].samplers`);
          const where = `animations[${index}].samplers[${sampler}]`;
          const times = accessors.floats(input, "SCALAR", "key times");
          const written = accessors.floats(output, driven.type, "key values");
          const isCubic = interpolation === "CUBICSPLINE";
          const stride = size * (isCubic ? 3 : 1);
          if (times.length === 0) return [];
          if (written.length !== times.length * stride) {
            file.fail(
              `${where} has ${times.length} times, so it needs ${times.length * stride} numbers, not ${written.length}`,
            );
          }
          if (times.some((time, i) => time < times[i - 1])) file.fail(`the times of ${where} run backwards`);
          if (driven.field === "rotate" && hasZeroQuaternion(written, stride))
            file.fail(`${where} holds a zero quaternion`);
          const values = converted(written, size, driven);
          return targets.map((each) => ({
            ...each,
            field: driven.field,
            interpolation: INTERPOLATIONS[interpolation],
            times,
            values,
            combination: driven.combination,
          }));
        });
      }),
    ),
  }));
}

/** A light or a camera may be on many nodes. A material's channel goes with the model's first node. */
function targetsOf(
  { list, index, field }: Driven,
  scene: SceneNodes,
  materials: readonly MaterialKey[],
): Pick<ModelChannel, "node" | "material">[] {
  if (list === "materials") return materials.includes(index) ? [{ node: 0, material: materials.indexOf(index) }] : [];
  if (list !== "nodes")
    return scene.optics.flatMap((each) => (each.list === list && each.index === index ? { node: each.node } : []));
  const node = (field === "weights" ? scene.meshIndices : scene.indices).get(index);
  return node === undefined ? [] : [{ node }];
}

function converted(written: Float32Array, size: number, { convert }: Driven): ArrayLike<number> {
  if (!convert) return written;
  const items = Array.from({ length: written.length / size }, (_, i) => [
    ...written.subarray(i * size, (i + 1) * size),
  ]);
  return items.flatMap(convert);
}

/** Makes one channel of those that drive one field together. */
function combined(channels: readonly (ModelChannel & Pick<Driven, "combination">)[]): ModelChannel[] {
  const plain: ModelChannel[] = [];
  const groups = new Map<string, { channel: ModelChannel; inputs: (Keys | number[])[] } & Combination>();
  for (const { combination, ...channel } of channels) {
    if (!combination) plain.push(channel);
    else {
      const name = `${channel.node} ${channel.material} ${channel.field}`;
      const group = groups.get(name) ?? { ...combination, channel, inputs: [...combination.constants] };
      groups.set(name, group);
      group.inputs[combination.input] = channel;
    }
  }
  const made = [...groups.values()].map(({ channel, inputs, combine }) => ({
    ...channel,
    ...combineChannels(inputs, combine),
  }));
  return [...plain, ...made];
}

function hasZeroQuaternion(values: Float32Array, stride: number): boolean {
  // A cubic key's value stands between its two tangents.
  for (let i = (stride - 4) / 2; i < values.length; i += stride) {
    if (Math.hypot(values[i], values[i + 1], values[i + 2], values[i + 3]) < 1e-6) return true;
  }
  return false;
}
