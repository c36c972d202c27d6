// A node's `text`, `math` or `extrude`.
import type { NodeId } from "../../anim/types.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Letter } from "../../content/letters.js";
import type { ExtrusionOptions, TextOptions } from "../../content/options.js";
import type { Warn } from "../../content/sources.js";
import { Expression } from "../../expression/expression.js";
import { asText } from "../../expression/operators.js";
import { FLAT_SHAPES, type FlatShapeName } from "../../scene/flat-shapes.js";
import type { Layer } from "../parts.js";
import type { Place } from "../place.js";
import type { NodeData } from "../schema/node.js";
import { isContent, longForm, ScriptNode } from "../script-node.js";
import { toSeconds } from "../time.js";
import { isMap } from "../yaml/values.js";
import type { BuildContext } from "./context.js";
import type { NodeBuilder } from "./nodes.js";
import { libraryValues } from "./table-values.js";

const NOT_FOR_LETTERS = ["children", "use", "letters", "combine", "each"];

export interface FlatShape {
  node: ScriptNode;
  id: NodeId;
  data: NodeData;
  kind: FlatShapeName;
}

const isLong = (content: unknown): content is object => isMap(content) && !(content instanceof Expression);

/** Where a field of the content is written, in the node or in a part that it uses. */
function placeIn({ node, kind }: Pick<FlatShape, "node" | "kind">, field: string): Place {
  const givesIt = (content: unknown): boolean =>
    isLong(content) ? field in content : content !== undefined && field === FLAT_SHAPES[kind].short;
  const layer = node.layers.findLast(({ value }) => givesIt(value[kind]));
  if (!layer) return node.placeOf(kind);
  return isLong(layer.value[kind]) ? layer.place.at(kind, field) : layer.place.at(kind);
}

/** A number as the script spells it, so that `007` and `3.10` are drawn whole. */
export function spelling(value: unknown, place: Place): string {
  if (typeof value !== "number") return String(value);
  const { line = 0, column = 1 } = place.locate("value");
  const written = /^[\w.+-]+/.exec(place.script.text?.split("\n", line)[line - 1]?.slice(column - 1) ?? "")?.[0];
  return written !== undefined && Number(written) === value ? written : String(+value.toPrecision(15));
}

export async function addFlatShape(shape: FlatShape, builder: NodeBuilder, context: BuildContext): Promise<void> {
  const { node, id, data, kind } = shape;
  const { manager, report, fps, shapeSources: sources } = context;
  const { short, fields } = FLAT_SHAPES[kind];
  const options = libraryValues<Record<string, unknown>>(fields, longForm(kind, data[kind]), fps);
  for (const name of ["file", "font"]) {
    if (options[name]) options[name] = placeIn(shape, name).script.resolve(options[name] as string);
  }
  if (options.bevel && !options.depth) {
    report.warn(placeIn(shape, "bevel"), 'This does nothing: a bevel stays inside the "depth", which is 0.');
  }
  /** Runs a step, and blames a field for what goes wrong in it. */
  async function attempt(field: string, step: (warn: Warn) => Promise<unknown>): Promise<boolean> {
    try {
      await step((message) => report.warn(placeIn(shape, field === "font" ? "weight" : field), message));
      return true;
    } catch (error) {
      report.caught(placeIn(shape, field), error);
      builder.built.isWhole = false;
      return false;
    }
  }

  if (kind === "extrude") {
    const { addExtrusion } = await import("../../content/extrusion.js");
    const isRepainted = lineage(node).some((each) => each.layerOf("material"));
    await attempt(options.outline ? "outline" : short, (warn) =>
      addExtrusion(manager, id, options as ExtrusionOptions, { sources, warn, isRepainted }),
    );
    return;
  }
  if (options[short] === undefined) return report.faultInName(node.placeOf(kind), `"${kind}" needs its "${short}".`);
  const words = spelling(options[short], placeIn(shape, short));
  // Its libraries load beside those of the letters. What is wrong with it is reported below.
  const source = kind === "math" ? sources.formula(words) : sources.font(options.font as string, undefined, () => {});
  const [{ mathLetters, textLetters }] = await Promise.all([
    import("../../content/letters.js"),
    source.catch(() => {}),
  ]);
  const add = (letters: Letter[]): Promise<void> => addLetters(shape, letters, builder, context);
  if (kind === "math") {
    await attempt(short, async () => add(await mathLetters({ ...options, tex: words }, sources)));
    return;
  }
  const text: TextOptions = { ...options, string: words };
  const changing = options[short];
  if (!(await attempt("font", (warn) => sources.font(text.font, text.weight, warn)))) return;
  if (!(changing instanceof Expression)) {
    await attempt(short, async () => add(await textLetters(text, sources, () => {})));
    return;
  }
  const delay = lineage(node).reduce((sum, each) => sum + toSeconds(each.layerOf("delay")?.value.delay ?? 0, fps), 0);
  const string = (t: number): string => asText(changing.evaluate({ t }));
  builder.built.later.push(async (clip) => {
    await attempt(short, async () => add(await textLetters({ ...text, string, clip }, sources, () => {}, delay)));
  });
}

/** Each glyph is built as a node that has the `letters`, and over them what the script gives a child of its name. */
async function addLetters(
  { node, id, data, kind }: FlatShape,
  letters: readonly Letter[],
  builder: NodeBuilder,
  { manager, report, fps }: BuildContext,
): Promise<void> {
  const { staggered, INNER_LETTER } = await import("../../content/letters.js");
  builder.built.count += letters.length;
  if (builder.built.count > LIMITS.nodes) {
    report.stop(
      node.placeOf(kind),
      `With its glyphs, the scene passes the limit of ${formatCount(LIMITS.nodes)} nodes.`,
    );
  }
  const written = new Map(builder.childrenOf(node).map((child) => [child.name, child]));
  for (const [index, letter] of letters.entries()) {
    const { stagger: inner, ...given } = node.layerOf("letters")?.lettersAt?.(index) ?? data.letters ?? {};
    const stray = Object.keys(given).find((field) => isContent(field) || NOT_FOR_LETTERS.includes(field));
    if (stray) return report.faultInName(node.placeOf("letters").at(stray), `A glyph cannot have "${stray}".`);
    const stagger = toSeconds(data.stagger ?? inner ?? 0, fps);
    const shared: Layer = { value: given, place: node.placeOf(data.letters ? "letters" : kind) };
    const own = written.get(`${index}`);
    const layers = [shared, ...(own?.layers ?? [])];
    const glyph = new ScriptNode(`${index}`, node, layers);
    const spec = letter(staggered(await builder.specOf(glyph), index, stagger));
    const inside = spec.children?.[INNER_LETTER];
    const outer = inside && manager.addNode(glyph.name, { keys: spec.keys }, id);
    const added = builder.add(inside ? new ScriptNode(INNER_LETTER, node, layers) : glyph, inside ?? spec, outer ?? id);
    if (own && added !== undefined) builder.ids.set(own, added);
  }
}

const lineage = (node: ScriptNode | undefined): ScriptNode[] => (node ? [node, ...lineage(node.parent)] : []);
