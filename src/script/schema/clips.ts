// How a model's clips are chosen and played.
import * as z from "../../base/zod.js";
import type { Table } from "../../scene/field.js";
import { expected, field, fields, list, text, time, whole } from "./basics.js";
import { schemasOf } from "./tables.js";

export const CLIP_FIELDS = {
  clip: { type: "custom", description: "The clip to play: a name, an index, all or none. Default: the first." },
  speed: { type: "number", default: 1, description: "How fast the clip plays." },
  repeat: {
    type: "word",
    words: ["hold", "loop", "pingpong", "extend"],
    description: "What the clip does at its end. Default: the node's repeat.",
  },
  from: { type: "time", default: 0, description: "Where in the clip playing starts." },
  to: { type: "time", description: "Where in the clip playing ends. Default: its last key." },
} as const satisfies Table;

export const TIMED_CLIP_FIELDS = {
  at: { type: "time", default: 0, description: "When the clip starts." },
  blend: { type: "time", default: 0, description: "How long it takes to fade in over what played before." },
  file: {
    type: "path",
    what: "a .gltf, .glb or .bvh file",
    description: "Another glTF or BVH file to take the clip from. Joints are matched by name.",
  },
  ...CLIP_FIELDS,
} as const satisfies Table;

const length = time.refine((given) => !String(given).startsWith("-"), "cannot be negative.");

const BY_HAND = {
  clip: z.union([text("a clip's name"), whole(0, 65_535)], expected("a clip's name, its index, all or none")),
  from: length,
  to: length,
  blend: length,
};

export const clipFields = {
  ...schemasOf(CLIP_FIELDS, BY_HAND),
  clips: field(
    list(fields("a clip", schemasOf(TIMED_CLIP_FIELDS, BY_HAND)), "clips"),
    "Clips that play one after another: [{at, clip, blend}].",
  ),
};
