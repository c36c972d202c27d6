import { NODE_FIELDS } from "../../anim/node-fields.js";
import type { NodeId, NodeSpec } from "../../anim/types.js";
import { append } from "../../base/lists.js";
import { show, unknownName } from "../../base/wording.js";
import { CONTENT, isContent } from "../../content/list.js";
import { rowsWhere } from "../../scene/field.js";
import type { Settings } from "../../scene/settings.js";
import type { Place } from "../place.js";
import type { NodeData } from "../schema/node.js";
import type { ScriptNode } from "../script-node.js";
import { toSeconds } from "../time.js";
import { contentOptions } from "./content-options.js";
import { type BuildContext, timingOf } from "./context.js";
import { warnOfDroppedTurns } from "./dropped-turns.js";
import { nodeFields } from "./fields.js";
import { isInline } from "./inline.js";
import { materialSpec } from "./materials.js";
import { buildContent } from "./site.js";
import { libraryValues } from "./table-values.js";
import { checkTreeFields, fitsOverlay } from "./tree-fields.js";
import { warnOfUnusedFields } from "./unused-fields.js";

export interface BuiltNodes {
  byId: Map<NodeId, ScriptNode>;
  /** For each text or formula, the nodes of its glyphs. */
  glyphs: Map<NodeId, NodeId[]>;
  /** Those that the script writes, and those of the models placed so far. */
  count: number;
  /** Whether any model took the default clip. */
  isClipUsed: boolean;
  /** False if a model could not be placed. Names that seem unknown may then be its joints. */
  isWhole: boolean;
  /** What cannot be built until the clip's frames are known. */
  later: ((settings: Settings) => Promise<void>)[];
}

/** The scene or the overlay: its nodes, and the context that has its manager. */
export interface BuiltTree {
  nodes: BuiltNodes;
  context: BuildContext;
}

/** Gives the manager the nodes. `clip` is for each model that has clips and names none itself. */
export async function addNodes(
  nodes: readonly ScriptNode[],
  context: BuildContext,
  clip?: string,
): Promise<BuiltNodes> {
  const { report } = context;
  const built: BuiltNodes = {
    byId: new Map(),
    glyphs: new Map(),
    count: nodes.length,
    isClipUsed: false,
    isWhole: true,
    later: [],
  };
  const builder = new NodeBuilder(nodes, built, context, clip);
  for (const node of nodes) {
    const parent = builder.ids.get(node.parent);
    if ((node.parent && parent === undefined) || builder.ids.has(node)) continue;
    const merged = node.merged(report);
    const { data, content } = merged;
    if (context.isOverlay && !fitsOverlay(node, content, report)) {
      built.isWhole = false;
      continue;
    }
    const id = builder.add(node, await builder.specOf(node, merged), parent);
    if (id === undefined) continue;
    if (content && CONTENT[content].build) await buildContent({ node, id, data, content }, builder, context);
  }
  if (clip !== undefined && clip !== "none" && !built.isClipUsed) {
    const message = "This does nothing: it is for animated models that name no clip of their own, and there are none.";
    report.warnings.push({ message, location: { file: `--clip ${clip}` } });
  }
  return built;
}

/** Adds one node at a time: those that the script writes, and the glyphs of its texts. */
export class NodeBuilder {
  readonly ids = new Map<ScriptNode | undefined, NodeId>();
  private readonly materials: Set<string>;
  private children: Map<ScriptNode | undefined, ScriptNode[]> | undefined;

  constructor(
    private readonly nodes: readonly ScriptNode[],
    readonly built: BuiltNodes,
    private readonly context: BuildContext,
    readonly defaultClip: string | undefined,
  ) {
    this.materials = new Set(context.manager.materials());
  }

  /** As the script writes them. */
  childrenOf(parent: ScriptNode): readonly ScriptNode[] {
    if (!parent.layerOf("children")) return [];
    if (!this.children) {
      this.children = new Map();
      for (const node of this.nodes) append(this.children, node.parent, node);
    }
    return this.children.get(parent) ?? [];
  }

  async specOf(node: ScriptNode, { data, content } = node.merged(this.context.report)): Promise<NodeSpec> {
    const { context, materials } = this;
    warnOfUnusedFields(node, data, content, context.report);
    checkTreeFields(node, data, context);
    const spec = nodeSpec(node, data, content, context);
    if (context.isOverlay) delete spec.particles; // It has been refused.
    if (isInline(node)) spec.inline = true;
    const placed = data.keys?.map((fields, index) => ({
      ...{ at: toSeconds(fields.at, context.fps), ease: fields.ease, fields },
      place: (): Place => node.placeOf("keys").at(index),
    }));
    if (placed) warnOfDroppedTurns(placed, context.report);
    const { material } = data;
    if (typeof material === "object") {
      spec.material = await materialSpec({ value: material, place: node.placeOf("material") }, context);
    } else if (material !== undefined) {
      if (materials.has(material)) spec.material = material;
      else context.report.fault(node.placeOf("material"), unknownName("material", material, "materials", materials));
    }
    const cap = data.section?.cap as NodeData["material"];
    if (typeof cap === "object") {
      const name = `${node.name} cap#${materials.size}`;
      context.manager.addMaterial(
        name,
        await materialSpec({ value: cap, place: node.placeOf("section").at("cap") }, context),
      );
      materials.add(name);
      spec.section = { ...spec.section, cap: name };
    }
    return spec;
  }

  add(node: ScriptNode, spec: NodeSpec, parent: NodeId | undefined): NodeId | undefined {
    try {
      const id = this.context.manager.addNode(node.name, spec, parent);
      this.ids.set(node, id);
      this.built.byId.set(id, node);
      return id;
    } catch (error) {
      this.context.report.caught(node.place, error, "name");
      this.built.isWhole = false;
      return undefined;
    }
  }
}

const PLAIN_FIELDS = rowsWhere(NODE_FIELDS, (_, name) => !isContent(name));

/** The kinds of content that a key can change. */
const KEYED_CONTENT = Object.keys(CONTENT).filter((name) => CONTENT[name].keyed || CONTENT[name].keyFields);

function nodeSpec(node: ScriptNode, data: NodeData, content: string | undefined, context: BuildContext): NodeSpec {
  const { report, fps } = context;
  const spec: NodeSpec = Object.assign(libraryValues<NodeSpec>(PLAIN_FIELDS, data, fps), timingOf(data, fps));
  if (content) {
    const warn = (message: string): void => report.warn(node.placeOf(content), message);
    try {
      Object.assign(spec, CONTENT[content].spec?.(contentOptions(node, data, content, fps), warn));
    } catch (error) {
      report.caught(node.placeOf(content), error, "name");
    }
  }
  spec.keys = data.keys?.flatMap((fields, index) => {
    const stray = KEYED_CONTENT.find((kind) => Reflect.get(fields, kind) !== undefined && content !== kind);
    if (!stray) return Object.assign(nodeFields(fields, fps), { ease: fields.ease, at: toSeconds(fields.at, fps) });
    const advice = content
      ? `A key cannot change the kind of its content, "${content}".`
      : `Give the node "${stray}: {}".`;
    const message = `This key sets "${stray}", but ${show(node.name)} has none. ${advice}`;
    report.faultInName(node.placeOf("keys").at(index, stray), message);
    return [];
  });
  return spec;
}
