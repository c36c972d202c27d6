// The script format as an outline, with a line for each field.
import type * as z from "../../base/zod.js";
import { isContent } from "../../content/list.js";
import { canUseTime } from "../../scene/field.js";
import { timeText } from "./basics.js";
import { colorForms } from "./color.js";
import { ease } from "./keys.js";
import { material } from "./material.js";
import { node, posedNode } from "./node.js";
import { script } from "./script.js";
import { rowOf } from "./tables.js";
import { texture } from "./texture.js";

type Shape = Readonly<Record<string, z.ZodType>>;

/** What the page calls the forms that it explains only once. A schema's copies share its `def`. */
const NAMES = new Map<object, string>([
  [timeText.def, "time"],
  ...colorForms.map(({ def }) => [def, "color"] as const),
  [node.def, "NODE"],
  [posedNode.def, "POSED"],
  [material.def, "MATERIAL"],
  [texture.def, "TEXTURE"],
  [ease.def, "EASE"],
]);

/** The maps in these fields repeat many of the fields around them, so only their other fields are listed. */
const REPEATING = ["keys", "scenes"];

/** Fields that were listed under another map are only named, if that saves this many characters. */
const WORTH_FOLDING = 100;

const shapeOf = (schema: z.ZodType): Shape => (schema as z.ZodObject).shape;

/** The ways of writing a value. Each map that they hold is added to `maps`. */
function formsOf(schema: z.core.$ZodType, maps: Shape[], isNamed = true): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const name = NAMES.get(def);
  if (name && isNamed) return [name];
  const written = (part: z.core.$ZodType): string => formsOf(part, maps).join("|");
  switch (def.type) {
    case "optional":
    case "nullable":
      return formsOf(def.innerType, maps);
    case "lazy":
      return formsOf(def.getter(), maps);
    case "pipe":
      return formsOf(def.in._zod.def.type === "transform" ? def.out : def.in, maps);
    case "union": {
      const forms = new Set(def.options.flatMap((option) => formsOf(option, maps)));
      if (forms.has("time")) forms.delete("n");
      return [...forms];
    }
    case "array":
      return [`[${written(def.element)}, ...]`];
    case "tuple":
      return [`[${def.items.map(written).join(", ")}]`];
    case "record":
      return [`{NAME: ${written(def.valueType)}}`];
    case "object":
      maps.push(def.shape as Shape);
      return [`{${Object.keys(def.shape)[0]}…}`];
    case "enum":
      return withEasesJoined(Object.keys(def.entries));
    case "literal":
      return def.values.map(String);
    case "number":
      return ["n"];
    case "boolean":
      return ["bool"];
    case "string":
      return ["text"];
    default:
      return ["any"];
  }
}

function withEasesJoined(words: readonly string[]): string[] {
  const families = words.flatMap((word) => /^(.+)-in-out$/.exec(word)?.[1] ?? []);
  const others = words.filter((word) => !families.some((family) => word.startsWith(`${family}-`)));
  return families.length > 0 ? [...others, `(${families.join("|")})-(in|out|in-out)`] : others;
}

/** Lists fields, and remembers which map each was first listed under. */
class Outline {
  private readonly owners = new Map<string, string>();

  fields(owner: string, fields: readonly [string, z.ZodType][], around: Shape = {}): string[] {
    const entries = fields.map(([name, schema]) => this.entry(name, schema, around));
    const firstOwners = entries.map(({ line }) => this.owners.get(line));
    for (const { line } of entries) if (!this.owners.has(line)) this.owners.set(line, owner);
    return entries.flatMap(({ line, inner }, index) => {
      const first = firstOwners[index];
      const repeats = entries.filter((_, other) => first && firstOwners[other] === first);
      if (repeats.map((each) => each.line).join("").length < WORTH_FOLDING) return [line, ...inner()];
      return repeats[0].line === line ? [`${repeats.map(({ label }) => label).join(", ")}: as in ${first}`] : [];
    });
  }

  /** A form that has a name, such as TEXTURE, with the fields of its maps. */
  named(schema: z.ZodType): string[] {
    const [name, maps] = [NAMES.get(schema.def) ?? "", [] as Shape[]];
    const forms = formsOf(schema, maps, false);
    return [`${name}: ${forms.join(" | ")}`, ...this.inner(name, maps)];
  }

  private entry(
    name: string,
    schema: z.ZodType,
    around: Shape,
  ): { label: string; line: string; inner: () => string[] } {
    const [row, maps] = [rowOf(schema), [] as Shape[]];
    const allForms = formsOf(schema, maps);
    // Words may be written as a number or a flag too, which is of no help to a reader.
    const forms = allForms.slice(0, 3).join() === "text,n,bool" ? ["text", ...allForms.slice(3)] : allForms;
    const written = forms.join(" | ").replace(/\{[$\w]+…\}/g, (map) => (maps.length > 1 ? map : "{…}"));
    const label = row && row.type !== "map" && canUseTime(row) ? `${name}*` : name;
    const line = `${label}: ${written}  # ${schema.description}`;
    return { label, line, inner: () => this.inner(name, maps, REPEATING.includes(name) ? around : {}) };
  }

  private inner(owner: string, maps: readonly Shape[], known: Shape = {}): string[] {
    const fields = maps.flatMap((map) => Object.entries(map)).filter(([name]) => !Object.hasOwn(known, name));
    const isFirst = ([name, { description }]: [string, z.ZodType], index: number): boolean =>
      fields.findIndex(([other, schema]) => other === name && schema.description === description) === index;
    return this.fields(owner, fields.filter(isFirst)).map((line) => `  ${line}`);
  }
}

/** Every field of the format, in the sections of the page. */
export function outlineOfFields(): Record<"script" | "node" | "content" | "material" | "ease", string> {
  const outline = new Outline();
  const section = (owner: string, schema: z.ZodType, isListed = (_name: string): boolean => true): string[] => {
    const fields = Object.entries(shapeOf(schema)).filter(([name]) => isListed(name));
    return outline.fields(owner, fields, shapeOf(schema));
  };
  return {
    script: section("the script", script).join("\n"),
    node: section("NODE", node, (name) => !isContent(name)).join("\n"),
    content: section("NODE", node, isContent).join("\n"),
    material: [...section("MATERIAL", material), ...outline.named(texture)].join("\n"),
    ease: outline.named(ease).join("\n"),
  };
}
