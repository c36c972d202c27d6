import type { Channel } from "../../anim/types.js";
import type { ModelClip } from "../model.js";
import type { Accessors } from "./accessors.js";
import type { GltfFile } from "./gltf-file.js";
import type { SceneNodes } from "./nodes.js";

const INTERPOLATIONS = { STEP: "step", LINEAR: "linear", CUBICSPLINE: "cubic" } as const;
const FIELDS = new Map<string, { field: Channel["field"]; type: "SCALAR" | "VEC3" | "VEC4"; size?: number }>([
  ["translation", { field: "translate", type: "VEC3", size: 3 }],
  ["rotation", { field: "rotate", type: "VEC4", size: 4 }],
  ["scale", { field: "scale", type: "VEC3", size: 3 }],
  ["weights", { field: "weights", type: "SCALAR" }],
]);

/** Channels that drive nothing in the scene are dropped. */
export function readClips(file: GltfFile, accessors: Accessors, scene: SceneNodes): ModelClip[] {
  return file.json.animations.map(({ name, channels, samplers }, index) => ({
    name: name.normalize(),
    channels: channels.flatMap(({ sampler, target }) => {
      const kind = FIELDS.get(target.path);
      if (!kind || target.node === undefined) return [];
      file.get("nodes", target.node);
      const node = (kind.size ? scene.indices : scene.meshIndices).get(target.node);
      const size = kind.size ?? scene.nodes[node ?? -1]?.content?.mesh.morphTargets?.length;
      if (node === undefined || size === undefined) return [];

      const { input, output, interpolation } = file.item(samplers, sampler, `animations[${index}].samplers`);
      const where = `animations[${index}].samplers[${sampler}]`;
      const times = accessors.floats(input, "SCALAR", "key times");
      const values = accessors.floats(output, kind.type, "key values");
      const stride = size * (interpolation === "CUBICSPLINE" ? 3 : 1);
      if (times.length === 0) return [];
      if (values.length !== times.length * stride) {
        file.fail(
          `${where} has ${times.length} times, so it needs ${times.length * stride} numbers, not ${values.length}`,
        );
      }
      if (times.some((time, i) => time < times[i - 1])) file.fail(`the times of ${where} run backwards`);
      if (kind.field === "rotate" && hasZeroQuaternion(values, stride)) file.fail(`${where} holds a zero quaternion`);
      return [{ node, field: kind.field, interpolation: INTERPOLATIONS[interpolation], times, values }];
    }),
  }));
}

function hasZeroQuaternion(values: Float32Array, stride: number): boolean {
  // A cubic key's value stands between its two tangents.
  for (let i = (stride - 4) / 2; i < values.length; i += stride) {
    if (Math.hypot(values[i], values[i + 1], values[i + 2], values[i + 3]) < 1e-6) return true;
  }
  return false;
}
