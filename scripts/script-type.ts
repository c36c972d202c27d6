// Writes the type `Script` from the JSON Schema, so that a new field needs no declaration of its own.
import { writeFileSync } from "node:fs";
import { scriptJsonSchema } from "../src/script/schema/json-schema.js";

/** The keywords that a type can express. Ranges and most patterns are left to the script's checks. */
interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  const?: unknown;
  enum?: unknown[];
  type?: string | string[];
  pattern?: string;
  items?: Schema | Schema[];
  minItems?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  description?: string;
}

/** Replaces the loose declaration that the compiler made of src/script/script-type.ts. */
export function writeScriptType(): void {
  const { definitions, ...script } = JSON.parse(scriptJsonSchema());
  const parts = Object.entries<Schema>(definitions).map(([id, part]) => `type ${nameOf(id)} = ${typeOf(part)};\n`);
  const whole = `/** A script as plain data. */\nexport type Script = ${typeOf(script)};\n`;
  writeFileSync("dist/script/script-type.d.ts", `${whole}${parts.join("")}export {};\n`);
}

const nameOf = (id: string): string => `Script${id.replace(/(?:^|[\W_])+(\w)/g, (_, first) => first.toUpperCase())}`;

const union = (types: readonly string[]): string => [...new Set(types)].join(" | ");

function typeOf(schema: Schema): string {
  const choices = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return nameOf(schema.$ref.slice("#/definitions/".length));
  if (choices) return union(choices.map(typeOf));
  if (schema.allOf && !schema.type) return schema.allOf.map((part) => `(${typeOf(part)})`).join(" & ");
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return union(schema.enum.map((word) => JSON.stringify(word)));
  if (Array.isArray(schema.type)) return union(schema.type.map((type) => typeOf({ ...schema, type })));
  switch (schema.type) {
    case "object":
      return mapType(schema);
    case "array":
      return listType(schema);
    case "string":
      return schema.pattern === "^=" ? `\`=\${string}\`` : "string";
    case "integer":
      return "number";
    default:
      return schema.type ?? "unknown";
  }
}

function listType({ items = {}, minItems = 0 }: Schema): string {
  if (!Array.isArray(items)) return `readonly (${typeOf(items)})[]`;
  return `readonly [${items.map((item, index) => (index < minItems ? typeOf(item) : `(${typeOf(item)})?`)).join(", ")}]`;
}

function mapType({ properties = {}, required = [], additionalProperties }: Schema): string {
  const fields = Object.entries(properties).map(([name, field]) => {
    const comment = field.description ? `/** ${field.description.replaceAll("*/", "*\\/")} */\n` : "";
    const type = required.includes(name) ? `: ${typeOf(field)}` : `?: ${typeOf(field)} | undefined`;
    return `${comment}${JSON.stringify(name)}${type};\n`;
  });
  // In a union, one map that took any name would let a misspelt field through in all the others.
  const isOpen = Boolean(additionalProperties ?? fields.length === 0);
  const isNamed = typeof additionalProperties === "object" && fields.length === 0;
  const others = isNamed ? `${typeOf(additionalProperties)} | undefined` : "unknown";
  return `{\n${fields.join("")}[name: ${isOpen ? "string" : `\`x-\${string}\``}]: ${others};\n}`;
}
