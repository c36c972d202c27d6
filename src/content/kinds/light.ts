import { NODE_FIELDS } from "../../anim/node-fields.js";
import { LIGHT_FIELDS, type LightValues } from "../../scene/light.js";
import type { ContentKind } from "../kind.js";

/** Its fields are in scene/light.ts, since the renderer reads them too. */
export const LIGHT: ContentKind<Partial<LightValues>> = {
  ...NODE_FIELDS.light,
  spec: (light) => ({ light: { type: LIGHT_FIELDS.type.default, ...light } }),
};
