// What an author may need to know of a rotation, in any of its spellings, before a manager has it.
import type { Affine } from "../math/types.js";
import { rotationBlend, startOf } from "./tracks/blends.js";
import type { Rotation } from "./types.js";

export const matrixOfRotation = (rotation: Rotation): Affine => startOf(rotationBlend(rotation, rotation));

/** Two rotations that are spelt differently blend the short way round, and so lose their whole turns. */
export const blendsTheShortWay = (from: Rotation, to: Rotation): boolean => Boolean(rotationBlend(from, to).isFree);
