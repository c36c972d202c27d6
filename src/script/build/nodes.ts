import type { NodeId, NodeSpec } from "../../anim/types.js";
import { placeModel } from "../../assets/index.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount, show, unknownName } from "../../base/wording.js";
import { LIGHT_FIELDS } from "../../scene/light.js";
import type { Content, ScriptNode } from "../expand.js";
import type { NodeData } from "../schema/node.js";
import { toSeconds } from "../time.js";
import { type BuildContext, timingOf } from "./context.js";
import { nodeFields, shapeOf } from "./fields.js";
import { materialSpec } from "./materials.js";
import { warnOfUnusedFields } from "./unused-fields.js";

export interface BuiltNodes {
  byId: Map<NodeId, ScriptNode>;
  /** Those that the script writes, and those of the models placed so far. */
  count: number;
  /** Whether any model took the default clip. */
  isClipUsed: boolean;
  /** False if a model could not be placed. Names that seem unknown may then be its joints. */
  isWhole: boolean;
}

/** Gives the manager the nodes. `clip` is for each model that has clips and names none itself. */
export async function addNodes(
  nodes: readonly ScriptNode[],
  context: BuildContext,
  clip?: string,
): Promise<BuiltNodes> {
  const { manager, report } = context;
  const built: BuiltNodes = { byId: new Map(), count: nodes.length, isClipUsed: false, isWhole: true };
  const ids = new Map<ScriptNode | undefined, NodeId>();
  const materials = new Set(manager.materials());
  for (const node of nodes) {
    const parent = ids.get(node.parent);
    if (node.parent && parent === undefined) continue;
    const { data, content } = node.merged(report);
    warnOfUnusedFields(node, data, content, report);
    const spec = nodeSpec(node, data, content, context);
    const { material } = data;
    if (typeof material === "object") {
      spec.material = await materialSpec({ value: material, place: node.placeOf("material") }, context);
    } else if (material !== undefined) {
      if (materials.has(material)) spec.material = material;
      else report.fault(node.placeOf("material"), unknownName("material", material, "materials", materials));
    }

    const id = tryAdd(node, spec, parent, context);
    if (id === undefined) {
      built.isWhole = false;
      continue;
    }
    ids.set(node, id);
    built.byId.set(id, node);
    if (content === "model" && data.model) await addModel(node, id, data.model, built, context, clip);
  }
  if (clip !== undefined && clip !== "none" && !built.isClipUsed) {
    const message = "This does nothing: it is for animated models that name no clip of their own, and there are none.";
    report.warnings.push({ message, location: { file: `--clip ${clip}` } });
  }
  return built;
}

function tryAdd(
  node: ScriptNode,
  spec: NodeSpec,
  parent: NodeId | undefined,
  context: BuildContext,
): NodeId | undefined {
  try {
    return context.manager.addNode(node.name, spec, parent);
  } catch (error) {
    context.report.caught(node.place, error, "name");
    return undefined;
  }
}

function nodeSpec(node: ScriptNode, data: NodeData, content: Content | undefined, context: BuildContext): NodeSpec {
  const { report, fps } = context;
  const { camera, light, ...plain } = nodeFields(data, fps);
  const spec: NodeSpec = Object.assign(plain, timingOf(data, fps));
  if (content === "camera") spec.camera = camera ?? {};
  else if (content === "light") spec.light = { type: LIGHT_FIELDS.type.default, ...light };
  else if (content && content !== "model") spec.geometry = shapeOf(content, data, fps);

  if (spec.geometry?.type === "capsule" && spec.geometry.height > (data.capsule?.height ?? Infinity)) {
    report.warn(
      node.placeOf("capsule"),
      "A capsule's height includes its caps, so this one is a sphere. Make it taller.",
    );
  }
  spec.keys = data.keys?.flatMap(({ at, ease, ...fields }, index) => {
    const stray = (["camera", "light"] as const).find((kind) => fields[kind] && content !== kind);
    if (!stray) return { ...nodeFields(fields, fps), ease, at: toSeconds(at, fps) };
    const message = `This key sets "${stray}", but ${show(node.name)} has none. Give the node "${stray}: {}".`;
    report.faultInName(node.placeOf("keys").at(index, stray), message);
    return [];
  });
  return spec;
}

async function addModel(
  node: ScriptNode,
  id: NodeId,
  given: NonNullable<NodeData["model"]>,
  built: BuiltNodes,
  { manager, assets, report }: BuildContext,
  defaultClip?: string,
): Promise<void> {
  const { file, ...options } = typeof given === "string" ? { file: given } : given;
  const place = node.placeOf("model");
  let blamed = typeof given === "string" ? place : place.at("file");
  try {
    const model = await assets.model(place.script.resolve(file));
    blamed = options.clip === undefined ? place : place.at("clip");
    const isBare = place.script.text === undefined;
    placeModel(manager, id, model, { clip: isBare || model.clips.length > 0 ? defaultClip : undefined, ...options });
    built.isClipUsed ||= options.clip === undefined && model.clips.length > 0;
    built.count += model.nodes.length;
  } catch (error) {
    report.caught(blamed, error);
    built.isWhole = false;
  }
  if (built.count > LIMITS.nodes) {
    report.stop(place, `With its models' nodes, the scene passes the limit of ${formatCount(LIMITS.nodes)} nodes.`);
  }
}
