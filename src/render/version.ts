import { readFileSync } from "node:fs";
import { builtFile } from "./load-kernel.js";

let version: string | undefined;

/** The package's version and a digest of the code itself, so that two builds that share it draw the same bytes. */
export function rendererVersion(): string {
  version ??= readFileSync(builtFile("renderer-version.txt"), "utf8");
  return version;
}
