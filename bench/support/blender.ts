import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Runs one of the scripts in bench/peers, in a folder. */
export function runBlender(script: string, folder: string): void {
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  const command = ["-b", "--factory-startup", "--python-exit-code", "1", "--python", path];
  execFileSync("blender", command, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
}
