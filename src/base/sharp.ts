import { createRequire } from "node:module";

/** sharp's CommonJS build loads in half the time, and its ES module does not load on Node 20.9. */
export const loadSharp = (): typeof import("sharp").default => createRequire(import.meta.url)("sharp");
