import { NODE_FIELDS } from "../../anim/node-fields.js";
import * as z from "../../base/zod.js";
import { rowsWhere } from "../../scene/field.js";
import { expected, field, fields, list, named, nameOf, oneOf, positive, text, time } from "./basics.js";
import { model, orEmpty, shapes } from "./content.js";
import { flatShapes } from "./flat-shapes.js";
import { keyTime, timing } from "./keys.js";
import { material } from "./material.js";
import { nodeNames } from "./names.js";
import { placement } from "./placement.js";
import { keyedRows, schemasOf } from "./tables.js";

const BY_HAND = {
  ...placement,
  "camera.focus": z.union([positive, text("a node's name")], expected("a distance or a node's name")),
};

/** What a key or a pose can change. */
const animated = schemasOf(keyedRows(NODE_FIELDS), BY_HAND);

export const posedNode = fields("a posed node", animated);

const unkeyed = schemasOf(rowsWhere(NODE_FIELDS, ({ keyed }) => keyed !== "only") as typeof NODE_FIELDS, BY_HAND);

const own = {
  use: field(nameOf("part"), "A part to start from. This node's own fields win."),
  ...nodeNames,
  ...unkeyed,
  ...shapes,
  ...flatShapes,
  stagger: field(time, "How much more each glyph of the text or math is delayed than the last. Default: 0."),
  combine: field(oneOf(["subtract", "intersect", "union"]), "Makes one solid of the children, which must be still."),
  arrow: orEmpty(unkeyed.arrow),
  model: field(model, "A model's path, or {file, clip, speed, smooth}. Its nodes become this node's children."),
  camera: orEmpty(unkeyed.camera),
  light: orEmpty(unkeyed.light),
  material: field(
    z.union([nameOf("material"), material], expected("a material's name or a map such as {color: red}")),
    "A material's name, or a material. Children inherit it.",
  ),
  keys: field(list(fields("a key", { ...keyTime, ...animated }), "keys").nullable(), "Its fields over time."),
  ...timing,
};

export type NodeData = z.output<z.ZodObject<typeof own>> & {
  letters?: NodeData;
  children?: Record<string, NodeData | null> | null;
};
export type AnimatedData = z.output<typeof posedNode>;

export const node: z.ZodType<NodeData> = fields("a node", {
  ...own,
  letters: field(
    z.lazy(() => node),
    "Node fields for each glyph of the text or math, on top of its place in the line.",
  ),
  children: field(
    z.lazy(() => nodes),
    "Nodes that move with this one, by name.",
  ),
}).meta({ id: "node" });

/** A name with nothing after it is a group. */
export const nodes: z.ZodType<NonNullable<NodeData["children"]> | null> = named(node.nullable(), "nodes").nullable();
