// The colours of code. Each has a contrast of at least 4.5 against #14161c in the dark theme, and against white in the light one.
import { linearFromSrgb } from "../../math/srgb.js";
import type { Color } from "../../scene/material.js";

export type Theme = "dark" | "light";

/** Each row has highlight.js's scopes, and their colours in the dark theme and in the light one. */
const ROWS: readonly (readonly [scopes: string, dark: number, light: number])[] = [
  ["plain subst params", 0xe4e7ee, 0x1f2430],
  ["comment quote", 0x8a93a6, 0x667085],
  ["keyword doctag template-tag selector-tag variable.language", 0xd49bf7, 0x8a2bb8],
  ["string regexp addition code link", 0x9fd988, 0x24752f],
  ["number literal symbol bullet variable.constant", 0xf7b070, 0xb0500b],
  ["title section selector-id selector-class", 0x7db9ff, 0x1a5cc8],
  ["type built_in title.class", 0x6fd6d2, 0x0b7280],
  ["attr attribute property variable template-variable meta selector-attr selector-pseudo", 0xeed488, 0x856404],
  ["name deletion", 0xff8d94, 0xc02637],
];

const colorOf = (hex: number): Color =>
  [16, 8, 0].map((shift) => linearFromSrgb(((hex >> shift) & 255) / 255)) as unknown as Color;

/** By scope. Scopes that share a colour share its object. */
export function colorsOf(theme: Theme): ReadonlyMap<string, Color> {
  return new Map(
    ROWS.flatMap(([scopes, dark, light]) => {
      const color = colorOf(theme === "dark" ? dark : light);
      return scopes.split(" ").map((scope) => [scope, color] as const);
    }),
  );
}
