import type { Layout } from "./types.js";

export const LAYOUT = {
  type: "map",
  what: "a layout",
  short: "direction",
  description: "Sets the children side by side, and centres the whole: row, column, or {direction, gap, align}.",
  fields: {
    direction: {
      type: "word",
      words: ["row", "column"],
      default: "row",
      description: "A row runs to the right, and a column down.",
    },
    gap: { type: "number", default: 0.25, description: "From each child's bounds to the next one's." },
    align: {
      type: "word",
      words: ["center", "start", "end", "top", "bottom", "left", "right", "none"],
      default: "center",
      description:
        "Which of the children's sides are in line. start is the top or the left. none lines up their origins.",
    },
  },
} as const;

/** Says why a layout's `align` does not suit its direction, if it does not. */
export function alignProblem({ direction = "row", align = "center" }: Layout): string | undefined {
  const [own, others] = direction === "row" ? ["top or bottom", /left|right/] : ["left or right", /top|bottom/];
  if (!others.test(align)) return undefined;
  return `A ${direction} cannot be aligned at the ${align}. Use ${own}, or start or end, which suit both directions.`;
}
