import type { Arena } from "../base/arena.js";
import type { Exports } from "./kernel-types.js";

/** An arena whose `exports` are those of this layer's kernel, and of the layers below it. */
export type OverlayArena = Arena<Exports>;
