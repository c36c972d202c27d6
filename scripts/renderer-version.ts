import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { WEIGHTS } from "./weights.js";

/** The folders whose code decides what a script's frames look like. */
const DECIDING = [
  "accel",
  "anim",
  "assets",
  "base",
  "content",
  "expression",
  "film",
  "math",
  "meshes",
  "outlines",
  "overlay",
  "render",
  "scene",
  "script",
  "shapes",
];

/** For src/render/version.ts. */
export function writeRendererVersion(): void {
  const hash = createHash("sha256");
  for (const file of ["dist/kernel.wasm", ...WEIGHTS]) hash.update(readFileSync(file));
  for (const folder of DECIDING) {
    const files = readdirSync(`dist/${folder}`, { recursive: true, encoding: "utf8" });
    const scripts = files.filter((file) => file.endsWith(".js")).map((file) => file.replaceAll("\\", "/"));
    for (const file of scripts.sort()) hash.update(readFileSync(`dist/${folder}/${file}`));
  }
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync("dist/renderer-version.txt", `${version}+${hash.digest("hex").slice(0, 12)}`);
}
