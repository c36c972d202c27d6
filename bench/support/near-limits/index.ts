import { LIMITS } from "../../../src/base/limits.js";
import type { Cases, NearLimit } from "./case.js";
import { DATA } from "./data.js";
import { MODELS } from "./models.js";
import { SCRIPTS } from "./scripts.js";
import { SHAPES } from "./shapes.js";

/** A limit that has no case is a type error here. */
const CASES: Required<Cases> = { ...SCRIPTS, ...MODELS, ...SHAPES, ...DATA };

export const NEAR_LIMITS: readonly (NearLimit & { limit: number })[] = Object.entries(LIMITS).flatMap(([name, limit]) =>
  CASES[name as keyof Cases].map((each) => ({ limit, ...each })),
);
