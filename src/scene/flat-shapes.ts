// The fields of text, formulas and extrusions: shapes that lie in the XY plane and face +Z.
import { AMOUNT, POSITIVE, type Table } from "./field.js";

const THICKNESS = {
  depth: { ...AMOUNT, default: 0, description: "The thickness along Z. At 0 it is one face." },
  bevel: {
    ...AMOUNT,
    default: 0,
    description: "The radius of its front and back edges, inside the outline and the depth.",
  },
} as const;

const TYPESETTING = {
  size: { ...POSITIVE, default: 1, description: "The em." },
  ...THICKNESS,
  anchor: {
    type: "word",
    words: ["center", "left", "right", "baseline", "baseline-left", "baseline-right"],
    default: "center",
    description: "The point of it that lies at the node's origin.",
  },
} as const;

export const FONT_FIELDS = {
  font: { type: "path", what: "a font", description: "A TTF, OTF, WOFF or WOFF2 file. Default: Inter, which ships." },
  weight: {
    type: "number",
    min: 1,
    max: 1000,
    description: "For a variable font: 100 is thin, and 700 bold. Default: the font's own.",
  },
} as const;

const OUTLINE = { type: "list", what: "points, [x, y]", item: { type: "vector", names: ["x", "y"] } } as const;

export const FLAT_SHAPES = {
  text: {
    type: "map",
    what: "a text",
    short: "string",
    description: "A string, or {string, font, size, depth, ...}. Its glyphs become this node's children.",
    fields: {
      string: { type: "custom", variables: ["t"], description: "What it says." },
      ...FONT_FIELDS,
      ...TYPESETTING,
      align: {
        type: "word",
        words: ["center", "left", "right"],
        default: "center",
        description: "How its lines stand to each other.",
      },
      spacing: { type: "number", default: 0, description: "Ems that are added between letters." },
      lineHeight: { ...POSITIVE, default: 1.2, description: "Ems from one baseline to the next." },
      width: { ...POSITIVE, description: "Lines are wrapped to this width. By default they are not." },
    },
  },
  math: {
    type: "map",
    what: "a formula",
    short: "tex",
    description: "TeX, or {tex, size, depth, bevel}. Its glyphs become this node's children.",
    fields: { tex: { type: "custom", description: "The formula, in TeX." }, ...TYPESETTING },
  },
  extrude: {
    type: "map",
    what: "an extrusion",
    short: "file",
    description: "An SVG file, or {file or outline, depth, bevel, ...}.",
    fields: {
      file: {
        type: "path",
        what: "an SVG file",
        description: "An SVG file. Each colour becomes a child of this node.",
      },
      outline: { ...OUTLINE, description: "In place of a file: the corners of a polygon." },
      holes: {
        type: "list",
        what: "outlines",
        item: OUTLINE,
        description: "Polygons that are cut out of the outline.",
      },
      size: { ...POSITIVE, description: "Its longer side. Default: 1 for a file, and an outline's own." },
      ...THICKNESS,
      keepColors: {
        type: "flag",
        description: "true has the file's colours multiply the node's material, which otherwise replaces them.",
      },
    },
  },
} as const satisfies Table;

export type FlatShapeName = keyof typeof FLAT_SHAPES;
