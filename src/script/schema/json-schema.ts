import * as z from "../../base/zod.js";
import { script } from "./script.js";

type Schema = z.core.JSONSchema.JSONSchema;

/** Fields that cannot be an expression as a whole. */
const NEVER_COMPUTED = /^(\$schema|version|include|vars|data|each|params|with|scenes|nodes|parts|children)$/;

/** The script format for editors, as JSON text. Draft 7 is the newest that all of them read. */
export function scriptJsonSchema(): string {
  const schema = z.toJSONSchema(script, {
    target: "draft-7",
    io: "input",
    override({ jsonSchema }): void {
      if (jsonSchema.additionalProperties === false) jsonSchema.patternProperties = { "^(x-|<<$)": {} };
    },
  });
  const whole = JSON.parse(JSON.stringify({ title: "A keyray script", ...schema }), (_, part) =>
    allowExpressions(part),
  );
  whole.definitions.expression = { type: "string", pattern: "^=" };
  const each = { type: "object", description: "Makes copies of this item: {NAME: a count or a list}." };
  const item = { description: "What each copy is, where the list's items are not maps." };
  whole.definitions.copies = { type: "object", properties: { each, point: item, value: item }, required: ["each"] };
  return `${JSON.stringify(whole)}\n`;
}

const orExpression = ({ description, ...plain }: Schema): Schema => ({
  description,
  anyOf: [plain, { $ref: "#/definitions/expression" }],
});

/** An item of a list may have `each`. What the copies hold is checked once they are made. */
function orCopies(item: Schema): Schema {
  const { anyOf = [], ...rest } = orExpression(item);
  return { ...rest, anyOf: [...anyOf, { $ref: "#/definitions/copies" }] };
}

/** In each field of a map, and each item of a list. */
function allowExpressions(part: Schema | null): Schema | null {
  if (part?.type === "array" && part.items) {
    const items = part.items as Schema | Schema[];
    return { ...part, items: Array.isArray(items) ? items.map(orExpression) : orCopies(items) };
  }
  if (part?.type !== "object" || !part.properties) return part;
  const fields = Object.entries(part.properties as Record<string, Schema>);
  const properties = fields.map(([name, field]) => [name, NEVER_COMPUTED.test(name) ? field : orExpression(field)]);
  return { ...part, properties: Object.fromEntries(properties) };
}
