import { AMOUNT } from "../scene/field.js";

export interface Thickness {
  /** Along Z. At 0, the default, it is one face. */
  depth?: number;
  /** The radius of its front and back edges. It stays inside the outline and the depth. */
  bevel?: number;
}

/** The fields of anything that lies in the XY plane and faces +Z. */
export const THICKNESS = {
  depth: { ...AMOUNT, default: 0, description: "The thickness along Z. At 0 it is one face." },
  bevel: {
    ...AMOUNT,
    default: 0,
    description: "The radius of its front and back edges, inside the outline and the depth.",
  },
} as const;

export function warnOfIdleBevel(
  { depth, bevel }: Thickness,
  site: { warn(field: string, message: string): void },
): void {
  if (bevel && !depth) site.warn("bevel", 'This does nothing: a bevel stays inside the "depth", which is 0.');
}
