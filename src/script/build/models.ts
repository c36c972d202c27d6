import type { MaterialSpec, NodeId, TimedClip } from "../../anim/types.js";
import { placeModel } from "../../assets/index.js";
import { type ClipOptions, type PlacedModel, timedClip } from "../../assets/model-clips.js";
import { checkMaterialName, chooseVariant } from "../../assets/place-materials.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Place } from "../place.js";
import { CLIP_FIELDS, TIMED_CLIP_FIELDS } from "../schema/clips.js";
import type { NodeData } from "../schema/node.js";
import type { ScriptNode } from "../script-node.js";
import type { BuildContext } from "./context.js";
import { materialSpec } from "./materials.js";
import type { BuiltNodes } from "./nodes.js";
import { libraryValues } from "./table-values.js";

type ModelData = Exclude<NonNullable<NodeData["model"]>, string>;

/** `defaultClip` is for a model that has clips and names none itself. */
export async function addModel(
  node: ScriptNode,
  id: NodeId,
  given: string | ModelData,
  built: BuiltNodes,
  context: BuildContext,
  defaultClip?: string,
): Promise<void> {
  const { manager, assets, report, fps } = context;
  const data: ModelData = typeof given === "string" ? { file: given } : given;
  const place = node.placeOf("model");
  let blamed = typeof given === "string" ? place : place.at("file");
  try {
    const model = await assets.model(place.script.resolve(data.file));
    const changes: [string, MaterialSpec][] = [];
    for (const [name, value] of Object.entries(data.materials ?? {})) {
      blamed = place.at("materials", name);
      checkMaterialName(model, name);
      changes.push([name, await materialSpec({ value, place: blamed }, context)]);
    }
    blamed = place.at("variant");
    chooseVariant(model, data.variant);
    blamed = place;
    const { smooth, variant } = data;
    const placed = placeModel(manager, id, model, {
      smooth,
      variant,
      materials: Object.fromEntries(changes),
      clip: "none",
    });
    built.count += model.nodes.length;
    const takesDefault = data.clip === undefined && !data.clips?.length;
    const isBare = place.script.text === undefined;
    built.isClipUsed ||= takesDefault && model.clips.length > 0;
    const clip = takesDefault && (isBare || model.clips.length > 0) ? defaultClip : data.clip;
    await addClips(id, placed, { ...libraryValues<ClipOptions>(CLIP_FIELDS, data, fps), clip }, data, place, context);
  } catch (error) {
    report.caught(blamed, error);
    built.isWhole = false;
  }
  if (built.count > LIMITS.nodes) {
    report.stop(place, `With its models' nodes, the scene passes the limit of ${formatCount(LIMITS.nodes)} nodes.`);
  }
}

/** Each clip is tried by itself, so that a fault in it is reported at its own line. */
async function addClips(
  id: NodeId,
  placed: PlacedModel,
  own: ClipOptions,
  { clips = [] }: ModelData,
  place: Place,
  { manager, assets, report, fps }: BuildContext,
): Promise<void> {
  const timed: TimedClip[] = [];
  const add = async (options: ClipOptions, at: Place, file?: string): Promise<void> => {
    let blamed = at.at("file");
    try {
      const source = file === undefined ? undefined : await assets.model(at.script.resolve(file));
      if (file === undefined) blamed = options.clip === undefined ? at : at.at("clip");
      const clip = timedClip(manager, placed, options, source, (message) => report.warn(at.at("file"), message));
      blamed = at.at("from");
      manager.setClips(id, [clip]);
      timed.push(clip);
    } catch (error) {
      report.caught(blamed, error);
    }
  };
  if (clips.length === 0 || own.clip !== undefined) await add(own, place);
  else {
    for (const name of ["from", "to"] as const) {
      if (own[name] === undefined) continue;
      report.warn(
        place.at(name),
        `This does nothing: "${name}" trims the "clip" beside it. Put it in an item of "clips".`,
      );
    }
  }
  for (const [index, each] of clips.entries()) {
    const options = {
      speed: own.speed,
      repeat: own.repeat,
      ...libraryValues<ClipOptions>(TIMED_CLIP_FIELDS, each, fps),
    };
    await add(options, place.at("clips", index), each.file);
  }
  if (timed.length > 1) manager.setClips(id, timed);
}
