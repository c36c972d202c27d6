import * as z from "../../base/zod.js";
import { PHYSICS_FIELDS } from "../../scene/body.js";
import { expected, field, fields, flag, list, named, nameOf, pathOf, text, time } from "./basics.js";
import { captions } from "./caption.js";
import { sceneFields } from "./film.js";
import { keyOf, timing } from "./keys.js";
import { material } from "./material.js";
import { scriptNames } from "./names.js";
import { nodes, posedNode } from "./node.js";
import { settings } from "./settings.js";
import { schemasOf } from "./tables.js";

export const SCRIPT_VERSION = 1;

const scriptPath = pathOf("a script");

const pose = named(posedNode.nullable(), "their posed fields");

const poseKey = keyOf("a pose key", { pose: nameOf("pose").describe("The pose to reach.") });

const cut = fields("a cut", {
  at: time.describe("When the cut is made."),
  camera: nameOf("node").describe("The camera's node from then on."),
});

const scriptFields = {
  $schema: field(text("an address"), "Where an editor finds this schema, in a JSON script. It is otherwise ignored."),
  version: field(z.literal(SCRIPT_VERSION, expected(`${SCRIPT_VERSION}`)), "The script format's version. Default: 1."),
  ...settings,
  include: field(
    z.union([scriptPath, list(scriptPath, "paths")], expected("a script's path or a list of them")),
    "Other scripts whose materials, parts, poses, vars, data and cues this one may use.",
  ),
  ...scriptNames,
  materials: field(named(material.nullable(), "materials").nullable(), "Materials, by name."),
  parts: field(nodes, "Named nodes that are drawn only where a node says use: NAME."),
  nodes: field(nodes, "The scene: nodes, by name."),
  overlay: field(nodes, "Nodes that are drawn flat over the picture, by name. Its shorter side is 8 units."),
  poses: field(named(pose.nullable(), "poses").nullable(), "Named poses: each a map from node names to fields."),
  keys: field(list(poseKey, "keys").nullable(), "Keys that play poses: [{at, pose, ease}]."),
  repeat: timing.repeat.describe("What the poses do after the last of their keys. Default: hold."),
  delay: field(time, "Plays the poses' keys this much later. Nodes' own keys do not move."),
  loop: field(flag, "true says that the film repeats: repeating keys and clips also run before their start."),
  captions: field(
    captions.nullable(),
    "Words that are drawn over the finished picture: a list, or an .srt or .vtt file.",
  ),
  physics: field(fields("physics", schemasOf(PHYSICS_FIELDS)).nullable(), "The world that bodies move in."),
  cuts: field(list(cut, "cuts").nullable(), "Which camera is used when. Default: the first camera throughout."),
};

const scene = fields("a scene", { ...scriptFields, ...sceneFields }).meta({ id: "scene" });

/** The whole script format. It gives the types, the checks and the JSON Schema. */
export const script = fields("a script", {
  ...scriptFields,
  scenes: field(
    named(scene.nullable(), "scenes"),
    "A film's scenes, by name, played in order. They take the place of nodes.",
  ),
});

export type ScriptData = z.output<typeof script>;
