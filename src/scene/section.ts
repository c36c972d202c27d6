import type { Vec3 } from "../math/types.js";
import { POINT, type TableOf } from "./field.js";

/** What lies further than `offset` along `normal` is cut away. Both are in the node's own space. */
export interface SectionValues {
  /** Of any length. */
  normal: Vec3;
  offset: number;
}

export interface SectionFields extends Partial<SectionValues> {
  /** The name of the material on the faces of the cut. Without it, each solid shows its own. It cannot be keyed. */
  cap?: string;
}

export const SECTION_FIELDS = {
  normal: { ...POINT, default: [0, 0, 1], keyed: true, description: "Points to the side that is cut away." },
  offset: { type: "number", default: 0, keyed: true, description: "How far along the normal the cut begins." },
  cap: {
    type: "text",
    what: "a material's name",
    description: "The material on the faces of the cut. Default: each solid's own.",
  },
} as const satisfies TableOf<SectionFields>;
