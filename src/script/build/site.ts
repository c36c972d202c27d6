// Runs the `build` of a node's content, with the script behind each thing that it asks for.
import type { NodeId, NodeSpec } from "../../anim/types.js";
import { LIMITS } from "../../base/limits.js";
import { append } from "../../base/lists.js";
import { formatCount } from "../../base/wording.js";
import type { ChildSite, GlyphSite, Site } from "../../content/kind.js";
import { CONTENT, isContent } from "../../content/list.js";
import type { Layer } from "../parts.js";
import type { MaterialData } from "../schema/material.js";
import type { NodeData } from "../schema/node.js";
import { ScriptNode } from "../script-node.js";
import { toSeconds } from "../time.js";
import { contentOptions, keyOptions, placeIn } from "./content-options.js";
import type { BuildContext } from "./context.js";
import { materialSpec } from "./materials.js";
import type { NodeBuilder } from "./nodes.js";
import { attempt, readerOf } from "./reader.js";

const NOT_FOR_LETTERS = ["children", "use", "letters", "combine", "each"];

/** A node that is in the manager, and the name of its content's kind. */
interface AddedNode {
  node: ScriptNode;
  id: NodeId;
  data: NodeData;
  content: string;
}

export async function buildContent(added: AddedNode, builder: NodeBuilder, context: BuildContext): Promise<void> {
  const { node, id, data, content } = added;
  const { manager, report, fps } = context;
  const { built } = builder;
  const kind = CONTENT[content];
  const keyed = keyOptions(node, data, content, fps);
  const options = { ...contentOptions(node, data, content, fps), ...keyed };
  const { needs } = kind;
  if (needs && ![options, ...(keyed.keys ?? [])].some((each) => needs in each)) {
    return report.faultInName(node.placeOf(content), `"${content}" needs its "${kind.needs}".`);
  }
  async function run(work: () => Promise<void> | undefined): Promise<void> {
    if (!(await attempt(site, work))) built.isWhole = false;
    if (built.count > LIMITS.nodes) report.throwIfFaulty();
  }
  let written: Map<string, ScriptNode> | undefined;
  function writtenChild(name: string): ScriptNode | undefined {
    written ??= new Map(builder.childrenOf(node).map((child) => [child.name, child]));
    return written.get(name);
  }

  const site: Site = {
    ...readerOf(node, content, context),
    manager,
    node: id,
    isOverlay: Boolean(context.isOverlay),
    hasMaterial: () => lineage(node).some((each) => each.layerOf("material")),
    addChild(name, spec, parent = id): NodeId {
      site.countNodes(1, "children");
      return manager.addNode(name, spec, parent);
    },
    countNodes(count, what): void {
      built.count += count;
      if (built.count <= LIMITS.nodes) return;
      report.stop(
        node.placeOf(content),
        `With its ${what}, the scene passes the limit of ${formatCount(LIMITS.nodes)} nodes.`,
      );
    },
    glyph: (index) => glyphSite(added, index, writtenChild(`${index}`), builder, context),
    child: (name) => childSite(added, name, { value: {}, place: node.placeOf(content) }, writtenChild(name), builder),
    material: (field, value) =>
      materialSpec({ value: value as MaterialData, place: placeIn(node, content, field) }, context),
    defaultClip(hasClips): string | undefined {
      built.isClipUsed ||= hasClips;
      // A model that is rendered with no script takes the clip even if it has none, so that the error says so.
      return hasClips || node.placeOf(content).script.text === undefined ? builder.defaultClip : undefined;
    },
    size: context.size,
    async withFrames(step): Promise<void> {
      const delay = lineage(node).reduce(
        (sum, each) => sum + toSeconds(each.layerOf("delay")?.value.delay ?? 0, fps),
        0,
      );
      built.later.push((settings) => run(() => step(settings, delay)));
    },
  };
  await run(() => kind.build?.(options, site));
}

/** A glyph is built as a node that has the `letters`, and over them what the script gives its `own` child of that name. */
async function glyphSite(
  added: AddedNode,
  index: number,
  own: ScriptNode | undefined,
  builder: NodeBuilder,
  { report, fps }: BuildContext,
): Promise<GlyphSite | undefined> {
  const { node, data, content } = added;
  const { stagger, ...given } = node.layerOf("letters")?.lettersAt?.(index) ?? data.letters ?? {};
  const stray = Object.keys(given).find((field) => isContent(field) || NOT_FOR_LETTERS.includes(field));
  if (stray) {
    report.faultInName(node.placeOf("letters").at(stray), `A glyph cannot have "${stray}".`);
    return undefined;
  }
  const shared: Layer = { value: given, place: node.placeOf(data.letters ? "letters" : content) };
  const child = await childSite(added, `${index}`, shared, own, builder);
  const add: ChildSite["add"] = (...where) => {
    const glyph = child.add(...where);
    if (glyph !== undefined) append(builder.built.glyphs, added.id, glyph);
    return glyph;
  };
  return { ...child, add, stagger: toSeconds(data.stagger ?? stagger ?? 0, fps) };
}

async function childSite(
  { node, id }: AddedNode,
  ownName: string,
  shared: Layer,
  own: ScriptNode | undefined,
  builder: NodeBuilder,
): Promise<ChildSite> {
  const layers = [shared, ...(own?.layers ?? [])];
  const child = new ScriptNode(ownName, node, layers);
  function add(spec: NodeSpec, parent = id, name = ownName): NodeId | undefined {
    const added = builder.add(name === ownName ? child : new ScriptNode(name, node, layers), spec, parent);
    if (own && added !== undefined) builder.ids.set(own, added);
    return added;
  }
  return { fields: await builder.specOf(child), add };
}

const lineage = (node: ScriptNode | undefined): ScriptNode[] => (node ? [node, ...lineage(node.parent)] : []);
