import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { builtFile } from "./load-kernel.js";

/** The folders whose code decides what a script's frames look like. */
const DECIDING = ["accel", "anim", "assets", "base", "film", "math", "render", "scene", "script"];

let version: string | undefined;

/** The package's version and a digest of the code itself, so that two builds that share it draw the same bytes. */
export function rendererVersion(): string {
  if (version) return version;
  const hash = createHash("sha256")
    .update(readFileSync(builtFile("kernel.wasm")))
    .update(readFileSync(builtFile("denoiser.bin")))
    .update(readFileSync(builtFile("sampling-map.bin")));
  for (const folder of DECIDING) {
    const files = readdirSync(builtFile(folder), { recursive: true, encoding: "utf8" });
    const scripts = files.filter((file) => file.endsWith(".js")).map((file) => file.replaceAll("\\", "/"));
    for (const file of scripts.sort()) hash.update(readFileSync(builtFile(`${folder}/${file}`)));
  }
  const manifest: { version: string } = JSON.parse(readFileSync(builtFile("../package.json"), "utf8"));
  version = `${manifest.version}+${hash.digest("hex").slice(0, 12)}`;
  return version;
}
