import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { WEIGHTS } from "./weights.js";

/** The folders of `src` that cannot change a frame or a segment. All the others count. */
const ASIDE = ["cli", "export", "studio"];

/** For src/render/version.ts. */
export function writeRendererVersion(): void {
  const hash = createHash("sha256");
  for (const file of ["dist/kernel.wasm", ...WEIGHTS]) hash.update(readFileSync(file));
  const folders = readdirSync("src").filter((name) => !name.includes(".") && !ASIDE.includes(name));
  for (const folder of folders.sort()) {
    const files = readdirSync(`dist/${folder}`, { recursive: true, encoding: "utf8" });
    const scripts = files.filter((file) => file.endsWith(".js")).map((file) => file.replaceAll("\\", "/"));
    for (const file of scripts.sort()) hash.update(readFileSync(`dist/${folder}/${file}`));
  }
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync("dist/renderer-version.txt", `${version}+${hash.digest("hex").slice(0, 12)}`);
}
