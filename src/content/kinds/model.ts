import type { MaterialSpec, TimedClip } from "../../anim/types.js";
import { placeModel } from "../../assets/index.js";
import { type ClipOptions, clipSource, type PlacedModel, timedClip } from "../../assets/model-clips.js";
import { checkMaterialName, chooseVariant } from "../../assets/place-materials.js";
import type { Table } from "../../scene/field.js";
import type { ContentKind, Site } from "../kind.js";

type ClipCue = ClipOptions & { file?: string };

interface ModelOptions extends Pick<ClipOptions, keyof typeof CLIP_FIELDS> {
  file: string;
  clips?: readonly ClipCue[];
  travel?: PlacedModel["travel"];
  smooth?: number;
  materials?: Readonly<Record<string, unknown>>;
  variant?: string | number;
}

const INDEX = { type: "number", whole: true, min: 0, max: 65_535 } as const;

const CLIP_FIELDS = {
  clip: {
    type: "either",
    what: "a clip's name, its index, all or none",
    forms: [{ type: "text", what: "a clip's name" }, INDEX],
    description: "The clip to play: a name, an index, all or none. Default: the first.",
  },
  speed: { type: "number", default: 1, description: "How fast the clip plays." },
  repeat: {
    type: "word",
    words: ["hold", "loop", "pingpong", "extend"],
    description: "What the clip does at its end. Default: the node's repeat.",
  },
  from: { type: "time", min: 0, default: 0, description: "Where in the clip playing starts." },
  to: { type: "time", min: 0, description: "Where in the clip playing ends. Default: its last key." },
} as const satisfies Table;

const TIMED_CLIP_FIELDS = {
  at: { type: "time", default: 0, description: "When the clip starts." },
  blend: { type: "time", min: 0, default: 0, description: "How long it takes to fade in over what played before." },
  file: {
    type: "path",
    what: "a .gltf, .glb, .fbx or .bvh file",
    description: "Another glTF, FBX or BVH file to take the clip from.",
  },
  joints: {
    type: "custom",
    description: "{THEIRS: OURS}, for a clip from another file. Other joints match by name, or by a humanoid's shape.",
  },
  ...CLIP_FIELDS,
} as const satisfies Table;

export const MODEL: ContentKind<ModelOptions> = {
  type: "map",
  what: "a model",
  short: "file",
  expected: "a model's path or {file, clip, speed, smooth}",
  replacesPart: true,
  nodeFields: ["repeat"],
  description: "A model's path, or {file, clip, speed, smooth}. Its nodes become this node's children.",
  fields: {
    file: {
      type: "path",
      what: "an .obj, .gltf, .glb, .fbx, .stl, .ply or .bvh file",
      required: true,
      description: "An .obj, .gltf, .glb, .fbx, .stl, .ply or .bvh file.",
    },
    ...CLIP_FIELDS,
    clips: {
      type: "list",
      what: "clips",
      item: { type: "map", what: "a clip", fields: TIMED_CLIP_FIELDS },
      description: "Clips that play one after another: [{at, clip, blend}].",
    },
    travel: {
      type: "word",
      words: ["keep", "none"],
      default: "keep",
      description: "With keep, a character goes on from where the last clip left it. With none, it stays on the spot.",
    },
    smooth: {
      type: "number",
      min: 0,
      max: 180,
      description: "A crease angle: faces that meet at less are shaded as one surface, whatever the file's normals.",
    },
    materials: { type: "custom", description: "Changes to the model's own materials, by their names in its file." },
    variant: {
      type: "either",
      what: "a variant's name or its index",
      forms: [{ type: "text", what: "a variant's name" }, INDEX],
      description: "One of a glTF file's sets of materials. Default: the file's own.",
    },
  },

  async build({ file, materials = {}, smooth, variant, travel, clips = [], ...own }, site): Promise<void> {
    const model = await site.blame("file", () => site.assets.model(file));
    const changes: [string, MaterialSpec][] = [];
    for (const [name, value] of Object.entries(materials)) {
      await site.blame(["materials", name], async () => {
        checkMaterialName(model, name);
        changes.push([name, await site.material(["materials", name], value)]);
      });
    }
    await site.blame("variant", () => chooseVariant(model, variant));
    const options = { smooth, variant, travel, materials: Object.fromEntries(changes), clip: "none" };
    const placed = placeModel(site.manager, site.node, model, options);
    site.countNodes(model.nodes.length, "models' nodes");
    const clip = own.clip ?? (clips.length > 0 ? undefined : site.defaultClip(model.clips.length > 0));
    await addClips(placed, { ...own, clip }, clips, site);
  },

  async readFiles({ file, clips = [] }, { assets, report }): Promise<void> {
    await assets.model(file).catch((error) => report("file", error));
    for (const [index, clip] of clips.entries()) {
      if (clip.file) await assets.model(clip.file).catch((error) => report(["clips", index, "file"], error));
    }
  },
};

/** Each clip is tried by itself, so that a fault in it is reported at its own line. */
async function addClips(placed: PlacedModel, own: ClipOptions, clips: readonly ClipCue[], site: Site): Promise<void> {
  const { manager, node, assets } = site;
  const timed: TimedClip[] = [];
  const add = async ({ file, ...options }: ClipCue, at: readonly (string | number)[]): Promise<void> => {
    let blamed = [...at, "file"];
    try {
      const source = file === undefined ? undefined : await clipSource(await assets.model(file));
      if (file === undefined) blamed = options.clip === undefined ? [...at] : [...at, "clip"];
      else if (options.joints && options.clip === undefined) blamed = [...at, "joints"];
      const clip = timedClip(manager, placed, options, source, {
        warn: (message) => site.warn([...at, file === undefined ? "joints" : "file"], message),
        note: (message) => assets.matches.add(message),
      });
      blamed = [...at, "from"];
      manager.setClips(node, [clip]);
      timed.push(clip);
    } catch (error) {
      site.report(blamed, error);
    }
  };
  if (clips.length === 0 || own.clip !== undefined) await add(own, []);
  else {
    for (const name of ["from", "to"] as const) {
      if (own[name] === undefined) continue;
      site.warn(name, `This does nothing: "${name}" trims the "clip" beside it. Put it in an item of "clips".`);
    }
  }
  for (const [index, each] of clips.entries())
    await add({ speed: own.speed, repeat: own.repeat, ...each }, ["clips", index]);
  if (timed.length > 1) manager.setClips(node, timed);
}
