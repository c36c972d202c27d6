// What `keyray help script` prints. `npm run language` writes it to docs/language.md.
import type { Builtin } from "../expression/builtins/builtin.js";
import { FUNCTIONS } from "../expression/functions.js";
import { outlineOfFields } from "./schema/outline.js";

const EXAMPLE = `duration: 3s
lighting: studio
materials: { brass: { color: "#e6b955", metallic: 1, roughness: 0.3 } }
nodes:
  eye: { camera: { fov: 30 }, translate: [0, 3, 9], lookAt: [0, 1, 0] }
  floor: { plane: { size: 100 } }
  ball:
    each: { i: 5 }
    sphere: { radius: 0.4 }
    material: brass
    delay: = 0.1 * i
    keys:
      - { at: 0, translate: [= i - 2, 3, 0], ease: bounce-out }
      - { at: 2s, translate: [= i - 2, 0.4, 0] }
overlay:
  title: { text: Five balls, place: top, opacity: "= smoothstep(0, 1, t)" }`;

const fenced = (language: string, text: string): string => `\`\`\`${language}\n${text}\n\`\`\``;

function signature([name, { parameters, required = Infinity }]: [string, Builtin]): string {
  return `${name}(${parameters?.map((each, index) => (index < required ? each : `${each}?`)).join(", ") ?? "..."})`;
}

const wrapped = (signatures: readonly string[]): string =>
  signatures
    .join("  ")
    .replace(/(.{1,118}\))(?: {2}|$)/g, "$1\n")
    .trimEnd();

/** The whole script language, as one page of Markdown. */
export function languagePage(): string {
  const fields = outlineOfFields();
  return `# The language on one page

Every field and function of a keyray script, made from the program's own tables. \`keyray help script\` prints this page.
\`keyray check FILE\` lists a script's faults, and \`keyray render FILE --draft --sheet 12\` shows its motion in one picture.

${fenced("yaml", EXAMPLE)}

## Values

- Space is right-handed with Y up. Angles are degrees. Shapes are centred on their node, and cameras and lights face its -Z.
- A scene with no camera or no light gets one that fits. It never gets a floor.
- \`n\` is a number, and \`bool\` is \`true\` or \`false\`. A file's path is relative to the script.
- A \`time\` is \`1.5\`, \`1.5s\`, \`1500ms\`, \`36f\` (frames) or a cue's name.
- A \`color\` is any opaque CSS colour, or \`[r, g, b]\` in linear light. Quote a hex colour: \`"#c33"\`.
- A node is named by its path, \`arm/hand\`, or by any tail of the path that only it has.
- \`{…}\` is a map of the fields that are indented below it. Where a field also takes a plain value, that stands for the map's
  main field: \`text: Hello\` is \`text: {string: Hello}\`. Where there are several maps, each shows its first field.
- An unknown field is an error, unless it starts with \`x-\`.
- \`*\` marks a field that can change over time, by keys or by an expression of \`t\`, but not both.

## The script

A scene in \`scenes\` is a script of its own, with a clock that starts at 0. POSED is a map of a node's \`*\` fields.

${fenced("fields", fields.script)}

## NODE

A key also takes the node's \`*\` fields, as in \`{at: 1s, scale: 2, camera: {fov: 20}}\`, and new words for its \`text\`, \`math\` or
\`code\`. Each field moves between the keys that name it. The overlay's origin is the picture's middle.

${fenced("fields", fields.node)}

## A node's content

A node has at most one of these. With none, it is a group.

${fenced("fields", fields.content)}

## MATERIAL

A material's key also takes its \`*\` fields.

${fenced("fields", fields.material)}

## EASE

Four numbers are a cubic Bézier curve, as in CSS. \`spline\` runs smoothly through the keys, and \`smooth\` also never overshoots them.

${fenced("fields", fields.ease)}

## Expressions

A value that starts with \`=\` is an expression. Quote it if it has \`a ? b : c\`, or if it has a comma or a \`[\` and stands inside
\`[ ]\` or \`{ }\`. An expression has no end, so a script that uses \`t\` needs a \`duration\`.

- Names: \`t\` (seconds, less the node's \`delay\`), \`pi\`, \`tau\`, \`fps\`, \`duration\`, \`picture.width\`, \`picture.height\`, \`picture.aspect\`,
  \`index\` (of a copy or a glyph), and those of \`vars\`, \`data\`, \`cues\`, \`each\` and \`params\`.
- Operators, tightest first: \`row.name\` \`list[i]\`, \`^\`, \`-x\`, \`*\` \`/\` \`%\`, \`+\` \`-\`, \`<\` \`<=\` \`>\` \`>=\` \`==\` \`!=\`, \`not\`, \`and\`, \`or\`, \`a ? b : c\`.
  \`+\` also joins text. Arithmetic works on lists item by item.
- A table in \`data\` is a list of rows: \`sales[0].Month\`, \`row["Net sales"]\`, or \`sales.Month\` for a column.
- An item of any list may have \`each\`: \`keys: [{each: {row: = rows}, at: = row.time, scale: = row.size}]\`. An item that is no map
  is then given as \`point\` or \`value\`.
- \`sin\` and its kin take radians. \`range(n)\` counts from 0. \`random(n)\` is from 0 to 1 and depends only on \`n\`; \`noise(x)\` wanders
  from -1 to 1. \`hsl\` takes degrees and two fractions, and \`rgb\` levels up to 255. \`format\` takes d3-format's patterns, such as
  \`",.1f"\`. \`colormap\` takes \`"viridis"\`, \`"magma"\`, \`"turbo"\`, \`"coolwarm"\`, \`"terrain"\` or a list of colours.

${fenced("fields", wrapped([...FUNCTIONS].map(signature)))}
`;
}
