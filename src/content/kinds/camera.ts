import { NODE_FIELDS } from "../../anim/node-fields.js";
import type { CameraFields } from "../../anim/types.js";
import type { ContentKind } from "../kind.js";

/** Its fields are in scene/camera.ts, since the renderer reads them too. */
export const CAMERA: ContentKind<CameraFields> = { ...NODE_FIELDS.camera, spec: (camera) => ({ camera }) };
