import { NODE_FIELDS } from "../../anim/node-fields.js";
import * as z from "../../base/zod.js";
import { CONTENT } from "../../content/list.js";
import { BODY_NODE_FIELDS } from "../../scene/body.js";
import { rowsWhere, unkeyedIn } from "../../scene/field.js";
import { expected, field, fields, list, named, nameOf, oneOf, positive, text, time } from "./basics.js";
import { keyOf, timing } from "./keys.js";
import { material } from "./material.js";
import { nodeNames } from "./names.js";
import { placement } from "./placement.js";
import { keyedRows, schemasOf } from "./tables.js";

const someMaterial = z.union(
  [nameOf("material"), material],
  expected("a material's name or a map such as {color: red}"),
);

const BY_HAND = {
  ...placement,
  "model.clips[].joints": named(text("a joint's name"), "the model's joints"),
  "model.materials": named(material, "materials"),
  "section.cap": someMaterial,
  "camera.focus": z.union([positive, text("a node's name")], expected("a distance or a node's name")),
};

/** What a key or a pose can change. */
const animated = schemasOf(keyedRows(NODE_FIELDS), BY_HAND);

/** It is asked only once `own` is there. */
function unkeyedInNode(name: string): string | undefined {
  const reason = unkeyedIn({}, [...Object.keys(own), "letters", "children"])(name);
  return reason && Object.hasOwn(CONTENT, name) ? `${reason} To change its size, key "scale".` : reason;
}

export const posedNode = fields("a posed node", animated, (name) =>
  Object.hasOwn(CONTENT, name) && CONTENT[name].keyFields
    ? `A pose cannot change "${name}". Give the node "keys" for it.`
    : unkeyedInNode(name),
);

/** What only a key can change, since the content plays those keys itself. */
const keyedContent = Object.entries(CONTENT).flatMap(([name, kind]) => {
  const { keyFields, what } = kind;
  if (!keyFields) return [];
  const rows = rowsWhere(kind.fields, (_, field) => keyFields.includes(field));
  const description = `What the node's ${name} is at this key. Glyphs that the next key shares travel, and the rest fade.`;
  return [[name, { ...kind, fields: rows, what: `${what}'s key`, description, refusal: unkeyedIn(kind.fields) }]];
});

const unkeyedRows = { ...rowsWhere(NODE_FIELDS, ({ keyed }) => keyed !== "only"), ...CONTENT };
const unkeyed = schemasOf(unkeyedRows as unknown as typeof NODE_FIELDS, BY_HAND);

// A content with nothing after its name, such as `sphere:`, takes all the defaults.
for (const [name, { short, isNeverEmpty }] of Object.entries(CONTENT)) {
  const schema: z.ZodOptional<z.ZodType> = Reflect.get(unkeyed, name);
  if (!short && !isNeverEmpty) Reflect.set(unkeyed, name, field(schema.unwrap().nullable(), schema.description ?? ""));
}

const own = {
  use: field(nameOf("part"), "A part to start from. This node's own fields win."),
  ...nodeNames,
  ...unkeyed,
  ...schemasOf(BODY_NODE_FIELDS),
  stagger: field(time, "How much more each glyph of the text or math is delayed than the last. Default: 0."),
  combine: field(oneOf(["subtract", "intersect", "union"]), "Makes one solid of the children, which must be still."),
  material: field(someMaterial, "A material's name, or a material. Children inherit it."),
  keys: field(
    list(
      keyOf("a key", { ...animated, ...(schemasOf(Object.fromEntries(keyedContent)) as object) }, unkeyedInNode),
      "keys",
    ).nullable(),
    "Its fields over time.",
  ),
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
