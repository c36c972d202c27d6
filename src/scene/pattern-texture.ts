import type { CheckerTexture } from "./material.js";
import { meanColorOfPattern, type Pattern } from "./pattern.js";
import { checkPattern } from "./table-checks.js";

/** A material's texture that shows a pattern. Its squares are both of the pattern's mean colour. */
export function patternTexture(pattern: Pattern): CheckerTexture {
  checkPattern(pattern);
  const mean = meanColorOfPattern(pattern);
  return { checker: [mean, mean], pattern };
}
